//! The position of each row of a `sequenced` set, so that `after` and a long skip need not walk the ring.
//!
//! It is built in O(n) when it is first needed, and then kept up to date in O(log n) for each write. A set that is
//! never paged so pays neither time nor memory for it.
//!
//! Invariants:
//! 1. `halves[1]` lists the stamps above `MIDDLE` and `halves[0]` those below, each by rising distance from it.
//! 2. Every row is listed. An entry whose row has since left or moved is vacant.

use super::slot_list::{MIDDLE, Node};
use crate::support::Id;
use crate::support::vacancies::Vacancies;
use alloc::vec::Vec;

#[derive(Clone, Default)]
pub(super) struct Ranks {
    halves: [Half; 2],
}

#[derive(Clone, Default)]
struct Half {
    /// The distance of a stamp from `MIDDLE`, and its node.
    entries: Vec<(u64, Node)>,
    vacancies: Vacancies,
    rows: usize,
}

impl Half {
    fn entry_of(&self, stamp: u64) -> Id {
        self.entries.partition_point(|entry| entry.0 < stamp.abs_diff(MIDDLE)) as Id
    }
}

impl Ranks {
    /// Takes the stamp and the node of each row, from front to back.
    pub(super) fn new(rows: impl Iterator<Item = (u64, Node)>) -> Self {
        let mut ranks = Self::default();
        rows.for_each(|(stamp, node)| ranks.join(stamp, node));
        ranks.halves[0].entries.reverse();
        ranks
    }

    /// Called when a row joins at either end.
    pub(super) fn join(&mut self, stamp: u64, node: Node) {
        let half = &mut self.halves[usize::from(stamp > MIDDLE)];
        half.entries.push((stamp.abs_diff(MIDDLE), node));
        half.rows += 1;
    }

    /// Called when a row leaves its place.
    pub(super) fn leave(&mut self, stamp: u64) {
        let half = &mut self.halves[usize::from(stamp > MIDDLE)];
        half.vacancies.vacate(half.entry_of(stamp));
        half.rows -= 1;
    }

    /// Whether half the entries are vacant, or no more would fit. It is then dropped, and built again when needed.
    pub(super) fn is_mostly_vacant(&self) -> bool {
        let [front, back] = &self.halves;
        front.entries.len() + back.entries.len() >= (front.rows + back.rows).saturating_mul(2).min(Id::MAX as usize)
    }

    /// How many rows come before the one with this stamp.
    pub(super) fn position(&self, stamp: u64) -> usize {
        let half = &self.halves[usize::from(stamp > MIDDLE)];
        let (nearer_middle, in_front) = (half.vacancies.count_full(0..half.entry_of(stamp)), self.halves[0].rows);
        if stamp > MIDDLE { in_front + nearer_middle } else { in_front - 1 - nearer_middle }
    }

    /// The node of the row that has so many before it.
    pub(super) fn node_at(&self, position: usize) -> Node {
        let [front, back] = &self.halves;
        let (half, n) =
            position.checked_sub(front.rows).map_or_else(|| (front, front.rows - 1 - position), |n| (back, n));
        let entry = half.vacancies.nth_full(0..half.entries.len() as Id, n, false);
        half.entries[entry.expect("the position is that of a row") as usize].1
    }
}
