//! The change log.

use super::Engine;
use crate::store::Store;
use crate::support::Id;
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

/// Room for this many lent rows is kept for the next loan.
const LENT_CAPACITY: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Inserted,
    Updated,
    Removed,
}

/// A write *drafts* its rows while user code may still run, and *confirms* them when it cannot fail.
pub(super) struct ChangeLog<Row> {
    /// The rows of the confirmed changes in order, and then the draft. That of a write that failed
    /// stays until the next, since dropping it is user code.
    rows: Vec<Row>,
    /// Rows whose `mutable` field was lent, as they were before. Nothing else has been written since.
    /// It has the type of `rows`, since every type here is compiled for each row type, used or not.
    lent: Vec<Row>,
    outline: Outline,
}

/// All of the log that is the same for every type of row.
#[derive(Clone)]
struct Outline {
    is_on: bool,
    kinds: Vec<Kind>,
    confirmed_rows: usize,
    /// The slots of the lent rows.
    lent_slots: Vec<Id>,
    /// One for each open transaction.
    marks: Vec<Mark>,
}

/// The log as it was at one time.
#[derive(Clone, Copy)]
struct Mark {
    is_on: bool,
    changes: usize,
    rows: usize,
}

impl Outline {
    fn now(&self) -> Mark {
        Mark { is_on: self.is_on, changes: self.kinds.len(), rows: self.confirmed_rows }
    }
}

impl<Row> ChangeLog<Row> {
    pub(super) const EMPTY: Self = Self {
        rows: Vec::new(),
        lent: Vec::new(),
        outline: Outline {
            is_on: false,
            kinds: Vec::new(),
            confirmed_rows: 0,
            lent_slots: Vec::new(),
            marks: Vec::new(),
        },
    };

    pub(super) fn is_on(&self) -> bool {
        self.outline.is_on
    }

    pub(super) fn switch(&mut self, is_on: bool) {
        self.outline.is_on = is_on;
    }

    /// Notes a row that may be edited until the next call on the set. This runs user code.
    pub(super) fn lend(&mut self, slot: Id, row: &Row, copy: fn(&Row) -> Row) {
        if self.is_on() {
            self.lent.push(copy(row));
            self.outline.lent_slots.push(slot);
        }
    }

    /// Makes an update of each row that was lent. This runs user code, and after a panic all are still due.
    pub(super) fn settle(&mut self, store: &Store<Row>, copy: fn(&Row) -> Row) {
        if self.lent.is_empty() {
            return;
        }
        self.rows.truncate(self.outline.confirmed_rows);
        let edited: Vec<Row> = self.outline.lent_slots.iter().map(|&slot| copy(store.row(slot))).collect();
        let updates = edited.len();
        self.rows.extend(self.lent.drain(..).zip(edited).flat_map(|(old, new)| [old, new]));
        (0..updates).for_each(|_| self.confirm(Kind::Updated));
        self.outline.lent_slots.clear();
        self.outline.lent_slots.shrink_to(LENT_CAPACITY);
        self.lent.shrink_to(LENT_CAPACITY);
    }

    /// Starts a draft with copies of these rows. This runs user code.
    pub(super) fn draft<'row>(&mut self, rows: impl IntoIterator<Item = &'row Row>)
    where
        Row: Clone + 'row,
    {
        if self.is_on() {
            self.rows.truncate(self.outline.confirmed_rows);
            self.rows.extend(rows.into_iter().cloned());
        }
    }

    /// This runs user code.
    pub(super) fn add_to_draft(&mut self, row: &Row)
    where
        Row: Clone,
    {
        if self.is_on() {
            self.rows.push(row.clone());
        }
    }

    /// Makes a change of the draft's first row, or for an update of its first two.
    pub(super) fn confirm(&mut self, kind: Kind) {
        if self.is_on() {
            self.outline.kinds.push(kind);
            self.outline.confirmed_rows += if matches!(kind, Kind::Updated) { 2 } else { 1 };
        }
    }

    pub(super) fn begin(&mut self) {
        self.outline.marks.push(self.outline.now());
    }

    pub(super) fn commit(&mut self) {
        self.outline.marks.pop();
    }

    /// Gives the rows of the undone changes, so that the caller can drop them when that is safe.
    pub(super) fn rollback(&mut self) -> Vec<Row> {
        let outline = &mut self.outline;
        let mark = outline.marks.pop().expect("a transaction is open");
        (outline.is_on, outline.confirmed_rows) = (mark.is_on, mark.rows);
        outline.kinds.truncate(mark.changes);
        // The log was settled when the transaction began, so whatever is lent was lent inside it.
        outline.lent_slots.clear();
        self.rows.drain(mark.rows..).chain(self.lent.drain(..)).collect()
    }

    pub(super) fn take(&mut self) -> Vec<Change<Row>> {
        let outline = &mut self.outline;
        // The changes of an open transaction may still be undone, so they stay.
        let settled = outline.marks.first().copied().unwrap_or(outline.now());
        for mark in &mut outline.marks {
            (mark.changes, mark.rows) = (mark.changes - settled.changes, mark.rows - settled.rows);
        }
        outline.confirmed_rows -= settled.rows;
        let mut rows = take_front(&mut self.rows, settled.rows).into_iter();
        let mut next = || rows.next().expect("a confirmed change has its rows");
        let change = |kind: Kind| match kind {
            Kind::Inserted => Change::Inserted(next()),
            Kind::Updated => Change::Updated { old: next(), new: next() },
            Kind::Removed => Change::Removed(next()),
        };
        take_front(&mut outline.kinds, settled.changes).into_iter().map(change).collect()
    }
}

/// Takes the first `count` items, and with them the spare capacity.
fn take_front<T>(items: &mut Vec<T>, count: usize) -> Vec<T> {
    let rest = items.split_off(count);
    mem::replace(items, rest)
}

impl<Row, Fields, Methods> Engine<Row, Fields, Methods> {
    pub fn track_changes(&mut self, is_on: bool)
    where
        Row: Clone,
    {
        self.history.settle(&self.store);
        self.history.logs().kept.switch(is_on);
        self.choose_recorder();
    }

    pub fn take_changes(&mut self) -> Vec<Change<Row>> {
        self.history.settle(&self.store);
        self.history.0.as_mut().map_or(Vec::new(), |logs| logs.kept.take())
    }
}

/// A copy is outside every transaction.
impl<Row: Clone> Clone for ChangeLog<Row> {
    fn clone(&self) -> Self {
        let outline = Outline { marks: Vec::new(), ..self.outline.clone() };
        Self { rows: self.rows[..outline.confirmed_rows].to_vec(), lent: self.lent.clone(), outline }
    }
}
