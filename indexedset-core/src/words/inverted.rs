//! The inverted index of one key: the rows of each term, and the terms of each row. It knows terms by number only.
//!
//! A row's terms are kept so that it can be removed without its text, which an edit in place has overwritten.
//! No user code runs here, so a rollback simply makes the opposite writes.
//!
//! Invariants:
//! 1. A row lists a term exactly when that term's postings have the row.
//! 2. A row's length is the sum of its counts, and `total_length` is the sum of all lengths.

use super::postings::{Posting, Postings};
use crate::support::journal::Journal;
use crate::support::{Id, cover, trim};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{iter, mem};

pub(super) type TermId = u32;

/// The words of one row, ready to be indexed.
pub(super) struct Document {
    /// Each distinct term with its count, by rising term.
    pub(super) counts: Vec<(TermId, u32)>,
    pub(super) text_hash: u64,
}

#[derive(Clone, Default)]
struct Entry {
    /// The gaps between the row's rising terms, with seven bits to a byte.
    terms: Box<[u8]>,
    text_hash: u64,
}

enum Step {
    Inserted(Id),
    /// Logged with the document.
    Removed(Id),
}

#[derive(Clone, Default)]
pub struct InvertedIndex {
    postings: Vec<Postings>,
    entries: Vec<Entry>,
    /// The number of words of each row. Scoring reads nothing else of a row, so it is apart from `entries`.
    pub(super) lengths: Vec<u32>,
    pub(super) total_length: u64,
    pub(super) rows_with_words: usize,
    /// Terms that may have no postings, for the dictionary to free.
    pub(super) maybe_unused: Vec<TermId>,
    journal: Journal<Step, Document>,
}

impl InvertedIndex {
    /// The rows that have a term, if there are any.
    pub(super) fn postings(&self, term: TermId) -> Option<&Postings> {
        self.postings.get(term as usize).filter(|postings| postings.len() > 0)
    }

    pub(super) fn text_hash(&self, id: Id) -> Option<u64> {
        self.entries.get(id as usize).map(|entry| entry.text_hash)
    }

    pub(super) fn insert(&mut self, id: Id, document: &Document) {
        self.link(id, document);
        self.journal.record(Step::Inserted(id));
    }

    pub(super) fn remove(&mut self, id: Id) {
        if let Some(document) = self.unlink(id).filter(|_| self.journal.is_open()) {
            self.journal.record_with(Step::Removed(id), document);
        }
    }

    fn link(&mut self, id: Id, Document { counts, text_hash }: &Document) {
        cover(&mut self.entries, id);
        cover(&mut self.lengths, id);
        let length = counts.iter().fold(0, |length: u32, &(_, count)| length.saturating_add(count));
        self.entries[id as usize] = Entry { terms: encode(counts), text_hash: *text_hash };
        self.lengths[id as usize] = length;
        self.total_length += u64::from(length);
        self.rows_with_words += usize::from(length > 0);
        for &(term, count) in counts {
            cover(&mut self.postings, term);
            self.postings[term as usize].insert(Posting { id, count }, &self.lengths);
        }
    }

    fn unlink(&mut self, id: Id) -> Option<Document> {
        let Entry { terms, text_hash } = mem::take(self.entries.get_mut(id as usize)?);
        let mut counts = Vec::with_capacity(terms.len());
        for term in decode(&terms) {
            let postings = &mut self.postings[term as usize];
            counts.push((term, postings.remove(id, &self.lengths)));
            self.maybe_unused.extend((postings.len() == 0).then_some(term));
        }
        let length = self.lengths.get_mut(id as usize).map_or(0, mem::take);
        self.total_length -= u64::from(length);
        self.rows_with_words -= usize::from(length > 0);
        Some(Document { counts, text_hash })
    }

    pub(super) fn is_in_transaction(&self) -> bool {
        self.journal.is_open()
    }

    pub(super) fn begin(&mut self) {
        self.journal.begin();
    }

    pub(super) fn commit(&mut self) {
        self.journal.commit();
        self.journal.drop_removed();
    }

    pub(super) fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Inserted(id) => drop(self.unlink(id)),
                Step::Removed(id) => {
                    let document = self.journal.restore();
                    self.link(id, &document);
                }
            }
        }
    }

    /// Frees the spare room of each list. It costs as much as there are terms and blocks.
    pub(super) fn shrink_postings(&mut self) {
        self.postings.iter_mut().for_each(Postings::shrink_to_fit);
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.shrink_postings();
        trim(&mut self.postings, |postings| postings.len() > 0);
        trim(&mut self.entries, |entry| !entry.terms.is_empty());
        trim(&mut self.lengths, |&length| length > 0);
    }

    /// Asserts the invariants, and gives the counts of each id as its postings have them.
    pub(super) fn check(&self) -> Vec<Vec<(TermId, u32)>> {
        let mut rows = alloc::vec![Vec::new(); self.entries.len()];
        for (term, postings) in (0..).zip(&self.postings) {
            postings.check(&self.lengths);
            postings.iter().for_each(|posting| rows[posting.id as usize].push((term, posting.count)));
        }
        for ((counts, entry), &length) in rows.iter().zip(&self.entries).zip(&self.lengths) {
            assert!(decode(&entry.terms).eq(counts.iter().map(|&(term, _)| term)), "a row lists its terms");
            assert_eq!(counts.iter().map(|&(_, count)| count).sum::<u32>(), length, "a row knows its length");
        }
        assert_eq!(self.lengths.iter().copied().map(u64::from).sum::<u64>(), self.total_length);
        assert_eq!(rows.iter().filter(|counts| !counts.is_empty()).count(), self.rows_with_words);
        rows
    }
}

fn encode(counts: &[(TermId, u32)]) -> Box<[u8]> {
    let (mut bytes, mut previous) = (Vec::with_capacity(2 * counts.len()), 0);
    for &(term, _) in counts {
        let mut gap = term - mem::replace(&mut previous, term);
        while gap >= 0x80 {
            bytes.push(gap as u8 | 0x80);
            gap >>= 7;
        }
        bytes.push(gap as u8);
    }
    bytes.as_slice().into()
}

fn decode(bytes: &[u8]) -> impl Iterator<Item = TermId> {
    let (mut gaps, mut term) = (bytes.split_inclusive(|&byte| byte < 0x80), 0);
    iter::from_fn(move || {
        term += gaps.next()?.iter().rfold(0, |gap, &byte| gap << 7 | u32::from(byte & 0x7F));
        Some(term)
    })
}
