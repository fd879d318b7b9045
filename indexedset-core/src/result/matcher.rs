//! Matching: which ids a result has, whatever their order.

use super::chunk::{Mask, all_of};
use super::unordered::Unordered;
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::{BitSet, ones};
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

    /// As `for_each_chunk`, for a caller that wants the ids as bits. A matcher that has bit sets can pass those,
    /// and may pass an id more than once.
    ///
    /// With `entries` the ids are those of an `each` key. Chunks then hold entries, but bit sets hold their rows.
    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        self.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask)));
    }

    /// How many ids and words `for_each_block` would pass, where a bit set has this many `words`.
    fn block_cost(&self, _words: usize) -> usize {
        self.at_most()
    }

    /// The ids as a bit set, if one exists already.
    #[inline]
    fn bits(&self) -> Option<&BitSet> {
        None
    }

    /// The same for the entries of an `each` key, as a bit set of their rows.
    #[inline]
    fn owner_bits(&self) -> Option<&BitSet> {
        None
    }

    /// This matcher, if it is the result of `unordered`, whose rows need not be found again.
    fn as_unordered(&self) -> Option<&Unordered> {
        None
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

pub enum Block<'a> {
    Ids(&'a [Id], Mask),
    Bits(&'a BitSet),
}

impl Block<'_> {
    /// Sets the bits of these ids. `bits` must have room for every slot.
    pub(crate) fn add_to(self, bits: &mut BitSet) {
        match self {
            Self::Ids(ids, mask) if mask == all_of(ids) => bits.insert_all(ids),
            Self::Ids(ids, mask) => ones(mask).for_each(|at| _ = bits.insert(ids[at])),
            Self::Bits(more) => bits.add_all(more),
        }
    }
}

/// The size of the set that a result is of.
#[derive(Clone, Copy, Default)]
pub struct SetSize {
    pub(crate) rows: u32,
    /// Every row's slot is below this.
    pub(crate) slots: u32,
}

impl SetSize {
    /// The length of a bit set over the slots.
    #[inline]
    pub(crate) fn words(self) -> usize {
        self.slots.div_ceil(64) as usize
    }

    #[inline]
    pub(crate) fn is_whole_set(self, estimate: Estimate) -> bool {
        estimate.is_exact && estimate.at_most == self.rows as usize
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
