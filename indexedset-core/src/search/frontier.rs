//! Gives the scores of a search, best first, and does no more work than the next one needs.
//!
//! A row is given once its score is no worse than the best bound that is still unscored, and no worse than the floor of
//! the next stage. Until then the frontier scores more candidates or fetches that stage, whichever could do better.

use super::bounds::Bounds;
use super::score::{self, Score, WORST};
use super::scorer::Scorer;
use super::stages::Stages;
use crate::support::Id;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use foldhash::fast::FixedState;
use hashbrown::HashSet;

/// The candidates of a stage that are scored first. Each later batch is larger by `BATCH_GROWTH`.
const FIRST_BATCH: usize = 32;
const BATCH_GROWTH: usize = 4;

/// In a query of one word a bound is usually the row's true score. So a stage at first keeps only this many candidates,
/// and is fetched again in full if those run out.
const FIRST_CAPACITY: usize = 2 * FIRST_BATCH;

/// The texts of this many rows are prefetched together, so that their cache misses overlap.
const PRELOADED: usize = 16;

#[derive(Clone)]
pub(super) struct Frontier {
    /// The rows that were scored and not yet given.
    scored: BinaryHeap<Reverse<Score>>,
    /// The slots of all rows that were scored. Several stages may find one row.
    seen: HashSet<Id, FixedState>,
    /// The candidates that are yet to be scored.
    bounds: Vec<Score>,
    best_bound: Score,
    batch: usize,
    next_stage: usize,
    /// The cutoff and the number of each stage that dropped candidates.
    cut_short: BinaryHeap<Reverse<(Score, usize)>>,
}

impl Frontier {
    pub(super) fn new() -> Self {
        let (scored, seen, cut_short) = (BinaryHeap::new(), HashSet::default(), BinaryHeap::new());
        Self { scored, seen, bounds: Vec::new(), best_bound: WORST, batch: FIRST_BATCH, next_stage: 0, cut_short }
    }

    pub(super) fn has_begun(&self) -> bool {
        self.next_stage > 0
    }

    pub(super) fn pop(&mut self, scorer: &mut Scorer<'_>, stages: &Stages) -> Option<Score> {
        loop {
            let cutoff = self.cut_short.peek().map_or(WORST, |stage| stage.0.0);
            let floor = stages.floor(self.next_stage).min(cutoff);
            if self.scored.peek().map_or(WORST, |best| best.0) <= floor.min(self.best_bound) {
                return self.scored.pop().map(|best| best.0);
            }
            if self.best_bound < floor {
                self.score_batch(scorer);
            } else if floor == cutoff
                && let Some(Reverse((_, stage))) = self.cut_short.pop()
            {
                self.fetch(scorer, stages, stage, Bounds::all());
            } else {
                let bounds = if scorer.query.word_count == 1 { Bounds::best(FIRST_CAPACITY) } else { Bounds::all() };
                self.fetch(scorer, stages, self.next_stage, bounds);
                self.next_stage += 1;
            }
        }
    }

    fn fetch(&mut self, scorer: &Scorer<'_>, stages: &Stages, stage: usize, mut bounds: Bounds) {
        stages.fetch(scorer, stage, &mut bounds);
        self.cut_short.extend((bounds.cutoff < WORST).then_some(Reverse((bounds.cutoff, stage))));
        self.best_bound = bounds.kept.iter().fold(self.best_bound, |best, &bound| best.min(bound));
        self.bounds.append(&mut bounds.kept);
        self.batch = FIRST_BATCH;
    }

    fn score_batch(&mut self, scorer: &mut Scorer<'_>) {
        let staying = self.bounds.len().saturating_sub(self.batch);
        self.best_bound = match staying.checked_sub(1) {
            Some(last) => *self.bounds.select_nth_unstable_by_key(last, |&bound| Reverse(bound)).1,
            None => WORST,
        };
        self.seen.reserve(self.bounds.len() - staying);
        let slots: Vec<Id> =
            self.bounds.drain(staying..).map(score::slot).filter(|&slot| self.seen.insert(slot)).collect();
        for slots in slots.chunks(PRELOADED) {
            scorer.sources.iter().for_each(|source| source.prefetch(slots));
            self.scored.extend(slots.iter().filter_map(|&slot| scorer.score(slot)).map(Reverse));
        }
        self.batch = self.batch.saturating_mul(BATCH_GROWTH);
    }
}
