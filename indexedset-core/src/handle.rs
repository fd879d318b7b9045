//! What points at one row of a set without borrowing it.

use crate::support::Id;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

/// Points at one row of a set, in 8 bytes, without borrowing the set.
///
/// It survives every edit of its row, and `clone` and `shrink_to_fit` of the set. Once its row is
/// removed it never finds a row again. On an unrelated set it finds some row or none.
pub struct Handle<Row> {
    pub(crate) slot: Id,
    pub(crate) generation: u32,
    row: PhantomData<fn() -> Row>,
}

impl<Row> Handle<Row> {
    #[inline]
    pub(crate) fn new(slot: Id, generation: u32) -> Self {
        Self { slot, generation, row: PhantomData }
    }

    #[inline]
    fn bits(&self) -> u64 {
        (u64::from(self.slot) << 32) | u64::from(self.generation)
    }
}

impl<Row> Clone for Handle<Row> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<Row> Copy for Handle<Row> {}

impl<Row> PartialEq for Handle<Row> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl<Row> Eq for Handle<Row> {}

impl<Row> PartialOrd for Handle<Row> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Row> Ord for Handle<Row> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.bits().cmp(&other.bits())
    }
}

impl<Row> Hash for Handle<Row> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits().hash(state);
    }
}

impl<Row> fmt::Debug for Handle<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Handle({}v{})", self.slot, self.generation)
    }
}
