//! The public side of the change log.

use super::Engine;
use alloc::vec::Vec;

/// One change to a set, as `take_changes` gives it. Replaying the changes in order reproduces the rows.
///
/// With the `serde` feature it is `Serialize` and `Deserialize`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Change<Row> {
    /// This row was added.
    Inserted(Row),
    /// A row was edited or replaced, and kept its handle.
    Updated {
        /// The row before.
        old: Row,
        /// The row after.
        new: Row,
    },
    /// This row was removed.
    Removed(Row),
}

impl<Row, Fields, Methods> Engine<Row, Fields, Methods> {
    pub fn track_changes(&mut self, is_on: bool)
    where
        Row: Clone,
    {
        self.confirm_borrowed();
        self.log().is_tracking = is_on;
        self.choose_recorder();
    }

    pub fn take_changes(&mut self) -> Vec<Change<Row>> {
        self.confirm_borrowed();
        self.log.as_mut().map_or(Vec::new(), |log| log.take_tracked())
    }
}
