//! The cursor of `unordered`: rows that were found once, and are shared among its clones.

use super::chunk::{
    CHUNK, Mask, Scratch, extend_masked, retain_by, retain_in, slice_in_chunks, words_in_chunks, words_of,
};
use super::cursor::{ExactCursor, SimpleCursor};
use super::matcher::{Block, Estimate, Matcher, SetSize};
use super::order::{Cut, Order, peek_by_stepping};
use super::select::sort_by_position;
use super::ties::Ties;
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::{BitSet, in_range, nth_one};
use alloc::vec::Vec;
use core::ops::Range;

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::boxed::Box as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

/// Sorting the rows is faster than a bit set for fewer than `FEW_ROWS`, and one more for each `SLOTS_PER_SORTED_ROW` slots.
const FEW_ROWS: usize = 48;
const SLOTS_PER_SORTED_ROW: usize = 512;

/// Gives rows that were all found at once, in the order of their slots. See [`Rows::unordered`](crate::Rows::unordered).
#[derive(Clone)]
pub struct Unordered {
    found: Shared<Found>,
    /// The remaining rows are those in these slots.
    slots: Range<Id>,
    len: usize,
    found_len: usize,
}

#[derive(Clone)]
enum Found {
    /// A sorted list, and the bit set that it was made from, if any. That is the faster one to test.
    Few(Vec<Id>, Option<BitSet>),
    Many(BitSet),
}

impl Unordered {
    /// Finds the remaining rows of a matcher. It reads blocks, so the matcher need not leave out repeats.
    pub(crate) fn of(matcher: &mut dyn Matcher, size: SetSize) -> Self {
        if let Some(found) = matcher.as_unordered() {
            return found.clone();
        }
        let few = FEW_ROWS + size.slots as usize / SLOTS_PER_SORTED_ROW;
        let (mut ids, mut bits) = (Vec::with_capacity(matcher.at_most().min(2 * CHUNK)), None);
        matcher.for_each_block(None, &mut |block| match (block, &mut bits) {
            (Block::Ids(chunk, mask), None) if ids.len() < few => extend_masked(&mut ids, chunk, mask, false),
            (block, bits) => block.add_to(bits.get_or_insert_with(|| BitSet::with_bound(size.slots as usize))),
        });
        let (len, found) = if let Some(mut bits) = bits {
            bits.insert_all(&ids);
            let len = bits.count();
            (len, if len > 2 * size.words() { Found::Many(bits) } else { Found::Few(bits.to_vec(len), Some(bits)) })
        } else {
            ids.sort_unstable();
            ids.dedup();
            (ids.len(), Found::Few(ids, None))
        };
        Self { found: Shared::new(found), slots: 0..size.slots, len, found_len: len }
    }
}

fn within<'a>(ids: &'a [Id], slots: &Range<Id>) -> &'a [Id] {
    &ids[ids.partition_point(|&id| id < slots.start)..ids.partition_point(|&id| id < slots.end)]
}

impl ExactCursor for Unordered {}

impl SimpleCursor for Unordered {}

impl Matcher for Unordered {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.len)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        match (&*self.found, self.bits()) {
            (_, Some(bits)) => retain_in(bits, ids, mask),
            (Found::Many(bits), _) => retain_by(ids, mask, |id| bits.contains(id) && self.slots.contains(&id)),
            (Found::Few(all, _), _) => {
                let remaining = within(all, &self.slots);
                retain_by(ids, mask, |id| remaining.binary_search(&id).is_ok())
            }
        }
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        match &*self.found {
            Found::Few(ids, _) => slice_in_chunks(within(ids, &self.slots), visit),
            Found::Many(bits) if self.len == self.found_len => words_in_chunks(words_of(bits), visit),
            Found::Many(bits) => words_in_chunks(in_range(self.slots.clone(), |at| bits.word(at)), visit),
        }
    }

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        match self.bits() {
            Some(bits) => visit(Block::Bits(bits)),
            None => self.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask))),
        }
    }

    #[inline]
    fn bits(&self) -> Option<&BitSet> {
        let (Found::Many(bits) | Found::Few(_, Some(bits))) = &*self.found else { return None };
        (self.len == self.found_len).then_some(bits)
    }

    fn as_unordered(&self) -> Option<&Unordered> {
        Some(self)
    }

    fn block_cost(&self, words: usize) -> usize {
        if self.bits().is_some() { words.min(self.len) } else { self.len }
    }
}

impl Order for Unordered {
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        let Some(len) = self.len.checked_sub(n).and_then(|len| len.checked_sub(1)) else {
            (self.slots, self.len) = (0..0, 0);
            return None;
        };
        let slot = match &*self.found {
            Found::Few(ids, _) => within(ids, &self.slots)[if back { len } else { n }],
            Found::Many(bits) => nth_one(in_range(self.slots.clone(), |at| bits.word(at)), n, back)?,
        };
        (self.slots, self.len) = (if back { self.slots.start..slot } else { slot + 1..self.slots.end }, len);
        Some(slot)
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        // Without `Arc` a clone would copy all the rows.
        if cfg!(target_has_atomic = "ptr") { peek_by_stepping(self.clone(), most, back, scratch) } else { &[] }
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        sort_by_position(ids, count, back, u64::from);
    }

    fn cut(&mut self, cut: Cut) -> bool {
        self.slots = cut.of_slots(&self.slots);
        self.len = match &*self.found {
            Found::Few(ids, _) => within(ids, &self.slots).len(),
            Found::Many(bits) => {
                in_range(self.slots.clone(), |at| bits.word(at)).map(|(_, word)| word.count_ones() as usize).sum()
            }
        };
        true
    }
}

impl Ties for Unordered {
    fn is_unordered(&mut self) -> bool {
        true
    }
}
