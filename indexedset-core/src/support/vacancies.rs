//! Which slots of a table are vacant, as a bit for each. It finds and counts the others without passing over long gaps.
//!
//! A walk over all rows reads only this, so it is the same for every type of row. Slots past the last word are not
//! vacant, so a table that never lost an item keeps nothing here.
//!
//! The first read that has far to go builds a `Summary`, in one pass over the words. Writes then keep it up to date.

use super::bit_set::{BitSet, in_range, nth_one};
use super::lazy::Lazy;
use super::{Id, trim};
use alloc::vec::Vec;
use core::ops::Range;

/// The slots in a *block*, which is 64 words.
const BLOCK: u32 = 64 * 64;

#[derive(Clone, Default)]
pub struct Vacancies {
    words: Vec<u64>,
    summary: Lazy<Summary>,
}

#[derive(Clone, Default)]
struct Summary {
    /// The number of vacant slots in each block.
    counts: Vec<u16>,
    /// A bit for each word, and for each block, whose slots are all vacant.
    vacant_words: Vec<u64>,
    vacant_blocks: Vec<u64>,
}

impl Summary {
    fn of(words: &[u64]) -> Self {
        let mut summary = Self::default();
        for (at, &word) in words.iter().enumerate() {
            summary.add(at, word, word.count_ones() as i16);
        }
        summary
    }

    /// Counts slots of the word at `at` as vacant, or no longer so. `word` is that word while they are vacant.
    fn add(&mut self, at: usize, word: u64, change: i16) {
        let block = at / 64;
        if block >= self.counts.len() {
            self.counts.resize(block + 1, 0);
            self.vacant_words.resize(block + 1, 0);
            self.vacant_blocks.resize(block / 64 + 1, 0);
        }
        self.counts[block] = self.counts[block].wrapping_add_signed(change);
        if word == u64::MAX {
            self.flip_word(at);
        }
    }

    /// Called when the word at `at` becomes wholly vacant, or ceases to be.
    fn flip_word(&mut self, at: usize) {
        let words = &mut self.vacant_words[at / 64];
        let before = core::mem::replace(words, *words ^ 1 << (at % 64));
        if before.max(*words) == u64::MAX {
            self.vacant_blocks[at / 64 / 64] ^= 1 << (at / 64 % 64);
        }
    }
}

impl Vacancies {
    pub(crate) const fn new() -> Self {
        Self { words: Vec::new(), summary: Lazy::new() }
    }

    #[inline]
    fn word(&self, at: u32) -> u64 {
        self.words.get(at as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn is_full(&self, slot: Id) -> bool {
        self.word(slot / 64) >> (slot % 64) & 1 == 0
    }

    /// Marks a full slot as vacant.
    #[inline]
    pub(crate) fn vacate(&mut self, slot: Id) {
        debug_assert!(self.is_full(slot));
        let at = slot as usize / 64;
        let word = if at < self.words.len() { &mut self.words[at] } else { self.grow_to(at) };
        *word |= 1 << (slot % 64);
        let word = *word;
        self.summary.update(move |summary| summary.add(at, word, 1));
    }

    /// Marks a vacant slot as full.
    #[inline]
    pub(crate) fn fill(&mut self, slot: Id) {
        debug_assert!(!self.is_full(slot));
        let at = slot as usize / 64;
        let word = self.words[at];
        self.words[at] = word & !(1 << (slot % 64));
        self.summary.update(move |summary| summary.add(at, word, -1));
    }

    #[cold]
    fn grow_to(&mut self, at: usize) -> &mut u64 {
        self.words.resize(at + 1, 0);
        &mut self.words[at]
    }

    /// One block needs none.
    fn summary(&self) -> Option<&Summary> {
        (self.words.len() > 64).then_some(&self.summary)?.get_or_build(|| Summary::of(&self.words))
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        trim(&mut self.words, |&word| word != 0);
        self.summary = Lazy::new();
    }

    /// Takes the first full slot at one end off `slots`, together with the vacant ones before it.
    #[inline]
    pub(crate) fn take_full(&self, slots: &mut Range<Id>, back: bool) -> Option<Id> {
        let edge = if back { slots.next_back() } else { slots.next() }?;
        if self.is_full(edge) {
            return Some(edge);
        }
        let slot = self.nearest_full(edge, back).filter(|slot| slots.contains(slot));
        *slots = slot.map_or(0..0, |slot| if back { slots.start..slot } else { slot + 1..slots.end });
        slot
    }

    /// The first full slot from `from` on, towards one end.
    #[inline]
    pub(crate) fn nearest_full(&self, from: Id, back: bool) -> Option<Id> {
        nearest_zero_in(self.word(from / 64), from, back).or_else(|| self.full_beyond_word(from, back))
    }

    #[inline(never)]
    fn full_beyond_word(&self, from: Id, back: bool) -> Option<Id> {
        match self.summary() {
            Some(summary) => nearest_zero(&[&self.words, &summary.vacant_words, &summary.vacant_blocks], from, back),
            None => nearest_zero(&[&self.words], from, back),
        }
    }

    /// The full slots in a range, as a bit set.
    pub(crate) fn full_bits(&self, slots: Range<Id>) -> BitSet {
        let mut full = BitSet::of_range(slots);
        full.remove_all(&self.words);
        full
    }

    /// Every word of a range, with a bit for each full slot, as `bit_set::in_range` gives them.
    #[inline]
    pub(crate) fn full_in(&self, slots: Range<Id>) -> impl DoubleEndedIterator<Item = (Id, u64)> {
        in_range(slots, |at| !self.word(at))
    }

    /// As `full_in` from the front, but without the words that have no full slot.
    pub(crate) fn used_words(&self, mut slots: Range<Id>) -> impl Iterator<Item = (Id, u64)> {
        core::iter::from_fn(move || {
            let first = self.take_full(&mut slots, false)?;
            slots.start = (first | 63).saturating_add(1);
            self.full_in(first..slots.end).next()
        })
    }

    /// The number of full slots in a range. It reads the words of at most two blocks, and the counts of the others.
    pub(crate) fn count_full(&self, slots: Range<Id>) -> usize {
        let by_words = |slots| self.full_in(slots).map(|(_, word)| word.count_ones() as usize).sum();
        let blocks = slots.start.div_ceil(BLOCK)..slots.end / BLOCK;
        if blocks.is_empty() {
            return by_words(slots);
        }
        let (head, tail): (usize, usize) =
            (by_words(slots.start..blocks.start * BLOCK), by_words(blocks.end * BLOCK..slots.end));
        head + self.full_in_blocks(blocks) + tail
    }

    fn full_in_blocks(&self, blocks: Range<u32>) -> usize {
        let vacant: u32 = match self.summary() {
            Some(summary) => {
                let counts = summary.counts.get(blocks.start as usize..).unwrap_or_default();
                counts[..blocks.len().min(counts.len())].iter().map(|&count| u32::from(count)).sum()
            }
            None => {
                let words = self.words.iter().skip(blocks.start as usize * 64).take(blocks.len() * 64);
                words.map(|word| word.count_ones()).sum()
            }
        };
        blocks.len() * BLOCK as usize - vacant as usize
    }

    /// The full slot that has `n` others between it and one end of a range.
    pub(crate) fn nth_full(&self, mut slots: Range<Id>, mut n: usize, back: bool) -> Option<Id> {
        if n < 16 {
            return core::iter::from_fn(|| self.take_full(&mut slots, back)).nth(n);
        }
        // The nearer and the farther part of a range, split where it first has this many whole blocks.
        let split = |&Range { start, end }: &Range<Id>, blocks: u32| {
            let block = if back { (end / BLOCK).saturating_sub(blocks) } else { start.div_ceil(BLOCK) + blocks };
            let edge = block.saturating_mul(BLOCK).clamp(start, end);
            if back { (edge..end, start..edge) } else { (start..edge, edge..end) }
        };
        let (near, far) = split(&slots, 0);
        if let found @ Some(_) = nth_one(self.full_in(near.clone()), n, back) {
            return found;
        }
        (slots, n) = (far, n - self.count_full(near));
        for blocks in [64, 1] {
            while let (near, far) = split(&slots, blocks)
                && !far.is_empty()
                && let Some(rest) = n.checked_sub(self.count_full(near))
            {
                (slots, n) = (far, rest);
            }
        }
        nth_one(self.full_in(slots), n, back)
    }
}

/// The first clear bit of a word, from the number `from` on, towards one end.
#[inline]
fn nearest_zero_in(word: u64, from: u32, back: bool) -> Option<u32> {
    let zeros = if back { !word << (63 - from % 64) } else { !word >> (from % 64) };
    (zeros != 0).then(|| if back { from - zeros.leading_zeros() } else { from + zeros.trailing_zeros() })
}

/// The same in all words of the first level. Each further level has a bit for each word of the one before, which is
/// set if that word has no clear bit.
fn nearest_zero(levels: &[&[u64]], mut from: u32, back: bool) -> Option<u32> {
    let Some((words, upper)) = levels.split_first() else { return Some(from) };
    loop {
        if let found @ Some(_) = nearest_zero_in(words.get(from as usize / 64).copied().unwrap_or(0), from, back) {
            return found;
        }
        let at = nearest_zero(upper, if back { (from / 64).checked_sub(1)? } else { from / 64 + 1 }, back)?;
        from = at.checked_mul(64)? + if back { 63 } else { 0 };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_slots_are_found_and_counted_at_any_density() {
        let mut random = fastrand::Rng::with_seed(1);
        for (bound, kept) in [(100, 50), (BLOCK, 9), (3 * BLOCK, 9000), (140 * BLOCK, 5), (140 * BLOCK + 77, 3000)] {
            let mut vacancies = Vacancies::new();
            (0..bound / 2).for_each(|slot| vacancies.vacate(slot));
            // This builds the summary, which the writes below must then keep.
            assert_eq!(vacancies.nearest_full(0, false), Some(bound / 2));
            (bound / 2..bound).for_each(|slot| vacancies.vacate(slot));
            let mut full = Vec::from_iter((0..kept).map(|_| random.u32(..bound)));
            full.sort_unstable();
            full.dedup();
            full.iter().for_each(|&slot| vacancies.fill(slot));
            full.extract_if(.., |_| random.u8(..4) == 0).for_each(|slot| vacancies.vacate(slot));
            let end = bound + 2 * BLOCK;
            full.extend(bound..end);
            for round in 0..200 {
                if round == 100 {
                    vacancies.shrink_to_fit();
                }
                let last = [bound, end][random.usize(..2)];
                let mut edge = || random.u32(..=last) & !([1, 64, BLOCK, 64 * BLOCK][random.usize(..4)] - 1);
                let (a, b, back) = (edge(), edge(), random.bool());
                let slots = a.min(b)..a.max(b);
                let mut expected = Vec::from_iter(full.iter().copied().filter(|slot| slots.contains(slot)));
                assert_eq!(vacancies.count_full(slots.clone()), expected.len());
                let words = vacancies.full_in(slots.clone()).filter(|&(_, word)| word != 0);
                assert!(vacancies.used_words(slots.clone()).eq(words));
                if back {
                    expected.reverse();
                }
                for n in [0, 20, random.usize(..=expected.len()), expected.len().saturating_sub(1), expected.len()] {
                    assert_eq!(vacancies.nth_full(slots.clone(), n, back), expected.get(n).copied());
                }
                let mut rest = slots;
                assert!(core::iter::from_fn(|| vacancies.take_full(&mut rest, back)).eq(expected));
            }
        }
    }
}
