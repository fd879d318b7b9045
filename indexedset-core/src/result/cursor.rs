//! What every result can do, and the two simplest cursors.

use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// How a result finds its rows. Use it as a bound, to take or return the result of any query.
///
/// It has no methods of its own, and cannot be implemented outside this crate.
pub trait Cursor: Walk {}

impl<C: Walk> Cursor for C {}

/// A cursor that knows how many rows it has left, so that its result is an `ExactSizeIterator`.
pub trait ExactCursor: Cursor {}

/// A double-ended, fused walk over ids, each given once, that can also test and order an id.
pub trait Walk: Clone {
    /// Whether `at_most` is exact. Walking from the back then gives the exact reverse, too.
    const EXACT: bool;

    /// A bound on the ids left, and so on the cost of walking them.
    fn at_most(&self) -> usize;

    fn next(&mut self) -> Option<Id>;

    fn next_back(&mut self) -> Option<Id>;

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        (0..n).try_for_each(|_| self.next().map(drop))?;
        self.next()
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        (0..n).try_for_each(|_| self.next_back().map(drop))?;
        self.next_back()
    }

    #[inline]
    fn fold<T>(mut self, mut state: T, mut f: impl FnMut(T, Id) -> T) -> T {
        while let Some(id) = self.next() {
            state = f(state, id);
        }
        state
    }

    /// Must be called before `position`. It may cost as much as the cursor is long, once.
    #[inline]
    fn prepare(&mut self) {}

    /// If `id` is still to come, a number below `span` that grows from the front to the back.
    ///
    /// Under `each` a row has several places, and `from_back` tells which one is met first.
    fn position(&self, id: Id, from_back: bool) -> Option<u64>;

    #[inline]
    fn span(&self) -> u64 {
        1 << u32::BITS
    }

    #[inline]
    fn holds(&self, id: Id) -> bool {
        self.position(id, false).is_some()
    }

    #[inline]
    fn next_from(&mut self, back: bool) -> Option<Id> {
        if back { self.next_back() } else { self.next() }
    }

    fn into_vec(self) -> Vec<Id> {
        let ids = Vec::with_capacity(if Self::EXACT { self.at_most() } else { 0 });
        self.fold(ids, |mut ids, id| {
            ids.push(id);
            ids
        })
    }
}

/// Writes `next` and `next_back` for a cursor that can skip.
macro_rules! next_by_nth {
    () => {
        #[inline]
        fn next(&mut self) -> Option<Id> {
            self.nth(0)
        }

        #[inline]
        fn next_back(&mut self) -> Option<Id> {
            self.nth_back(0)
        }
    };
}
pub(super) use next_by_nth;

/// A cursor over consecutive entries, in a numbering of all the entries of its index.
pub trait Interval: Walk {
    /// The numbers of the entries that are left.
    fn ordinals(&self) -> Range<u64>;

    /// The number of an id's entry, inside this cursor or not.
    fn ordinal_of(&self, id: Id) -> Option<u64>;

    /// How many of the entries that are left come before `id`, if it is one of them.
    #[inline]
    fn offset_of(&self, id: Id) -> Option<u64> {
        let (ordinal, left) = (self.ordinal_of(id)?, self.ordinals());
        left.contains(&ordinal).then(|| ordinal - left.start)
    }
}

impl<C: Interval> ExactCursor for C {}

/// Gives the row that has a unique key, if there is one.
#[derive(Clone)]
pub struct AtMostOne(pub(crate) Option<Id>);

impl Walk for AtMostOne {
    const EXACT: bool = true;

    #[inline]
    fn at_most(&self) -> usize {
        self.0.is_some().into()
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.0.take()
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        self.0.take()
    }

    #[inline]
    fn position(&self, id: Id, _from_back: bool) -> Option<u64> {
        self.offset_of(id)
    }
}

impl Interval for AtMostOne {
    #[inline]
    fn ordinals(&self) -> Range<u64> {
        self.0.map_or(0..0, |id| id.into()..u64::from(id) + 1)
    }

    #[inline]
    fn ordinal_of(&self, id: Id) -> Option<u64> {
        Some(id.into())
    }
}

/// Walks another cursor from its back.
#[derive(Clone)]
pub struct Backwards<C>(pub(crate) C);

impl<C: ExactCursor> ExactCursor for Backwards<C> {}

impl<C: Walk> Walk for Backwards<C> {
    const EXACT: bool = C::EXACT;

    #[inline]
    fn at_most(&self) -> usize {
        self.0.at_most()
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.0.next_back()
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        self.0.next()
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        self.0.nth_back(n)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        self.0.nth(n)
    }

    fn prepare(&mut self) {
        self.0.prepare();
    }

    fn position(&self, id: Id, from_back: bool) -> Option<u64> {
        Some(self.span() - 1 - self.0.position(id, !from_back)?)
    }

    fn span(&self) -> u64 {
        self.0.span()
    }
}
