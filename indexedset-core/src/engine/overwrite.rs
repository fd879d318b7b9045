//! Inserting a row in place of all that it clashes with, as one write.
//!
//! The rows that clash leave the indexes under an undo log, and leave the store only once the new row is sure to stay.

use super::Engine;
use super::incoming::Incoming;
use super::keys::Keys;
use super::log::Kind;
use super::recorder::Progress;
use super::write::ALL_KEYS;
use crate::limit::LimitExceeded;
use crate::support::Id;
use crate::support::unwind::Guard;
use crate::wiring::visit::Conflicts;
use crate::wiring::visit_mut::Phase;
use crate::wiring::visit_mut::Transaction::{Begin, Commit, Rollback};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::mem;

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// The rows that clash with `row`, each once, by the first key on which they do.
    fn conflicts(&self, row: &Row) -> Vec<Id> {
        let mut conflicts = Conflicts { store: &self.store, row, found: Vec::new() };
        self.visit(&mut conflicts);
        let (mut slots, mut seen) = (conflicts.found, BTreeSet::new());
        if slots.len() > 1 {
            slots.retain(|&slot| seen.insert(slot));
        }
        slots
    }

    #[track_caller]
    pub(crate) fn insert_overwrite(&mut self, row: Row) -> Vec<Row> {
        let Some(slot) = self.store.next_slot() else { LimitExceeded::ROWS.panic() };
        let conflicts = self.conflicts(&row);
        if conflicts.is_empty() {
            return self.insert(row).map_or_else(|conflict| key_lies(conflict.index()), |_| Vec::new());
        }

        self.visit_mut(Begin);
        let guard = Guard { state: &mut *self, clean_up: |engine| engine.visit_mut(Rollback) };
        for &conflict in &conflicts {
            guard.state.record(Progress::Replacing(conflict));
            guard.state.visit_mut(Phase::Unlink(conflict));
        }
        if let Some(refusal) = guard.state.index_row(slot, &Incoming::Overwriting(&row, &conflicts), ALL_KEYS) {
            drop(guard);
            key_lies(self.refuse(refusal, row).index());
        }
        mem::forget(guard);
        self.visit_mut(Commit);

        self.store.fill(slot, row);
        let removed = conflicts.into_iter().map(|conflict| self.vacate(conflict)).collect();
        self.finish(Kind::Inserted, slot);
        removed
    }
}

#[cold]
#[track_caller]
fn key_lies(key: &str) -> ! {
    panic!("cannot overwrite, because the key `{key}` changes, or hashes or compares inconsistently")
}
