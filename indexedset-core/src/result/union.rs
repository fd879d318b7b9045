//! The cursor of `where_any_k`: the results for several keys, one after another.

use super::cursor::{ExactCursor, Interval, Walk, next_by_nth};
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Walks the rows of several keys, in the order in which the keys were given.
#[derive(Clone)]
pub struct AnyOf<C> {
    /// The parts that are not empty, each with the number of entries in those before it.
    parts: Vec<(C, usize)>,
    /// The first ordinal of each part and its place in `parts`, sorted.
    by_ordinal: Vec<(u64, usize)>,
    /// The parts that may have entries left.
    open: Range<usize>,
    /// The entries that are left, counted over all parts.
    left: Range<usize>,
}

impl<C: Interval> AnyOf<C> {
    /// Takes results for single keys of one index. A key that is given twice counts once.
    pub(crate) fn new(parts: impl Iterator<Item = C>) -> Self {
        let given: Vec<C> = parts.filter(|part| part.at_most() > 0).collect();
        let mut by_ordinal: Vec<(u64, usize)> = given.iter().map(|part| part.ordinals().start).zip(0..).collect();
        by_ordinal.sort_unstable();
        by_ordinal.dedup_by_key(|entry| entry.0);

        let mut first_given: Vec<&mut (u64, usize)> = by_ordinal.iter_mut().collect();
        first_given.sort_unstable_by_key(|entry| entry.1);
        let (mut parts, mut len) = (Vec::with_capacity(first_given.len()), 0);
        for (_, place) in first_given {
            let part = &given[core::mem::replace(place, parts.len())];
            parts.push((part.clone(), len));
            len += part.at_most();
        }
        Self { open: 0..parts.len(), parts, by_ordinal, left: 0..len }
    }

    /// The part that holds the entry with `count` entries before it.
    fn part_at(&self, count: usize) -> usize {
        self.parts.partition_point(|part| part.1 <= count) - 1
    }

    /// The number of entries in the parts up to and including this one.
    fn end_of(&self, part: usize) -> Option<usize> {
        self.parts.get(part + 1).map(|next| next.1)
    }
}

impl<C: Interval> ExactCursor for AnyOf<C> {}

impl<C: Interval> Walk for AnyOf<C> {
    const EXACT: bool = true;

    #[inline]
    fn at_most(&self) -> usize {
        self.left.len()
    }

    next_by_nth!();

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        let wanted = self.left.nth(n)?;
        if n < self.parts[self.open.start].0.at_most() {
            return self.parts[self.open.start].0.nth(n);
        }
        self.open.start = self.part_at(wanted);
        let (part, before) = &mut self.parts[self.open.start];
        part.nth(wanted - *before)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        let wanted = self.left.nth_back(n)?;
        if n < self.parts[self.open.end - 1].0.at_most() {
            return self.parts[self.open.end - 1].0.nth_back(n);
        }
        let place = self.part_at(wanted);
        self.open.end = place + 1;
        let end = self.end_of(place).expect("a later part was just left");
        self.parts[place].0.nth_back(end - 1 - wanted)
    }

    #[inline]
    fn fold<T>(self, init: T, mut f: impl FnMut(T, Id) -> T) -> T {
        let open = if self.left.is_empty() { 0..0 } else { self.open };
        self.parts.into_iter().take(open.end).skip(open.start).fold(init, |state, (part, _)| part.fold(state, &mut f))
    }

    fn position(&self, id: Id, _from_back: bool) -> Option<u64> {
        let ordinal = self.parts.first()?.0.ordinal_of(id)?;
        let (first, place) =
            self.by_ordinal[self.by_ordinal.partition_point(|entry| entry.0 <= ordinal).checked_sub(1)?];
        let (part, before) = &self.parts[place];
        let count = part.ordinals().contains(&ordinal).then(|| before + (ordinal - first) as usize)?;
        self.left.contains(&count).then_some(count as u64)
    }
}
