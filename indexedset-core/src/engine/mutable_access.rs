//! Lends rows for the edit of a `mutable` field. No key or aggregate reads it, so only a transaction and the logs are told.

use super::Engine;
use super::history::Logs;
use crate::store::Step;
use crate::store::rows_mut::RowsMut;
use crate::support::Id;
use crate::support::journal::Journal;
use alloc::vec::{self, Vec};
use core::iter::FusedIterator;

/// Gives rows as `Rows` does, and records each just before.
pub struct Loans<'set, Row, Rows> {
    rows: Rows,
    witnesses: Option<(&'set mut Journal<Step, Row>, &'set mut Logs<Row>)>,
}

#[cold]
fn record_loan<Row>(journal: &mut Journal<Step, Row>, logs: &mut Logs<Row>, slot: Id, row: &Row) {
    let copy = logs.copy;
    if journal.is_open() {
        journal.record_with(Step::Saved(slot), copy(row));
    }
    logs.each(|log| log.lend(slot, row, copy));
}

impl<Row, Fields, Methods> Engine<Row, Fields, Methods> {
    #[inline]
    pub fn lend(&mut self, slot: Option<Id>) -> Option<&mut Row> {
        let slot = slot?;
        // With no call between finding the row and lending it, the optimiser reads the slot just once.
        if self.recorder.is_some() {
            return Some(self.lend_recorded(slot));
        }
        Some(self.store.row_mut(slot))
    }

    #[cold]
    fn lend_recorded(&mut self, slot: Id) -> &mut Row {
        self.history.settle(&self.store);
        let (row, journal) = self.store.row_and_journal(slot);
        if let Some(logs) = &mut self.history.0 {
            record_loan(journal, logs, slot, row);
        }
        row
    }

    #[inline]
    pub fn lend_all(&mut self) -> Loans<'_, Row, RowsMut<'_, Row>> {
        let is_recorded = self.recorder.is_some();
        if is_recorded {
            self.history.settle(&self.store);
        }
        let (rows, journal) = self.store.rows_and_journal();
        Loans { rows, witnesses: self.history.0.as_deref_mut().filter(|_| is_recorded).map(|logs| (journal, logs)) }
    }

    /// `slots` are those of all rows, in the order that is wanted.
    pub fn lend_all_in(&mut self, slots: Vec<Id>) -> Loans<'_, Row, vec::IntoIter<(Id, &mut Row)>> {
        let mut by_slot = Vec::from_iter((0..self.store.slot_count()).map(|_| None));
        let Loans { rows, witnesses } = self.lend_all();
        rows.for_each(|(slot, row)| by_slot[slot as usize] = Some(row));
        let rows = slots.into_iter().map(|slot| (slot, by_slot[slot as usize].take().expect("a row is listed once")));
        Loans { rows: Vec::from_iter(rows).into_iter(), witnesses }
    }
}

impl<'set, Row, Rows> Loans<'set, Row, Rows> {
    #[inline]
    fn lend(&mut self, found: Option<(Id, &'set mut Row)>) -> Option<&'set mut Row> {
        let (slot, row) = found?;
        if let Some((journal, logs)) = &mut self.witnesses {
            record_loan(journal, logs, slot, row);
        }
        Some(row)
    }
}

impl<'set, Row, Rows: Iterator<Item = (Id, &'set mut Row)>> Iterator for Loans<'set, Row, Rows> {
    type Item = &'set mut Row;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.rows.next();
        self.lend(found)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rows.size_hint()
    }
}

impl<'set, Row, Rows: DoubleEndedIterator<Item = (Id, &'set mut Row)>> DoubleEndedIterator for Loans<'set, Row, Rows> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let found = self.rows.next_back();
        self.lend(found)
    }
}

impl<'set, Row, Rows: ExactSizeIterator<Item = (Id, &'set mut Row)>> ExactSizeIterator for Loans<'set, Row, Rows> {}

impl<'set, Row, Rows: FusedIterator<Item = (Id, &'set mut Row)>> FusedIterator for Loans<'set, Row, Rows> {}
