//! Fuzzy substring queries.

use alloc::vec::Vec;

use super::SubstringIndex;
use crate::text::Pattern;

impl<const LEAF: usize, const BRANCH: usize> SubstringIndex<LEAF, BRANCH> {
    /// Each text with a substring within `max` edits of `query`, as its id and least distance,
    /// nearest first.
    pub fn fuzzy_contains(&self, query: &str, max: usize) -> Vec<(u32, u32)> {
        let pattern = Pattern::new(query);
        let measure = |(id, text)| Some((id, pattern.substring_distance(text, max)? as u32));
        let mut hits: Vec<(u32, u32)> = self.arena.texts().filter_map(measure).collect();
        hits.sort_by_key(|hit| hit.1);
        hits
    }
}
