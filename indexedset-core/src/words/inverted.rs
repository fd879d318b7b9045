//! The inverted index of one key: the rows of each term, and the terms of each row. It knows terms by number only.
//!
//! No user code runs here, so a rollback simply makes the opposite writes.
//!
//! Invariants:
//! 1. A row lists a term exactly when that term's postings have the row.
//! 2. A row's length is the sum of its counts, and `total_length` is the sum of all lengths.

use super::forward::{ForwardIndex, TermId};
use super::postings::bound::Lengths;
use super::postings::{Posting, Postings};
use crate::support::journal::Journal;
use crate::support::{Id, cover, prefetch, trim};
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

/// The words of one row, ready to be indexed.
pub(super) struct Document {
    /// Each distinct term with its count, by rising term.
    pub(super) counts: Vec<(TermId, u32)>,
    pub(super) text_hash: u64,
}

enum Step {
    Inserted(Id),
    /// Logged with the document.
    Removed(Id),
}

#[derive(Clone, Default)]
pub struct InvertedIndex {
    postings: Vec<Postings>,
    forward: ForwardIndex,
    /// The number of words of each row.
    pub(super) lengths: Vec<u32>,
    pub(super) total_length: u64,
    rows_with_words: usize,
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
        self.forward.get(id).map(|(text_hash, _)| text_hash)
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

    /// Adds many rows. It groups their postings by term first, since going from list to list misses the cache.
    pub(super) fn insert_all(&mut self, documents: &[(Id, Document)], term_count: TermId) {
        let counts =
            || documents.iter().flat_map(|(id, it)| it.counts.iter().map(|&(term, count)| (term as usize, *id, count)));
        if documents.iter().map(|(_, it)| it.counts.len()).sum::<usize>() < term_count as usize / 4 {
            return documents.iter().for_each(|(id, document)| self.insert(*id, document));
        }
        for (id, document) in documents {
            self.add_row(*id, document);
            self.journal.record(Step::Inserted(*id));
        }

        // This is a counting sort. In the end `ends` has where each term's postings end.
        let (mut ends, mut total) = (vec![0; term_count as usize], 0);
        counts().for_each(|(term, ..)| ends[term] += 1);
        for end in &mut ends {
            total += mem::replace(end, total);
        }
        let mut sorted = vec![Posting { id: 0, count: 0 }; total];
        counts().for_each(|(term, id, count)| {
            sorted[ends[term]] = Posting { id, count };
            ends[term] += 1;
        });

        self.postings.resize_with(self.postings.len().max(ends.len()), Postings::default);
        let (lengths, mut start) = (Lengths { of_row: &self.lengths, mean: self.mean_length() }, 0);
        for (postings, end) in self.postings.iter_mut().zip(ends) {
            postings.extend(&mut sorted[mem::replace(&mut start, end)..end], lengths);
        }
    }

    /// Records all of a row but its postings.
    fn add_row(&mut self, id: Id, Document { counts, text_hash }: &Document) {
        let length = counts.iter().fold(0, |length: u32, &(_, count)| length.saturating_add(count));
        self.forward.insert(id, *text_hash, counts.iter().map(|&(term, _)| term));
        cover(&mut self.lengths, id);
        self.lengths[id as usize] = length;
        self.total_length += u64::from(length);
        self.rows_with_words += usize::from(length > 0);
    }

    /// Starts to load the postings that a write is about to edit, so that their cache misses overlap.
    fn prefetch(&self, id: Id, counts: &[(TermId, u32)]) {
        counts.iter().for_each(|&(term, _)| prefetch::item(&self.postings, term as usize));
        counts.iter().filter_map(|&(term, _)| self.postings.get(term as usize)).for_each(|it| it.prefetch(id));
    }

    fn link(&mut self, id: Id, document: &Document) {
        self.prefetch(id, &document.counts);
        self.add_row(id, document);
        let lengths = Lengths { of_row: &self.lengths, mean: self.mean_length() };
        for &(term, count) in &document.counts {
            cover(&mut self.postings, term);
            self.postings[term as usize].insert(Posting { id, count }, lengths);
        }
    }

    fn unlink(&mut self, id: Id) -> Option<Document> {
        let (text_hash, terms) = self.forward.get(id)?;
        let mut counts = Vec::from_iter(terms.map(|term| (term, 0)));
        self.prefetch(id, &counts);
        let lengths = Lengths { of_row: &self.lengths, mean: self.mean_length() };
        for (term, count) in &mut counts {
            let postings = &mut self.postings[*term as usize];
            self.maybe_unused.extend((postings.len() == 1).then_some(*term));
            *count = postings.remove(id, lengths);
        }
        self.forward.remove(id);
        let length = self.lengths.get_mut(id as usize).map_or(0, mem::take);
        self.total_length -= u64::from(length);
        self.rows_with_words -= usize::from(length > 0);
        Some(Document { counts, text_hash })
    }

    /// The mean length of the rows that have words.
    pub(super) fn mean_length(&self) -> f32 {
        self.total_length as f32 / self.rows_with_words.max(1) as f32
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

    pub(super) fn shrink_to_fit(&mut self) {
        self.postings.iter_mut().for_each(Postings::shrink_to_fit);
        trim(&mut self.postings, |postings| postings.len() > 0);
        trim(&mut self.lengths, |&length| length > 0);
        self.forward.shrink_to_fit();
    }

    /// Asserts the invariants, and gives the counts of each id as its postings have them.
    pub(super) fn check(&self) -> Vec<Vec<(TermId, u32)>> {
        let mut rows = vec![Vec::new(); self.lengths.len()];
        for (term, postings) in (0..).zip(&self.postings) {
            postings.check(Lengths { of_row: &self.lengths, mean: self.mean_length() });
            postings.for_each(|posting| rows[posting.id as usize].push((term, posting.count)));
        }
        for ((id, counts), &length) in (0..).zip(&rows).zip(&self.lengths) {
            let listed = self.forward.get(id).into_iter().flat_map(|(_, terms)| terms);
            assert!(listed.eq(counts.iter().map(|&(term, _)| term)), "a row lists its terms");
            assert_eq!(counts.iter().map(|&(_, count)| count).sum::<u32>(), length, "a row knows its length");
        }
        assert_eq!(self.lengths.iter().copied().map(u64::from).sum::<u64>(), self.total_length);
        assert_eq!(rows.iter().filter(|counts| !counts.is_empty()).count(), self.rows_with_words);
        rows
    }
}
