//! Transactions. The store, each index and the change log undo their own steps, with no user code.

use super::Engine;
use super::changes::ChangeLog;
use super::keys::Keys;
use crate::aggregate::cell::Event::{self, Add, Close, Invalidate, Open, Remove};
use crate::support::Id;
use crate::support::unwind::{Recover, while_unwinding};
use crate::wiring::index_op::{Begin, Commit, Phase, Rollback};
use alloc::vec::Vec;

/// Guards an open transaction, and rolls it back if a panic leaves it open.
struct Transaction<'set, Set, Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> {
    set: &'set mut Set,
    engine_of: fn(&mut Set) -> &mut Engine<Row, Fields, Methods>,
    depth: usize,
}

impl<Set, Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Transaction<'_, Set, Row, Fields, Methods> {
    /// The engine, unless the transaction has ended or the body has put another set in this one's place.
    fn open_engine(&mut self) -> Option<&mut Engine<Row, Fields, Methods>> {
        Some((self.engine_of)(self.set)).filter(|engine| engine.store.journal.depth() == self.depth)
    }
}

impl<Set, Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Drop for Transaction<'_, Set, Row, Fields, Methods> {
    fn drop(&mut self) {
        if let Some(engine) = self.open_engine() {
            while_unwinding(engine);
        }
    }
}

/// Rolls back the innermost transaction.
impl<Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Recover for Engine<Row, Fields, Methods> {
    fn recover(&mut self) {
        // Aggregates are user code, which may be what panicked. They are recounted when next read.
        if !self.store.journal.level().is_empty() {
            Self::update_aggregates(&mut self.keys, &[Invalidate]);
        }
        let logged_rows = self.undo();
        self.end_transaction();
        drop(logged_rows);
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

impl<Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// Gives the new depth.
    fn begin(&mut self) -> usize {
        self.history.settle(&self.store);
        self.store.journal.begin();
        self.choose_recorder();
        self.history.logs().each(ChangeLog::begin);
        self.for_each_index(Begin);
        self.store.journal.depth()
    }

    fn commit(&mut self) {
        self.store.commit();
        self.history.logs().each(ChangeLog::commit);
        self.for_each_index(Commit);
        self.end_transaction();
    }

    fn roll_back(&mut self) {
        let mut touched: Vec<Id> = Vec::new();
        if Self::HAS_AGGREGATES {
            touched.extend(self.store.journal.level().iter().map(|step| step.slot()));
            touched.sort_unstable();
            touched.dedup();
        }
        Self::update_aggregates(&mut self.keys, &[Open(&self.store)]);
        self.aggregate_rows(&touched, |row| Remove(row));
        let logged_rows = self.undo();
        self.aggregate_rows(&touched, |row| Add(row));
        Self::update_aggregates(&mut self.keys, &[Close]);
        self.end_transaction();
        drop(logged_rows);
    }

    /// Undoes the innermost transaction, but for the aggregates. No user code runs.
    fn undo(&mut self) -> Vec<Row> {
        self.store.rollback();
        self.for_each_index(Rollback);
        let mut logged_rows = Vec::new();
        self.history.logs().each(|log| logged_rows.append(&mut log.rollback()));
        logged_rows
    }

    fn aggregate_rows(&mut self, slots: &[Id], event: fn(&Row) -> Event<'_, Row>) {
        for row in slots.iter().filter_map(|&slot| self.store.get(slot)) {
            Self::update_aggregates(&mut self.keys, &[event(row)]);
        }
    }

    fn end_transaction(&mut self) {
        self.choose_recorder();
        self.for_each_index(Phase::DropRemoved);
        self.store.journal.drop_removed();
    }
}
