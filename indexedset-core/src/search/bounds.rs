//! The candidates that one stage has found.
//!
//! A candidate is a *bound*: the best score that its row could have, with the row's slot in the lowest bits. For every
//! row that matches, some stage gives a bound that lies between that stage's floor and the row's true score.

use super::score::{Score, WORST};
use alloc::vec::Vec;

pub(super) struct Bounds {
    pub(super) kept: Vec<Score>,
    /// Every bound that was dropped is this or worse.
    pub(super) cutoff: Score,
    capacity: usize,
}

impl Bounds {
    pub(super) fn all() -> Self {
        Self::best(usize::MAX)
    }

    /// Keeps at least the best `capacity` bounds. Worse ones can be dropped before their row is even looked up.
    pub(super) fn best(capacity: usize) -> Self {
        Self { kept: Vec::new(), cutoff: WORST, capacity }
    }

    #[inline]
    pub(super) fn push(&mut self, bound: Score) {
        if bound < self.cutoff {
            self.kept.push(bound);
            if self.kept.len() / 2 >= self.capacity {
                self.make_room();
            }
        }
    }

    fn make_room(&mut self) {
        self.cutoff = *self.kept.select_nth_unstable(self.capacity).1;
        self.kept.truncate(self.capacity);
    }
}
