//! Exact substring queries.

use alloc::vec::Vec;
use core::ops::Range;

use memchr::memmem::Finder;

use super::SubstringIndex;
use super::key::{DEPTH, END, Prefix};
use crate::support::id_set::IdSet;

/// A scan stops at the first match in a text, so it wins once texts hold this many each.
const OCCURRENCES_PER_TEXT_TO_SCAN: usize = 4;

/// With an occurrence for this many texts, a pass over one bit a text is worth its cost.
const TEXTS_PER_DENSE_OCCURRENCE: usize = 32;

/// The bytes that a scan passes in the time it takes to look at one candidate.
const SCANNED_BYTES_PER_CANDIDATE: usize = 32;

/// The candidates that can be verified in the time of one look-up.
const CANDIDATES_PER_LOOKUP: usize = 64;

/// The suffixes that begin with one stretch of a needle. Every occurrence of the needle has one.
pub struct Anchor {
    pub ranks: Range<usize>,
    /// Where in the needle the stretch begins, in bytes.
    pub offset: usize,
}

impl<const LEAF: usize, const BRANCH: usize> SubstringIndex<LEAF, BRANCH> {
    /// The id of each text that holds `query`, once. The empty query gives all ids.
    ///
    /// The order depends only on the calls made so far. Costs O(log n) and a step for each
    /// occurrence of the query, or of its rarest 12 bytes, but never much more than a scan.
    pub fn contains(&self, query: &str) -> Vec<u32> {
        if query.is_empty() {
            return self.buffer.ids().collect();
        }
        let anchor = self.anchor(query);
        let candidates = anchor.ranks.len();
        if self.scan_is_faster(candidates, query.len()) {
            return self.scan_for(query);
        }
        if query.len() <= DEPTH && candidates > self.len() / TEXTS_PER_DENSE_OCCURRENCE {
            return self.buffer.distinct_owners(self.suffixes.slices(anchor.ranks));
        }
        let mut ids = Vec::with_capacity(candidates);
        for positions in self.suffixes.slices(anchor.ranks) {
            if query.len() <= DEPTH {
                ids.extend(positions.iter().map(|&position| self.buffer.owner(position)));
            } else {
                let matches = positions.iter().filter(|&&position| {
                    let start = (position as usize).checked_sub(anchor.offset);
                    start.is_some_and(|start| self.buffer.records()[start..].starts_with(query.as_bytes()))
                });
                ids.extend(matches.map(|&position| self.buffer.owner(position)));
            }
        }
        if ids.len() > 1 {
            let mut seen = IdSet::new(ids.len(), self.buffer.id_bound());
            ids.retain(|&id| seen.insert(id));
        }
        ids
    }

    /// The number of occurrences of `query`: exact up to 12 bytes, and an upper bound beyond.
    /// The empty query counts once in each text. Visits no occurrence.
    pub fn estimate(&self, query: &str) -> usize {
        if query.is_empty() { self.len() } else { self.anchor(query).ranks.len() }
    }

    /// The rarest stretch of a non-empty `needle`, among those that are worth a look-up.
    pub(super) fn anchor(&self, needle: &str) -> Anchor {
        let at = |offset: usize| {
            let prefix = Prefix::new(&needle.as_bytes()[offset..]);
            Anchor { ranks: self.suffixes.find(&self.buffer, prefix, 0..self.suffixes.len()), offset }
        };
        let mut rarest = at(0);
        // From the back, because texts that share a beginning tend to differ at the end.
        let offsets = (1..=needle.len().saturating_sub(DEPTH)).rev().step_by(DEPTH / 2);
        for (lookups, offset) in (1..).zip(offsets) {
            if rarest.ranks.len() <= lookups * CANDIDATES_PER_LOOKUP {
                break;
            }
            let boundary = (offset..needle.len()).find(|&offset| needle.is_char_boundary(offset));
            let other = at(boundary.unwrap_or(0));
            if other.ranks.len() < rarest.ranks.len() {
                rarest = other;
            }
        }
        rarest
    }

    fn scan_is_faster(&self, candidates: usize, query_bytes: usize) -> bool {
        let lookup_cost = candidates.saturating_mul(SCANNED_BYTES_PER_CANDIDATE.max(query_bytes));
        let texts_repeat = candidates / OCCURRENCES_PER_TEXT_TO_SCAN > self.len();
        lookup_cost > self.buffer.records().len() && (texts_repeat || query_bytes > SCANNED_BYTES_PER_CANDIDATE)
    }

    fn scan_for(&self, query: &str) -> Vec<u32> {
        let finder = Finder::new(query);
        let records = self.buffer.records();
        let mut ids = Vec::new();
        let mut from = 0;
        while let Some(found) = finder.find(&records[from..]) {
            from += found;
            ids.push(self.buffer.owner(from as u32));
            from += memchr::memchr(END, &records[from..]).expect("every text has an end");
        }
        ids
    }
}
