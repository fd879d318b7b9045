//! Fuzzy search through exact pieces, for queries that are long for their distance.
//!
//! Cut the query into one piece more than there are edits, and every match holds some piece
//! unchanged. So only the text around the occurrences of the pieces needs measuring.

use alloc::vec::Vec;

use super::{Hit, cost};
use crate::text::Pattern;
use crate::text::substring::SubstringIndex;
use crate::text::substring::exact::Anchor;

/// The most bytes by which one edit lengthens a match.
const BYTES_PER_EDIT: usize = 4;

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
            let cut = rest
                .char_indices()
                .nth(chars)
                .map_or(rest.len(), |(at, _)| at);
            let mut anchor = index.anchor(&rest[..cut]);
            anchor.offset += query.len() - rest.len();
            anchors.push(anchor);
            rest = &rest[cut..];
            chars_left -= chars;
        }
        Self {
            index,
            query,
            max,
            anchors,
        }
    }

    /// What [`Self::search`] is expected to cost.
    pub fn cost(&self) -> u64 {
        let candidates: u64 = self
            .anchors
            .iter()
            .map(|anchor| anchor.ranks.len() as u64)
            .sum();
        let window = (self.query.len() + 2 * self.max * BYTES_PER_EDIT) as u64;
        candidates.saturating_mul(cost::SUFFIX_READ + window * cost::BYTE_MEASURED)
    }

    /// Every match, an id perhaps many times.
    pub fn search(&self) -> Vec<Hit> {
        let SubstringIndex { arena, suffixes } = self.index;
        let pattern = Pattern::new(self.query);
        let slack = self.max * BYTES_PER_EDIT;
        let mut hits = Vec::new();
        for anchor in &self.anchors {
            let (before, after) = (
                anchor.offset + slack,
                self.query.len() - anchor.offset + slack,
            );
            for positions in suffixes.slices(anchor.ranks.clone()) {
                arena.preload(positions);
                for &position in positions {
                    let window = arena.text_around(position, before, after);
                    let distance = pattern.substring_distance(window, self.max);
                    hits.extend(distance.map(|edits| (arena.owner(position), edits as u32)));
                }
            }
        }
        hits
    }
}
