//! What every result can do.

use super::chunk::{Mask, Scratch, in_chunks};
use super::plan::sides::{Cut, Filters, Order, Outline, OwnedSides, Side, Stretch};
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

/// A double-ended, fused walk over ids, each given once, that can also test and order ids.
///
/// Methods that only read take `&mut self` too, so that a cursor can prepare for them when first asked.
pub trait Walk: Clone {
    /// Whether `at_most` is exact. Walking from the back then gives the exact reverse, too.
    fn is_exact(&self) -> bool;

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

    /// Those ids of `mask` that are still to come.
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask;

    /// Takes ids that are still to come. Leaves those that are met first from one end, in that
    /// order: `count` of them or more, if there are so many.
    fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool);

    /// Drops an id, and all on one side of it. If it has no place in the order, nothing changes and this gives `false`.
    fn cut(&mut self, cut: Cut) -> bool;

    fn boxed<'set>(self) -> OwnedSides<'set>
    where
        Self: 'set;

    /// Up to `most` of the ids at one end, from front to back. It may give none, though some are left.
    #[inline]
    fn peek<'a>(&'a mut self, _most: usize, _back: bool, _scratch: &'a mut Scratch) -> &'a [Id] {
        &[]
    }

    /// Hands over all ids that are left, in any order, as the masked ids of chunks. They stay in the cursor.
    fn chunks(&mut self, take: &mut dyn FnMut(&[Id], Mask)) {
        let mut rest = self.clone();
        in_chunks(core::iter::from_fn(|| rest.next()), take);
    }

    /// The number of ids left. They stay in the cursor.
    #[inline]
    fn count(&mut self) -> usize {
        if self.is_exact() {
            return self.at_most();
        }
        let mut count = 0;
        self.chunks(&mut |_, mask| count += mask.count_ones() as usize);
        count
    }

    /// Goes on from one end until an id that is still to come has been given.
    fn pass(&mut self, id: Id, back: bool) {
        if self.is_exact() {
            self.cut(Cut { id, keeps_front: back, from_back: back });
        } else {
            while self.next_from(back).is_some_and(|given| given != id) {}
        }
    }

    /// Drops every id that is left.
    fn exhaust(&mut self) {
        self.nth(usize::MAX);
    }

    /// What it costs to begin walking, in ids that `filter_chunk` could test instead.
    #[inline]
    fn start_cost(&self) -> usize {
        0
    }

    /// Where in an ordered index the ids are, if they are consecutive there.
    #[inline]
    fn stretch(&self) -> Option<Stretch> {
        None
    }

    /// Drops the ids outside these ranks of the index that `stretch` names.
    fn confine(&mut self, _ranks: Range<u32>) {}

    /// Takes a conjunction apart for the planner. Any other cursor is its own order.
    #[inline]
    fn split<'plan>(&'plan mut self, _filters: &mut Filters<'plan>) -> Order<'plan> {
        Order { side: self, is_reversed: false }
    }

    /// Makes the order of a conjunction tell which ids are left. See `PlanState`.
    #[inline]
    fn settle(&mut self) {}

    #[inline]
    fn holds(&mut self, id: Id) -> bool {
        self.filter_chunk(&[id], 1) == 1
    }

    #[inline]
    fn next_from(&mut self, back: bool) -> Option<Id> {
        if back { self.next_back() } else { self.next() }
    }

    #[inline]
    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
        if back { self.nth_back(n) } else { self.nth(n) }
    }

    fn into_vec(self) -> Vec<Id> {
        let ids = Vec::with_capacity(if self.is_exact() { self.at_most() } else { 0 });
        self.fold(ids, |mut ids, id| {
            ids.push(id);
            ids
        })
    }
}

macro_rules! forward_to_walk {
    ($($method:ident($($name:ident: $kind:ty),*) $(-> $output:ty)?;)*) => {$(
        fn $method(&mut self, $($name: $kind),*) $(-> $output)? {
            Walk::$method(self, $($name),*)
        }
    )*};
}

impl<C: Walk> Side for C {
    fn outline(&self) -> Outline {
        Outline {
            at_most: self.at_most(),
            is_exact: self.is_exact(),
            start_cost: self.start_cost(),
            stretch: self.stretch(),
        }
    }

    fn skip_and_peek<'a>(&'a mut self, skipped: usize, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        if skipped > 0 {
            Walk::nth_from(self, skipped - 1, back);
        }
        self.peek(most, back, scratch)
    }

    forward_to_walk! {
        nth_from(n: usize, back: bool) -> Option<Id>;
        pass(id: Id, back: bool);
        filter_chunk(ids: &[Id], mask: Mask) -> Mask;
        chunks(take: &mut dyn FnMut(&[Id], Mask));
        count() -> usize;
        arrange(ids: &mut Vec<Id>, count: usize, back: bool);
        cut(cut: Cut) -> bool;
        confine(ranks: Range<u32>);
        exhaust();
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
pub(crate) use next_by_nth;

/// Writes `boxed` for a cursor that is made of no other result. With `exact`, it writes `is_exact` too.
macro_rules! one_side {
    (exact) => {
        #[inline]
        fn is_exact(&self) -> bool {
            true
        }

        one_side!();
    };
    () => {
        #[inline]
        fn boxed<'boxed>(self) -> $crate::result::plan::sides::OwnedSides<'boxed>
        where
            Self: 'boxed,
        {
            $crate::result::plan::sides::OwnedSides::of(self)
        }
    };
}
pub(crate) use one_side;

/// `Walk::cut` for an exact cursor whose ids have consecutive numbers, of which `left` are left.
///
/// `number` is that of the cut's id, if it has a place.
pub(crate) fn cut_by_number(cursor: &mut impl Walk, left: Range<u64>, number: Option<u64>, cut: Cut) -> bool {
    let Some(number) = number else { return false };
    let beyond = if cut.keeps_front { left.end.checked_sub(number + 1) } else { number.checked_sub(left.start) };
    if let Some(beyond) = beyond {
        Walk::nth_from(cursor, beyond.try_into().unwrap_or(usize::MAX), cut.keeps_front);
    }
    true
}

/// A cursor over consecutive entries, in a numbering of all the entries of its index.
pub trait Consecutive: Walk + Send {
    /// The numbers of the entries that are left.
    fn ordinals(&self) -> Range<u64>;

    /// The number of an id's entry, inside this cursor or not.
    fn ordinal_of(&self, id: Id) -> Option<u64>;
}

impl<C: Consecutive> ExactCursor for C {}
