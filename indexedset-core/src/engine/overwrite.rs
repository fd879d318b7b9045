//! Inserting a row in place of all that it clashes with, as one write.
//!
//! The conflicts leave the indexes under an undo log, and leave the store only once the new row is sure to stay.

use super::Engine;
use super::changes::Kind;
use super::history::Note;
use super::incoming::Incoming;
use super::keys::Keys;
use super::write::ALL_KEYS;
use crate::limit::LimitExceeded;
use crate::support::Id;
use crate::wiring::index_op::{Begin, Commit, Phase, Rollback};
use crate::wiring::visitor::Conflicts;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::mem;

/// Guards indexes that have lost the conflicts. If it is dropped, it puts those back.
struct Ousting<'engine, Row, Fields: Keys<Row>, Methods: Keys<Row>>(&'engine mut Engine<Row, Fields, Methods>);

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Drop for Ousting<'_, Row, Fields, Methods> {
    #[cold]
    fn drop(&mut self) {
        self.0.for_each_index(Rollback);
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// The rows that clash with `row`, each once, by the first key on which they do.
    fn conflicts(&self, row: &Row) -> Vec<Id> {
        let mut conflicts = Conflicts { store: &self.store, row, found: Vec::new() };
        self.answer(&mut conflicts);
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

        self.for_each_index(Begin);
        let guard = Ousting(self);
        for &conflict in &conflicts {
            guard.0.note(Note::Exchanging(conflict));
            guard.0.for_each_index(Phase::Unlink(conflict));
        }
        if let Some(refusal) = guard.0.index(slot, Incoming::Ousting(&row, &conflicts), ALL_KEYS) {
            drop(guard);
            key_lies(self.refuse(refusal, row).index());
        }
        mem::forget(guard);
        self.for_each_index(Commit);

        self.store.fill(slot, row);
        let ousted = conflicts.into_iter().map(|conflict| self.vacate(conflict)).collect();
        self.finish(Kind::Inserted, slot);
        ousted
    }
}

#[cold]
#[track_caller]
fn key_lies(key: &str) -> ! {
    panic!("cannot overwrite, because the key `{key}` changes, or hashes or compares inconsistently")
}
