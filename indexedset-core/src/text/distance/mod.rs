//! Levenshtein distance over chars, from a query to the nearest prefix or substring of a text.
//!
//! A query of up to 64 chars is one block of Myers' algorithm and needs no heap for ASCII. A
//! longer one is a stack of blocks, of which only those that can still lead to a match are
//! computed. For a huge query that is still too many in two cases, which have methods of their
//! own: `diagonals` for few edits, and `savings` for a short text.

mod block;
mod diagonals;
mod savings;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

pub(crate) use block::{CharRows, ROWS};
use block::{Column, Step};
use savings::Occurrences;

use super::utf8;

/// A query with more chars than this is huge.
const HUGE_QUERY: usize = 16 * ROWS;

/// The rows that blocks compute in the time of one step of the methods for huge queries.
const ROWS_PER_PLAIN_STEP: usize = 2 * ROWS;

/// Where in the text a match may begin.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Fixed,
    Free,
}

/// A query, prepared for measuring its distance to many texts.
///
/// Texts are given as bytes and must be valid UTF-8.
#[derive(Clone, Debug)]
pub struct Pattern {
    first_block: CharRows,
    later_blocks: Vec<CharRows>,
    char_count: usize,
    /// Empty unless the query is huge, as is `occurrences`.
    code_points: Vec<u32>,
    occurrences: Occurrences,
}

impl Pattern {
    /// Prepares `query`, in memory linear in its length. Up to 64 ASCII chars allocate nothing.
    pub fn new(query: &str) -> Self {
        let char_count = query.chars().count();
        let mut chars = query.chars();
        let first_block = CharRows::new(&mut chars);
        let later_blocks = (1..char_count.div_ceil(ROWS)).map(|_| CharRows::new(&mut chars)).collect();
        let code_points: Vec<u32> =
            if char_count > HUGE_QUERY { query.chars().map(u32::from).collect() } else { Vec::new() };
        Self { first_block, later_blocks, char_count, occurrences: Occurrences::new(&code_points), code_points }
    }

    /// The least distance to a prefix of `text`, the empty one included, if it is at most `max`.
    #[inline]
    pub fn prefix_distance(&self, text: &[u8], max: usize) -> Option<usize> {
        self.distance(text, max, Start::Fixed)
    }

    /// The least distance to a substring of `text`, the empty one included, if it is at most `max`.
    #[inline]
    pub fn substring_distance(&self, text: &[u8], max: usize) -> Option<usize> {
        self.distance(text, max, Start::Free)
    }

    #[inline]
    fn distance(&self, text: &[u8], max: usize, start: Start) -> Option<usize> {
        let max = max.min(self.char_count);
        if text.len() < self.char_count - max {
            return None;
        }
        let least = match (self.char_count, start) {
            (0, _) => 0,
            (1..=ROWS, Start::Fixed) => self.short_prefix(text, max),
            (1..=ROWS, Start::Free) => self.short_substring(text),
            _ => self.long(text, max, start)?,
        };
        (least <= max).then_some(least)
    }

    /// Exact up to `max`, and some larger number beyond.
    fn short_prefix(&self, text: &[u8], max: usize) -> usize {
        let mut column = Column::rising(0, self.char_count);
        let mut least = self.char_count;
        // A char that no row near the diagonal holds costs an edit in every alignment.
        let mut certain_edits = 0;
        for (at, code) in utf8::code_points(text).take(self.char_count + max).enumerate() {
            let equal = self.first_block.of(code);
            let nearest_row = (equal >> at.saturating_sub(max)).trailing_zeros() as usize;
            certain_edits += usize::from(nearest_row > max + at.min(max));
            if certain_edits > max {
                break;
            }
            column.advance(equal, Step::UP);
            least = least.min(column.bottom);
        }
        least
    }

    fn short_substring(&self, text: &[u8]) -> usize {
        let mut column = Column::rising(0, self.char_count);
        let mut least = self.char_count;
        for code in utf8::code_points(text) {
            column.advance(self.first_block.of(code), Step::LEVEL);
            least = least.min(column.bottom);
            if least == 0 {
                break;
            }
        }
        least
    }

    /// Exact up to `max`, and none or some larger number beyond.
    fn long(&self, text: &[u8], max: usize, start: Start) -> Option<usize> {
        let plain_steps = self.code_points.len() / ROWS_PER_PLAIN_STEP;
        if text.len() < plain_steps {
            Some(self.occurrences.distance(text, start))
        } else if max < plain_steps && start == Start::Free {
            let text: Vec<u32> = utf8::code_points(text).collect();
            diagonals::substring_distance(&self.code_points, &text, max)
        } else {
            Some(self.banded(text, max, start))
        }
    }

    /// Exact up to `max`, and some larger number beyond.
    ///
    /// Only the blocks `first..columns.len()` are computed. Cells outside them are taken to grow
    /// by one a step, which never understates them and changes no cell on the way to a match.
    fn banded(&self, text: &[u8], max: usize, start: Start) -> usize {
        let block_count = self.later_blocks.len() + 1;
        let rows_in = |block: usize| ROWS.min(self.char_count - block * ROWS);
        // The furthest that a match can run ahead of the main diagonal.
        let lead = match start {
            Start::Fixed => max,
            Start::Free => (utf8::char_count(text) + max).saturating_sub(self.char_count),
        };
        let mut columns = alloc::vec![Column::rising(0, ROWS)];
        let mut first = 0;
        let mut least = self.char_count;
        for (at, code) in utf8::code_points(text).enumerate() {
            while columns.len() > first + 1 && columns[columns.len() - 1].exceeds(max) {
                columns.pop();
            }
            while let Some(&last) = columns.last()
                && last.bottom <= max
                && columns.len() < block_count
            {
                columns.push(Column::rising(last.bottom, rows_in(columns.len())));
            }
            first = at.saturating_sub(lead) / ROWS;
            if columns.iter().skip(first).all(|column| column.exceeds(max)) {
                break;
            }
            let mut step = if first == 0 && start == Start::Free { Step::LEVEL } else { Step::UP };
            for (block, column) in columns.iter_mut().enumerate().skip(first) {
                step = column.advance(self.block(block).of(code), step);
            }
            if let Some(last) = columns.get(block_count - 1) {
                least = least.min(last.bottom);
            }
        }
        least
    }

    #[inline]
    fn block(&self, index: usize) -> &CharRows {
        match index {
            0 => &self.first_block,
            _ => &self.later_blocks[index - 1],
        }
    }
}
