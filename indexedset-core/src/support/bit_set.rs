//! A set of small numbers, such as ids, with one bit for each.
//!
//! The number `n` is bit `n % 64` of word `n / 64`. Numbers past the last word are not in the set.

use super::trim;
use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Default)]
pub(crate) struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    pub(crate) const EMPTY: Self = Self { words: Vec::new() };

    /// An empty set that takes numbers below `bound` without growing.
    pub(crate) fn with_bound(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)] }
    }

    /// Adds a number, and tells whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, number: u32) -> bool {
        let (at, bit) = (number as usize / 64, 1 << (number % 64));
        let word = if at < self.words.len() { &mut self.words[at] } else { self.grow_to(at) };
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    #[cold]
    fn grow_to(&mut self, at: usize) -> &mut u64 {
        self.words.resize(at + 1, 0);
        &mut self.words[at]
    }

    #[inline]
    pub(crate) fn remove(&mut self, number: u32) {
        if let Some(word) = self.words.get_mut(number as usize / 64) {
            *word &= !(1 << (number % 64));
        }
    }

    #[inline]
    pub(crate) fn contains(&self, number: u32) -> bool {
        self.words.get(number as usize / 64).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    /// How many numbers the set holds. This reads every word.
    pub(crate) fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The numbers, lowest first.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        self.words.iter().enumerate().flat_map(|(at, &word)| ones(word).map(move |bit| (at * 64 + bit) as u32))
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        trim(&mut self.words, |&word| word != 0);
    }
}

/// The places of the bits that are set in a word, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(place)
    })
}
