//! The contestants without an index.

use std::hint::black_box;

use memchr::memmem;

use super::buffer::Buffer;
use super::corpus::{Corpus, Row};
use super::finder::{Finder, Hit};
use super::myers::Pattern;
use super::question::{Question, SEARCH_LIMIT, allowed_edits};
use crate::contest::checksum;

/// `str::contains` or `str::starts_with` on each row of a `Vec`.
pub struct RowScan<'a>(pub &'a [Row]);

impl Finder for RowScan<'_> {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        let rows = self.0.iter();
        Some(if question.is_about_prefixes() {
            checksum(rows.filter(|row| row.text.starts_with(query)), |row| row.payload)
        } else {
            checksum(rows.filter(|row| row.text.contains(query)), |row| row.payload)
        })
    }
}

/// SIMD substring search over one buffer. After a match it goes on from the next row.
pub struct Memmem<'a> {
    rows: &'a [Row],
    buffer: Buffer,
    row_at: Vec<u32>,
}

impl<'a> Memmem<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        let buffer = Buffer::new(corpus);
        Self { rows: &corpus.rows, row_at: buffer.row_at_each_byte(), buffer }
    }
}

impl Finder for Memmem<'_> {
    fn answer(&self, _: Question, query: &str) -> Option<u64> {
        let finder = memmem::Finder::new(query);
        let mut from = 0;
        let matches = std::iter::from_fn(|| {
            let row = self.row_at[from + finder.find(&self.buffer.text.as_bytes()[from..])?] as usize;
            from = self.buffer.start_of(row + 1);
            Some(row)
        });
        Some(checksum(matches, |row| self.rows[row].payload))
    }
}

/// Myers' algorithm on each row of one buffer.
pub struct MyersScan<'a> {
    rows: &'a [Row],
    buffer: Buffer,
}

impl<'a> MyersScan<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        Self { rows: &corpus.rows, buffer: Buffer::new(corpus) }
    }

    fn payloads_where(&self, distance: impl Fn(&str) -> Option<usize>) -> u64 {
        let matches = self.buffer.texts().zip(self.rows).filter(|(text, _)| distance(text).is_some());
        checksum(matches, |(_, row)| row.payload)
    }
}

impl Finder for MyersScan<'_> {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        Some(match question {
            Question::FuzzyContains { distance, .. } => {
                let pattern = Pattern::new(query, distance);
                self.payloads_where(|text| pattern.inside(text))
            }
            Question::FuzzyStartsWith { distance, .. } => {
                let pattern = Pattern::new(query, distance);
                self.payloads_where(|text| pattern.at_start(text))
            }
            _ => {
                black_box(self.hits(query, SEARCH_LIMIT));
                return None;
            }
        })
    }

    fn hits(&self, query: &str, limit: usize) -> Vec<Hit> {
        let words: Vec<Pattern> = query.split(' ').map(|word| Pattern::new(word, allowed_edits(word))).collect();
        let ranked = |(text, row): (&str, &Row)| Some((Rank::of(text, &words)?, row.payload));
        let mut ranks: Vec<(Rank, u64)> = self.buffer.texts().zip(self.rows).filter_map(ranked).collect();
        if ranks.len() > limit {
            ranks.select_nth_unstable(limit);
            ranks.truncate(limit);
        }
        ranks.sort_unstable();
        ranks.into_iter().map(|(rank, payload)| Hit { payload, edits: rank.edits }).collect()
    }
}

/// A plain ranking, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    edits: usize,
    matches_inside_words: usize,
    length: usize,
}

impl Rank {
    fn of(text: &str, words: &[Pattern]) -> Option<Self> {
        let mut rank = Self { edits: 0, matches_inside_words: 0, length: text.len() };
        for word in words {
            let edits = word.inside(text)?;
            let starts_a_word = text.split(' ').any(|part| word.at_start(part) == Some(edits));
            rank.edits += edits;
            rank.matches_inside_words += usize::from(!starts_a_word);
        }
        Some(rank)
    }
}
