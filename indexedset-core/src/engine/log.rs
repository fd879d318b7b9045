//! The change log: one list of entries, for `take_changes` and for the subscribers of a shared set.
//!
//! Each consumer takes its rows by value, so a change has one entry for each consumer that is on.
//! A write adds its entries as *drafts* while user code may still run, and *confirms* them once it cannot fail.
//!
//! Invariants:
//! 1. The entries before `confirmed` are changes that were made, in order. The others are drafts.
//! 2. The drafts of a write that failed stay until the next write, because dropping a row is user code.
//! 3. If `has_borrowed_rows` is set, the drafts are rows whose `mutable` field was borrowed, and nothing was written since.

use super::changes::Change;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Room for this many entries is kept when a consumer takes its own.
const KEPT_CAPACITY: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Consumer {
    TakeChanges,
    #[cfg(feature = "std")]
    Subscribers,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Inserted,
    Updated,
    Removed,
}

#[derive(Clone)]
pub(super) struct Entry<Row> {
    consumer: Consumer,
    kind: Kind,
    slot: Id,
    old: Option<Row>,
    new: Option<Row>,
}

impl<Row> Entry<Row> {
    pub(super) fn into_change(self) -> Change<Row> {
        match (self.kind, self.old, self.new) {
            (Kind::Inserted, _, Some(new)) => Change::Inserted(new),
            (Kind::Updated, Some(old), Some(new)) => Change::Updated { old, new },
            (Kind::Removed, Some(old), _) => Change::Removed(old),
            _ => unreachable!("a confirmed entry has its rows"),
        }
    }
}

pub(super) struct ChangeLog<Row> {
    entries: Vec<Entry<Row>>,
    confirmed: usize,
    has_borrowed_rows: bool,
    /// Whether `track_changes` is on.
    pub(super) is_tracking: bool,
    /// For each open transaction, `confirmed` and `is_tracking` as they were when it began.
    marks: Vec<(usize, bool)>,
    /// The write guard that the set is under, if that needs the log.
    #[cfg(feature = "std")]
    pub(super) guard: super::under_guard::GuardLink,
    /// No entry before this is for that guard.
    guard_start: usize,
    /// The rows' `clone`, for the callers that cannot require that bound.
    pub(super) clone_row: fn(&Row) -> Row,
}

impl<Row> ChangeLog<Row> {
    pub(super) fn new(clone_row: fn(&Row) -> Row) -> Self {
        Self {
            entries: Vec::new(),
            confirmed: 0,
            has_borrowed_rows: false,
            is_tracking: false,
            marks: Vec::new(),
            #[cfg(feature = "std")]
            guard: Default::default(),
            guard_start: 0,
            clone_row,
        }
    }

    /// The consumers that are on.
    pub(super) fn consumers(&self) -> impl Iterator<Item = Consumer> + use<Row> {
        let tracking = self.is_tracking.then_some(Consumer::TakeChanges).into_iter();
        #[cfg(feature = "std")]
        let tracking = tracking.chain(self.guard.consumers());
        tracking
    }

    /// Prepares for the drafts of a new write. This runs user code.
    pub(super) fn start_write(&mut self, store: &Store<Row>) {
        self.confirm_borrowed(store);
        self.entries.truncate(self.confirmed);
    }

    /// Adds a draft for each consumer. This runs user code.
    pub(super) fn draft(&mut self, kind: Kind, slot: Id, old: Option<&Row>, new: Option<&Row>) {
        for consumer in self.consumers() {
            let (old, new) = (old.map(self.clone_row), new.map(self.clone_row));
            self.entries.push(Entry { consumer, kind, slot, old, new });
        }
    }

    /// Turns the drafts of rows that were edited in place into updates. This runs user code, and may be repeated after a panic.
    pub(super) fn draft_edited_rows(&mut self, store: &Store<Row>) {
        for entry in &mut self.entries[self.confirmed..] {
            entry.new = Some((self.clone_row)(store.row(entry.slot)));
        }
    }

    /// Confirms all drafts. The draft of a row that is edited in place is a removal, unless `kind` says that the row stays.
    pub(super) fn confirm(&mut self, kind: Kind) {
        if kind == Kind::Updated {
            self.entries[self.confirmed..].iter_mut().for_each(|entry| entry.kind = kind);
        }
        (self.confirmed, self.has_borrowed_rows) = (self.entries.len(), false);
    }

    /// Drafts a row that may be edited until the next call on the set. This runs user code.
    pub(super) fn draft_borrowed(&mut self, slot: Id, row: &Row) {
        self.has_borrowed_rows = true;
        self.draft(Kind::Updated, slot, Some(row), None);
    }

    /// Logs the edits of borrowed rows. It must come before any other change to a row or to the log. This runs user code.
    pub(super) fn confirm_borrowed(&mut self, store: &Store<Row>) {
        if self.has_borrowed_rows {
            self.draft_edited_rows(store);
            self.confirm(Kind::Updated);
        }
    }

    pub(super) fn begin(&mut self) {
        self.marks.push((self.confirmed, self.is_tracking));
    }

    pub(super) fn commit(&mut self) {
        self.marks.pop();
    }

    /// Returns the undone entries, so that the caller can drop them when the set is consistent.
    pub(super) fn rollback(&mut self) -> Vec<Entry<Row>> {
        (self.confirmed, self.is_tracking) = self.marks.pop().expect("a transaction is open");
        (self.guard_start, self.has_borrowed_rows) = (self.guard_start.min(self.confirmed), false);
        self.entries.split_off(self.confirmed)
    }

    /// Takes the changes for `take_changes`. Those of an open transaction may still be undone, so they stay.
    pub(super) fn take_tracked(&mut self) -> Vec<Change<Row>> {
        let end = self.marks.first().map_or(self.confirmed, |mark| mark.0);
        let mut changes = Vec::with_capacity(end);
        self.take(Consumer::TakeChanges, 0..end, |entry| changes.push(entry.into_change()));
        changes
    }

    /// Takes the confirmed entries of one of a guard's consumers.
    #[cfg(feature = "std")]
    pub(super) fn take_for_guard(&mut self, consumer: Consumer, sink: impl FnMut(Entry<Row>)) {
        self.take(consumer, self.guard_start..self.confirmed, sink);
    }

    /// Prepares for a new guard, and drops the entries that an earlier one did not take. This runs user code.
    #[cfg(feature = "std")]
    pub(super) fn start_guard(&mut self) {
        if self.guard_start < self.entries.len() {
            self.take(Consumer::Subscribers, self.guard_start..self.entries.len(), drop);
        }
        self.guard_start = self.confirmed;
    }

    fn take(&mut self, consumer: Consumer, range: Range<usize>, sink: impl FnMut(Entry<Row>)) {
        let marks = self.marks.iter_mut().map(|mark| &mut mark.0);
        for position in marks.chain([&mut self.confirmed, &mut self.guard_start]) {
            let before = &self.entries[range.start..range.end.min(*position).max(range.start)];
            *position -= before.iter().filter(|entry| entry.consumer == consumer).count();
        }
        self.entries.extract_if(range, |entry| entry.consumer == consumer).for_each(sink);
        if self.entries.len() < self.entries.capacity() / 4 {
            self.entries.shrink_to(KEPT_CAPACITY);
        }
    }
}

/// A copy is outside every transaction, and under no guard.
impl<Row: Clone> Clone for ChangeLog<Row> {
    fn clone(&self) -> Self {
        let (confirmed, drafts) = self.entries.split_at(self.confirmed);
        let is_tracked = |entry: &&Entry<Row>| entry.consumer == Consumer::TakeChanges;
        let mut entries = Vec::from_iter(confirmed.iter().filter(is_tracked).cloned());
        let (confirmed, has_borrowed_rows) = (entries.len(), self.has_borrowed_rows);
        entries.extend(drafts.iter().filter(|entry| has_borrowed_rows && is_tracked(entry)).cloned());
        Self { entries, confirmed, has_borrowed_rows, is_tracking: self.is_tracking, ..Self::new(self.clone_row) }
    }
}
