//! The cursor of `where_any_k`: the results for several keys, one after another.

use super::chunk::{Mask, Scratch, retain_by};
use super::cursor::{Consecutive, ExactCursor, SimpleCursor};
use super::matcher::{Block, Estimate, Matcher};
use super::order::{Cut, Order, cut_by_number};
use super::select::sort_by_position;
use super::ties::{KeyComparer, Ties};
use crate::store::entries::Entries;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Up to this many parts, asking each of them is faster than finding the one that could have an id.
const FEW_PARTS: usize = 4;

/// Gives the rows of several keys, in the order in which the keys were given.
#[derive(Clone)]
pub struct AnyOf<C> {
    /// The parts that are not empty, each with the number of entries in those before it.
    parts: Vec<(C, usize)>,
    /// The first ordinal of each part and its place in `parts`, sorted.
    by_ordinal: Vec<(u64, usize)>,
    /// The parts that may have entries left.
    open: Range<usize>,
    /// The entries that are left, counted over all parts.
    remaining: Range<usize>,
    /// The number of entries in all parts, given or not.
    len: usize,
}

impl<C: Consecutive> AnyOf<C> {
    /// Takes results for single keys of one index. A key that is given twice counts once.
    pub(crate) fn new(parts: impl Iterator<Item = C>) -> Self {
        let given: Vec<C> = parts.filter(|part| part.at_most() > 0).collect();
        let mut by_ordinal: Vec<(u64, usize)> = given.iter().map(|part| part.ordinals().start).zip(0..).collect();
        by_ordinal.sort_unstable();
        // Under an order that lies, parts may overlap and not be equal. A row in two would keep a filter from moving on.
        by_ordinal.dedup_by(|later, earlier| later.0 < given[earlier.1].ordinals().end);

        let mut first_given: Vec<&mut (u64, usize)> = by_ordinal.iter_mut().collect();
        first_given.sort_unstable_by_key(|entry| entry.1);
        let (mut parts, mut len) = (Vec::with_capacity(first_given.len()), 0);
        for (_, place) in first_given {
            let part = &given[core::mem::replace(place, parts.len())];
            parts.push((part.clone(), len));
            len += part.at_most();
        }
        Self { open: 0..parts.len(), parts, by_ordinal, remaining: 0..len, len }
    }

    /// The part that holds the entry with `count` entries before it.
    fn part_at(&self, count: usize) -> usize {
        self.parts.partition_point(|part| part.1 <= count) - 1
    }

    /// The number of entries in the parts up to and including this one.
    fn end_of(&self, part: usize) -> usize {
        self.parts.get(part + 1).map_or(self.len, |next| next.1)
    }

    /// How many entries come before that of `id`, given or not, if it is in one of the parts.
    fn number_of(&self, id: Id) -> Option<usize> {
        let ordinal = self.parts.first()?.0.ordinal_of(id)?;
        let (first, place) =
            self.by_ordinal[self.by_ordinal.partition_point(|entry| entry.0 <= ordinal).checked_sub(1)?];
        let number = self.parts[place].1 as u64 + (ordinal - first);
        (number < self.end_of(place) as u64).then_some(number as usize)
    }

    /// The parts that have entries left, and perhaps an empty one at either end.
    fn open_parts(&mut self) -> &mut [(C, usize)] {
        if self.remaining.is_empty() { &mut [] } else { &mut self.parts[self.open.clone()] }
    }
}

impl<C: Consecutive> ExactCursor for AnyOf<C> {}

impl<C: Consecutive> SimpleCursor for AnyOf<C> {}

impl<C: Consecutive> Matcher for AnyOf<C> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.remaining.len())
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        if self.open.len() > FEW_PARTS {
            return retain_by(ids, mask, |id| {
                self.number_of(id).is_some_and(|number| self.remaining.contains(&number))
            });
        }
        self.open_parts().iter_mut().fold(0, |found, part| found | part.0.filter_chunk(ids, mask & !found))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.open_parts().iter_mut().for_each(|part| part.0.for_each_chunk(visit));
    }

    fn for_each_block(&mut self, entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        self.open_parts().iter_mut().for_each(|part| part.0.for_each_block(entries, visit));
    }

    fn block_cost(&self, words: usize) -> usize {
        self.parts[self.open.clone()].iter().map(|part| part.0.block_cost(words)).sum()
    }
}

impl<C: Consecutive> Order for AnyOf<C> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        let wanted = if back { self.remaining.nth_back(n) } else { self.remaining.nth(n) }?;
        let outermost = &mut self.parts[if back { self.open.end - 1 } else { self.open.start }].0;
        if n < outermost.at_most() {
            return outermost.advance(n, back);
        }
        let part = self.part_at(wanted);
        self.open = if back { self.open.start..part + 1 } else { part..self.open.end };
        let skipped = if back { self.end_of(part) - 1 - wanted } else { wanted - self.parts[part].1 };
        self.parts[part].0.advance(skipped, back)
    }

    #[inline]
    fn fold<T>(self, init: T, mut f: impl FnMut(T, Id) -> T) -> T {
        let open = if self.remaining.is_empty() { 0..0 } else { self.open };
        self.parts.into_iter().take(open.end).skip(open.start).fold(init, |state, (part, _)| part.fold(state, &mut f))
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        sort_by_position(ids, count, back, |id| self.number_of(id).map_or(u64::MAX, |number| number as u64));
    }

    fn cut(&mut self, cut: Cut) -> bool {
        let (remaining, number) = (self.remaining.start as u64..self.remaining.end as u64, self.number_of(cut.id));
        cut_by_number(self, remaining, number.map(|number| number as u64), cut)
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let mut parts = self.open_parts().iter_mut().map(|part| &mut part.0).filter(|part| part.at_most() > 0);
        (if back { parts.next_back() } else { parts.next() }).map_or(&[], |part| part.peek(most, back, scratch))
    }
}

/// The rows of one key tie.
impl<C: Consecutive> Ties for AnyOf<C> {
    fn ties(&mut self, a: Id, b: Id, _keys: &dyn KeyComparer) -> bool {
        let [a, b] = [a, b].map(|id| self.number_of(id).map(|number| self.part_at(number)));
        a == b
    }
}
