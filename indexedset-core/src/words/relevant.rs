//! The rows of `relevant`, with their scores.

use super::analyzer::Analyzer;
use super::bm25::{WordScorer, to_score};
use super::key::Field;
use super::max_score;
use super::query::parse;
use super::wiring::Words;
use crate::index::equality::hashing::SetHasher;
use crate::result::best_first::{BestFirst, Rank, Ranking};
use crate::result::chunk::{CHUNK, Mask, retain_by};
use crate::result::score::{rank, score_of};
use crate::store::Store;
use crate::support::Id;
use crate::support::bit_set::{BitSet, ones};
use alloc::vec::Vec;
use arrayvec::ArrayVec;
use core::cmp::Reverse;

/// The first search is for this many rows. Each later one starts anew, for `PAGE_GROWTH` times as many.
const FIRST_PAGE: usize = 12;
const PAGE_GROWTH: usize = 6;

/// A filter that fewer than one row in so many pass would take several searches to fill a page. Scoring its rows is cheaper.
const NARROW_FILTER: usize = 16;

/// Walks the rows that have any of a query's words, best first. They are found as they are taken.
pub type Relevant<'set> = BestFirst<Bm25<'set>>;

#[derive(Clone)]
pub struct Bm25<'set> {
    /// The most common word is first.
    words: Vec<WordScorer<'set>>,
    posting_count: usize,
    slot_count: Id,
    at_most: usize,
    /// The result of the last search, how many rows it was for, and how many of them were given.
    best: Vec<Rank>,
    searched_for: usize,
    given: usize,
    /// The rows that were tested one by one. Once that has cost as much, `members` is filled.
    tested: usize,
    members: Option<BitSet>,
}

pub(crate) fn relevant<'set, Row>(store: &Store<Row>, fields: &[Field<'set>], query: &str) -> Relevant<'set> {
    BestFirst::new(Bm25::new(fields, query, store.len(), store.slot_count()))
}

impl<A: Analyzer, H: SetHasher> Words<A, H> {
    pub fn relevant<Row>(&self, store: &Store<Row>, query: &str) -> Relevant<'_> {
        relevant(store, &[Field { index: self, weight: 1 }], query)
    }
}

impl<'set> Bm25<'set> {
    fn new(fields: &[Field<'set>], query: &str, rows: usize, slot_count: Id) -> Self {
        let found = parse(fields, query).into_iter().filter(|word| !word.is_empty());
        let mut words = Vec::from_iter(found.map(|word| WordScorer::new(fields, &word, rows)));
        words.sort_unstable_by_key(|word| Reverse(word.posting_count()));
        let posting_count = words.iter().map(WordScorer::posting_count).sum();
        let (at_most, best) = (rows.min(posting_count), Vec::new());
        Self { words, posting_count, slot_count, at_most, best, searched_for: 0, given: 0, tested: 0, members: None }
    }

    /// `filter_chunk` without `members`. The most common words come first, and leave the fewest ids to look up.
    fn look_up(&self, ids: &[Id], mask: Mask) -> Mask {
        let mut missing = ArrayVec::<(Id, usize), CHUNK>::from_iter(ones(mask).map(|at| (ids[at], at)));
        missing.sort_unstable();
        let mut found = 0;
        for term in self.words.iter().flat_map(|word| &word.terms) {
            let ids = ArrayVec::<Id, CHUNK>::from_iter(missing.iter().map(|&(id, _)| id));
            term.postings.find_each(&ids, |at, _| found |= 1 << missing[at].1);
            missing.retain(|&mut (_, at)| found >> at & 1 == 0);
        }
        found
    }

    /// Finds all rows that match, and scores none.
    fn members(&mut self) -> &BitSet {
        self.members.get_or_insert_with(|| {
            let mut members = BitSet::with_bound(self.slot_count as usize);
            for term in self.words.iter().flat_map(|word| &word.terms) {
                term.postings.for_each(|posting| _ = members.insert(posting.id));
            }
            self.at_most = members.count();
            members
        })
    }
}

impl Ranking for Bm25<'_> {
    type Distance = Reverse<f32>;

    const BEST_OF_FILTERS: bool = true;

    fn at_most(&self) -> usize {
        self.at_most
    }

    fn count(&mut self) -> usize {
        self.members();
        self.at_most
    }

    fn start_cost(&self) -> usize {
        if self.searched_for == 0 { self.slot_count as usize / NARROW_FILTER } else { 0 }
    }

    fn pop(&mut self) -> Option<Rank> {
        if self.given == self.searched_for {
            self.searched_for = FIRST_PAGE.max(self.searched_for.saturating_mul(PAGE_GROWTH));
            self.best = max_score::best(&mut self.words, self.searched_for);
        }
        self.best.get(self.given).copied().inspect(|_| self.given += 1)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.tested = self.tested.saturating_add(mask.count_ones() as usize);
        if self.members.is_none() && max_score::is_lookup_cheaper(self.tested, self.words.len(), self.posting_count) {
            return self.look_up(ids, mask);
        }
        let members = self.members();
        retain_by(ids, mask, |id| members.contains(id))
    }

    fn rank_of(&mut self, id: Id) -> Option<Rank> {
        let points = self.words.iter_mut().filter_map(|word| word.part(id)).reduce(|sum, part| sum + part)?;
        Some(rank(to_score(points), id))
    }

    fn best_of(&mut self, ids: &[Id], count: usize) -> Option<Vec<Rank>> {
        Some(max_score::best_among(&self.words, count, ids))
    }

    fn ids(&mut self) -> Vec<Id> {
        // A bit set costs a step for each 64 slots, however few rows match.
        if self.posting_count > self.slot_count as usize / 256 {
            return self.members().iter().collect();
        }
        let mut ids = Vec::with_capacity(self.posting_count);
        self.words.iter().flat_map(|word| &word.terms).for_each(|term| term.postings.for_each(|it| ids.push(it.id)));
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    fn distance(&mut self, rank: Rank) -> Reverse<f32> {
        Reverse(score_of(rank))
    }
}
