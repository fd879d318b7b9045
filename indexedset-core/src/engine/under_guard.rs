//! Logs the changes that are made under one write guard of a shared set.
//!
//! The guard calls `open_guard`, and when it is dropped, `is_under` and one of the `take_` methods for each of
//! its consumers, and then `close_guard`. Meanwhile user code may move the set away, and put another in its place.

use super::Engine;
use super::changes::Change;
use super::log::Consumer;
use super::replay::Redo;
use crate::support::unwind::ignore_panic;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The most writes that are logged for the copies of a set with `len` rows. Such a log is about as large as the rows.
#[inline]
pub(crate) fn most_redos(len: usize) -> usize {
    len.max(1024)
}

/// Numbers the write guards of one shared set. It has the number of the guard that is open, or of the next one.
#[derive(Default)]
pub(crate) struct GuardCounter(Arc<AtomicUsize>);

impl GuardCounter {
    /// Only the holder of the write lock calls this.
    #[inline]
    pub(crate) fn end_guard(&self) {
        self.0.store(self.0.load(Relaxed).wrapping_add(1), Relaxed);
    }
}

/// The guard that a set was last under. A set that was moved away sees from the counter when that guard has ended.
#[derive(Default)]
pub(super) struct GuardLink {
    counter: Option<Arc<AtomicUsize>>,
    number: usize,
    has_subscribers: bool,
    /// It is switched off once the entries for snapshots no longer tell all that has happened under the guard.
    pub(super) has_snapshots: bool,
}

impl GuardLink {
    #[inline]
    fn is_open(&self) -> bool {
        self.counter.as_ref().is_some_and(|counter| counter.load(Relaxed) == self.number)
    }

    #[inline]
    fn is_of(&self, guards: &GuardCounter) -> bool {
        self.counter.as_ref().is_some_and(|counter| Arc::ptr_eq(counter, &guards.0))
    }

    #[inline]
    pub(super) fn wants(&self, consumer: Consumer) -> bool {
        (if consumer == Consumer::Snapshots { self.has_snapshots } else { self.has_subscribers }) && self.is_open()
    }
}

impl<Row: Clone, Fields, Methods> Engine<Row, Fields, Methods> {
    pub(crate) fn open_guard(&mut self, guards: &GuardCounter, has_subscribers: bool, has_snapshots: bool) {
        self.log().drop_guard_entries();
        let link = &mut self.log().guard;
        if !link.is_of(guards) {
            link.counter = Some(Arc::clone(&guards.0));
        }
        (link.number, link.has_subscribers, link.has_snapshots) =
            (guards.0.load(Relaxed), has_subscribers, has_snapshots);
        self.choose_recorder();
    }

    /// Whether this is the set that the open guard began with. If so, it completes the entries of borrowed rows.
    pub(crate) fn is_under(&mut self, guards: &GuardCounter) -> bool {
        let link = &self.log().guard;
        if !link.is_of(guards) || !link.is_open() {
            return false;
        }
        // If cloning a row panics, the log lacks an edit, and no copy can catch up from it.
        let has_snapshots = core::mem::take(&mut self.log().guard.has_snapshots);
        ignore_panic(|| {
            self.confirm_borrowed();
            self.log().guard.has_snapshots = has_snapshots;
        });
        true
    }

    pub(crate) fn take_guard_changes(&mut self, changes: &mut Vec<Change<Row>>) {
        self.log().take_for_guard(Consumer::Subscribers, |entry| changes.push(entry.into_change()));
    }

    /// Adds the writes that a copy must make to catch up. Returns `false` if the log does not have them all.
    pub(crate) fn take_guard_redos(&mut self, redos: &mut Vec<Redo<Row>>) -> bool {
        let Some(log) = self.log.as_mut().filter(|log| log.guard.has_snapshots) else { return false };
        log.take_for_guard(Consumer::Snapshots, |entry| redos.push(entry.into_redo()));
        true
    }

    /// Stops logging for the guard, and drops the entries that it did not take. This runs user code.
    pub(crate) fn close_guard(&mut self) {
        let link = &mut self.log().guard;
        (link.has_subscribers, link.has_snapshots) = (false, false);
        self.choose_recorder();
        self.log().drop_guard_entries();
    }

    /// Makes a clone of a set into a copy for snapshots, which must not log the writes that it replays.
    pub(crate) fn stop_logging(&mut self) {
        (self.recorder, self.log) = (None, None);
    }
}
