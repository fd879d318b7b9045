//! What a write is about to index.

use crate::store::Store;
use crate::support::Id;

/// The row that a write indexes for a slot.
pub(super) enum Incoming<'write, Row> {
    /// The slot is vacant.
    New(&'write Row),
    /// The slot is vacant. The rows in these other slots have left the indexes, and are about to leave the set.
    Overwriting(&'write Row, &'write [Id]),
    /// The slot still has the old row.
    Replacing(&'write Row),
    /// The row was edited in its slot. The aggregates have been sent `Open`, and `Remove` for the old row.
    Edited,
    /// The row in the slot has not changed. It only returns to the indexes from which it was displaced.
    Unchanged,
}

impl<'write, Row> Incoming<'write, Row> {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn row(&self, store: &'write Store<Row>, slot: Id) -> &'write Row {
        match *self {
            Self::New(row) | Self::Overwriting(row, _) | Self::Replacing(row) => row,
            Self::Edited | Self::Unchanged => store.row(slot),
        }
    }
}
