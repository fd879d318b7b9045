//! Substring distance for a long query and few edits, by following diagonals (Landau and Vishkin).
//!
//! Columns would cost the product of the two lengths as soon as the text matches. Here each number
//! of edits keeps only the furthest row reached on each diagonal, and extends it while chars agree.

use alloc::collections::BTreeMap;
use alloc::vec;
use core::ops::Range;

/// A extension this long is worth remembering.
const LONG_EXTENSION: usize = 16;

/// The least distance from `query` to a substring of `text`, if it is at most `max`.
///
/// `max` is less than the length of the query.
pub fn substring_distance(query: &[u32], text: &[u32], max: usize) -> Option<usize> {
    let last_lane = (text.len() + max).checked_sub(query.len())?;
    let mut extender = Extender { query, text, last_columns: 0..0, last_row: 0, repeats: BTreeMap::new() };
    // After `edits` edits, a lane follows the diagonal `lane - edits`. Other diagonals either
    // cannot be reached yet or leave too little text for the rest of the query.
    let mut furthest = vec![0; last_lane + 1];
    for edits in 0..=max {
        let (mut one_back, mut two_back) = (0, 0);
        for (lane, reached) in furthest.iter_mut().enumerate() {
            let edited = if edits == 0 { 0 } else { two_back.max(one_back.max(*reached) + 1) };
            (two_back, one_back) = (one_back, *reached);
            let row = edited.min(text.len() + edits - lane);
            *reached = row + extender.extend(row, row + lane - edits);
            if *reached == query.len() {
                return Some(edits);
            }
        }
    }
    None
}

/// Measures how far the query and the text agree.
///
/// In periodic text, diagonal after diagonal extends over the same stretch. The last long extension
/// showed that stretch to equal a part of the query, so the next one compares the query with
/// itself, shifted by the period, and that answer is kept.
struct Extender<'a> {
    query: &'a [u32],
    text: &'a [u32],
    /// The text that the last long extension covered. It equals the query from `last_row` on.
    last_columns: Range<usize>,
    last_row: usize,
    /// For a shift, rows that equal the row so much further on. The row at the end does not.
    repeats: BTreeMap<usize, Range<usize>>,
}

impl Extender<'_> {
    #[inline]
    fn extend(&mut self, row: usize, column: usize) -> usize {
        let head = &self.query[row..self.query.len().min(row + LONG_EXTENSION)];
        match common_prefix(head, &self.text[column..]) {
            LONG_EXTENSION => self.extend_far(row, column),
            short => short,
        }
    }

    fn extend_far(&mut self, row: usize, column: usize) -> usize {
        let mut len = 0;
        if self.last_columns.contains(&column) {
            let twin = self.last_row + (column - self.last_columns.start);
            let repeat = self.repeat_len(row.min(twin), row.abs_diff(twin));
            len = repeat.min(self.last_columns.end - column);
        }
        len += common_prefix(&self.query[row + len..], &self.text[column + len..]);
        self.last_columns = column..column + len;
        self.last_row = row;
        len
    }

    /// How far the query from `row` on agrees with the query `shift` rows later.
    fn repeat_len(&mut self, row: usize, shift: usize) -> usize {
        let query = self.query;
        let measure = |end: usize| common_prefix(&query[row..end], &query[row + shift..]);
        let known = self.repeats.entry(shift).or_insert_with(|| row..row + measure(query.len()));
        if row > known.end {
            *known = row..row + measure(query.len());
        } else if row < known.start {
            let end = row + measure(known.start);
            *known = row..if end == known.start { known.end } else { end };
        }
        known.end - row
    }
}

#[inline]
fn common_prefix(a: &[u32], b: &[u32]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}
