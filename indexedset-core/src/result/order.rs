//! Ordering: the sequence in which a result gives its ids.

use super::chunk::{Mask, Scratch, in_chunks};
use super::matcher::{Matcher, SetSize};
use super::plan::filters::Filters;
use super::ties::Ties;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// The ids of a matcher as a sequence that is consumed from either end. Once it is empty it stays empty.
///
/// `back` always picks the end: `false` for the front, and `true` for the back.
pub trait Order: Matcher + Ties {
    /// Skips `n` ids at one end, and removes and returns the next one.
    fn advance(&mut self, n: usize, back: bool) -> Option<Id>;

    /// Returns up to `most` of the ids at one end, listed from front to back, and consumes none. `most` is at most
    /// a chunk. A cursor that cannot look ahead returns none, and the planner then calls `advance` for each id.
    #[inline]
    fn peek<'a>(&'a mut self, _most: usize, _back: bool, _scratch: &'a mut Scratch) -> &'a [Id] {
        &[]
    }

    /// Sorts some of the remaining ids into this order, reversed if `back`. It may truncate `ids`, but keeps at
    /// least the first `count`, which is not zero.
    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool);

    /// Whether `sort` and `narrow` also take ids that are not in this order, and drop them. That saves testing them first.
    #[inline]
    fn sort_can_filter(&self, _back: bool) -> bool {
        false
    }

    /// May restrict the order to `ids` when it is read from this end, and returns whether it does. The planner offers
    /// the ids that pass its filters here, before it calls `sort` on them. An order that works to place each id
    /// then places only as many as are taken.
    #[inline]
    fn narrow(&mut self, _ids: &[Id], _back: bool) -> bool {
        false
    }

    /// Removes `cut.id` and all ids on one side of it. That id need not be among the remaining ones, but it needs
    /// a position in the order, such as a value for the key. If it has none, nothing changes and this returns `false`.
    fn cut(&mut self, cut: Cut) -> bool;

    /// Removes the ids at one end, up to and including `id`, which is among the remaining ones.
    fn skip_through(&mut self, id: Id, back: bool) {
        if self.estimate().is_exact {
            self.cut(Cut { id, keeps_front: back, from_back: back });
        } else {
            while self.step(back).is_some_and(|skipped| skipped != id) {}
        }
    }

    /// Removes all ids.
    fn clear(&mut self) {
        self.advance(usize::MAX, false);
    }

    /// Whether finding the id at one end costs more than testing and sorting this many ids.
    #[inline]
    fn is_slow_to_start(&mut self, _ids: usize, _back: bool) -> bool {
        false
    }

    /// May remove ids at one end that fail `filters`, which the caller would skip anyway. An order that works to
    /// produce each id can so save that work. Returns the work done, in walked rows. The planner calls it before each `peek`,
    /// until it returns zero.
    #[inline]
    fn skip_rejected(&mut self, _filters: &mut Filters<'_>, _back: bool) -> usize {
        0
    }

    /// Exactly the first `count` ids from one end that pass `filters`, if the order has a faster way to find them than
    /// the planner's. It consumes none.
    #[inline]
    fn first_passing(
        &mut self,
        _filters: &mut Filters<'_>,
        _size: SetSize,
        _count: usize,
        _back: bool,
    ) -> Option<Vec<Id>> {
        None
    }

    /// Removes the ids outside these ranks. It is called only if `index_range` names the index that they are of.
    fn restrict(&mut self, _ranks: Range<u32>) {}

    /// `advance` without a skip. Iterators call it for each row, so a cursor may have a shorter way.
    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        self.advance(0, back)
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.step(false)
    }

    /// As `Iterator::fold`.
    #[inline]
    fn fold<T>(mut self, mut state: T, mut f: impl FnMut(T, Id) -> T) -> T
    where
        Self: Sized,
    {
        while let Some(id) = self.next() {
            state = f(state, id);
        }
        state
    }

    fn into_vec(self) -> Vec<Id>
    where
        Self: Sized,
    {
        let estimate = self.estimate();
        let ids = Vec::with_capacity(if estimate.is_exact { estimate.at_most } else { 0 });
        self.fold(ids, |mut ids, id| {
            ids.push(id);
            ids
        })
    }
}

/// Where `after` and `before` cut an order.
#[derive(Clone, Copy)]
pub struct Cut {
    pub(crate) id: Id,
    /// Whether the ids in front of `id` stay. If not, those behind it do.
    pub(crate) keeps_front: bool,
    /// Under `each` a row has several positions. The one that counts is the first from this end.
    pub(crate) from_back: bool,
}

impl Cut {
    /// The end at which ids are removed: `true` for the back.
    #[inline]
    pub(crate) fn removed_end(self) -> bool {
        self.keeps_front
    }

    /// The same cut, for an order that is read from its back.
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        Self { id: self.id, keeps_front: !self.keeps_front, from_back: !self.from_back }
    }

    /// What stays of a range of slots, in an order by slot.
    pub(crate) fn of_slots(self, &Range { start, end }: &Range<Id>) -> Range<Id> {
        if self.keeps_front { start..self.id.clamp(start, end) } else { (self.id + 1).clamp(start, end)..end }
    }
}

/// Implements `Order::cut` for an exact order whose ids have consecutive numbers.
///
/// `remaining` are the numbers of the remaining ids. `number` is that of `cut.id`, if it has a position.
pub(crate) fn cut_by_number(order: &mut impl Order, remaining: Range<u64>, number: Option<u64>, cut: Cut) -> bool {
    let Some(number) = number else { return false };
    let beyond =
        if cut.keeps_front { remaining.end.checked_sub(number + 1) } else { number.checked_sub(remaining.start) };
    if let Some(beyond) = beyond {
        order.advance(beyond.try_into().unwrap_or(usize::MAX), cut.removed_end());
    }
    true
}

/// Implements `Matcher::for_each_chunk` for an order that has no faster way than to step through a copy of itself.
pub(crate) fn chunks_by_stepping(mut copy: impl Order, visit: &mut dyn FnMut(&[Id], Mask)) {
    in_chunks(core::iter::from_fn(|| copy.next()), visit);
}

/// Implements `Order::peek` in the same way.
pub(crate) fn peek_by_stepping(mut copy: impl Order, most: usize, back: bool, scratch: &mut Scratch) -> &[Id] {
    let ids = &mut scratch[..most.min(copy.at_most())];
    ids.fill_with(|| copy.step(back).expect("the order is exact"));
    if back {
        ids.reverse();
    }
    ids
}
