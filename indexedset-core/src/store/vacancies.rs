//! Which slots have no row, as a bit for each.
//!
//! A walk over all rows reads only this, so it skips 64 slots at a time and is the same for every type of row.
//! Slots past the last word are not vacant, so a set that never lost a row keeps nothing here.

use crate::support::Id;
use crate::support::bit_set::{BitSet, in_range};
use core::ops::Range;

#[derive(Clone)]
pub(crate) struct Vacancies(pub(super) BitSet);

impl Vacancies {
    pub(super) const NONE: Self = Self(BitSet::EMPTY);

    #[inline]
    pub(crate) fn is_full(&self, slot: Id) -> bool {
        !self.0.contains(slot)
    }

    /// The slots in a range that have a row, as a bit set.
    pub(crate) fn full_bits(&self, slots: Range<Id>) -> BitSet {
        let mut full = BitSet::of_range(slots);
        full.retain(&self.0, false);
        full
    }

    /// The slots in a range that have a row, as `bit_set::in_range` gives them.
    #[inline]
    pub(crate) fn full_in(&self, slots: Range<Id>) -> impl DoubleEndedIterator<Item = (Id, u64)> {
        in_range(slots, |at| !self.0.word(at))
    }
}
