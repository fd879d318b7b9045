//! Gives rows out mutably, together with the journal in which a transaction must save them first.

use super::{Slot, Step, Store, vacant_slot};
use crate::support::Id;
use crate::support::journal::Journal;
use crate::support::vacancies::Vacancies;
use core::iter::{Enumerate, FusedIterator};
use core::slice;

/// Every row with its slot, in the order of the slots.
pub struct RowsMut<'set, Row> {
    slots: Enumerate<slice::IterMut<'set, Slot<Row>>>,
    /// It is set if the store is sparse.
    vacancies: Option<&'set Vacancies>,
    len: usize,
}

impl<Row> Store<Row> {
    pub(crate) fn row_and_journal(&mut self, slot: Id) -> (&mut Row, &mut Journal<Step, Row>) {
        let Slot::Full { row, .. } = &mut self.slots[slot as usize] else { vacant_slot() };
        (row, &mut self.journal)
    }

    #[inline]
    pub(crate) fn rows_and_journal(&mut self) -> (RowsMut<'_, Row>, &mut Journal<Step, Row>) {
        let vacancies = self.is_sparse().then_some(&self.vacancies);
        (RowsMut { slots: self.slots.iter_mut().enumerate(), vacancies, len: self.len }, &mut self.journal)
    }
}

impl<'set, Row> RowsMut<'set, Row> {
    #[inline]
    fn step(&mut self, back: bool) -> Option<(Id, &'set mut Row)> {
        loop {
            let (slot, place) = if back { self.slots.next_back() } else { self.slots.next() }?;
            if let Slot::Full { row, .. } = place {
                self.len -= 1;
                return Some((slot as Id, row));
            }
            if let Some(vacancies) = self.vacancies
                && let Some(n) =
                    (vacancies.nearest_full(slot as Id, back)?.abs_diff(slot as Id) as usize).checked_sub(2)
            {
                _ = if back { self.slots.nth_back(n) } else { self.slots.nth(n) };
            }
        }
    }
}

impl<'set, Row> Iterator for RowsMut<'set, Row> {
    type Item = (Id, &'set mut Row);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.step(false)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<Row> DoubleEndedIterator for RowsMut<'_, Row> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.step(true)
    }
}

impl<Row> ExactSizeIterator for RowsMut<'_, Row> {}

impl<Row> FusedIterator for RowsMut<'_, Row> {}
