//! Matching: which ids a result has, whatever their order.

use super::chunk::Mask;
use crate::support::Id;
use core::ops::Range;

/// A set of ids. This is all that a filter must implement.
///
/// If the type is also an [`Order`](super::order::Order), every method is about the *remaining* ids: those that
/// have not been returned, skipped or cut off. Methods that only read take `&mut self`, so that they can build a
/// look-up table on first use.
pub trait Matcher {
    /// How many ids there are. The planner calls this often, so it must not visit them.
    fn estimate(&self) -> Estimate;

    /// Tests the ids of a chunk that `mask` selects, and returns the mask of those that match.
    /// The ids may come from any other matcher over the same rows, or over the same entries under `each`.
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask;

    /// Passes each id to `visit` once, in any order, as the selected ids of chunks. It consumes none.
    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask));

    /// The exact number of ids. It consumes none.
    #[inline]
    fn count(&mut self) -> usize {
        let Estimate { at_most, is_exact } = self.estimate();
        if is_exact {
            return at_most;
        }
        let mut count = 0;
        self.for_each_chunk(&mut |_, mask| count += mask.count_ones() as usize);
        count
    }

    /// Where the ids are in an ordered index, if they are consecutive entries of one.
    #[inline]
    fn index_range(&self) -> Option<IndexRange> {
        None
    }

    #[inline]
    fn at_most(&self) -> usize {
        self.estimate().at_most
    }

    #[inline]
    fn contains(&mut self, id: Id) -> bool {
        self.filter_chunk(&[id], 1) == 1
    }
}

#[derive(Clone, Copy)]
pub struct Estimate {
    /// An upper bound on the number of ids, and so on the cost of listing them.
    pub(crate) at_most: usize,
    /// Whether `at_most` is their number. An exact order also gives the exact reverse from its back.
    pub(crate) is_exact: bool,
}

impl Estimate {
    #[inline]
    pub(crate) fn exactly(count: usize) -> Self {
        Self { at_most: count, is_exact: true }
    }

    #[inline]
    pub(crate) fn at_most(bound: usize) -> Self {
        Self { at_most: bound, is_exact: false }
    }
}

/// Consecutive entries of an ordered index.
#[derive(Clone)]
pub struct IndexRange {
    /// The address of the index, which tells one index from another.
    pub(crate) index: usize,
    pub(crate) ranks: Range<u32>,
}
