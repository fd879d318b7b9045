//! Changing a row that is in the set: `update`, `upsert` and `modify`.

use super::Engine;
use super::changes::Change;
use super::keys::Keys;
use super::write::{ALL_KEYS, ChangedKeys, Staging};
use crate::aggregate::tally::Event::{Add, Close, Open, Remove};
use crate::error::{Conflict, UpdateError};
use crate::store::Step;
use crate::support::Id;
use alloc::boxed::Box;
use core::mem;

/// Runs user code from a `Drop` while a panic unwinds, where a second panic would abort the process.
///
/// Without `std` that cannot be prevented.
pub(super) fn while_unwinding(work: &mut dyn FnMut()) {
    #[cfg(feature = "std")]
    drop(std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)));
    #[cfg(not(feature = "std"))]
    work();
}

/// Guards a row that is edited in place, whose entries in the indexes may be out of date.
struct InPlace<'engine, Row, Fields: Keys<Row>, Methods: Keys<Row>> {
    engine: &'engine mut Engine<Row, Fields, Methods>,
    slot: Id,
    on_panic: Recovery,
}

enum Recovery {
    /// The edit has not begun.
    Nothing,
    /// The user's closure is running.
    Reindex,
    /// The row is being indexed.
    Evict,
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Drop for InPlace<'_, Row, Fields, Methods> {
    #[cold]
    fn drop(&mut self) {
        let Self { engine, slot, on_panic } = self;
        while_unwinding(&mut || match on_panic {
            Recovery::Nothing => {}
            Recovery::Reindex => drop(engine.reindex(*slot, ALL_KEYS)),
            Recovery::Evict => drop(engine.evict_edited(*slot)),
        });
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    #[inline]
    fn snapshot(row: &Row) -> (Fields::Snapshot, Methods::Snapshot) {
        (Fields::snapshot(row), Methods::snapshot(row))
    }

    #[inline]
    fn changed_since(before: &(Fields::Snapshot, Methods::Snapshot), row: &Row) -> ChangedKeys {
        let after = Self::snapshot(row);
        [Fields::changed(&before.0, &after.0), Methods::changed(&before.1, &after.1)]
    }

    #[inline]
    #[track_caller]
    pub fn update<T>(&mut self, slot: Option<Id>, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>>
    where
        Row: Clone,
    {
        let slot = slot.ok_or(UpdateError::NotFound)?;
        let before = Self::snapshot(self.store.row(slot));
        let mut row = self.store.row(slot).clone();
        let result = edit(&mut row);
        let changed = Self::changed_since(&before, &row);
        let old = self.replace(slot, row, changed)?;
        self.store.journal.record_with(Step::Saved(slot), old);
        self.sweep();
        self.store.journal.sweep();
        Ok(result)
    }

    #[inline]
    #[track_caller]
    pub fn upsert(&mut self, row: Row) -> Result<Option<Row>, Conflict<Row>> {
        let owner = self.keys.fields.primary_owner(&self.store, &row);
        let Some(slot) = owner.or_else(|| self.keys.methods.primary_owner(&self.store, &row)) else {
            return self.insert(row).map(|_| None);
        };
        self.save_for_rollback(slot);
        let changed = Self::changed_since(&Self::snapshot(self.store.row(slot)), &row);
        let old = self.replace(slot, row, changed)?;
        self.sweep();
        Ok(Some(old))
    }

    /// Puts `row` in place of the one in `slot`, and gives that one. The caller sweeps.
    #[inline]
    #[track_caller]
    fn replace(&mut self, slot: Id, row: Row, changed: ChangedKeys) -> Result<Row, Conflict<Row>> {
        let mut staging = Staging { engine: self };
        if let Err(refusal) = staging.plan(slot, Some(&row), false, changed) {
            drop(staging);
            return Err(self.refuse(refusal, row));
        }
        let engine = &mut *staging.engine;
        let logged = (engine.copy_for_log(engine.store.row(slot)), engine.copy_for_log(&row));
        Self::tally(&mut engine.keys, &[Open(&engine.store), Remove(engine.store.row(slot)), Add(&row), Close]);
        staging.apply(slot);
        if let (Some(old), Some(new)) = logged {
            self.log.push(Change::Updated { old, new });
        }
        Ok(mem::replace(self.store.row_mut(slot), row))
    }

    #[inline]
    #[track_caller]
    pub fn modify<T>(&mut self, slot: Option<Id>, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        let slot = slot.ok_or(UpdateError::NotFound)?;
        if self.copy_row.is_some() { self.edit_recorded(slot, edit) } else { self.edit_in_place(slot, edit, false) }
    }

    /// First keeps the row as it is, for a rollback and for the change log.
    #[cold]
    #[track_caller]
    fn edit_recorded<T>(&mut self, slot: Id, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        self.save_for_rollback(slot);
        if let Some(row) = self.copy_for_log(self.store.row(slot)) {
            self.log.before_edit = Some(Box::new(row));
        }
        self.edit_in_place(slot, edit, self.log.is_on())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn edit_in_place<T>(
        &mut self,
        slot: Id,
        edit: impl FnOnce(&mut Row) -> T,
        is_logged: bool,
    ) -> Result<T, UpdateError<Row>> {
        Self::tally(&mut self.keys, &[Open(&self.store), Remove(self.store.row(slot))]);

        // With only `edit` between the two snapshots, the compiler can see which keys it leaves alone.
        let mut guard = InPlace { engine: self, slot, on_panic: Recovery::Nothing };
        let row = guard.engine.store.row_mut(slot);
        let before = Self::snapshot(row);
        guard.on_panic = Recovery::Reindex;
        let result = edit(row);
        guard.on_panic = Recovery::Evict;
        let changed = Self::changed_since(&before, row);
        mem::forget(guard);

        if changed[0] | changed[1] != 0 || is_logged || Self::HAS_AGGREGATES {
            self.reindex(slot, changed)?;
        }
        Ok(result)
    }

    /// Brings the indexes up to date with a row that was edited in place. If that fails, the row leaves.
    #[track_caller]
    fn reindex(&mut self, slot: Id, changed: ChangedKeys) -> Result<(), Conflict<Row>> {
        let guard = InPlace { engine: self, slot, on_panic: Recovery::Evict };
        let mut staging = Staging { engine: guard.engine };
        if let Err(refusal) = staging.plan(slot, None, false, changed) {
            drop(staging);
            mem::forget(guard);
            let row = self.evict_edited(slot);
            Self::tally(&mut self.keys, &[Close]);
            return Err(self.refuse(refusal, row));
        }
        let engine = &mut *staging.engine;
        let logged = engine.copy_for_log(engine.store.row(slot));
        Self::tally(&mut engine.keys, &[Add(engine.store.row(slot)), Close]);
        staging.apply(slot);
        mem::forget(guard);
        if let Some(new) = logged
            && let Some(old) = self.log.before_edit.take()
        {
            self.log.push(Change::Updated { old: *old, new });
        }
        self.sweep();
        Ok(())
    }

    #[cold]
    fn evict_edited(&mut self, slot: Id) -> Row {
        let logged = match self.log.before_edit.take() {
            Some(row) if self.log.is_on() => Some(*row),
            _ => None,
        };
        self.evict(slot, logged)
    }
}
