//! Takes a set apart into its rows.

use super::{Slot, Store};
use crate::support::Id;
use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;

impl<Row> Store<Row> {
    pub fn into_rows(self) -> IntoIter<Row> {
        IntoIter { slots: self.slots.into_iter(), len: self.len }
    }

    /// `slots` are those of all rows.
    pub fn into_rows_in(mut self, slots: Vec<Id>) -> IntoIter<Row> {
        self.drain(slots)
    }

    /// Takes every row out, in the order of `slots`, and keeps the capacity. No transaction may be open.
    pub(crate) fn drain(&mut self, slots: Vec<Id>) -> IntoIter<Row> {
        let rows = IntoIter::of(slots.into_iter().map(|slot| self.take(slot)));
        self.cut_vacant_end();
        rows
    }
}

/// The rows of a set, by value, in the order of `iter()`. `into_iter` and `drain` give it.
#[derive(Clone)]
pub struct IntoIter<Row> {
    slots: vec::IntoIter<Slot<Row>>,
    len: usize,
}

impl<Row> IntoIter<Row> {
    pub(crate) fn of(rows: impl IntoIterator<Item = Row>) -> Self {
        let slots = Vec::from_iter(rows.into_iter().map(|row| Slot::Full { generation: 0, row }));
        Self { len: slots.len(), slots: slots.into_iter() }
    }
}

impl<Row> Iterator for IntoIter<Row> {
    type Item = Row;

    #[inline]
    fn next(&mut self) -> Option<Row> {
        self.len = self.len.checked_sub(1)?;
        self.slots.find_map(Slot::into_row)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<Row> DoubleEndedIterator for IntoIter<Row> {
    #[inline]
    fn next_back(&mut self) -> Option<Row> {
        self.len = self.len.checked_sub(1)?;
        self.slots.by_ref().rev().find_map(Slot::into_row)
    }
}

impl<Row> ExactSizeIterator for IntoIter<Row> {}

impl<Row> FusedIterator for IntoIter<Row> {}

impl<Row> fmt::Debug for IntoIter<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoIter").field("len", &self.len).finish_non_exhaustive()
    }
}
