//! Borrows rows mutably, for the edit of a `mutable` field. No key or aggregate reads that field, so only the
//! undo log and the change log need to know.

use super::Engine;
use super::log::ChangeLog;
use crate::result::order::Order;
use crate::store::Step;
use crate::store::rows_mut::RowsMut;
use crate::support::Id;
use crate::support::journal::Journal;
use alloc::vec::{self, Vec};
use core::iter::FusedIterator;

/// Yields the rows of the iterator `Rows`, and records each one just before it does.
pub struct RecordedRows<'set, Row, Rows> {
    rows: Rows,
    logs: Option<(&'set mut Journal<Step, Row>, &'set mut ChangeLog<Row>)>,
}

#[cold]
fn record_borrow<Row>(journal: &mut Journal<Step, Row>, log: &mut ChangeLog<Row>, slot: Id, row: &Row) {
    if journal.is_open() {
        journal.record_with(Step::Saved(slot), (log.clone_row)(row));
    }
    log.draft_borrowed(slot, row);
}

impl<Row, Fields, Methods> Engine<Row, Fields, Methods> {
    #[inline]
    pub fn row_mut(&mut self, slot: Option<Id>) -> Option<&mut Row> {
        let slot = slot?;
        // With no call between finding the row and returning it, the optimiser reads the slot just once.
        if self.recorder.is_some() {
            return Some(self.recorded_row_mut(slot));
        }
        Some(self.store.row_mut(slot))
    }

    #[cold]
    fn recorded_row_mut(&mut self, slot: Id) -> &mut Row {
        let log = self.log.as_mut().expect("a set with a recorder has a log");
        log.start_write(&self.store);
        let (row, journal) = self.store.row_and_journal(slot);
        record_borrow(journal, log, slot, row);
        row
    }

    #[inline]
    pub fn rows_mut(&mut self) -> RecordedRows<'_, Row, RowsMut<'_, Row>> {
        let mut log = self.log.as_deref_mut().filter(|_| self.recorder.is_some());
        if let Some(log) = &mut log {
            log.start_write(&self.store);
        }
        let (rows, journal) = self.store.rows_and_journal();
        RecordedRows { rows, logs: log.map(|log| (journal, log)) }
    }

    /// `slots` are those of all rows, in the order that is wanted.
    pub fn rows_mut_in(&mut self, slots: Vec<Id>) -> RecordedRows<'_, Row, vec::IntoIter<(Id, &mut Row)>> {
        // Where most slots are vacant, a table with a place for each would cost more than a search for each row.
        let (is_sparse, slot_count) = (self.store.is_sparse(), self.store.slot_count());
        let in_slot_order = if is_sparse { self.store.all().into_vec() } else { Vec::new() };
        let place =
            |slot: Id| if is_sparse { in_slot_order.partition_point(|&other| other < slot) } else { slot as usize };
        let mut table = Vec::from_iter((0..if is_sparse { slots.len() } else { slot_count as usize }).map(|_| None));
        let RecordedRows { rows, logs } = self.rows_mut();
        rows.for_each(|(slot, row)| table[place(slot)] = Some(row));
        let rows = slots.into_iter().map(|slot| (slot, table[place(slot)].take().expect("a row is listed once")));
        RecordedRows { rows: Vec::from_iter(rows).into_iter(), logs }
    }
}

impl<'set, Row, Rows> RecordedRows<'set, Row, Rows> {
    #[inline]
    fn record(&mut self, found: Option<(Id, &'set mut Row)>) -> Option<&'set mut Row> {
        let (slot, row) = found?;
        if let Some((journal, log)) = &mut self.logs {
            record_borrow(journal, log, slot, row);
        }
        Some(row)
    }
}

impl<'set, Row, Rows: Iterator<Item = (Id, &'set mut Row)>> Iterator for RecordedRows<'set, Row, Rows> {
    type Item = &'set mut Row;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.rows.next();
        self.record(found)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rows.size_hint()
    }
}

impl<'set, Row, Rows: DoubleEndedIterator<Item = (Id, &'set mut Row)>> DoubleEndedIterator
    for RecordedRows<'set, Row, Rows>
{
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let found = self.rows.next_back();
        self.record(found)
    }
}

impl<'set, Row, Rows: ExactSizeIterator<Item = (Id, &'set mut Row)>> ExactSizeIterator
    for RecordedRows<'set, Row, Rows>
{
}

impl<'set, Row, Rows: FusedIterator<Item = (Id, &'set mut Row)>> FusedIterator for RecordedRows<'set, Row, Rows> {}
