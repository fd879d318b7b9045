//! The queries of a `prefix` key, on an ordered index of text.

use super::fuzzy_prefix;
use crate::index::ordered::Ordered;
use crate::index::tree::nodes::Nodes;
use crate::index::tree::run::InOrder;
use crate::index::tree::seek_cursor::SeekCursor;
use crate::key::text::TextShape;
use crate::key::text::compact::CompactText;
use crate::key::text::probe::Probe;
use crate::result::cursor::Consecutive;
use crate::result::listed::Nearest;
use crate::support::Id;
use crate::text::sorted::SortedTexts;
use alloc::vec::Vec;
use core::ops::Range;

impl Nodes<CompactText> {
    #[inline]
    pub(crate) fn starting_with(&self, prefix: &Probe<'_>) -> InOrder<'_> {
        let (before_start, before_end) =
            (|key: &CompactText| prefix.order_of(key).is_lt(), |key: &CompactText| prefix.reaches(key));
        self.between(true, Some(before_start), Some(before_end))
    }

    /// As `starting_with`, for a caller that reads the keys too.
    #[inline]
    pub(crate) fn for_each_starting_with(&self, prefix: &str, mut visit: impl FnMut(&[u8], Id)) {
        let (prefix, mut cursor) = (Probe::new(prefix.into()), SeekCursor::at_start(self));
        let is_before = |key: &CompactText| prefix.order_of(key).is_lt();
        if cursor.key().is_some_and(is_before) {
            cursor.skip(is_before);
        }
        for _ in self.starting_with(&prefix).ordinals() {
            visit(cursor.key().expect("the keys were counted").as_bytes(), cursor.id());
            cursor.step();
        }
    }
}

impl SortedTexts for Nodes<CompactText> {
    /// The keys are sorted to their ends. This only bounds the recursion.
    const DEPTH: usize = 64;

    fn all_ranks(&self) -> Range<usize> {
        0..self.len()
    }

    fn rank_of(&self, prefix: &[u8], within: Range<usize>) -> usize {
        self.ranks_of(prefix, within).start
    }

    fn ranks_of(&self, prefix: &[u8], _within: Range<usize>) -> Range<usize> {
        let ranks = self.starting_with(&Probe::of_bytes(prefix.into())).ordinals();
        ranks.start as usize..ranks.end as usize
    }

    fn text_at(&self, rank: usize) -> &[u8] {
        self.key_ranked(rank as u32).as_bytes()
    }
}

impl<S: TextShape> Ordered<S> {
    /// Whether `query` is too long to be within so many edits of any part of any key.
    #[inline]
    pub(super) fn is_too_long(&self, query: &str, edits: usize) -> bool {
        S::FOLDING.is_too_long(query, edits, self.nodes().len(), self.nodes().keys())
    }

    #[inline]
    pub fn starts_with(&self, prefix: &str) -> InOrder<'_> {
        if self.is_too_long(prefix, 0) {
            return self.nodes().ranks(0..0);
        }
        self.nodes().starting_with(&S::FOLDING.probe(prefix))
    }

    pub fn fuzzy_starts_with(&self, query: &str, max_distance: usize) -> Nearest {
        if self.is_too_long(query, max_distance) {
            return Nearest::new(Vec::new());
        }
        Nearest::new(fuzzy_prefix::matches(self.nodes(), &S::FOLDING.apply(query), max_distance))
    }
}
