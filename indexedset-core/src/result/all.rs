//! The cursor of `iter()`: every row, in the order of their slots.

use super::chunk::{Mask, Scratch, retain_by};
use super::cursor::{ExactCursor, Walk, one_side};
use super::plan::sides::Cut;
use super::rows::Rows;
use super::select::arrange_by;
use crate::store::Store;
use crate::store::vacancies::Vacancies;
use crate::support::Id;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

/// Walks every row of a set.
pub struct AllRows<'set, Row> {
    vacancies: &'set Vacancies,
    slots: Range<Id>,
    rows_left: usize,
    row: PhantomData<fn() -> Row>,
}

impl<Row> Store<Row> {
    #[inline]
    pub fn iter(&self) -> Rows<'_, Row, AllRows<'_, Row>> {
        self.rows(self.all())
    }

    #[inline]
    pub(crate) fn all(&self) -> AllRows<'_, Row> {
        self.all_as()
    }

    /// The cursor does not depend on the type of row that it names.
    #[inline]
    pub(crate) fn all_as<Named>(&self) -> AllRows<'_, Named> {
        AllRows { vacancies: &self.vacancies, slots: 0..self.slot_count(), rows_left: self.len(), row: PhantomData }
    }
}

impl<Row> AllRows<'_, Row> {
    #[inline]
    fn has_gaps(&self) -> bool {
        self.slots.len() > self.rows_left
    }
}

impl<Row> ExactCursor for AllRows<'_, Row> {}

impl<Row> Walk for AllRows<'_, Row> {
    one_side!(exact);

    #[inline]
    fn at_most(&self) -> usize {
        self.rows_left
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.rows_left = self.rows_left.checked_sub(1)?;
        self.slots.find(|&slot| self.vacancies.is_full(slot))
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        self.rows_left = self.rows_left.checked_sub(1)?;
        self.slots.rfind(|&slot| self.vacancies.is_full(slot))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        self.nth_from(n, false)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        self.nth_from(n, true)
    }

    #[inline]
    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
        if n >= self.rows_left {
            (self.slots, self.rows_left) = (0..0, 0);
            return None;
        }
        let slot = match (self.has_gaps(), back) {
            (true, _) => self.vacancies.nth_full(&self.slots, n, back)?,
            (false, true) => self.slots.end - 1 - n as Id,
            (false, false) => self.slots.start + n as Id,
        };
        self.slots = if back { self.slots.start..slot } else { slot + 1..self.slots.end };
        self.rows_left -= n + 1;
        Some(slot)
    }

    #[inline]
    fn fold<T>(self, init: T, f: impl FnMut(T, Id) -> T) -> T {
        if self.has_gaps() {
            self.slots.filter(|&slot| self.vacancies.is_full(slot)).fold(init, f)
        } else {
            self.slots.fold(init, f)
        }
    }

    /// Only the slots of rows are ever asked for.
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        retain_by(ids, mask, |slot| self.slots.contains(&slot))
    }

    fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        arrange_by(ids, count, back, u64::from);
    }

    fn cut(&mut self, Cut { id, keeps_front, .. }: Cut) -> bool {
        let (Range { start, end }, had_gaps) = (self.slots.clone(), self.has_gaps());
        self.slots = if keeps_front { start..id.clamp(start, end) } else { (id + 1).clamp(start, end)..end };
        self.rows_left = if had_gaps { self.vacancies.count_full(self.slots.clone()) } else { self.slots.len() };
        true
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let (ids, mut rest) = (&mut scratch[..most.min(self.rows_left)], self.clone());
        let fill = |id: &mut Id| *id = rest.next_from(back).expect("so many rows are left");
        if back {
            ids.iter_mut().rev().for_each(fill);
        } else {
            ids.iter_mut().for_each(fill);
        }
        ids
    }
}

impl<Row> Clone for AllRows<'_, Row> {
    fn clone(&self) -> Self {
        Self { slots: self.slots.clone(), ..*self }
    }
}
