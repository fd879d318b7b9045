//! The cursor of `iter()`: every row, in the order of their slots.

use super::chunk::{Mask, Scratch, retain_by, words_in_chunks};
use super::cursor::{ExactCursor, SimpleCursor};
use super::matcher::{Block, Estimate, Matcher, SetSize};
use super::order::{Cut, Order, peek_by_stepping};
use super::rows::Rows;
use super::select::sort_by_position;
use super::ties::Ties;
use crate::store::Store;
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::ones;
use crate::support::vacancies::Vacancies;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

/// Gives every row of a set.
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

    #[inline]
    pub(crate) fn size(&self) -> SetSize {
        SetSize { rows: self.len() as u32, slots: self.slot_count() }
    }

    /// The cursor does not depend on the type of row that it names.
    #[inline]
    pub(crate) fn all_as<Named>(&self) -> AllRows<'_, Named> {
        AllRows::new(&self.vacancies, self.slot_count(), self.len())
    }
}

impl<'set, Row> AllRows<'set, Row> {
    /// `len` is the number of full slots below `bound`.
    #[inline]
    pub(crate) fn new(vacancies: &'set Vacancies, bound: Id, len: usize) -> Self {
        Self { vacancies, slots: 0..bound, rows_left: len, row: PhantomData }
    }

    /// Every slot that a set could have, for a filter that does not know its set.
    pub(crate) fn every_slot() -> Self {
        static NONE: Vacancies = Vacancies::new();
        Self::new(&NONE, Id::MAX, Id::MAX as usize)
    }

    #[inline]
    fn has_gaps(&self) -> bool {
        self.slots.len() > self.rows_left
    }
}

impl<Row> ExactCursor for AllRows<'_, Row> {}

impl<Row> SimpleCursor for AllRows<'_, Row> {}

impl<Row> Matcher for AllRows<'_, Row> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.rows_left)
    }

    /// A chunk never selects a vacant slot, so the range is all there is to test.
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        retain_by(ids, mask, |slot| self.slots.contains(&slot))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        words_in_chunks(self.vacancies.used_words(self.slots.clone()), visit);
    }

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        if self.rows_left < self.slots.end.div_ceil(64) as usize {
            return self.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask)));
        }
        visit(Block::Bits(&self.vacancies.full_bits(self.slots.clone())));
    }

    fn block_cost(&self, words: usize) -> usize {
        words.min(self.rows_left)
    }
}

impl<Row> Order for AllRows<'_, Row> {
    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        self.rows_left = self.rows_left.checked_sub(1)?;
        self.vacancies.take_full(&mut self.slots, back)
    }

    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if n >= self.rows_left {
            (self.slots, self.rows_left) = (0..0, 0);
            return None;
        }
        let slot = match (self.has_gaps(), back) {
            (true, _) => self.vacancies.nth_full(self.slots.clone(), n, back)?,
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
            let words = self.vacancies.used_words(self.slots);
            words.flat_map(|(first, word)| ones(word).map(move |bit| first + bit as Id)).fold(init, f)
        } else {
            self.slots.fold(init, f)
        }
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        sort_by_position(ids, count, back, u64::from);
    }

    fn cut(&mut self, cut: Cut) -> bool {
        let had_gaps = self.has_gaps();
        self.slots = cut.of_slots(&self.slots);
        self.rows_left = if had_gaps { self.vacancies.count_full(self.slots.clone()) } else { self.slots.len() };
        true
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        peek_by_stepping(self.clone(), most, back, scratch)
    }
}

impl<Row> Clone for AllRows<'_, Row> {
    fn clone(&self) -> Self {
        Self { slots: self.slots.clone(), ..*self }
    }
}

impl<Row> Ties for AllRows<'_, Row> {
    fn is_unordered(&mut self) -> bool {
        true
    }
}
