//! A cursor over ids that each have a rank, and that an index can find from the best on.

use super::chunk::{Mask, in_chunks, retain_by};
use super::cursor::SimpleCursor;
use super::distance::DistanceCursor;
use super::matcher::{Estimate, Matcher};
use super::order::{Cut, Order};
use super::ties::{KeyComparer, Ties};
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Less is better. The lowest bits are the id.
pub type Rank = u128;

const ALL: Range<Rank> = 0..Rank::MAX;

/// The ids of one query, with their ranks.
pub trait Ranking: Clone + Send {
    type Distance;

    /// Rows tie if their ranks differ only in this many low bits.
    const TIE_BITS: u32 = Id::BITS;

    /// Whether `best_of` always answers, and it and `narrow` leave out the ids that have no rank.
    const BEST_OF_FILTERS: bool = false;

    /// Their number, or a bound on it if `count` is another.
    fn at_most(&self) -> usize;

    #[inline]
    fn count(&mut self) -> usize {
        self.at_most()
    }

    /// What the first `pop` costs, as the number of ids that could be ranked in that time.
    fn start_cost(&self) -> usize;

    /// Gives each rank once, from the best on.
    fn pop(&mut self) -> Option<Rank>;

    /// Those ids of `mask` that have a rank.
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask;

    fn rank_of(&mut self, id: Id) -> Option<Rank>;

    /// The best `count` ranks of some ids in order, if those can be found without ranking them all.
    #[inline]
    fn best_of(&mut self, _ids: &[Id], _count: usize) -> Option<Vec<Rank>> {
        None
    }

    /// May start `pop` anew, for only these ids. Returns whether it does.
    #[inline]
    fn narrow(&mut self, _ids: &[Id]) -> bool {
        false
    }

    /// All ids, in any order.
    fn ids(&mut self) -> Vec<Id>;

    fn distance(&mut self, rank: Rank) -> Self::Distance;
}

/// Gives rows from the best or nearest on. They are found as they are taken.
#[derive(Clone)]
pub struct BestFirst<R> {
    ranking: R,
    /// The ranks of the ids that are still to come.
    remaining: Range<Rank>,
    last_given: Option<Rank>,
    /// All ranks in order, once an id was taken from the back.
    sorted: Option<Vec<Rank>>,
}

impl<R: Ranking> BestFirst<R> {
    #[inline]
    pub(crate) fn new(ranking: R) -> Self {
        Self { ranking, remaining: ALL, last_given: None, sorted: None }
    }

    #[inline]
    fn rank_of(&mut self, id: Id) -> Option<Rank> {
        self.last_given.filter(|&last| last as Id == id).or_else(|| self.ranking.rank_of(id))
    }

    fn is_left(&mut self, id: Id) -> bool {
        self.remaining == ALL || self.rank_of(id).is_some_and(|rank| self.remaining.contains(&rank))
    }

    #[inline]
    fn give(&mut self, rank: Option<Rank>, back: bool) -> Option<Id> {
        let Some(rank) = rank.filter(|rank| self.remaining.contains(rank)) else {
            self.clear();
            return None;
        };
        self.drop_through(rank, back);
        self.last_given = Some(rank);
        Some(rank as Id)
    }

    fn take_best(&mut self) -> Option<Id> {
        while !self.remaining.is_empty() {
            let rank = self.ranking.pop();
            if rank.is_none_or(|rank| rank >= self.remaining.start) {
                return self.give(rank, false);
            }
        }
        None
    }

    fn take_worst(&mut self) -> Option<Id> {
        if self.sorted.is_none() && !self.remaining.is_empty() {
            let mut ranks: Vec<Rank> =
                self.ranking.ids().into_iter().filter_map(|id| self.ranking.rank_of(id)).collect();
            ranks.sort_unstable();
            self.sorted = Some(ranks);
        }
        let sorted = self.sorted.as_mut()?;
        sorted.truncate(sorted.partition_point(|&rank| rank < self.remaining.end));
        let last = sorted.pop();
        self.give(last, true)
    }

    /// Drops the ids from one end up to a rank, and that one too.
    #[inline]
    fn drop_through(&mut self, rank: Rank, back: bool) {
        if back {
            self.remaining.end = self.remaining.end.min(rank);
        } else {
            self.remaining.start = self.remaining.start.max(rank + 1);
        }
    }
}

impl<R: Ranking> SimpleCursor for BestFirst<R> {}

impl<R: Ranking> Matcher for BestFirst<R> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::at_most(if self.remaining.is_empty() { 0 } else { self.ranking.at_most() })
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let mask = self.ranking.filter_chunk(ids, mask);
        if self.remaining == ALL { mask } else { retain_by(ids, mask, |id| self.is_left(id)) }
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        if !self.remaining.is_empty() {
            in_chunks(self.ranking.ids().into_iter().filter(|&id| self.is_left(id)), visit);
        }
    }

    fn count(&mut self) -> usize {
        match self.remaining.clone() {
            ALL => self.ranking.count(),
            remaining if remaining.is_empty() => 0,
            _ => self.ranking.ids().into_iter().filter(|&id| self.is_left(id)).count(),
        }
    }
}

impl<R: Ranking> Order for BestFirst<R> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        (0..n).try_for_each(|_| self.step(back).map(drop))?;
        self.step(back)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        if back { self.take_worst() } else { self.take_best() }
    }

    fn is_slow_to_start(&mut self, ids: usize, _back: bool) -> bool {
        ids < self.ranking.start_cost()
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        if let Some(best) = (!back).then(|| self.ranking.best_of(ids, count)).flatten() {
            *ids = best.into_iter().map(|rank| rank as Id).collect();
            return;
        }
        let toward = |rank: Rank| if back { !rank } else { rank };
        let mut ranks: Vec<Rank> = ids.drain(..).filter_map(|id| self.rank_of(id)).map(toward).collect();
        if count < ranks.len() {
            ranks.select_nth_unstable(count);
            ranks.truncate(count);
        }
        ranks.sort_unstable();
        ids.extend(ranks.into_iter().map(|rank| toward(rank) as Id));
    }

    fn narrow(&mut self, ids: &[Id], back: bool) -> bool {
        !back && self.ranking.narrow(ids)
    }

    fn sort_can_filter(&self, back: bool) -> bool {
        R::BEST_OF_FILTERS && !back && self.remaining == ALL
    }

    fn cut(&mut self, cut: Cut) -> bool {
        self.rank_of(cut.id).map(|rank| self.drop_through(rank, cut.removed_end())).is_some()
    }

    fn skip_through(&mut self, id: Id, back: bool) {
        self.cut(Cut { id, keeps_front: back, from_back: back });
    }

    fn clear(&mut self) {
        self.remaining = 0..0;
    }
}

impl<R: Ranking> DistanceCursor for BestFirst<R> {
    type Distance = R::Distance;

    fn distance_of(&mut self, id: Id) -> R::Distance {
        let rank = self.rank_of(id).expect("the id was given");
        self.ranking.distance(rank)
    }
}

impl<R: Ranking> Ties for BestFirst<R> {
    fn ties(&mut self, a: Id, b: Id, _keys: &dyn KeyComparer) -> bool {
        let [a, b] = [a, b].map(|id| self.rank_of(id).map(|rank| rank >> R::TIE_BITS));
        a == b
    }
}
