//! Fuzzy substring queries. Three exact methods compete on estimated cost.
//!
//! The costs of a scan and of `pieces` are known beforehand. That of `trie` is not, so it runs
//! with the lower of the two as its budget, and a wrong guess at most doubles the work.

mod automaton;
mod pieces;
mod trie;

use alloc::vec::Vec;

use pieces::Pieces;

use super::SubstringIndex;
use crate::support::id_set::IdSet;
use crate::text::Pattern;

/// An id and a distance.
type Hit = (u32, u32);

/// Rough costs in nanoseconds, measured on a dictionary. Only their ratios matter.
mod cost {
    /// One search of the tree.
    pub const LOOKUP: u64 = 250;
    /// Fetching the text at a position.
    pub const SUFFIX_READ: u64 = 20;
    /// Finding and sorting the text around an occurrence of a piece.
    pub const WINDOW: u64 = 40;
    /// One byte of text through an edit-distance step.
    pub const BYTE_MEASURED: u64 = 3;
    /// Turning a position into a distinct id.
    pub const HIT: u64 = 6;
    /// The lookups of a typical search of the trie, by the number of edits.
    pub const TRIE: [u64; crate::text::levels::MAX_EDITS + 1] = [0, 60_000, 1_500_000, 15_000_000];
}

impl<const LEAF: usize, const BRANCH: usize> SubstringIndex<LEAF, BRANCH> {
    /// Each text with a substring within `max` edits of `query`, once, as its id and its least
    /// distance. The nearest come first, and ties depend only on the calls made so far.
    ///
    /// Never costs much more than measuring every text, which it does when most of them match.
    pub fn fuzzy_contains(&self, query: &str, max: usize) -> Vec<(u32, u32)> {
        if max == 0 || query.is_empty() {
            return self.contains(query).into_iter().map(|id| (id, 0)).collect();
        }
        let chars = query.chars().count();
        let scan_cost = self.buffer.live_bytes() as u64 * cost::BYTE_MEASURED;
        if max >= chars || scan_cost / cost::LOOKUP <= max as u64 {
            return self.fuzzy_scan(query, max);
        }
        let pieces = Pieces::new(self, query, max);
        let budget = pieces.cost().min(scan_cost);
        if fits_automaton(chars, max)
            && budget > cost::TRIE[max]
            && let Some(hits) = trie::search(self, query, max, budget)
        {
            self.nearest_of_each(hits)
        } else if budget < scan_cost {
            self.nearest_of_each(pieces.search())
        } else {
            self.fuzzy_scan(query, max)
        }
    }

    fn fuzzy_scan(&self, query: &str, max: usize) -> Vec<Hit> {
        let pattern = Pattern::new(query);
        let measure = |(id, text)| Some((id, pattern.substring_distance(text, max)? as u32));
        let mut hits: Vec<Hit> = self.buffer.texts().filter_map(measure).collect();
        hits.sort_by_key(|hit| hit.1);
        hits
    }

    /// Orders `hits` by distance and keeps the first for each id.
    fn nearest_of_each(&self, mut hits: Vec<Hit>) -> Vec<Hit> {
        hits.sort_by_key(|hit| hit.1);
        let mut seen = IdSet::new(hits.len(), self.buffer.id_bound());
        hits.retain(|hit| seen.insert(hit.0));
        hits
    }

    /// The answer of each method that can take the query, whatever it costs.
    #[cfg(test)]
    pub(super) fn fuzzy_by_every_method(&self, query: &str, max: usize) -> Vec<(&str, Vec<Hit>)> {
        let mut answers =
            alloc::vec![("chosen", self.fuzzy_contains(query, max)), ("scan", self.fuzzy_scan(query, max))];
        let chars = query.chars().count();
        if max < chars {
            answers.push(("pieces", self.nearest_of_each(Pieces::new(self, query, max).search())));
            if fits_automaton(chars, max) {
                let hits = trie::search(self, query, max, u64::MAX).expect("the budget is endless");
                answers.push(("trie", self.nearest_of_each(hits)));
            }
        }
        answers
    }
}

fn fits_automaton(chars: usize, max: usize) -> bool {
    chars <= automaton::MAX_CHARS && max <= crate::text::levels::MAX_EDITS
}
