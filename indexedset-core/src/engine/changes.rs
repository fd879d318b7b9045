//! The public side of the change log.

use super::Engine;
use alloc::vec::Vec;

/// One change to a set, as `take_changes` gives it. [`apply`](crate::IndexedSet::apply) makes such changes on another set.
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

impl<Row> Change<Row> {
    /// The change that undoes this one. To undo several, [`apply`](crate::IndexedSet::apply) their inverses last to first.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// pets.track_changes(true);
    /// pets.update(&1, |pet| pet.id = 7)?;
    /// pets.remove(&7);
    /// let changes = pets.take_changes();
    /// pets.apply(changes.into_iter().rev().map(Change::inverse))?;
    /// assert_eq!(pets[&1], pet(1, "Rex", 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn inverse(self) -> Self {
        match self {
            Self::Inserted(row) => Self::Removed(row),
            Self::Updated { old, new } => Self::Updated { old: new, new: old },
            Self::Removed(row) => Self::Inserted(row),
        }
    }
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
