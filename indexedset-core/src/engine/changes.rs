//! The change log.

use super::Engine;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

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

pub(super) struct ChangeLog<Row> {
    is_on: bool,
    changes: Vec<Change<Row>>,
    /// For each open transaction: the length of the log and its switch, when that began.
    marks: Vec<(usize, bool)>,
    /// While `modify` runs, the row as it was. The box lets a row hold a set of its own type.
    pub(super) before_edit: Option<Box<Row>>,
}

impl<Row> ChangeLog<Row> {
    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.is_on
    }

    #[cold]
    pub(super) fn push(&mut self, change: Change<Row>) {
        self.changes.push(change);
    }

    pub(super) fn begin(&mut self) {
        self.marks.push((self.changes.len(), self.is_on));
    }

    pub(super) fn commit(&mut self) {
        self.marks.pop();
    }

    /// Gives the changes that were undone, so that the caller can drop them when that is safe.
    pub(super) fn rollback(&mut self) -> Vec<Change<Row>> {
        let (len, was_on) = self.marks.pop().expect("a transaction is open");
        self.is_on = was_on;
        self.changes.split_off(len)
    }
}

impl<Row, Fields, Methods> Engine<Row, Fields, Methods> {
    pub fn track_changes(&mut self, is_on: bool)
    where
        Row: Clone,
    {
        self.log.is_on = is_on;
        self.copy_row = Some(Row::clone);
        self.stop_copying_if_idle();
    }

    pub fn take_changes(&mut self) -> Vec<Change<Row>> {
        let log = &mut self.log;
        // The changes of an open transaction may still be undone, so they stay.
        let settled = log.marks.first().map_or(log.changes.len(), |mark| mark.0);
        log.marks.iter_mut().for_each(|mark| mark.0 -= settled);
        let unsettled = log.changes.split_off(settled);
        mem::replace(&mut log.changes, unsettled)
    }

    /// Lets writes take their shortest path again, once nothing records them.
    pub(super) fn stop_copying_if_idle(&mut self) {
        if !self.log.is_on && !self.store.journal.is_open() {
            self.copy_row = None;
        }
    }

    /// A copy of `row`, if the log is on. This runs user code.
    #[inline]
    pub(super) fn copy_for_log(&self, row: &Row) -> Option<Row> {
        match self.copy_row {
            Some(copy) if self.log.is_on => Some(copy(row)),
            _ => None,
        }
    }
}

impl<Row> Default for ChangeLog<Row> {
    fn default() -> Self {
        Self { is_on: false, changes: Vec::new(), marks: Vec::new(), before_edit: None }
    }
}

impl<Row: Clone> Clone for ChangeLog<Row> {
    fn clone(&self) -> Self {
        Self { is_on: self.is_on, changes: self.changes.clone(), ..Self::default() }
    }
}
