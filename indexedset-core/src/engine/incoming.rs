//! What a write is about to index.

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
}
