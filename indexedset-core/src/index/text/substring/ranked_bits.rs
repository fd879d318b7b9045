//! A growing row of bits that counts the ones before any position in O(1).
//!
//! Each word of 32 bits sits beside the count of ones before it, so a count reads one cache line.
//!
//! Invariants:
//! 1. `ones_before` of a word is the number of ones in all earlier words.

use alloc::vec::Vec;

use crate::support::grow;

const WORD_BITS: u32 = u32::BITS;

#[derive(Clone, Copy)]
struct Word {
    bits: u32,
    ones_before: u32,
}

#[derive(Clone, Default)]
pub struct RankedBits {
    words: Vec<Word>,
}

impl RankedBits {
    /// Makes room for positions up to `last`.
    pub fn reserve_through(&mut self, last: u32) {
        let missing = ((last / WORD_BITS) as usize + 1).saturating_sub(self.words.len());
        grow(&mut self.words, missing);
    }

    /// Appends zeros until `last` is a position.
    #[inline]
    pub fn extend_through(&mut self, last: u32) {
        let len = (last / WORD_BITS) as usize + 1;
        if len > self.words.len() {
            self.reserve_through(last);
            let ones_before = self.words.last().map_or(0, |word| word.ones_before + word.bits.count_ones());
            self.words.resize(len, Word { bits: 0, ones_before });
        }
    }

    /// Sets the bit at `position`, which is past every position given so far.
    #[inline]
    pub fn push_one(&mut self, position: u32) {
        self.extend_through(position);
        self.words[(position / WORD_BITS) as usize].bits |= 1 << (position % WORD_BITS);
    }

    #[inline]
    pub fn ones_before(&self, position: u32) -> u32 {
        let word = self.words[(position / WORD_BITS) as usize];
        word.ones_before + (word.bits & ((1 << (position % WORD_BITS)) - 1)).count_ones()
    }

    /// The positions of the ones, ascending.
    pub fn ones(&self) -> impl Iterator<Item = u32> {
        self.words.iter().zip(0..).flat_map(|(word, index): (&Word, u32)| {
            let mut bits = word.bits;
            core::iter::from_fn(move || {
                let lowest = bits.trailing_zeros();
                bits &= bits.checked_sub(1)?;
                Some(index * WORD_BITS + lowest)
            })
        })
    }

    pub fn shrink_to_fit(&mut self) {
        self.words.shrink_to_fit();
    }

    pub fn check(&self) {
        let mut ones = 0;
        for word in &self.words {
            assert_eq!(word.ones_before, ones, "a word miscounts the ones before it");
            ones += word.bits.count_ones();
        }
    }
}
