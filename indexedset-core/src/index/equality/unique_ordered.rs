//! The index of a `unique, range, no_hash` key: one tree, which also refuses a key that it has.
//!
//! Invariant: no two keys are equal.

use crate::index::ordered::Ordered;
use crate::index::{Cause, Index, Maintenance, Structure, forward_maintenance};
use crate::key::{KeyRef, OrdShape, Shape};
use crate::result::order::Order;
use crate::support::Id;
use alloc::vec::Vec;

pub struct UniqueOrdered<S: Shape> {
    ordered: Ordered<S>,
}

impl<S: Shape> UniqueOrdered<S> {
    #[inline]
    pub fn ordered(&self) -> &Ordered<S> {
        &self.ordered
    }
}

impl<S: Shape> Structure for UniqueOrdered<S> {
    type Key = S::Key;
    type Plan = <Ordered<S> as Structure>::Plan;
}

impl<S: OrdShape> Index for UniqueOrdered<S> {
    #[inline]
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, S::Key>> {
        self.ordered.key_of(id)
    }

    #[inline]
    fn same_key(a: &S::Key, b: &S::Key) -> bool {
        Ordered::<S>::same_key(a, b)
    }

    fn first_equals(&self, keys: &[&S::Key]) -> Vec<usize> {
        self.ordered.first_equals(keys)
    }

    #[inline]
    fn owner(&self, key: &S::Key) -> Option<Id> {
        self.ordered.matching(|other| S::compare(other, key)).next()
    }

    #[inline]
    fn plan(&self, id: Id, key: KeyRef<'_, S::Key>) -> Result<Option<Self::Plan>, Cause> {
        match self.owner(&key) {
            Some(owner) if owner == id => Ok(None),
            Some(owner) => Err(Cause::Taken(owner)),
            None => self.ordered.plan(id, key),
        }
    }

    #[inline]
    fn refine(&self, plan: &mut Self::Plan) {
        self.ordered.refine(plan);
    }

    #[inline]
    fn link(&mut self, id: Id, plan: Self::Plan) {
        self.ordered.link(id, plan);
    }

    fn check(&self) -> usize {
        let finds_itself = |id: Id| self.key_of(id).and_then(|key| self.owner(&key)) == Some(id);
        assert!(self.ordered.all().into_vec().into_iter().all(finds_itself), "a unique key finds its own id");
        self.ordered.check()
    }
}

impl<S: OrdShape> Maintenance for UniqueOrdered<S> {
    #[inline]
    fn prefetch(&self, id: Id) {
        self.ordered.prefetch(id);
    }

    forward_maintenance!(unlink(id: Id), begin(), commit(), rollback() => [ordered]);
    forward_maintenance!(drop_removed(), reserve(additional: usize), shrink_to_fit() => [ordered]);
}

impl<S: Shape> Default for UniqueOrdered<S> {
    fn default() -> Self {
        Self { ordered: Ordered::default() }
    }
}

impl<S: OrdShape> Clone for UniqueOrdered<S> {
    fn clone(&self) -> Self {
        Self { ordered: self.ordered.clone() }
    }
}
