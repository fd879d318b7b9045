//! Transactions. The store, each index and the change log undo their own steps, with no user code.

use super::Engine;
use super::keys::Keys;
use super::log::Entry;
use crate::aggregate::cell::Event::{self, Add, Close, Invalidate, Open, Remove};
use crate::support::Id;
use crate::support::unwind::Guard;
use crate::wiring::visit_mut::Phase;
use crate::wiring::visit_mut::Transaction::{Begin, Commit, Rollback};
use alloc::vec::Vec;
use core::mem;

impl<Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// Opens a transaction, and returns how many are now open.
    pub(crate) fn begin(&mut self) -> usize {
        self.confirm_borrowed();
        self.store.journal.begin();
        self.choose_recorder();
        self.log().begin();
        self.visit_mut(Begin);
        self.store.journal.depth()
    }

    /// Ends the transaction that `begin` opened at `depth`. At any other depth, its body has put another set in this one's place.
    #[track_caller]
    pub(crate) fn end(&mut self, depth: usize, commits: bool) {
        if self.store.journal.depth() != depth {
            return assert!(commits, "cannot roll back a transaction whose body replaced the whole set");
        }
        let guard = Guard { state: self, clean_up: |engine| engine.roll_back_after_panic(depth) };
        if commits {
            guard.state.commit()
        } else {
            guard.state.roll_back()
        }
        mem::forget(guard);
    }

    /// Does nothing if the transaction at `depth` is no longer open.
    pub(crate) fn roll_back_after_panic(&mut self, depth: usize) {
        if self.store.journal.depth() == depth {
            // Aggregates are user code, which may be what panicked. They are recomputed when next read.
            if !self.store.journal.level().is_empty() {
                Self::update_aggregates(&mut self.keys, &[Invalidate]);
            }
            let logged_rows = self.undo();
            self.clean_up_transaction();
            drop(logged_rows);
        }
    }

    fn commit(&mut self) {
        self.store.commit();
        self.log().commit();
        self.visit_mut(Commit);
        self.clean_up_transaction();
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
        self.clean_up_transaction();
        drop(logged_rows);
    }

    /// Undoes the innermost transaction, except in the aggregates. No user code runs, so the caller drops the logged rows.
    fn undo(&mut self) -> Vec<Entry<Row>> {
        self.store.rollback();
        self.visit_mut(Rollback);
        self.log().rollback()
    }

    fn aggregate_rows(&mut self, slots: &[Id], event: fn(&Row) -> Event<'_, Row>) {
        for row in slots.iter().filter_map(|&slot| self.store.get(slot)) {
            Self::update_aggregates(&mut self.keys, &[event(row)]);
        }
    }

    fn clean_up_transaction(&mut self) {
        self.choose_recorder();
        self.visit_mut(Phase::DropRemoved);
        self.store.journal.drop_removed();
    }
}
