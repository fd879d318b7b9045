//! A set of small numbers, such as ids, with one bit for each.
//!
//! The number `n` is bit `n % 64` of word `n / 64`. Numbers past the last word are not in the set.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Default)]
pub struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    /// An empty set that takes numbers below `bound` without growing.
    pub(crate) fn with_bound(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)] }
    }

    /// All numbers of a range.
    pub(crate) fn of_range(range: Range<u32>) -> Self {
        let mut words = vec![u64::MAX; range.end.div_ceil(64) as usize];
        words.iter_mut().take(range.start as usize / 64).for_each(|word| *word = 0);
        let mut ends = in_range(range, |_| u64::MAX);
        for (first, word) in ends.next().into_iter().chain(ends.next_back()) {
            words[first as usize / 64] = word;
        }
        Self { words }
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

    /// Adds numbers that are below the set's bound.
    #[inline]
    pub(crate) fn insert_all(&mut self, numbers: &[u32]) {
        let words = &mut self.words[..];
        numbers.iter().for_each(|&number| words[number as usize / 64] |= 1 << (number % 64));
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

    /// The same as a list, for a set that is known to hold `len` numbers.
    pub(crate) fn to_vec(&self, len: usize) -> Vec<u32> {
        let mut numbers = Vec::with_capacity(len);
        self.iter().for_each(|number| numbers.push(number));
        numbers
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// A word by its number. Those past the last are zero.
    #[inline]
    pub(crate) fn word(&self, at: u32) -> u64 {
        self.words.get(at as usize).copied().unwrap_or(0)
    }

    /// How many numbers are in both sets.
    pub(crate) fn count_common(&self, other: &Self) -> usize {
        self.words.iter().zip(&other.words).map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    /// Adds the numbers of `other`.
    pub(crate) fn add_all(&mut self, other: &Self) {
        self.words.resize(self.words.len().max(other.words.len()), 0);
        self.words.iter_mut().zip(&other.words).for_each(|(a, b)| *a |= b);
    }

    /// Removes the numbers whose bits are set in `words`.
    pub(crate) fn remove_all(&mut self, words: &[u64]) {
        self.words.iter_mut().zip(words).for_each(|(a, b)| *a &= !b);
    }

    /// Keeps the numbers for which `other.contains` gives `is_in_other`.
    pub(crate) fn retain(&mut self, other: &Self, is_in_other: bool) {
        let flip = if is_in_other { 0 } else { u64::MAX };
        self.words.iter_mut().zip(&other.words).for_each(|(a, b)| *a &= b ^ flip);
        self.words.iter_mut().skip(other.words.len()).for_each(|a| *a &= flip);
    }
}

/// The words that cover a range of numbers, without their bits outside it. Each comes with the number of its lowest bit.
#[inline]
pub(crate) fn in_range(range: Range<u32>, word_at: impl Fn(u32) -> u64) -> impl DoubleEndedIterator<Item = (u32, u64)> {
    (range.start / 64..range.end.div_ceil(64)).map(move |at| {
        let from = |number: u32| u64::MAX.checked_shl(number.saturating_sub(at * 64)).unwrap_or(0);
        (at * 64, word_at(at) & from(range.start) & !from(range.end))
    })
}

/// The number that has `n` others between it and one end of these words.
#[inline]
pub(crate) fn nth_one(mut words: impl DoubleEndedIterator<Item = (u32, u64)>, mut n: usize, back: bool) -> Option<u32> {
    loop {
        let (first, word) = if back { words.next_back() } else { words.next() }?;
        // Most calls skip nothing, and need no count.
        if word == 0 || (n > 0 && n >= word.count_ones() as usize) {
            n -= word.count_ones() as usize;
            continue;
        }
        let rest = (0..n).fold(if back { word.reverse_bits() } else { word }, |bits, _| bits & (bits - 1));
        return Some(first + if back { 63 - rest.trailing_zeros() } else { rest.trailing_zeros() });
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
