//! The candidates of one stage.
//!
//! Each is a *bound*: a score with a slot. For every row that matches, some stage gives a bound
//! that is no worse than its score, and no better than that stage's floor.

use super::score::{Score, WORST};
use alloc::vec::Vec;

pub(super) struct Bounds {
    pub(super) kept: Vec<Score>,
    /// No bound that was dropped is better than this.
    pub(super) cutoff: Score,
    capacity: usize,
}

impl Bounds {
    pub(super) fn all() -> Self {
        Self::best(usize::MAX)
    }

    /// Keeps at least so many of the best. The others can be dropped before their row is looked up.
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
