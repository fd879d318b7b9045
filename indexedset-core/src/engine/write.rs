//! Inserting and removing rows, and the staging that every indexed write shares.

use super::Engine;
use super::changes::Change;
use super::keys::Keys;
use crate::aggregate::tally::Event::{Add, Close, Open, Remove};
use crate::error::Conflict;
use crate::handle::Handle;
use crate::index::Cause;
use crate::limit::Breach;
use crate::store::Step;
use crate::support::{Id, NONE, preload};
use crate::wiring::chore::{Abandon, Apply, Preload, Refine, Unlink};
use crate::wiring::snapshot::Changed;
use crate::wiring::{Refusal, Write};
use alloc::vec::Vec;
use core::mem;

/// The keys of the fields, and of the methods, that a write may have changed.
pub(super) type ChangedKeys = [Changed; 2];

pub(super) const ALL_KEYS: ChangedKeys = [Changed::MAX; 2];

/// Guards a write while its user code runs. Unless it is applied, it leaves the indexes as they were.
pub(super) struct Staging<'engine, Row, Fields: Keys<Row>, Methods: Keys<Row>> {
    pub(super) engine: &'engine mut Engine<Row, Fields, Methods>,
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Staging<'_, Row, Fields, Methods> {
    /// Plans the keys of `row`, or of the row that is in the slot.
    #[inline]
    pub(super) fn plan(
        &mut self,
        slot: Id,
        row: Option<&Row>,
        is_new: bool,
        changed: ChangedKeys,
    ) -> Result<(), Refusal> {
        let Engine { store, keys, .. } = &mut *self.engine;
        let row = match row {
            Some(row) => row,
            None => store.row(slot),
        };
        let write = Write { store, row, slot, is_new };
        keys.fields.plan(&write, changed[0])?;
        keys.methods.plan(&write, changed[1])?;
        self.engine.upkeep(Refine);
        Ok(())
    }

    #[inline]
    pub(super) fn apply(self, slot: Id) {
        self.engine.upkeep(Apply(slot));
        mem::forget(self);
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Drop for Staging<'_, Row, Fields, Methods> {
    #[cold]
    fn drop(&mut self) {
        self.engine.upkeep(Abandon);
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// The error for a refused row. Past a limit there is no such error, and this panics.
    #[cold]
    #[track_caller]
    pub(super) fn refuse(&mut self, Refusal { key, cause }: Refusal, row: Row) -> Conflict<Row> {
        self.sweep();
        match cause {
            // A key that lies can clash with its own row, which is not in the set. This handle finds nothing.
            Cause::Taken(owner) if self.store.get(owner).is_none() => Conflict::new(key, Handle::new(NONE, 0), row),
            Cause::Taken(owner) => Conflict::new(key, self.store.handle(owner), row),
            Cause::Limit(limit) => Breach { key: Some(key), limit }.panic(),
        }
    }

    #[inline]
    #[track_caller]
    pub fn insert(&mut self, row: Row) -> Result<Handle<Row>, Conflict<Row>> {
        let Some(slot) = self.store.next_slot() else { Breach::ROWS.panic() };
        let mut staging = Staging { engine: self };
        if let Err(refusal) = staging.plan(slot, Some(&row), true, ALL_KEYS) {
            drop(staging);
            return Err(self.refuse(refusal, row));
        }
        let logged = staging.engine.copy_for_log(&row);
        Self::tally(&mut staging.engine.keys, &[Open(&staging.engine.store), Add(&row), Close]);
        staging.apply(slot);
        let handle = self.store.fill(row);
        self.store.journal.record(Step::Inserted(slot));
        if let Some(row) = logged {
            self.log.push(Change::Inserted(row));
        }
        self.sweep();
        Ok(handle)
    }

    #[inline]
    pub fn remove(&mut self, slot: Option<Id>) -> Option<Row> {
        let slot = slot?;
        self.save_for_rollback(slot);
        let logged = self.copy_for_log(self.store.row(slot));
        Self::tally(&mut self.keys, &[Open(&self.store), Remove(self.store.row(slot)), Close]);
        let row = self.evict(slot, logged);
        self.sweep();
        Some(row)
    }

    /// Takes a row out of the store and every index, and logs `logged` as removed. No user code runs.
    #[inline]
    pub(super) fn evict(&mut self, slot: Id, logged: Option<Row>) -> Row {
        if self.store.len() >= preload::LEAST_LEN {
            self.upkeep(Preload(slot));
        }
        self.upkeep(Unlink(slot));
        if let Some(row) = logged {
            self.log.push(Change::Removed(row));
        }
        self.store.vacate(slot)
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
        for slot in 0..self.store.slot_count() {
            if self.store.get(slot).is_some_and(|row| !keep(row)) {
                self.remove(Some(slot));
            }
        }
    }

    pub fn clear(&mut self) {
        if self.store.journal.is_open() || self.log.is_on() {
            return self.retain(|_| false);
        }
        let old_keys = mem::replace(&mut self.keys, Self::new_keys());
        let old_rows = self.store.clear();
        drop((old_rows, old_keys));
    }
}
