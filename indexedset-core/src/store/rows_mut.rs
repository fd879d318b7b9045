//! Gives rows out mutably, together with the journal in which a transaction must save them first.

use super::{Slot, Step, Store, vacant_slot};
use crate::support::Id;
use crate::support::journal::Journal;
use core::iter::{Enumerate, FusedIterator};
use core::slice;

/// Every row with its slot, in the order of the slots.
pub struct RowsMut<'set, Row> {
    slots: Enumerate<slice::IterMut<'set, Slot<Row>>>,
    len: usize,
}

impl<Row> Store<Row> {
    pub(crate) fn row_and_journal(&mut self, slot: Id) -> (&mut Row, &mut Journal<Step, Row>) {
        let Slot::Full { row, .. } = &mut self.slots[slot as usize] else { vacant_slot() };
        (row, &mut self.journal)
    }

    #[inline]
    pub(crate) fn rows_and_journal(&mut self) -> (RowsMut<'_, Row>, &mut Journal<Step, Row>) {
        (RowsMut { slots: self.slots.iter_mut().enumerate(), len: self.len }, &mut self.journal)
    }
}

#[inline]
fn if_full<Row>((slot, place): (usize, &mut Slot<Row>)) -> Option<(Id, &mut Row)> {
    match place {
        Slot::Full { row, .. } => Some((slot as Id, row)),
        Slot::Vacant { .. } => None,
    }
}

impl<'set, Row> Iterator for RowsMut<'set, Row> {
    type Item = (Id, &'set mut Row);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.slots.find_map(if_full)?;
        self.len -= 1;
        Some(found)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<Row> DoubleEndedIterator for RowsMut<'_, Row> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let found = self.slots.by_ref().rev().find_map(if_full)?;
        self.len -= 1;
        Some(found)
    }
}

impl<Row> ExactSizeIterator for RowsMut<'_, Row> {}

impl<Row> FusedIterator for RowsMut<'_, Row> {}
