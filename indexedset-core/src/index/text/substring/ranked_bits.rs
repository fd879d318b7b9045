//! A set of positions that counts its members below any position in O(1). Members are added in rising order.
//!
//! It is no `BitSet`, because each word of bits sits beside the count of all before it. A rank so reads one cache line,
//! and a `contains` with many matches runs a tenth fewer instructions than with the counts apart.

use crate::support::bit_set::ones;
use crate::support::grow;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Word {
    bits: u32,
    members_before: u32,
}

#[derive(Clone, Default)]
pub struct RankedBits {
    words: Vec<Word>,
    len: u32,
}

impl RankedBits {
    /// Adds a position that is greater than all members.
    #[inline]
    pub fn push(&mut self, position: u32) {
        let at = (position / u32::BITS) as usize;
        let missing = at + 1 - self.words.len();
        grow(&mut self.words, missing);
        self.words.resize(at + 1, Word { bits: 0, members_before: self.len });
        self.words[at].bits |= 1 << (position % u32::BITS);
        self.len += 1;
    }

    /// The number of members below `position`.
    #[inline]
    pub fn rank(&self, position: u32) -> u32 {
        let Some(word) = self.words.get((position / u32::BITS) as usize) else { return self.len };
        word.members_before + (word.bits & ((1 << (position % u32::BITS)) - 1)).count_ones()
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        let words = self.words.iter().zip(0..);
        words.flat_map(|(word, at): (_, u32)| ones(word.bits.into()).map(move |bit| at * u32::BITS + bit as u32))
    }

    pub fn shrink_to_fit(&mut self) {
        self.words.shrink_to_fit();
    }
}
