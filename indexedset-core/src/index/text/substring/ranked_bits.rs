//! A bit set that counts its members below any position in O(1). Members are added in rising order.
//!
//! Invariants:
//! 1. `counts` has an entry for each word of `bits`: the number of members in all earlier words.

use crate::support::bit_set::BitSet;
use crate::support::grow;
use alloc::vec::Vec;

#[derive(Clone, Default)]
pub struct RankedBits {
    bits: BitSet,
    counts: Vec<u32>,
    len: u32,
}

impl RankedBits {
    /// Adds a position that is greater than all members.
    #[inline]
    pub fn push(&mut self, position: u32) {
        self.bits.insert(position);
        let missing = self.bits.words().len() - self.counts.len();
        grow(&mut self.counts, missing);
        self.counts.resize(self.bits.words().len(), self.len);
        self.len += 1;
    }

    /// The number of members below `position`.
    #[inline]
    pub fn rank(&self, position: u32) -> u32 {
        let at = position as usize / 64;
        let Some(word) = self.bits.words().get(at) else { return self.len };
        self.counts[at] + (word & ((1 << (position % 64)) - 1)).count_ones()
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.bits.iter()
    }

    pub fn shrink_to_fit(&mut self) {
        self.bits.shrink_to_fit();
        self.counts.shrink_to_fit();
    }
}
