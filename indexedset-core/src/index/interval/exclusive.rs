//! The index of a `unique` interval key, under which no two rows overlap.

use super::Intervals;
use super::key::{BoundKind, Interval, is_before};
use crate::index::tree::Placement;
use crate::index::{Cause, Index, Maintenance, Structure, forward_maintenance};
use crate::key::{KeyRef, OrdShape, Shape};
use crate::support::Id;
use alloc::vec::Vec;

/// It only names conflicts. The wiring refuses them, since only that knows which ids are of one row.
pub struct Exclusive<S: Shape, K: BoundKind> {
    pub intervals: Intervals<S, K>,
}

impl<S: Shape, K: BoundKind> Structure for Exclusive<S, K> {
    type Key = Interval<S::Key, K>;
    type Plan = Placement<Self::Key>;
}

impl<S: OrdShape, K: BoundKind> Index for Exclusive<S, K> {
    const UNEQUAL_KEYS_CLASH: bool = true;

    fn conflicts(&self, key: &Self::Key) -> Vec<Id> {
        self.intervals
            .find(|start| is_before(start, key.end(), S::compare), |end| is_before(key.start(), end, S::compare))
    }

    fn key_of(&self, id: Id) -> Option<KeyRef<'_, Self::Key>> {
        self.intervals.key_of(id)
    }

    fn same_key(a: &Self::Key, b: &Self::Key) -> bool {
        Intervals::<S, K>::same_key(a, b)
    }

    fn first_equals(&self, keys: &[&Self::Key]) -> Vec<usize> {
        self.intervals.first_equals(keys)
    }

    fn plan(&self, id: Id, key: KeyRef<'_, Self::Key>) -> Result<Option<Self::Plan>, Cause> {
        self.intervals.plan(id, key)
    }

    fn refine(&self, plan: &mut Self::Plan) {
        self.intervals.refine(plan);
    }

    fn link(&mut self, id: Id, plan: Self::Plan) {
        self.intervals.link(id, plan);
    }

    fn check(&self) -> usize {
        self.intervals.check()
    }
}

impl<S: OrdShape, K: BoundKind> Maintenance for Exclusive<S, K> {
    forward_maintenance!(unlink(id: Id), begin(), commit(), rollback() => [intervals]);
    forward_maintenance!(drop_removed(), reserve(additional: usize), shrink_to_fit() => [intervals]);
}

impl<S: Shape, K: BoundKind> Default for Exclusive<S, K> {
    fn default() -> Self {
        Self { intervals: Intervals::default() }
    }
}

impl<S: OrdShape, K: BoundKind> Clone for Exclusive<S, K> {
    fn clone(&self) -> Self {
        Self { intervals: self.intervals.clone() }
    }
}
