//! Distance from a very long query to a short text, at a cost that follows the text.
//!
//! Deleting the whole query costs its length. Against that, a text char saves one edit if it
//! matches, none if it replaces, and loses one if it is inserted. So a column of the table is
//! known from the first row that reaches each saving, and there are few savings.

use alloc::vec;
use alloc::vec::Vec;

use super::Start;
use crate::text::utf8;

/// Stands for a saving that no row reaches.
const NEVER: usize = usize::MAX;

/// Each code point of a query with its row, sorted.
#[derive(Clone, Debug, Default)]
pub struct Occurrences(Vec<(u32, usize)>);

impl Occurrences {
    pub fn new(query: &[u32]) -> Self {
        let mut rows: Vec<(u32, usize)> = query.iter().copied().zip(0..).collect();
        rows.sort_by_key(|row| row.0);
        Self(rows)
    }

    fn of(&self, code: u32) -> &[(u32, usize)] {
        let rest = &self.0[self.0.partition_point(|row| row.0 < code)..];
        &rest[..rest.partition_point(|row| row.0 == code)]
    }

    /// The least distance from the query to a prefix or a substring of `text`.
    pub fn distance(&self, text: &[u8], start: Start) -> usize {
        let query_len = self.0.len();
        // `needed[zero + saving]` is the fewest query chars with which that much is saved.
        let zero = utf8::char_count(text);
        let mut needed = vec![NEVER; 2 * zero + 2];
        needed[..=zero].fill(0);
        let mut best = zero;
        for (at, code) in utf8::code_points(text).enumerate() {
            let lowest = if start == Start::Fixed { zero - at } else { zero + 1 };
            let mut rows = self.of(code);
            let mut one_less = needed[lowest - 1];
            for saving in lowest..=best + 1 {
                rows = skip_rows_before(rows, one_less);
                one_less = needed[saving];
                let matched = rows.first().map_or(NEVER, |row| row.1 + 1);
                let replaced = if one_less < query_len { one_less + 1 } else { NEVER };
                needed[saving] = matched.min(replaced).min(needed[saving + 1]);
            }
            best += usize::from(needed[best + 1] != NEVER);
        }
        query_len - (best - zero)
    }
}

/// Gallops, since the wanted row is usually among the first.
fn skip_rows_before(rows: &[(u32, usize)], first: usize) -> &[(u32, usize)] {
    let mut bound = 1;
    while bound < rows.len() && rows[bound - 1].1 < first {
        bound *= 2;
    }
    &rows[rows[..bound.min(rows.len())].partition_point(|row| row.1 < first)..]
}
