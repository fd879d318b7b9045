//! The cursor of `unordered`: rows that were found once, and are shared among its clones.

use super::chunk::{Mask, Scratch, extend_masked, retain_by, slice_in_chunks, words_in_chunks};
use super::cursor::{ExactCursor, SimpleCursor};
use super::matcher::{Block, Estimate, Matcher, SetSize, add_to_bits};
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

/// A sorted list is faster than a bit set for fewer rows than one in this many slots.
const SLOTS_PER_LISTED_ROW: usize = 1024;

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
    Few(Vec<Id>),
    Many(BitSet),
}

impl Unordered {
    /// Finds the remaining rows of a matcher. It reads blocks, so the matcher need not leave out repeats.
    pub(crate) fn of(matcher: &mut dyn Matcher, size: SetSize) -> Self {
        if let Some(found) = matcher.as_unordered() {
            return found.clone();
        }
        let (few, mut ids) = (size.slots as usize / SLOTS_PER_LISTED_ROW, Vec::new());
        let mut bits = BitSet::EMPTY;
        if matcher.at_most() < few {
            matcher.for_each_block(None, &mut |block| match block {
                Block::Ids(chunk, mask) => extend_masked(&mut ids, chunk, mask, false),
                Block::Bits(bits) => ids.extend(bits.iter()),
            });
            ids.sort_unstable();
            ids.dedup();
        } else {
            bits = BitSet::with_bound(size.slots as usize);
            add_to_bits(matcher, &mut bits);
        }
        let (len, found) = match bits.count() {
            0 => (ids.len(), Found::Few(ids)),
            len if len < few => (len, Found::Few(bits.iter().collect())),
            len => (len, Found::Many(bits)),
        };
        Self { found: Shared::new(found), slots: 0..size.slots, len, found_len: len }
    }

    /// The bit set of the remaining rows, if there is one.
    pub(crate) fn bits(&self) -> Option<&BitSet> {
        let Found::Many(bits) = &*self.found else { return None };
        (self.len == self.found_len).then_some(bits)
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
            (_, Some(bits)) => retain_by(ids, mask, |id| bits.contains(id)),
            (Found::Many(bits), _) => retain_by(ids, mask, |id| bits.contains(id) && self.slots.contains(&id)),
            (Found::Few(all), _) => {
                let remaining = within(all, &self.slots);
                retain_by(ids, mask, |id| remaining.binary_search(&id).is_ok())
            }
        }
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        match &*self.found {
            Found::Few(ids) => slice_in_chunks(within(ids, &self.slots), visit),
            Found::Many(bits) => words_in_chunks(in_range(self.slots.clone(), |at| bits.word(at)), visit),
        }
    }

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        match self.bits() {
            Some(bits) => visit(Block::Bits(bits)),
            None => self.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask))),
        }
    }

    fn as_unordered(&self) -> Option<&Unordered> {
        Some(self)
    }

    fn block_cost(&self, words: usize) -> usize {
        if self.bits().is_some() { words } else { self.len }
    }
}

impl Order for Unordered {
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        let Some(len) = self.len.checked_sub(n).and_then(|len| len.checked_sub(1)) else {
            (self.slots, self.len) = (0..0, 0);
            return None;
        };
        let slot = match &*self.found {
            Found::Few(ids) => within(ids, &self.slots)[if back { len } else { n }],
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
            Found::Few(ids) => within(ids, &self.slots).len(),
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
