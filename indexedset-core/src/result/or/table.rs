//! Which part of an `or` gives each row, for an `or` with too many parts to ask each of them.

use crate::support::Id;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// The part of a row that no part may give, because a filter has removed it.
pub(super) const NO_PART: usize = usize::MAX;

/// Maps rows to the positions of their parts.
///
/// One part is left out, and gives those of its rows that are not in the table. That is the part that was first when
/// the table was made, so a large first part need not be listed.
#[derive(Clone, Default)]
pub(super) struct PartTable {
    /// Each position less `added_in_front`, so that adding a part in front changes no entry.
    parts: HashMap<Id, Option<i32>, FixedState>,
    added_in_front: i32,
}

impl PartTable {
    /// The one part that may give this row. It does if it has the row.
    #[inline]
    pub(super) fn part_of(&self, id: Id) -> usize {
        self.parts.get(&id).unwrap_or(&Some(0)).map_or(NO_PART, |part| (part + self.added_in_front) as usize)
    }

    pub(super) fn contains(&self, id: Id) -> bool {
        self.parts.contains_key(&id)
    }

    /// The position of the part that is left out.
    pub(super) fn unlisted_part(&self) -> usize {
        self.added_in_front as usize
    }

    /// Keeps the rows for which `keeps` is true. It gets each with its part.
    pub(super) fn retain(&mut self, mut keeps: impl FnMut(Id, usize) -> bool) {
        self.parts.retain(|&id, part| keeps(id, part.map_or(NO_PART, |part| (part + self.added_in_front) as usize)));
        self.parts.shrink_to(4 * self.parts.len());
    }

    pub(super) fn set(&mut self, id: Id, at: usize) {
        self.parts.insert(id, (at != NO_PART).then(|| at as i32 - self.added_in_front));
    }

    pub(super) fn add_part_in_front(&mut self) {
        self.added_in_front += 1;
    }
}
