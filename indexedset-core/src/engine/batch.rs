//! Adding many rows at once: all of them or none.

use super::Engine;
use super::changes::Kind;
use super::history::Note;
use super::keys::Keys;
use crate::aggregate::cell::Event::{Add, Close, Open};
use crate::error::BatchConflict;
use crate::index::Cause;
use crate::limit::LimitExceeded;
use crate::support::Id;
use crate::wiring::index_op::Phase;
use crate::wiring::{Load, Refusal};
use alloc::vec::Vec;
use core::mem;

pub(crate) enum BatchFailure<Row> {
    Conflict(BatchConflict<Row>),
    Limit {
        #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only serde reports it"))]
        position: usize,
        exceeded: LimitExceeded,
    },
}

/// Guards rows that are in the store, but are not yet sure to stay.
struct Pending<'engine, Row, Fields: Keys<Row>, Methods: Keys<Row>> {
    engine: &'engine mut Engine<Row, Fields, Methods>,
    slots: Vec<Id>,
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Pending<'_, Row, Fields, Methods> {
    /// Takes the rows out again, last first, which leaves every order as it was. No user code runs.
    fn withdraw(&mut self) -> Vec<Row> {
        self.engine.for_each_index(Phase::Abandon);
        let mut rows = Vec::with_capacity(self.slots.len());
        while let Some(slot) = self.slots.pop() {
            self.engine.for_each_index(Phase::Unlink(slot));
            rows.push(self.engine.store.unfill(slot));
        }
        rows.reverse();
        rows
    }

    /// Indexes the rows, and keeps them unless one is refused.
    fn finish(mut self) -> Result<(), BatchFailure<Row>> {
        let engine = &mut *self.engine;
        let mut load = Load { store: &engine.store, slots: &self.slots, refusal: None };
        engine.keys.fields.load(&mut load);
        engine.keys.methods.load(&mut load);
        if let Some(Refusal { key, cause }) = load.refusal {
            let position = load.slots.len();
            let rows = self.withdraw();
            Engine::update_aggregates(&mut self.engine.keys, &[Close]);
            self.engine.for_each_index(Phase::DropRemoved);
            return Err(match cause {
                Cause::Taken(_) => BatchFailure::Conflict(BatchConflict::new(key, position, rows)),
                Cause::Limit(limit) => {
                    BatchFailure::Limit { position, exceeded: LimitExceeded { key: Some(key), limit } }
                }
            });
        }

        engine.note(Note::Loaded(&self.slots));
        for &slot in &self.slots {
            Engine::update_aggregates(&mut engine.keys, &[Add(engine.store.row(slot))]);
        }
        Engine::update_aggregates(&mut engine.keys, &[Close]);

        for slot in mem::take(&mut self.slots) {
            engine.note(Note::Done(Kind::Inserted, slot));
        }
        engine.for_each_index(Phase::DropRemoved);
        Ok(())
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Drop for Pending<'_, Row, Fields, Methods> {
    fn drop(&mut self) {
        if !self.slots.is_empty() {
            drop(self.withdraw());
        }
    }
}

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    pub(crate) fn load(&mut self, rows: impl Iterator<Item = Row>) -> Result<(), BatchFailure<Row>> {
        let expected = rows.size_hint().0;
        self.store.reserve(expected);
        Self::update_aggregates(&mut self.keys, &[Open(&self.store)]);
        let mut pending = Pending { engine: self, slots: Vec::with_capacity(expected) };
        for row in rows {
            let Some(slot) = pending.engine.store.next_slot() else {
                return Err(BatchFailure::Limit { position: pending.slots.len(), exceeded: LimitExceeded::ROWS });
            };
            pending.engine.store.fill(slot, row);
            pending.slots.push(slot);
        }
        pending.finish()
    }

    #[track_caller]
    pub fn try_extend(&mut self, rows: impl IntoIterator<Item = Row>) -> Result<(), BatchConflict<Row>> {
        match self.load(rows.into_iter()) {
            Ok(()) => Ok(()),
            Err(BatchFailure::Conflict(conflict)) => Err(conflict),
            Err(BatchFailure::Limit { exceeded, .. }) => exceeded.panic(),
        }
    }

    #[track_caller]
    pub fn extend(&mut self, rows: impl IntoIterator<Item = Row>) {
        if let Err(conflict) = self.try_extend(rows) {
            panic!("{conflict}");
        }
    }
}
