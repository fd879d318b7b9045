//! Transactions. The store, each index and the change log undo their own steps, with no user code.

use super::Engine;
use super::changes::Change;
use super::edit::while_unwinding;
use super::keys::Keys;
use crate::aggregate::tally::Event::{self, Add, Close, Open, Remove, Spoil};
use crate::store::Step;
use crate::support::Id;
use crate::wiring::chore::{Begin, Commit, Rollback};
use alloc::vec::Vec;

/// Guards an open transaction, and rolls it back if a panic leaves it open.
struct Transaction<'set, Set, Row, Fields: Keys<Row>, Methods: Keys<Row>> {
    set: &'set mut Set,
    engine_of: fn(&mut Set) -> &mut Engine<Row, Fields, Methods>,
    depth: usize,
}

impl<Set, Row, Fields: Keys<Row>, Methods: Keys<Row>> Transaction<'_, Set, Row, Fields, Methods> {
    /// The engine, unless the transaction has ended or the body has put another set in this one's place.
    fn open_engine(&mut self) -> Option<&mut Engine<Row, Fields, Methods>> {
        Some((self.engine_of)(self.set)).filter(|engine| engine.store.journal.depth() == self.depth)
    }
}

impl<Set, Row, Fields: Keys<Row>, Methods: Keys<Row>> Drop for Transaction<'_, Set, Row, Fields, Methods> {
    fn drop(&mut self) {
        if let Some(engine) = self.open_engine() {
            // Aggregates are user code, which may be what panicked. They are recounted when next read.
            if !engine.store.journal.level().is_empty() {
                Engine::tally(&mut engine.keys, &[Spoil]);
            }
            while_unwinding(&mut || {
                let undone_changes = engine.undo();
                engine.end_transaction();
                drop(undone_changes);
            });
        }
    }
}

#[track_caller]
pub fn transaction<Set, Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>, T, E>(
    set: &mut Set,
    engine_of: fn(&mut Set) -> &mut Engine<Row, Fields, Methods>,
    body: impl FnOnce(&mut Set) -> Result<T, E>,
) -> Result<T, E> {
    let depth = engine_of(set).begin();
    let mut guard = Transaction { set, engine_of, depth };
    let result = body(guard.set);
    match (guard.open_engine(), &result) {
        (Some(engine), Ok(_)) => engine.commit(),
        (Some(engine), Err(_)) => engine.roll_back(),
        (None, Ok(_)) => {}
        (None, Err(_)) => panic!("cannot roll back a transaction whose body replaced the whole set"),
    }
    result
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// Gives the new depth.
    fn begin(&mut self) -> usize
    where
        Row: Clone,
    {
        self.copy_row = Some(Row::clone);
        self.store.journal.begin();
        self.log.begin();
        self.upkeep(Begin);
        self.store.journal.depth()
    }

    fn commit(&mut self) {
        self.store.commit();
        self.log.commit();
        self.upkeep(Commit);
        self.end_transaction();
    }

    fn roll_back(&mut self) {
        let mut touched: Vec<Id> = Vec::new();
        if Self::HAS_AGGREGATES {
            touched.extend(self.store.journal.level().iter().map(|step| step.slot()));
            touched.sort_unstable();
            touched.dedup();
        }
        Self::tally(&mut self.keys, &[Open(&self.store)]);
        self.tally_rows(&touched, |row| Remove(row));
        let undone_changes = self.undo();
        self.tally_rows(&touched, |row| Add(row));
        Self::tally(&mut self.keys, &[Close]);
        self.end_transaction();
        drop(undone_changes);
    }

    /// Undoes the innermost transaction, but for the aggregates. No user code runs.
    fn undo(&mut self) -> Vec<Change<Row>> {
        self.store.rollback();
        self.upkeep(Rollback);
        self.log.rollback()
    }

    fn tally_rows(&mut self, slots: &[Id], event: fn(&Row) -> Event<'_, Row>) {
        for row in slots.iter().filter_map(|&slot| self.store.get(slot)) {
            Self::tally(&mut self.keys, &[event(row)]);
        }
    }

    fn end_transaction(&mut self) {
        self.stop_copying_if_idle();
        self.sweep();
        self.store.journal.sweep();
    }

    /// Inside a transaction, logs a copy of a row that is about to change. This runs user code.
    #[inline]
    pub(super) fn save_for_rollback(&mut self, slot: Id) {
        if let Some(copy) = self.copy_row
            && self.store.journal.is_open()
        {
            let saved = copy(self.store.row(slot));
            self.store.journal.record_with(Step::Saved(slot), saved);
        }
    }
}
