//! An index of texts by their substrings, exact and fuzzy.
//!
//! It is a suffix array that stays current: `buffer` holds the texts and `tree` the position of
//! every char, sorted by the bytes that follow it. The occurrences of a string are then one range,
//! found in O(log n). Sorted segments that merge would make writes cheaper, but every query would
//! search each segment, and removed texts would slow queries until the next merge.
//!
//! Invariants:
//! 1. The tree holds the position of each char of each stored text, and nothing else.
//! 2. Garbage is at most an eighth of the live text, so positions fit a `u32` with room to spare.

mod buffer;
mod exact;
mod fuzzy;
mod key;
mod near;
mod positions;
mod ranked_bits;
mod sort;
#[cfg(test)]
mod tests;
mod tree;

use crate::limit::MAX_INDEX_BYTES;
use alloc::vec::Vec;

use buffer::TextBuffer;
use tree::SuffixTree;

/// The buffer is compacted when it has fewer live bytes than this for each byte of garbage.
const LIVE_BYTES_PER_GARBAGE_BYTE: usize = 8;

/// About this many suffixes can be sorted in the time it takes to insert one.
const SORTED_PER_INSERTED: usize = 8;

/// Maps ids to texts, and finds the texts that hold a string or something near it.
///
/// The caller picks the ids. They should be dense, as each one up to the largest takes 8 bytes,
/// and `u32::MAX` is not one. `LEAF` and `BRANCH` are the sizes of tree nodes, at least 4 each.
#[derive(Clone, Default)]
pub struct SubstringIndex<const LEAF: usize = 512, const BRANCH: usize = 128> {
    buffer: TextBuffer,
    suffixes: SuffixTree<LEAF, BRANCH>,
}

impl<const LEAF: usize, const BRANCH: usize> SubstringIndex<LEAF, BRANCH> {
    /// The number of texts.
    pub fn len(&self) -> usize {
        self.buffer.len()
    }

    /// Whether there is no text.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The text of `id`, as UTF-8. Costs O(1).
    #[inline]
    pub fn text(&self, id: u32) -> Option<&[u8]> {
        self.buffer.text(id)
    }

    /// Whether `texts` more texts, of `bytes` in all, stay within [`MAX_INDEX_BYTES`].
    pub fn has_room(&self, texts: usize, bytes: usize) -> bool {
        self.buffer.live_bytes().saturating_add(texts).saturating_add(bytes) <= MAX_INDEX_BYTES
    }

    /// Stores `text` under `id`, which has none. Costs O(log n) a char, amortised.
    ///
    /// # Panics
    ///
    /// Far past [`MAX_INDEX_BYTES`], when positions run out. Ask [`Self::has_room`] first.
    pub fn insert(&mut self, id: u32, text: &str) {
        let sorts_anew = self.is_bulk(text.len());
        self.buffer.push(id, text);
        if sorts_anew { self.sort_anew() } else { self.suffixes.insert(&self.buffer, self.buffer.suffixes_of(id)) }
    }

    /// Stores each text as [`Self::insert`] does. A large batch sorts all suffixes anew instead.
    pub fn extend<'t>(&mut self, texts: impl Iterator<Item = (u32, &'t str)> + Clone) {
        let (mut count, mut bytes, mut id_bound) = (0, 0, 0);
        for (id, text) in texts.clone() {
            count += 1;
            bytes += text.len();
            id_bound = id_bound.max(id as usize + 1);
        }
        if count == 0 {
            return;
        }
        self.buffer.reserve(count, bytes, id_bound);
        if !self.is_bulk(bytes) {
            texts.for_each(|(id, text)| self.insert(id, text));
        } else {
            texts.for_each(|(id, text)| self.buffer.push(id, text));
            self.sort_anew();
        }
    }

    /// Removes the text of `id`, if it has one. Costs O(log n) a char, amortised: once an eighth
    /// of the text is gone, one removal makes a linear pass to reclaim the room.
    pub fn remove(&mut self, id: u32) {
        if self.is_bulk(self.text(id).map_or(0, <[u8]>::len)) {
            self.buffer.remove(id);
            self.sort_anew();
        } else {
            self.suffixes.remove(&self.buffer, self.buffer.suffixes_of(id));
            self.buffer.remove(id);
        }
        if self.has_too_much_garbage() {
            self.compact();
        }
    }

    /// Removes every text and frees all memory.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Frees the memory that removed texts left behind. Costs O(n).
    pub fn shrink_to_fit(&mut self) {
        if self.is_empty() {
            return self.clear();
        }
        if self.buffer.garbage_bytes() > 0 {
            self.compact();
        }
        self.buffer.shrink_to_fit();
        let mut sorted = Vec::with_capacity(self.suffixes.len());
        sorted.extend(self.suffixes.positions(0..self.suffixes.len()));
        self.suffixes = SuffixTree::from_sorted(&self.buffer, &sorted);
    }

    /// Checks every invariant, for tests. Costs O(n log n).
    ///
    /// # Panics
    ///
    /// If one is broken.
    pub fn check(&self) {
        self.buffer.check();
        self.suffixes.check(&self.buffer);
        assert!(!self.has_too_much_garbage(), "a compaction is overdue");
        let mut stored: Vec<u32> = self.suffixes.positions(0..self.suffixes.len()).collect();
        stored.sort_unstable();
        assert!(self.buffer.suffixes().eq(stored), "the tree and the texts disagree");
    }

    /// Whether sorting all suffixes anew is faster than writing those of so many bytes one by one.
    fn is_bulk(&self, bytes: usize) -> bool {
        bytes > LEAF.max(self.buffer.live_bytes() / SORTED_PER_INSERTED)
    }

    fn sort_anew(&mut self) {
        // Free the old tree before the new one is built.
        self.suffixes = SuffixTree::default();
        self.suffixes = SuffixTree::from_sorted(&self.buffer, &sort::sorted_suffixes(&self.buffer));
    }

    fn has_too_much_garbage(&self) -> bool {
        self.buffer.garbage_bytes() > self.buffer.live_bytes() / LIVE_BYTES_PER_GARBAGE_BYTE
    }

    fn compact(&mut self) {
        self.suffixes.relocate(&self.buffer.compact());
    }
}
