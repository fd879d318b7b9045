//! Which slots have no row, as a bit for each.
//!
//! A walk over all rows reads only this, so it skips 64 slots at a time and is the same for every type of row.
//! Slots past the last word are not vacant, so a set that never lost a row keeps nothing here.

use crate::support::Id;
use crate::support::bit_set::BitSet;
use core::ops::Range;

#[derive(Clone)]
pub(crate) struct Vacancies(pub(super) BitSet);

impl Vacancies {
    pub(super) const NONE: Self = Self(BitSet::EMPTY);

    #[inline]
    pub(crate) fn is_full(&self, slot: Id) -> bool {
        !self.0.contains(slot)
    }

    /// A bit for each slot of one word that is in `slots` and has a row.
    #[inline]
    fn full_in(&self, word: u32, slots: &Range<Id>) -> u64 {
        let from = |slot: Id| u64::MAX.checked_shl(slot.saturating_sub(word * 64)).unwrap_or(0);
        !self.0.words().get(word as usize).unwrap_or(&0) & from(slots.start) & !from(slots.end)
    }

    pub(crate) fn count_full(&self, slots: Range<Id>) -> usize {
        (slots.start / 64..slots.end.div_ceil(64)).map(|word| self.full_in(word, &slots).count_ones() as usize).sum()
    }

    /// The slot with `n` rows between it and one end of `slots`.
    pub(crate) fn nth_full(&self, slots: &Range<Id>, mut n: usize, back: bool) -> Option<Id> {
        let mut words = slots.start / 64..slots.end.div_ceil(64);
        loop {
            let word = if back { words.next_back() } else { words.next() }?;
            let full = self.full_in(word, slots);
            if let Some(rest) = n.checked_sub(full.count_ones() as usize) {
                n = rest;
                continue;
            }
            let bit = (0..n).fold(if back { full.reverse_bits() } else { full }, |bits, _| bits & (bits - 1));
            return Some(word * 64 + if back { 63 - bit.trailing_zeros() } else { bit.trailing_zeros() });
        }
    }
}
