//! The rows of `ranked`, with their scores.

use super::bounds::Bounds;
use super::frontier::Frontier;
use super::options::SearchQuery;
use super::score::{self, Score};
use super::scorer::Scorer;
use super::source::TextSource;
use super::stages::Stages;
use crate::result::best_first::{BestFirst, Ranking};
use crate::result::chunk::{Mask, retain_by};
use crate::store::Store;
use crate::support::Id;
use crate::support::bit_set::BitSet;
use alloc::vec::Vec;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// Walks the rows of a search, best first. They are found as they are taken.
pub type Ranked<'set> = BestFirst<Scored<'set>>;

#[derive(Clone)]
pub struct Scored<'set> {
    scorer: Scorer<'set>,
    stages: Stages,
    frontier: Frontier,
    /// The scores that the planner has asked for.
    known: HashMap<Id, Score, FixedState>,
    /// How many rows the planner has tested one by one. Once that has cost as much as running all stages, `members` is
    /// filled.
    tested: usize,
    /// The slots of all rows that match.
    members: Option<BitSet>,
    at_most: usize,
    slot_count: Id,
}

impl<'set> Scored<'set> {
    pub(crate) fn rows<Row>(
        store: &Store<Row>,
        sources: Vec<TextSource<'set>>,
        query: &(impl SearchQuery + ?Sized),
    ) -> Ranked<'set> {
        BestFirst::new(Self::with_scorer(Scorer::new(sources, query), store.len(), store.slot_count()))
    }

    fn with_scorer(mut scorer: Scorer<'set>, rows: usize, slot_count: Id) -> Self {
        Self {
            stages: Stages::new(&mut scorer),
            scorer,
            frontier: Frontier::new(),
            known: HashMap::default(),
            tested: 0,
            members: None,
            at_most: rows,
            slot_count,
        }
    }

    /// Finds all rows that match, and scores none.
    fn members(&mut self) -> &BitSet {
        self.members.get_or_insert_with(|| {
            let (mut members, mut bounds) = (BitSet::with_bound(self.slot_count as usize), Bounds::all());
            for stage in self.stages.without_shortcuts() {
                self.stages.fetch(&self.scorer, stage, &mut bounds);
                bounds.kept.drain(..).for_each(|bound| _ = members.insert(score::slot(bound)));
            }
            if !self.scorer.all_candidates_match() {
                members
                    .clone()
                    .iter()
                    .filter(|&slot| !self.scorer.is_match(slot))
                    .for_each(|slot| members.remove(slot));
            }
            self.at_most = members.count();
            members
        })
    }
}

impl Ranking for Scored<'_> {
    type Distance = usize;

    fn at_most(&self) -> usize {
        self.at_most
    }

    fn count(&mut self) -> usize {
        self.members();
        self.at_most
    }

    fn start_cost(&self) -> usize {
        if self.frontier.has_begun() { 0 } else { self.stages.cost }
    }

    fn pop(&mut self) -> Option<Score> {
        self.frontier.pop(&mut self.scorer, &self.stages)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.tested = self.tested.saturating_add(mask.count_ones() as usize);
        if self.members.is_none() && self.tested <= self.stages.cost {
            return retain_by(ids, mask, |slot| self.rank_of(slot).is_some());
        }
        let members = self.members();
        retain_by(ids, mask, |slot| members.contains(slot))
    }

    fn rank_of(&mut self, slot: Id) -> Option<Score> {
        self.known.get(&slot).copied().or_else(|| {
            let score = self.scorer.score(slot)?;
            self.known.insert(slot, score);
            Some(score)
        })
    }

    fn ids(&mut self) -> Vec<Id> {
        self.members().iter().collect()
    }

    fn distance(&mut self, score: Score) -> usize {
        score::edits(score)
    }
}
