//! What ranked search reads of the index: not only which texts match, but where.

use core::ops::Range;

use super::SubstringIndex;
use super::key::{DEPTH, END, Prefix};
use crate::text::sorted::SortedTexts;

const SHORT_TEXT: usize = 256;

impl<const LEAF: usize, const BRANCH: usize> SubstringIndex<LEAF, BRANCH> {
    /// All texts in one buffer, each followed by `END`. A *position* is a place in it.
    #[inline]
    pub(crate) fn records(&self) -> &[u8] {
        self.buffer.records()
    }

    /// The id of the text that holds a position.
    #[inline]
    pub(crate) fn owner(&self, position: usize) -> u32 {
        self.buffer.owner(position as u32)
    }

    /// The text that holds a position. The ends of a short one are in the cache, which its owner is not.
    #[inline]
    pub(crate) fn text_holding(&self, position: usize) -> &[u8] {
        let (records, from) = (self.records(), position.saturating_sub(SHORT_TEXT));
        let start = memchr::memrchr(END, &records[from..position]).map(|end_before| from + end_before + 1);
        let rest = memchr::memchr(END, &records[position..records.len().min(position + SHORT_TEXT)]);
        match start.zip(rest) {
            Some((start, rest)) => &records[start..position + rest],
            None => self.buffer.text(self.owner(position)).expect("an owner has a text"),
        }
    }

    #[inline]
    pub(crate) fn for_each_position(&self, ranks: Range<usize>, mut visit: impl FnMut(usize)) {
        for positions in self.suffixes.slices(ranks) {
            self.buffer.prefetch(positions);
            positions.iter().for_each(|&position| visit(position as usize));
        }
    }

    /// Visits the position of each occurrence of a `needle` that is not empty.
    #[inline]
    pub(crate) fn for_each_occurrence(&self, needle: &str, mut visit: impl FnMut(usize)) {
        let anchor = self.anchor(needle);
        self.for_each_position(anchor.ranks, |position| {
            if let Some(start) = position.checked_sub(anchor.offset)
                && (needle.len() <= DEPTH || self.records()[start..].starts_with(needle.as_bytes()))
            {
                visit(start);
            }
        });
    }
}

impl<const LEAF: usize, const BRANCH: usize> SortedTexts for SubstringIndex<LEAF, BRANCH> {
    const DEPTH: usize = DEPTH;

    fn all_ranks(&self) -> Range<usize> {
        0..self.suffixes.len()
    }

    fn rank_of(&self, prefix: &[u8], within: Range<usize>) -> usize {
        self.suffixes.rank(&self.buffer, Prefix::new(prefix).lower_bound(), within)
    }

    fn ranks_of(&self, prefix: &[u8], within: Range<usize>) -> Range<usize> {
        self.suffixes.find(&self.buffer, Prefix::new(prefix), within)
    }

    fn text_at(&self, rank: usize) -> &[u8] {
        &self.records()[self.suffixes.get(rank) as usize..]
    }
}
