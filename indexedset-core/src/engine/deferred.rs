//! Writes of several rows whose unique keys are judged only at the end: `update_each` and `apply`.
//!
//! The rows are written one by one. If a unique index has a row's key for another row, that other row is
//! *displaced*: it leaves that one index, and stays in the set. It returns when it is next written, or at
//! the end, and only a clash at the end is an error. The caller has opened a transaction, to undo such an error.

use super::Engine;
use super::changes::Change;
use super::incoming::Incoming;
use super::keys::Keys;
use super::log::Kind;
use super::write::{ALL_KEYS, ChangedKeys};
use crate::error::{Conflict, UpdateError};
use crate::handle::Handle;
use crate::limit::LimitExceeded;
use crate::support::Id;
use crate::wiring::Refusal;
use crate::wiring::visit_mut::{Displace, Phase};
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::mem;

/// The slots of the rows that are missing from a unique index.
pub(super) type Displaced = BTreeSet<Id>;

impl<Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    #[track_caller]
    pub(crate) fn update_each(
        &mut self,
        handles: impl Iterator<Item = Handle<Row>>,
        mut edit: impl FnMut(&mut Row),
    ) -> Result<(), UpdateError<Row>> {
        // Each row is written once, so that `apply` can tell from the logged changes which row is meant.
        let (mut rows, mut positions) = (Vec::new(), BTreeMap::new());
        for handle in handles {
            let slot = self.store.slot_of(handle).ok_or(UpdateError::NotFound)?;
            let position = *positions.entry(slot).or_insert(rows.len());
            if position == rows.len() {
                rows.push((slot, self.store.row(slot).clone()));
            }
            edit(&mut rows[position].1);
        }
        let mut displaced = Displaced::new();
        for (slot, row) in rows {
            self.put_displacing(Some(slot), row, &mut displaced)?;
        }
        Ok(self.restore_displaced(displaced)?)
    }

    #[track_caller]
    pub(crate) fn apply(&mut self, changes: impl Iterator<Item: Borrow<Change<Row>>>) -> Result<(), UpdateError<Row>> {
        let mut displaced = Displaced::new();
        // For a row in the primary index, the rows that it has displaced there, oldest first. A change means
        // the oldest row with its primary key, because in a swap or a shift that is the one still to be written.
        let mut older_rows: BTreeMap<Id, VecDeque<Id>> = BTreeMap::new();
        for change in changes {
            let (old, new) = match change.borrow() {
                Change::Inserted(new) => (None, Some(new)),
                Change::Updated { old, new } => (Some(old), Some(new)),
                Change::Removed(old) => (Some(old), None),
            };
            let newest = old.map(|old| self.primary_owner(old).ok_or(UpdateError::NotFound)).transpose()?;
            let slot = newest.map(|newest| older_rows.get_mut(&newest).and_then(VecDeque::pop_front).unwrap_or(newest));
            let Some(new) = new else {
                slot.inspect(|&slot| self.remove_displaced(slot, &mut displaced));
                continue;
            };
            let owner = self.primary_owner(new).filter(|&owner| Some(owner) != slot);
            let slot = self.put_displacing(slot, new.clone(), &mut displaced)?;
            if let Some(owner) = owner {
                let mut rows = older_rows.remove(&owner).unwrap_or_default();
                rows.push_back(owner);
                older_rows.insert(slot, rows);
            }
        }
        Ok(self.restore_displaced(displaced)?)
    }

    /// Puts `row` in place of the one in `slot`, or without a slot inserts it. Returns its slot.
    #[track_caller]
    pub(super) fn put_displacing(
        &mut self,
        slot: Option<Id>,
        row: Row,
        displaced: &mut Displaced,
    ) -> Result<Id, Conflict<Row>> {
        let (at, incoming, changed) = match slot {
            Some(slot) if displaced.remove(&slot) => (slot, Incoming::Replacing(&row), ALL_KEYS),
            Some(slot) => {
                (slot, Incoming::Replacing(&row), Self::changed_since(&Self::copy_keys(self.store.row(slot)), &row))
            }
            None => {
                (self.store.next_slot().unwrap_or_else(|| LimitExceeded::ROWS.panic()), Incoming::New(&row), ALL_KEYS)
            }
        };
        if let Some(refusal) = self.index_displacing(at, &incoming, changed, displaced) {
            return Err(self.refuse(refusal, row));
        }
        if slot.is_some() {
            let old = mem::replace(self.store.row_mut(at), row);
            self.finish_update(at, old);
        } else {
            self.store.fill(at, row);
            self.finish(Kind::Inserted, at);
        }
        Ok(at)
    }

    /// As `index`, but it displaces the rows that clash. It can still fail for a limit, or for a row that clashes with itself.
    pub(super) fn index_displacing(
        &mut self,
        slot: Id,
        incoming: &Incoming<'_, Row>,
        changed: ChangedKeys,
        displaced: &mut Displaced,
    ) -> Option<Refusal> {
        self.index_out_of_line(slot, incoming, changed)?;
        let mut displace = Displace { store: &self.store, row: incoming.row(&self.store, slot), slot, displaced };
        self.keys.fields.visit_mut(&mut displace);
        self.keys.methods.visit_mut(&mut displace);
        self.index_out_of_line(slot, incoming, changed)
    }

    /// Keeps the three calls in this file from each having a copy of `index`.
    #[inline(never)]
    fn index_out_of_line(&mut self, slot: Id, incoming: &Incoming<'_, Row>, changed: ChangedKeys) -> Option<Refusal> {
        self.index_row(slot, incoming, changed)
    }

    pub(super) fn remove_displaced(&mut self, slot: Id, displaced: &mut Displaced) {
        displaced.remove(&slot);
        self.remove(Some(slot));
    }

    /// Puts the displaced rows back in their indexes. An error holds the row that took the key, as if it had been refused.
    #[track_caller]
    pub(super) fn restore_displaced(&mut self, displaced: Displaced) -> Result<(), Conflict<Row>> {
        for slot in displaced {
            let refusal = self.index_out_of_line(slot, &Incoming::Unchanged, ALL_KEYS);
            self.visit_mut(Phase::DropRemoved);
            if let Some(refusal) = refusal {
                let row = self.store.get(refusal.owner()).unwrap_or(self.store.row(slot)).clone();
                return Err(Conflict::new(refusal.key, self.store.handle(slot), row));
            }
        }
        Ok(())
    }
}
