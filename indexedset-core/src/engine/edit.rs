//! Changing a row that is in the set: `update`, `upsert` and `modify`.

use super::Engine;
use super::incoming::Incoming;
use super::keys::Keys;
use super::log::Kind;
use super::recorder::Progress;
use super::write::{ALL_KEYS, ChangedKeys};
use crate::aggregate::cell::Event::{Close, Open, Remove};
use crate::error::{Conflict, UpdateError};
use crate::store::Step;
use crate::support::Id;
use crate::support::unwind::Guard;
use crate::wiring::visit::PrefetchKeys;
use core::mem;

/// What to do with a row that is edited in place, if user code panics now.
enum OnPanic {
    /// The edit has not begun.
    Nothing,
    /// The user's closure is running, so the row stays as far as it was edited.
    Reindex,
    /// The row's keys are being read or indexed, so it cannot stay.
    Evict,
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn copy_keys(row: &Row) -> (Fields::KeyCopies, Methods::KeyCopies) {
        (Fields::copy_keys(row), Methods::copy_keys(row))
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn changed_since(before: &(Fields::KeyCopies, Methods::KeyCopies), row: &Row) -> ChangedKeys {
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
        self.update_if(slot, edit, |_| true)
    }

    /// Edits a copy of a row, and puts it in the row's place if `keeps` accepts the result of `edit`.
    #[inline]
    #[track_caller]
    pub(crate) fn update_if<T>(
        &mut self,
        slot: Option<Id>,
        edit: impl FnOnce(&mut Row) -> T,
        keeps: fn(&T) -> bool,
    ) -> Result<T, UpdateError<Row>>
    where
        Row: Clone,
    {
        let Some(slot) = slot else { return Err(UpdateError::NotFound) };
        let before = Self::copy_keys(self.store.row(slot));
        let mut row = self.store.row(slot).clone();
        let result = edit(&mut row);
        if keeps(&result) {
            let changed = Self::changed_since(&before, &row);
            if let Err(conflict) = self.put_edited(slot, row, changed) {
                return Err(UpdateError::Conflict(conflict));
            }
        }
        Ok(result)
    }

    #[inline]
    #[track_caller]
    fn put_edited(&mut self, slot: Id, row: Row, changed: ChangedKeys) -> Result<(), Conflict<Row>> {
        let old = self.replace(slot, row, changed)?;
        self.finish_update(slot, old);
        Ok(())
    }

    /// As `finish`, for an update whose old row the caller does not want.
    #[inline]
    pub(super) fn finish_update(&mut self, slot: Id, old: Row) {
        // A rollback needs the old row, which no one else wants, so it is not copied.
        if self.store.journal.is_open() {
            self.store.journal.record_with(Step::Saved(slot), old);
        }
        self.finish(Kind::Updated, slot);
    }

    /// The slot of the row that has the same primary key as `row`.
    #[inline]
    pub(super) fn primary_owner(&self, row: &Row) -> Option<Id> {
        let owner = self.keys.fields.primary_owner(&self.store, row);
        owner.or_else(|| self.keys.methods.primary_owner(&self.store, row))
    }

    /// Fails to compile for a set without a primary key. The trait `IndexedSet` has no bound that could say so.
    pub(crate) fn with_primary_key(&mut self) -> &mut Self {
        const {
            assert!(
                Fields::HAS_PRIMARY || Methods::HAS_PRIMARY,
                "`upsert` and `apply` need a primary key, and this set has none; mark one key with `#[index(primary)]`"
            );
        }
        self
    }

    #[inline]
    #[track_caller]
    pub fn upsert(&mut self, row: Row) -> Result<Option<Row>, Conflict<Row>> {
        let Some(slot) = self.primary_owner(&row) else {
            return self.insert(row).map(|_| None);
        };
        self.record(Progress::Replacing(slot));
        let changed = Self::changed_since(&Self::copy_keys(self.store.row(slot)), &row);
        let old = self.replace(slot, row, changed)?;
        self.finish(Kind::Updated, slot);
        Ok(Some(old))
    }

    /// Puts `row` in place of the one in `slot`, and gives that one. The caller calls `finish`.
    #[inline]
    #[track_caller]
    fn replace(&mut self, slot: Id, row: Row, changed: ChangedKeys) -> Result<Row, Conflict<Row>> {
        match self.index_row(slot, &Incoming::Replacing(&row), changed) {
            Some(refusal) => Err(self.refuse(refusal, row)),
            None => Ok(mem::replace(self.store.row_mut(slot), row)),
        }
    }

    #[inline]
    #[track_caller]
    pub fn modify<T>(&mut self, slot: Option<Id>, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        let Some(slot) = slot else { return Err(UpdateError::NotFound) };
        // But for a prefetch, both branches do the same. In the second, the optimiser knows that no recorder is called
        // between finding the row and editing it, and so reads the slot just once.
        if cfg!(for_speed) && self.recorder.is_some() {
            return self.edit_recorded(slot, edit);
        }
        self.edit_in_place(slot, edit)
    }

    #[cold]
    #[track_caller]
    fn edit_recorded<T>(&mut self, slot: Id, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        // The log for snapshots clones the row once the indexes have planned. By then its texts can be in cache.
        self.keys.fields.visit(&mut PrefetchKeys(self.store.row(slot)));
        self.edit_in_place(slot, edit)
    }

    #[cfg_attr(for_speed, inline(always))]
    #[track_caller]
    fn edit_in_place<T>(&mut self, slot: Id, edit: impl FnOnce(&mut Row) -> T) -> Result<T, UpdateError<Row>> {
        let is_recorded = self.record(Progress::Changing(slot));
        if Self::HAS_AGGREGATES {
            Self::update_aggregates(&mut self.keys, &[Open(&self.store), Remove(self.store.row(slot))]);
        }

        let mut guard = self.guard_edit(slot, OnPanic::Nothing);
        let (result, changed) = Self::edit_and_compare(guard.state.0.store.row_mut(slot), &mut guard.state.1, edit);
        mem::forget(guard);

        if (changed.0 | changed.1 != 0 || is_recorded || Self::HAS_AGGREGATES)
            && let Err(conflict) = self.reindex(slot, changed)
        {
            return Err(UpdateError::Conflict(conflict));
        }
        Ok(result)
    }

    /// Guards a row whose entries in the indexes may be out of date.
    #[inline]
    fn guard_edit(
        &mut self,
        slot: Id,
        on_panic: OnPanic,
    ) -> Guard<(&mut Self, OnPanic), impl FnMut(&mut (&mut Self, OnPanic))> {
        let clean_up = move |(engine, on_panic): &mut (&mut Self, OnPanic)| match on_panic {
            OnPanic::Nothing => {}
            OnPanic::Reindex => _ = engine.reindex(slot, ALL_KEYS),
            OnPanic::Evict => _ = engine.evict(slot),
        };
        Guard { state: (self, on_panic), clean_up }
    }

    /// Edits a row, and tells which keys that may have changed.
    ///
    /// With only `edit` between the two copies of the keys, the compiler can see which keys it leaves alone. As a `&mut`
    /// parameter, `row` is `noalias`, so the compiler also knows that a write to the row does not change the text of its
    /// strings. `inline(always)` would lose that.
    #[inline]
    fn edit_and_compare<T>(
        row: &mut Row,
        on_panic: &mut OnPanic,
        edit: impl FnOnce(&mut Row) -> T,
    ) -> (T, ChangedKeys) {
        let before = Self::copy_keys(row);
        *on_panic = OnPanic::Reindex;
        let result = edit(row);
        *on_panic = OnPanic::Evict;
        (result, Self::changed_since(&before, row))
    }

    /// Brings the indexes up to date with a row that was edited in place. If that fails, the row leaves the set.
    #[track_caller]
    fn reindex(&mut self, slot: Id, changed: ChangedKeys) -> Result<(), Conflict<Row>> {
        let guard = self.guard_edit(slot, OnPanic::Evict);
        let refusal = guard.state.0.index_row(slot, &Incoming::Edited, changed);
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
