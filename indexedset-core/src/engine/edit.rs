//! Changing a row that is in the set: `update`, `upsert` and `modify`.

use super::Engine;
use super::changes::Kind;
use super::history::Note;
use super::incoming::Incoming;
use super::keys::Keys;
use super::write::{ALL_KEYS, ChangedKeys};
use crate::aggregate::cell::Event::{Close, Open, Remove};
use crate::error::{Conflict, UpdateError};
use crate::store::Step;
use crate::support::Id;
use crate::support::unwind::{Recover, while_unwinding};
use core::mem;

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

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Recover for InPlace<'_, Row, Fields, Methods> {
    fn recover(&mut self) {
        match self.on_panic {
            Recovery::Nothing => {}
            Recovery::Reindex => _ = self.engine.reindex(self.slot, ALL_KEYS),
            Recovery::Evict => _ = self.engine.evict(self.slot),
        }
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Drop for InPlace<'_, Row, Fields, Methods> {
    #[cold]
    fn drop(&mut self) {
        while_unwinding(self);
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    #[cfg_attr(for_speed, inline(always))]
    fn copy_keys(row: &Row) -> (Fields::KeyCopies, Methods::KeyCopies) {
        (Fields::copy_keys(row), Methods::copy_keys(row))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn changed_since(before: &(Fields::KeyCopies, Methods::KeyCopies), row: &Row) -> ChangedKeys {
        let after = Self::copy_keys(row);
        let methods = if Methods::HAS_KEYS { Methods::changed(&before.1, &after.1) } else { 0 };
        (Fields::changed(&before.0, &after.0), methods)
    }

    #[inline]
    #[track_caller]
    pub fn update<T>(&mut self, slot: Option<Id>, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>>
    where
        Row: Clone,
    {
        let Some(slot) = slot else { return Err(UpdateError::NotFound) };
        let before = Self::copy_keys(self.store.row(slot));
        let mut row = self.store.row(slot).clone();
        let result = edit(&mut row);
        let changed = Self::changed_since(&before, &row);
        match self.put_edited(slot, row, changed) {
            Ok(()) => Ok(result),
            Err(conflict) => Err(UpdateError::Conflict(conflict)),
        }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn try_update<T, E>(
        &mut self,
        slot: Option<Id>,
        edit: impl FnOnce(&mut Row) -> Result<T, E>,
    ) -> Result<Result<T, E>, UpdateError<Row>>
    where
        Row: Clone,
    {
        let Some(slot) = slot else { return Err(UpdateError::NotFound) };
        let before = Self::copy_keys(self.store.row(slot));
        let mut row = self.store.row(slot).clone();
        let result = edit(&mut row);
        if result.is_ok() {
            let changed = Self::changed_since(&before, &row);
            self.put_edited(slot, row, changed)?;
        }
        Ok(result)
    }

    #[inline]
    #[track_caller]
    fn put_edited(&mut self, slot: Id, row: Row, changed: ChangedKeys) -> Result<(), Conflict<Row>> {
        let old = self.replace(slot, row, changed)?;
        // A rollback needs the old row, which no one else wants, so it is not copied.
        if self.store.journal.is_open() {
            self.store.journal.record_with(Step::Saved(slot), old);
        }
        self.finish(Kind::Updated, slot);
        Ok(())
    }

    #[inline]
    #[track_caller]
    pub fn upsert(&mut self, row: Row) -> Result<Option<Row>, Conflict<Row>> {
        let owner = self.keys.fields.primary_owner(&self.store, &row);
        let Some(slot) = owner.or_else(|| self.keys.methods.primary_owner(&self.store, &row)) else {
            return self.insert(row).map(|_| None);
        };
        self.note(Note::Exchanging(slot));
        let changed = Self::changed_since(&Self::copy_keys(self.store.row(slot)), &row);
        let old = self.replace(slot, row, changed)?;
        self.finish(Kind::Updated, slot);
        Ok(Some(old))
    }

    /// Puts `row` in place of the one in `slot`, and gives that one. The caller calls `finish`.
    #[inline]
    #[track_caller]
    fn replace(&mut self, slot: Id, row: Row, changed: ChangedKeys) -> Result<Row, Conflict<Row>> {
        match self.index(slot, Incoming::Replacing(&row), changed) {
            Some(refusal) => Err(self.refuse(refusal, row)),
            None => Ok(mem::replace(self.store.row_mut(slot), row)),
        }
    }

    #[inline]
    #[track_caller]
    pub fn modify<T>(&mut self, slot: Option<Id>, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        let Some(slot) = slot else { return Err(UpdateError::NotFound) };
        // With no call between finding the row and editing it, the optimiser reads the slot just once.
        if cfg!(for_speed) && self.recorder.is_some() {
            return self.edit_recorded(slot, edit);
        }
        self.edit_in_place(slot, edit)
    }

    #[cold]
    #[track_caller]
    fn edit_recorded<T>(&mut self, slot: Id, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        self.edit_in_place(slot, edit)
    }

    #[cfg_attr(for_speed, inline(always))]
    #[track_caller]
    fn edit_in_place<T>(&mut self, slot: Id, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        let is_recorded = self.note(Note::Changing(slot));
        if Self::HAS_AGGREGATES {
            Self::update_aggregates(&mut self.keys, &[Open(&self.store), Remove(self.store.row(slot))]);
        }

        let mut guard = InPlace { engine: self, slot, on_panic: Recovery::Nothing };
        let (result, changed) = Self::watch(guard.engine.store.row_mut(slot), &mut guard.on_panic, edit);
        mem::forget(guard);

        if (changed.0 | changed.1 != 0 || is_recorded || Self::HAS_AGGREGATES)
            && let Err(conflict) = self.reindex(slot, changed)
        {
            return Err(UpdateError::Conflict(conflict));
        }
        Ok(result)
    }

    /// Edits a row, and tells which keys that may have changed.
    ///
    /// With only `edit` between the two snapshots, the compiler can see which keys it leaves alone. That
    /// `row` is a parameter tells it that a write to the row leaves the text of its strings alone too.
    /// `inline(always)` would lose that knowledge.
    #[inline]
    fn watch<T>(row: &mut Row, on_panic: &mut Recovery, edit: impl FnOnce(&mut Row) -> T) -> (T, ChangedKeys) {
        let before = Self::copy_keys(row);
        *on_panic = Recovery::Reindex;
        let result = edit(row);
        *on_panic = Recovery::Evict;
        (result, Self::changed_since(&before, row))
    }

    /// Brings the indexes up to date with a row that was edited in place. If that fails, the row leaves.
    #[track_caller]
    fn reindex(&mut self, slot: Id, changed: ChangedKeys) -> Result<(), Conflict<Row>> {
        let guard = InPlace { engine: self, slot, on_panic: Recovery::Evict };
        let refusal = guard.engine.index(slot, Incoming::Edited, changed);
        mem::forget(guard);
        let Some(refusal) = refusal else {
            self.finish(Kind::Updated, slot);
            return Ok(());
        };
        let row = self.evict(slot);
        if Self::HAS_AGGREGATES {
            Self::update_aggregates(&mut self.keys, &[Close]);
        }
        Err(self.refuse(refusal, row))
    }
}
