//! The cursor of `iter()`: every row, in the order of their slots.

use super::cursor::{ExactCursor, Walk, next_by_nth};
use super::rows::Rows;
use crate::store::Store;
use crate::support::Id;
use core::ops::Range;

/// Walks every row of a set.
pub struct AllRows<'set, Row> {
    store: &'set Store<Row>,
    slots: Range<Id>,
    rows_left: usize,
}

impl<Row> Store<Row> {
    #[inline]
    pub fn iter(&self) -> Rows<'_, Row, AllRows<'_, Row>> {
        self.rows(self.all())
    }

    #[inline]
    pub(crate) fn all(&self) -> AllRows<'_, Row> {
        AllRows { store: self, slots: 0..self.slot_count(), rows_left: self.len() }
    }
}

impl<Row> AllRows<'_, Row> {
    #[inline]
    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
        let has_gaps = self.slots.len() > self.rows_left;
        let Some(rest) = self.rows_left.checked_sub(n).and_then(|rest| rest.checked_sub(1)) else {
            (self.slots, self.rows_left) = (0..0, 0);
            return None;
        };
        self.rows_left = rest;
        let is_full = |&slot: &Id| self.store.get(slot).is_some();
        match (has_gaps, back) {
            (false, false) => self.slots.nth(n),
            (false, true) => self.slots.nth_back(n),
            (true, false) => self.slots.by_ref().filter(is_full).nth(n),
            (true, true) => self.slots.by_ref().filter(is_full).nth_back(n),
        }
    }
}

impl<Row> ExactCursor for AllRows<'_, Row> {}

impl<Row> Walk for AllRows<'_, Row> {
    const EXACT: bool = true;

    #[inline]
    fn at_most(&self) -> usize {
        self.rows_left
    }

    next_by_nth!();

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        self.nth_from(n, false)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        self.nth_from(n, true)
    }

    #[inline]
    fn fold<T>(self, init: T, f: impl FnMut(T, Id) -> T) -> T {
        self.slots.filter(|&slot| self.store.get(slot).is_some()).fold(init, f)
    }

    /// Only the slots of rows are ever asked for.
    #[inline]
    fn position(&self, slot: Id, _from_back: bool) -> Option<u64> {
        self.slots.contains(&slot).then_some(slot.into())
    }
}

impl<Row> Clone for AllRows<'_, Row> {
    fn clone(&self) -> Self {
        Self { slots: self.slots.clone(), ..*self }
    }
}
