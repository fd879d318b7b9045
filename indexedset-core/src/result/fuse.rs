//! Reciprocal rank fusion: one ranking from two, by places alone, so that their scores need not be comparable.

use super::best_first::{BestFirst, Rank, Ranking};
use super::chunk::{Mask, retain_by};
use super::cursor::Cursor;
use super::rows::Rows;
use super::score::{rank, score_of};
use crate::support::Id;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter;

/// It is added to each place, so that one first place does not outweigh two good ones.
const PLACE_OFFSET: f32 = 60.0;

/// Walks the rows of [`fuse_ranks`](Rows::fuse_ranks), best first.
pub type Fused = BestFirst<Fusion>;

#[derive(Clone)]
pub struct Fusion {
    scores: BTreeMap<Id, f32>,
    /// The ranks that were not given yet, with the best one last.
    waiting: Vec<Rank>,
}

impl<'set, Row, C: Cursor> Rows<'set, Row, C> {
    /// Merges the first `depth` rows of this result and the first `depth` of `other` into one ranking, best first.
    ///
    /// A row scores `1 / (60 + place)` in each of the two, with places from 1, and
    /// [`with_score`](Self::with_score) gives the sum. Use it to search by words and by embedding at once. Filter
    /// both sides before you fuse them, or rows that the filter drops use up the depth.
    ///
    /// It takes those rows at once, and then costs O(`depth` log `depth`).
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[track_caller]
    pub fn fuse_ranks<D: Cursor>(mut self, mut other: Rows<'_, Row, D>, depth: usize) -> Rows<'set, Row, Fused> {
        assert!(core::ptr::eq(self.store, other.store), "cannot combine the results of two different sets");
        let fusion = Fusion::of([&mut || self.cursor.next(), &mut || other.cursor.next()], depth);
        Rows::new(self.store, BestFirst::new(fusion))
    }
}

impl Fusion {
    fn of(sides: [&mut dyn FnMut() -> Option<Id>; 2], depth: usize) -> Self {
        let mut scores = BTreeMap::new();
        for next in sides {
            for (place, id) in (1..=depth).zip(iter::from_fn(next)) {
                *scores.entry(id).or_insert(0.0) += 1.0 / (PLACE_OFFSET + place as f32);
            }
        }
        let mut waiting = Vec::from_iter(scores.iter().map(|(&id, &score)| rank(score, id)));
        waiting.sort_unstable_by_key(|&rank| Reverse(rank));
        Self { scores, waiting }
    }
}

impl Ranking for Fusion {
    type Distance = Reverse<f32>;

    fn at_most(&self) -> usize {
        self.scores.len()
    }

    fn start_cost(&self) -> usize {
        0
    }

    fn pop(&mut self) -> Option<Rank> {
        self.waiting.pop()
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        retain_by(ids, mask, |id| self.scores.contains_key(&id))
    }

    fn rank_of(&mut self, id: Id) -> Option<Rank> {
        Some(rank(*self.scores.get(&id)?, id))
    }

    fn ids(&mut self) -> Vec<Id> {
        self.scores.keys().copied().collect()
    }

    fn distance(&mut self, rank: Rank) -> Reverse<f32> {
        Reverse(score_of(rank))
    }
}
