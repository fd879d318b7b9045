//! Adding many rows at once: all of them or none.

use super::Engine;
use super::keys::Keys;
use super::log::Kind;
use super::recorder::Progress;
use crate::aggregate::cell::Event::{Add, Close, Open};
use crate::error::BatchConflict;
use crate::index::Cause;
use crate::limit::LimitExceeded;
use crate::support::Id;
use crate::support::unwind::Guard;
use crate::wiring::Refusal;
use crate::wiring::visit_mut::{Load, Phase};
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

impl<Row, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    pub(crate) fn load(&mut self, rows: impl Iterator<Item = Row>) -> Result<(), BatchFailure<Row>> {
        let expected = rows.size_hint().0;
        self.store.reserve(expected);
        Self::update_aggregates(&mut self.keys, &[Open(&self.store)]);
        // The guard lists the rows that are in the store but may not stay, and removes them after a panic.
        let mut guard = Guard {
            state: (self, Vec::with_capacity(expected)),
            clean_up: |(engine, slots)| drop(engine.undo_batch(slots)),
        };
        let (engine, slots) = &mut guard.state;
        for row in rows {
            let Some(slot) = engine.store.next_slot() else {
                return Err(BatchFailure::Limit { position: slots.len(), exceeded: LimitExceeded::ROWS });
            };
            engine.store.fill(slot, row);
            slots.push(slot);
        }
        engine.index_batch(slots)
    }

    /// Takes the rows out again, last first, which leaves every order as it was. No user code runs.
    fn undo_batch(&mut self, slots: &mut Vec<Id>) -> Vec<Row> {
        self.visit_mut(Phase::Abandon);
        let mut rows = Vec::with_capacity(slots.len());
        while let Some(slot) = slots.pop() {
            self.visit_mut(Phase::Unlink(slot));
            rows.push(self.store.unfill(slot));
        }
        rows.reverse();
        rows
    }

    /// Indexes the rows in `slots`, or removes them all if one is refused. Either way it empties `slots`.
    fn index_batch(&mut self, slots: &mut Vec<Id>) -> Result<(), BatchFailure<Row>> {
        let mut load = Load { store: &self.store, slots, refusal: None };
        self.keys.fields.visit_mut(&mut load);
        self.keys.methods.visit_mut(&mut load);
        if let Some(Refusal { key, cause }) = load.refusal {
            let position = load.slots.len();
            let rows = self.undo_batch(slots);
            Self::update_aggregates(&mut self.keys, &[Close]);
            self.visit_mut(Phase::DropRemoved);
            return Err(match cause {
                Cause::Taken(_) => BatchFailure::Conflict(BatchConflict::new(key, position, rows)),
                Cause::Limit(limit) => {
                    BatchFailure::Limit { position, exceeded: LimitExceeded { key: Some(key), limit } }
                }
            });
        }
        if Fields::HAS_ORDER_BY {
            slots.iter().for_each(|&slot| self.report_keyless(slot));
        }

        self.record(Progress::Loaded(slots));
        for &slot in &*slots {
            Self::update_aggregates(&mut self.keys, &[Add(self.store.row(slot))]);
        }
        Self::update_aggregates(&mut self.keys, &[Close]);

        for slot in mem::take(slots) {
            self.record(Progress::Done(Kind::Inserted, slot));
        }
        self.visit_mut(Phase::DropRemoved);
        Ok(())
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
