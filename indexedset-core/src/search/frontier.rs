//! Gives the scores of a search from the best on, and does no more work than those that are taken need.

use super::candidates::Stages;
use super::score::{self, Score, WORST};
use super::scorer::Scorer;
use crate::support::Id;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use foldhash::fast::FixedState;
use hashbrown::HashSet;

/// The candidates of a stage that are scored first. Each later batch is larger by `BATCH_GROWTH`.
/// It is low in a debug build, so that a wrong bound shows in tests on small sets.
const FIRST_BATCH: usize = if cfg!(debug_assertions) { 2 } else { 32 };
const BATCH_GROWTH: usize = 4;

#[derive(Clone)]
pub(super) struct Frontier {
    scored: BinaryHeap<Reverse<Score>>,
    seen: HashSet<Id, FixedState>,
    /// The candidates that are yet to be scored, and the best of them.
    bounds: Vec<Score>,
    best_bound: Score,
    batch: usize,
    next_stage: usize,
}

impl Frontier {
    pub(super) fn new() -> Self {
        let (scored, seen) = (BinaryHeap::new(), HashSet::default());
        Self { scored, seen, bounds: Vec::new(), best_bound: WORST, batch: FIRST_BATCH, next_stage: 0 }
    }

    pub(super) fn has_begun(&self) -> bool {
        self.next_stage > 0
    }

    pub(super) fn pop(&mut self, scorer: &mut Scorer<'_>, stages: &Stages) -> Option<Score> {
        loop {
            let floor = stages.floor(self.next_stage);
            if self.scored.peek().map_or(WORST, |best| best.0) <= floor.min(self.best_bound) {
                return self.scored.pop().map(|best| best.0);
            }
            if self.best_bound < floor {
                self.score_batch(scorer);
            } else {
                stages.fetch(scorer, self.next_stage, &mut self.bounds);
                self.best_bound = self.bounds.iter().copied().min().unwrap_or(WORST);
                (self.next_stage, self.batch) = (self.next_stage + 1, FIRST_BATCH);
            }
        }
    }

    fn score_batch(&mut self, scorer: &mut Scorer<'_>) {
        let staying = self.bounds.len().saturating_sub(self.batch);
        self.best_bound = match staying.checked_sub(1) {
            Some(last) => *self.bounds.select_nth_unstable_by_key(last, |&bound| Reverse(bound)).1,
            None => WORST,
        };
        self.seen.reserve(self.bounds.len() - staying);
        for slot in self.bounds.drain(staying..).map(score::slot).filter(|&slot| self.seen.insert(slot)) {
            self.scored.extend(scorer.score(slot).map(Reverse));
        }
        self.batch = self.batch.saturating_mul(BATCH_GROWTH);
    }
}
