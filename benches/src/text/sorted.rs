//! The contestants that keep text in order: a static suffix array and a `BTreeSet`.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::buffer::Buffer;
use super::corpus::{Corpus, Row};
use super::finder::{Built, Finder};
use super::question::Question;
use crate::contest::{checksum, timed};

pub struct SuffixArray<'a> {
    rows: &'a [Row],
    text: String,
    /// Where each suffix starts, and beside it its row, which saves a cache miss for each match.
    suffixes: Vec<(u32, u32)>,
    /// A bit for each row, all clear between queries.
    given: RefCell<Vec<u64>>,
}

impl SuffixArray<'_> {
    /// Only the sort is timed: it is the yardstick for building any index of suffixes.
    pub fn sorted(corpus: &Corpus) -> Built<'_> {
        let buffer = Buffer::new(corpus);
        let in_rows = buffer.text.char_indices().filter(|&(_, char)| char != '\n');
        let mut starts: Vec<u32> = in_rows.map(|(start, _)| start as u32).collect();
        let bytes = buffer.text.as_bytes();
        let ((), elapsed) = timed(|| starts.sort_unstable_by_key(|&start| &bytes[start as usize..]));

        let row_at = buffer.row_at_each_byte();
        let array = SuffixArray {
            rows: &corpus.rows,
            suffixes: starts.iter().map(|&start| (start, row_at[start as usize])).collect(),
            text: buffer.text,
            given: RefCell::new(vec![0; corpus.rows.len().div_ceil(64)]),
        };
        (Box::new(array), elapsed)
    }

    fn beginning_with(&self, query: &[u8]) -> &[(u32, u32)] {
        let text = |&(start, _): &(u32, u32)| &self.text.as_bytes()[start as usize..];
        let rest = &self.suffixes[self.suffixes.partition_point(|suffix| text(suffix) < query)..];
        // Matches are usually few, so their end is found by doubling and not by a second full search.
        let mut bound = 1;
        while bound < rest.len() && text(&rest[bound]).starts_with(query) {
            bound *= 2;
        }
        let last_stretch = &rest[bound / 2..bound.min(rest.len())];
        &rest[..bound / 2 + last_stretch.partition_point(|suffix| text(suffix).starts_with(query))]
    }
}

impl Finder for SuffixArray<'_> {
    fn answer(&self, _: Question, query: &str) -> Option<u64> {
        let matches = self.beginning_with(query.as_bytes());
        let mut given = self.given.borrow_mut();
        let sum = checksum(matches, |&(_, row)| {
            let (word, bit) = (&mut given[row as usize / 64], 1 << (row % 64));
            let is_new = *word & bit == 0;
            *word |= bit;
            if is_new { self.rows[row as usize].payload } else { 0 }
        });
        for &(_, row) in matches {
            given[row as usize / 64] = 0;
        }
        Some(sum)
    }
}

pub struct SortedTexts<'a> {
    rows: &'a [Row],
    texts: BTreeSet<(&'a str, usize)>,
}

impl<'a> SortedTexts<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        let texts = corpus.rows.iter().map(|row| row.text.as_str()).zip(0..).collect();
        Self { rows: &corpus.rows, texts }
    }
}

impl Finder for SortedTexts<'_> {
    /// Both ends are searched for, so that the texts between them need not be read.
    fn answer(&self, _: Question, query: &str) -> Option<u64> {
        let end = [query, char::MAX.encode_utf8(&mut [0; 4])].concat();
        let matches = self.texts.range((query, 0)..(end.as_str(), 0));
        Some(checksum(matches, |&(_, row)| self.rows[row].payload))
    }
}
