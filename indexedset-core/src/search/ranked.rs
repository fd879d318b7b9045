//! The cursor of `ranked`.

use super::bounds::Bounds;
use super::frontier::Frontier;
use super::options::SearchQuery;
use super::score::{self, Score, WORST};
use super::scorer::Scorer;
use super::source::TextSource;
use super::stages::Stages;
use crate::result::chunk::{Mask, in_chunks, places_in, sift_by};
use crate::result::cursor::{Walk, one_side};
use crate::result::distance::DistanceCursor;
use crate::result::plan::sides::Cut;
use crate::store::Store;
use crate::support::Id;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

const ALL: Range<Score> = 0..WORST;

/// Walks the rows of a search, best first. They are found as they are taken.
#[derive(Clone)]
pub struct Ranked<'set> {
    scorer: Scorer<'set>,
    stages: Stages,
    frontier: Frontier,
    /// The scores of the rows that are still to come.
    left: Range<Score>,
    last_given: Option<Score>,
    /// The scores that the planner has asked for.
    known: HashMap<Id, Score, FixedState>,
    /// The rows that were tested one by one. Once that has cost as much, `members` is filled.
    tested: usize,
    /// A bit for the slot of each row that matches.
    members: Option<Vec<u64>>,
    /// All scores in order, once a row was taken from the back.
    sorted: Option<Vec<Score>>,
    at_most: usize,
    slot_count: Id,
}

impl<'set> Ranked<'set> {
    pub(crate) fn new<Row>(
        store: &Store<Row>,
        sources: Vec<TextSource<'set>>,
        query: &(impl SearchQuery + ?Sized),
    ) -> Self {
        Self::with_scorer(Scorer::new(sources, query), store.len(), store.slot_count())
    }

    fn with_scorer(mut scorer: Scorer<'set>, rows: usize, slot_count: Id) -> Self {
        Self {
            stages: Stages::new(&mut scorer),
            scorer,
            frontier: Frontier::new(),
            left: ALL,
            last_given: None,
            known: HashMap::default(),
            tested: 0,
            members: None,
            sorted: None,
            at_most: rows,
            slot_count,
        }
    }

    fn score(&mut self, slot: Id) -> Option<Score> {
        let known =
            self.last_given.filter(|&last| score::slot(last) == slot).or_else(|| self.known.get(&slot).copied());
        known.or_else(|| {
            let score = self.scorer.score(slot)?;
            self.known.insert(slot, score);
            Some(score)
        })
    }

    fn is_left(&mut self, slot: Id) -> bool {
        self.score(slot).is_some_and(|score| self.left.contains(&score))
    }

    /// Finds all rows that match, and scores none.
    fn members(&mut self) -> &[u64] {
        self.members.get_or_insert_with(|| {
            let (mut members, mut bounds) = (vec![0_u64; (self.slot_count as usize).div_ceil(64)], Bounds::all());
            for stage in self.stages.without_shortcuts() {
                self.stages.fetch(&self.scorer, stage, &mut bounds);
                bounds.kept.drain(..).map(score::slot).for_each(|slot| members[slot as usize / 64] |= 1 << (slot % 64));
            }
            // The candidates for a single word are known to match it.
            if self.scorer.query.word_count > 1 {
                for (first, word) in (0..).step_by(64).zip(&mut members) {
                    let unmatched = places_in(*word).filter(|&bit| !self.scorer.is_match(first + bit as Id));
                    *word = unmatched.fold(*word, |word, bit| word & !(1 << bit));
                }
            }
            self.at_most = members.iter().map(|word| word.count_ones() as usize).sum();
            members
        })
    }

    fn member_slots(&mut self) -> Vec<Id> {
        let words = (0..).step_by(64).zip(self.members());
        words.flat_map(|(first, &word)| places_in(word).map(move |bit| first + bit as Id)).collect()
    }

    fn give(&mut self, score: Score, back: bool) -> Option<Id> {
        if !self.left.contains(&score) {
            self.exhaust();
            return None;
        }
        self.drop_through(score, back);
        self.last_given = Some(score);
        Some(score::slot(score))
    }

    /// Drops the rows from one end up to a score, and that one too.
    fn drop_through(&mut self, score: Score, back: bool) {
        if back {
            self.left.end = self.left.end.min(score);
        } else {
            self.left.start = self.left.start.max(score + 1);
        }
    }
}

impl Walk for Ranked<'_> {
    one_side!();

    fn is_exact(&self) -> bool {
        false
    }

    fn at_most(&self) -> usize {
        if self.left.is_empty() { 0 } else { self.at_most }
    }

    fn start_cost(&self) -> usize {
        if self.frontier.has_begun() { 0 } else { self.stages.cost }
    }

    fn next(&mut self) -> Option<Id> {
        while !self.left.is_empty() {
            let score = self.frontier.pop(&mut self.scorer, &self.stages).unwrap_or(WORST);
            if score >= self.left.start {
                return self.give(score, false);
            }
        }
        None
    }

    fn next_back(&mut self) -> Option<Id> {
        if self.sorted.is_none() && !self.left.is_empty() {
            let mut scores: Vec<Score> =
                self.member_slots().into_iter().filter_map(|slot| self.scorer.score(slot)).collect();
            scores.sort_unstable();
            self.sorted = Some(scores);
        }
        let sorted = self.sorted.as_mut()?;
        sorted.truncate(sorted.partition_point(|&score| score < self.left.end));
        let score = sorted.pop().unwrap_or(WORST);
        self.give(score, true)
    }

    fn sift(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.tested = self.tested.saturating_add(mask.count_ones() as usize);
        if self.members.is_none() && self.tested <= self.stages.cost {
            return sift_by(ids, mask, |slot| self.is_left(slot));
        }
        let members = self.members();
        let mask = sift_by(ids, mask, |slot| members[slot as usize / 64] >> (slot % 64) & 1 == 1);
        if self.left == ALL { mask } else { sift_by(ids, mask, |slot| self.is_left(slot)) }
    }

    fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let toward = |score: Score| if back { !score } else { score };
        let mut scores: Vec<Score> = ids.drain(..).filter_map(|slot| self.score(slot)).map(toward).collect();
        if count < scores.len() {
            scores.select_nth_unstable(count);
            scores.truncate(count);
        }
        scores.sort_unstable();
        ids.extend(scores.into_iter().map(toward).map(score::slot));
    }

    fn cut(&mut self, cut: Cut) -> bool {
        self.score(cut.id).map(|score| self.drop_through(score, cut.keeps_front)).is_some()
    }

    fn pass(&mut self, id: Id, back: bool) {
        self.cut(Cut { id, keeps_front: back, from_back: back });
    }

    fn exhaust(&mut self) {
        self.left = 0..0;
    }

    fn chunks(&mut self, take: &mut dyn FnMut(&[Id], Mask)) {
        if !self.left.is_empty() {
            let has_all = self.left == ALL;
            in_chunks(self.member_slots().into_iter().filter(|&slot| has_all || self.is_left(slot)), take);
        }
    }
}

impl DistanceCursor for Ranked<'_> {
    type Distance = usize;

    fn distance_of(&mut self, id: Id) -> usize {
        score::edits(self.score(id).expect("the row was given"))
    }
}
