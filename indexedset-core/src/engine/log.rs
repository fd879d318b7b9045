//! The change log: one list of entries, for `take_changes`, and for the subscribers and the snapshots of a shared set.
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
    /// The copies from which snapshots are made. They need moves too, and no old rows.
    #[cfg(feature = "std")]
    Snapshots,
}

impl Consumer {
    const ALL: &[Self] = &[
        Self::TakeChanges,
        #[cfg(feature = "std")]
        Self::Subscribers,
        #[cfg(feature = "std")]
        Self::Snapshots,
    ];

    #[inline]
    fn wants_old_rows(self) -> bool {
        #[cfg(feature = "std")]
        return self != Self::Snapshots;
        #[cfg(not(feature = "std"))]
        true
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Inserted,
    Updated,
    Removed,
    #[cfg(feature = "std")]
    Moved {
        to_back: bool,
    },
}

#[derive(Clone)]
pub(super) struct Entry<Row> {
    consumer: Consumer,
    kind: Kind,
    slot: Id,
    /// That of the row's handle. It is set when the entry is confirmed.
    generation: u32,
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

    #[cfg(feature = "std")]
    pub(super) fn into_redo(self) -> super::replay::Redo<Row> {
        use super::replay::Redo;
        match (self.kind, self.new) {
            (Kind::Inserted, Some(new)) => Redo::Insert(crate::Handle::new(self.slot, self.generation), new),
            (Kind::Updated, Some(new)) => Redo::Update(self.slot, new),
            (Kind::Removed, _) => Redo::Remove(self.slot),
            (Kind::Moved { to_back }, _) => Redo::Move { slot: self.slot, to_back },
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

    fn is_on(&self, consumer: Consumer) -> bool {
        #[cfg(feature = "std")]
        if consumer != Consumer::TakeChanges {
            return self.guard.wants(consumer);
        }
        consumer == Consumer::TakeChanges && self.is_tracking
    }

    pub(super) fn has_consumers(&self) -> bool {
        Consumer::ALL.iter().any(|&consumer| self.is_on(consumer))
    }

    /// Prepares for the drafts of a new write. This runs user code.
    pub(super) fn start_write(&mut self, store: &Store<Row>) {
        self.confirm_borrowed(store);
        self.entries.truncate(self.confirmed);
        // This bounds the log under a guard that is held for long. It has room for the entries of the other consumers.
        #[cfg(feature = "std")]
        if self.confirmed - self.guard_start > Consumer::ALL.len() * super::under_guard::most_redos(store.len()) {
            self.guard.has_snapshots = false;
        }
    }

    /// Logs a move within the sequence, which only the copies for snapshots need.
    #[cfg(feature = "std")]
    pub(super) fn log_move(&mut self, slot: Id, to_back: bool) {
        if self.is_on(Consumer::Snapshots) {
            let (consumer, kind) = (Consumer::Snapshots, Kind::Moved { to_back });
            self.entries.push(Entry { consumer, kind, slot, generation: 0, old: None, new: None });
            self.confirmed = self.entries.len();
        }
    }

    /// Adds a draft for each consumer. This runs user code.
    pub(super) fn draft(&mut self, kind: Kind, slot: Id, old: Option<&Row>, new: Option<&Row>) {
        for &consumer in Consumer::ALL {
            if self.is_on(consumer) {
                let (old, new) =
                    (old.filter(|_| consumer.wants_old_rows()).map(self.clone_row), new.map(self.clone_row));
                self.entries.push(Entry { consumer, kind, slot, generation: 0, old, new });
            }
        }
    }

    /// Turns the drafts of rows that were edited in place into updates. This runs user code, and may be repeated after a panic.
    pub(super) fn draft_edited_rows(&mut self, store: &Store<Row>) {
        for entry in &mut self.entries[self.confirmed..] {
            entry.new = Some((self.clone_row)(store.row(entry.slot)));
        }
    }

    /// Confirms all drafts. The draft of a row that is edited in place is a removal, unless `kind` says that the row stays.
    pub(super) fn confirm(&mut self, kind: Kind, store: &Store<Row>) {
        for entry in &mut self.entries[self.confirmed..] {
            entry.generation = store.handle(entry.slot).generation;
            if kind == Kind::Updated {
                entry.kind = kind;
            }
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
            self.confirm(Kind::Updated, store);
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
    pub(super) fn take_for_guard(&mut self, consumer: Consumer, mut sink: impl FnMut(Entry<Row>)) {
        // The usual guard has made one write, for one consumer.
        if self.guard_start + 1 == self.confirmed
            && self.confirmed == self.entries.len()
            && self.marks.is_empty()
            && let Some(entry) = self.entries.pop_if(|entry| entry.consumer == consumer)
        {
            self.confirmed -= 1;
            return sink(entry);
        }
        self.take(consumer, self.guard_start..self.confirmed, sink);
    }

    /// Drops the entries that the last guard did not take, and so prepares for the next. This runs user code.
    #[cfg(feature = "std")]
    #[inline]
    pub(super) fn drop_guard_entries(&mut self) {
        if self.guard_start < self.entries.len() {
            let mut dropped = Vec::new();
            for consumer in [Consumer::Subscribers, Consumer::Snapshots] {
                self.take(consumer, self.guard_start..self.entries.len(), |entry| dropped.push(entry));
            }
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
