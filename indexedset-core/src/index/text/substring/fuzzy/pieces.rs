//! Fuzzy search through exact pieces, for queries that are long for their distance.
//!
//! Cut the query into one piece more than there are edits, and every match holds some piece
//! unchanged. So only the text around the occurrences of the pieces needs measuring.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Hit, cost};
use crate::index::text::substring::SubstringIndex;
use crate::index::text::substring::exact::Anchor;
use crate::text::Pattern;

pub struct Pieces<'a, const LEAF: usize, const BRANCH: usize> {
    index: &'a SubstringIndex<LEAF, BRANCH>,
    query: &'a str,
    max: usize,
    /// One for each piece, with offsets into the whole query.
    anchors: Vec<Anchor>,
}

impl<'a, const LEAF: usize, const BRANCH: usize> Pieces<'a, LEAF, BRANCH> {
    /// Cuts and looks up `query`, which has more than `max` chars.
    pub fn new(index: &'a SubstringIndex<LEAF, BRANCH>, query: &'a str, max: usize) -> Self {
        let mut chars_left = query.chars().count();
        let mut rest = query;
        let mut anchors = Vec::with_capacity(max + 1);
        for pieces_left in (1..=max + 1).rev() {
            let chars = chars_left / pieces_left;
            let cut = rest.char_indices().nth(chars).map_or(rest.len(), |(at, _)| at);
            let mut anchor = index.anchor(&rest[..cut]);
            anchor.offset += query.len() - rest.len();
            anchors.push(anchor);
            rest = &rest[cut..];
            chars_left -= chars;
        }
        Self { index, query, max, anchors }
    }

    /// What [`Self::search`] is expected to cost.
    pub fn cost(&self) -> u64 {
        let candidates: u64 = self.anchors.iter().map(|anchor| anchor.ranks.len() as u64).sum();
        let window = (self.query.len() + 2 * self.max) as u64;
        candidates.saturating_mul(cost::WINDOW + window * cost::BYTE_MEASURED)
    }

    /// Every match, an id perhaps many times.
    pub fn search(&self) -> Vec<Hit> {
        let windows = self.windows();
        if windows.is_empty() {
            return Vec::new();
        }
        let buffer = &self.index.buffer;
        let pattern = Pattern::new(self.query);
        let measure = |window: Range<u32>| {
            let text = &buffer.records()[window.start as usize..window.end as usize];
            let edits = pattern.substring_distance(text, self.max)?;
            Some((buffer.owner(window.start), edits as u32))
        };
        windows.into_iter().filter_map(measure).collect()
    }

    /// Disjoint stretches of text that hold every match.
    fn windows(&self) -> Vec<Range<u32>> {
        let SubstringIndex { buffer, suffixes } = self.index;
        let mut windows = Vec::with_capacity(self.anchors.iter().map(|anchor| anchor.ranks.len()).sum());
        for anchor in self.anchors.iter().filter(|anchor| !anchor.ranks.is_empty()) {
            let (head, tail) = self.query.split_at(anchor.offset);
            let [before, after] = [head, tail].map(|part| part.chars().count() + self.max);
            for positions in suffixes.slices(anchor.ranks.clone()) {
                buffer.prefetch(positions);
                windows.extend(positions.iter().map(|&position| buffer.text_around(position, before, after)));
            }
        }
        // A match usually holds several pieces, and should be measured once.
        windows.sort_unstable_by_key(|window| window.start);
        windows.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            if overlaps {
                kept.end = kept.end.max(next.end);
            }
            overlaps
        });
        windows
    }
}
