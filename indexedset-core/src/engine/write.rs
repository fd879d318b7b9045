//! Inserting and removing rows, and the indexing that every write of one row shares.

use super::incoming::Incoming;
use super::keys::Keys;
use super::log::Kind;
use super::recorder::Progress;
use super::{AllKeys, Engine};
use crate::aggregate::cell::Event::{Add, Close, Open, Remove};
use crate::error::Conflict;
use crate::handle::Handle;
use crate::limit::LimitExceeded;
use crate::store::Store;
use crate::store::into_iter::IntoIter;
use crate::support::unwind::Guard;
use crate::support::{Id, NONE, prefetch};
use crate::wiring::key_copy::Changed;
use crate::wiring::visit_mut::{Phase, Plan, Reserve};
use crate::wiring::{Refusal, Write};
use alloc::vec::Vec;
use core::mem;

/// The keys of the fields, and of the methods, that a write may have changed.
pub(super) type ChangedKeys = (Changed, Changed);

pub(super) const ALL_KEYS: ChangedKeys = (Changed::MAX, Changed::MAX);

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// Puts a row into every index and aggregate, and returns `None`. Or it returns why it cannot, and changes no index.
    ///
    /// The caller then stores the row and calls `finish`, or calls `refuse`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn index_row(
        &mut self,
        slot: Id,
        incoming: &Incoming<'_, Row>,
        changed: ChangedKeys,
    ) -> Option<Refusal> {
        // A refusal or a panic drops the guard, which leaves the indexes as they were.
        let guard = Guard { state: self, clean_up: |engine| engine.visit_mut(Phase::Abandon) };
        let engine = &mut *guard.state;
        let (row, is_new) =
            (incoming.row(&engine.store, slot), matches!(incoming, Incoming::New(_) | Incoming::Overwriting(..)));
        let has_changed_keys = changed.0 | changed.1 != 0;
        if has_changed_keys {
            let write = Write { store: &engine.store, row, slot, is_new };
            let mut plan = Plan { write: &write, changed: changed.0, refusal: None };
            engine.keys.fields.visit_mut(&mut plan);
            if Methods::HAS_KEYS && plan.refusal.is_none() {
                plan.changed = changed.1;
                engine.keys.methods.visit_mut(&mut plan);
            }
            if let refusal @ Some(_) = plan.refusal {
                return refusal;
            }
        }
        // The log's clone of the row has cache misses of its own. Here they overlap with those that `plan` has started.
        if let Some(record) = engine.recorder {
            record(&mut engine.store, &mut engine.log, Progress::Accepted(slot, incoming));
        }
        if has_changed_keys {
            engine.visit_mut(Phase::Refine);
        }
        if Self::HAS_AGGREGATES {
            engine.aggregate_incoming(slot, incoming);
        }
        if has_changed_keys {
            engine.visit_mut(Phase::Apply(slot));
            if Fields::HAS_ORDER_BY {
                engine.report_keyless(slot);
            }
        }
        mem::forget(guard);
        None
    }

    #[inline]
    fn aggregate_incoming(&mut self, slot: Id, incoming: &Incoming<'_, Row>) {
        let Self { store, keys, .. } = self;
        match *incoming {
            Incoming::New(row) => Self::update_aggregates(keys, &[Open(store), Add(row), Close]),
            Incoming::Replacing(row) => {
                Self::update_aggregates(keys, &[Open(store), Remove(store.row(slot)), Add(row), Close])
            }
            Incoming::Overwriting(row, conflicts) => {
                Self::update_aggregates(keys, &[Open(store)]);
                for &conflict in conflicts {
                    Self::update_aggregates(keys, &[Remove(store.row(conflict))]);
                }
                Self::update_aggregates(keys, &[Add(row), Close]);
            }
            Incoming::Edited => Self::update_aggregates(keys, &[Add(store.row(slot)), Close]),
            Incoming::Unchanged => {}
        }
    }

    /// Ends a write that has succeeded: logs it, and drops the keys that it removed.
    #[inline]
    pub(super) fn finish(&mut self, kind: Kind, slot: Id) {
        self.record(Progress::Done(kind, slot));
        self.visit_mut(Phase::DropRemoved);
    }

    /// Ends a write that was refused, and returns its error. If the cause is a limit, this panics.
    #[cold]
    #[track_caller]
    pub(super) fn refuse(&mut self, refusal: Refusal, row: Row) -> Conflict<Row> {
        self.visit_mut(Phase::DropRemoved);
        // A key that lies can clash with its own row, whose slot is vacant or yet to be made. That handle finds nothing.
        let owner = refusal.owner();
        let existing = if owner < self.store.slot_count() { self.store.handle(owner) } else { Handle::new(NONE, 0) };
        Conflict::new(refusal.key, existing, row)
    }

    #[inline]
    #[track_caller]
    pub fn insert(&mut self, row: Row) -> Result<Handle<Row>, Conflict<Row>> {
        let Some(slot) = self.store.next_slot() else { LimitExceeded::ROWS.panic() };
        if let Some(refusal) = self.index_row(slot, &Incoming::New(&row), ALL_KEYS) {
            return Err(self.refuse(refusal, row));
        }
        let handle = self.store.fill(slot, row);
        self.finish(Kind::Inserted, slot);
        Ok(handle)
    }

    #[inline]
    pub fn remove(&mut self, slot: Option<Id>) -> Option<Row> {
        let slot = slot?;
        self.record(Progress::Changing(slot));
        if Self::HAS_AGGREGATES {
            Self::update_aggregates(&mut self.keys, &[Open(&self.store), Remove(self.store.row(slot)), Close]);
        }
        let row = self.evict(slot);
        self.visit_mut(Phase::DropRemoved);
        Some(row)
    }

    /// Takes a row out of the store and every index, after `Progress::Changing` was recorded for it. No user code runs.
    #[inline]
    pub(super) fn evict(&mut self, slot: Id) -> Row {
        if self.store.len() >= prefetch::LEAST_LEN {
            self.visit_mut(Phase::Prefetch(slot));
        }
        self.visit_mut(Phase::Unlink(slot));
        self.vacate(slot)
    }

    /// Takes a row that has left every index out of the store.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn vacate(&mut self, slot: Id) -> Row {
        let row = self.store.take(slot);
        match self.recorder {
            Some(record) => record(&mut self.store, &mut self.log, Progress::Done(Kind::Removed, slot)),
            None => self.store.release(slot),
        }
        row
    }

    /// Moves a row to one end of the sequence, and returns whether there is such a row.
    #[cfg_attr(for_speed, inline(always))]
    pub fn move_to_end(&mut self, slot: Option<Id>, to_back: bool) -> bool {
        let Some(slot) = slot else { return false };
        if self.recorder.is_some() {
            self.record_move(slot, to_back);
        }
        self.keys.fields.sequence_mut().expect("the set is `sequenced`").move_to_end(slot, to_back);
        true
    }

    #[cold]
    #[inline(never)]
    fn record_move(&mut self, slot: Id, to_back: bool) {
        self.record(Progress::Moving(slot, to_back));
    }

    pub fn remove_all(&mut self, slots: Vec<Id>) -> Vec<Row> {
        let mut rows = Vec::with_capacity(slots.len());
        for slot in slots {
            // A key that lies can list a row twice.
            if self.store.get(slot).is_some() {
                rows.extend(self.remove(Some(slot)));
            }
        }
        rows
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Row) -> bool) {
        let (is_sparse, end, mut slot) = (self.store.is_sparse(), self.store.slot_count(), 0);
        while slot < end {
            match self.store.get(slot) {
                Some(row) if !keep(row) => drop(self.remove(Some(slot))),
                None if is_sparse => slot = self.store.vacancies.nearest_full(slot, false).unwrap_or(end) - 1,
                _ => {}
            }
            slot += 1;
        }
    }

    /// As `retain`, for a set with an order of its own. `slots` has all rows, in that order.
    pub fn retain_in(&mut self, slots: Vec<Id>, mut keep: impl FnMut(&Row) -> bool) {
        for slot in slots {
            if !keep(self.store.row(slot)) {
                self.remove(Some(slot));
            }
        }
    }

    pub fn clear(&mut self) {
        if self.record(Progress::Rebuilding) && self.needs_recorder() {
            return self.retain(|_| false);
        }
        drop(self.empty_with(Store::clear));
    }

    /// Removes and gives every row. `slots` has them all, in the order that is wanted.
    pub(crate) fn drain(&mut self, slots: Vec<Id>) -> IntoIter<Row> {
        if self.record(Progress::Rebuilding) && self.needs_recorder() {
            return IntoIter::of(self.remove_all(slots));
        }
        self.empty_with(|store| store.drain(slots))
    }

    /// Starts the indexes anew, with room for as many rows as they had. `take_rows` empties the store.
    fn empty_with<Rows>(&mut self, take_rows: impl FnOnce(&mut Store<Row>) -> Rows) -> Rows {
        let len = self.store.len();
        let old_keys = mem::replace(&mut self.keys, AllKeys { fields: Fields::new(), methods: Methods::new() });
        let rows = take_rows(&mut self.store);
        drop(old_keys);
        self.visit_mut(Reserve(len));
        rows
    }
}
