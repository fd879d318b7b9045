//! The cursor of `or`.
//!
//! An `or` is a list of *parts*: two for a typed result, and any number once `join` has flattened a boxed chain. A row
//! belongs to the first part that has it. So each part is a conjunction, of its own rows without those of the parts
//! before it, and the planner runs one part at a time.
//!
//! While the parts are few and small, a row is tested against each earlier part, and a part is copied before it is
//! advanced. Once the tests or a copy would cost too much, a `PartTable` replaces both.
//!
//! Invariants:
//! 1. A part outside `open` has no rows left, whatever its cursor says.
//! 2. A part in front of the last loses rows only after it was copied, or after the table was built. So it is always
//!    known which rows the later parts must not give.
//! 3. Only the `active` part may lag behind its rows that were read ahead.

mod join;
pub(super) mod part;
mod table;
#[cfg(test)]
mod tests;

use super::all::AllRows;
use super::chunk::{CHUNK, Mask, Scratch, all_of, extend_masked};
use super::cursor::Composable;
use super::matcher::{Block, Estimate, Matcher, SetSize};
use super::order::{Cut, Order};
use super::plan::Plan;
use super::plan::filters::Filters;
use super::plan::state::PlanState;
use super::predicate::IdsWhere;
use super::ties::{KeyComparer, Ties};
use super::unordered::Unordered;
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::ones;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::iter::once;
use core::ops::Range;
use part::{AnyPart, Part};
use table::{NO_PART, PartTable};

/// With no more parts than this, testing each of them is faster than a table.
const FEW_PARTS: usize = 4;
/// Putting a row into the table costs about as much as this many tests.
const TABLE_COST: usize = 4;
/// A part with more terms than this is not copied. Copies of copies would otherwise double with each link of a chain.
pub(super) const MOST_COPIED_TERMS: usize = 16;

/// Gives the rows of the first result, and then the other rows of the second.
#[derive(Clone)]
pub struct Or<A, B> {
    first: Part<A>,
    middle: VecDeque<Part<A>>,
    /// No part tests its rows against this one, so it is never copied.
    last: Part<B>,
    size: SetSize,
    /// A bound on the rows of the middle parts.
    middle_rows: usize,
    /// The positions of the parts that may have rows left.
    open: Range<usize>,
    /// The part that `state` has read ahead in.
    active: usize,
    state: PlanState,
    /// Whether any row may have been removed.
    has_lost_rows: bool,
    table: Option<Box<PartTable>>,
    /// The tests that a table would have saved.
    tests: usize,
    /// Whether `reopen` has marked rows as removed in the table, so that even the first part may not give all its rows.
    table_removes_rows: bool,
    /// The parts that were open when the newest part was added.
    open_at_last_insert: Range<usize>,
    /// If there is a table, the parts but the last that have been advanced or cut since then.
    advanced_parts: Vec<usize>,
    last_cut: Option<LastCut>,
}

/// Where the last cut found a position for its id.
#[derive(Clone, Copy)]
struct LastCut {
    id: Id,
    part: usize,
    /// The number of parts at that time.
    parts: usize,
}

impl<A: Composable, B: Composable> Or<A, B> {
    #[inline]
    pub(super) fn new(first: A, last: B, size: SetSize) -> Self {
        Self {
            first: Part::new(first),
            middle: VecDeque::new(),
            last: Part::new(last),
            size,
            middle_rows: 0,
            open: 0..2,
            active: NO_PART,
            state: PlanState::default(),
            has_lost_rows: false,
            table: None,
            tests: 0,
            table_removes_rows: false,
            open_at_last_insert: 0..2,
            advanced_parts: Vec::new(),
            last_cut: None,
        }
    }

    #[inline]
    fn len(&self) -> usize {
        self.middle.len() + 2
    }

    fn part(&mut self, at: usize) -> &mut dyn AnyPart {
        match at.checked_sub(1).map(|at| self.middle.get_mut(at)) {
            None => &mut self.first,
            Some(Some(part)) => part,
            Some(None) => &mut self.last,
        }
    }

    /// A bound on the rows of all parts, in which a row counts once for each part that has it.
    fn listed_rows(&self) -> usize {
        self.first.whole.at_most().saturating_add(self.middle_rows).saturating_add(self.last.whole.at_most())
    }

    /// Runs the planner on the remaining rows of one part.
    fn with_plan<T>(&mut self, at: usize, run: impl FnOnce(&mut Plan<'_, '_>, &mut PlanState) -> T) -> T {
        // With this bound the planner only tests the filter, and never lists it.
        let mut given_by = self
            .table
            .as_deref()
            .map(|table| IdsWhere { all: AllRows::every_slot(), test: move |id| table.part_of(id) == at });
        let filters = &mut Filters::default();
        // With a table, no part in front of this one is needed.
        let skipped = if self.table.is_some() { at } else { 0 };
        let middle = self.middle.range_mut(skipped.saturating_sub(1)..).map(|part| part as &mut dyn AnyPart);
        let first = (skipped == 0).then_some(&mut self.first as &mut dyn AnyPart);
        let mut parts = first.into_iter().chain(middle).chain(once(&mut self.last as _));
        parts.by_ref().take(at - skipped).for_each(|earlier| filters.push(earlier.whole(), true));
        let order = parts.next().expect("the part exists").split(filters);
        if let Some(given_by) = &mut given_by {
            filters.push(given_by, false);
        }
        run(&mut Plan { order, filters, size: self.size }, &mut self.state)
    }

    /// See `PlanState::discard_read_ahead`. Every method that does not advance calls this first.
    #[inline]
    fn discard_read_ahead(&mut self) {
        if self.state.has_read_ahead() {
            self.with_plan(self.active, |plan, state| state.discard_read_ahead(&mut plan.order));
        }
    }

    /// Takes note that `rows` rows are about to be tested against `parts` parts each, and builds the table if that pays.
    fn expect_tests(&mut self, rows: usize, parts: usize) {
        if self.table.is_none() && self.len() > FEW_PARTS {
            self.tests = self.tests.saturating_add(rows.saturating_mul(parts));
            if self.tests / TABLE_COST > self.listed_rows() {
                self.build_table();
            }
        }
    }

    fn build_table(&mut self) {
        self.discard_read_ahead();
        let (mut table, mut rows) = (PartTable::default(), Vec::new());
        for at in 1..self.len() {
            self.part(at).whole().for_each_chunk(&mut |ids, mask| extend_masked(&mut rows, ids, mask, false));
            for ids in rows.chunks(CHUNK) {
                let not_in_first = all_of(ids) & !self.first.whole.filter_chunk(ids, all_of(ids));
                for id in ones(not_in_first).map(|bit| ids[bit]) {
                    if !table.contains(id) {
                        table.set(id, at);
                    }
                }
            }
            rows.clear();
        }
        self.advanced_parts = (0..self.len()).filter(|&at| self.part(at).has_copy()).collect();
        // The list of filters changes, so what the planner has learnt about it no longer holds.
        (self.table, self.active) = (Some(Box::new(table)), NO_PART);
    }

    /// The remaining rows of a part, for a caller that will remove some.
    fn part_to_advance(&mut self, at: usize) -> &mut dyn Order {
        self.has_lost_rows = true;
        if at + 1 < self.len() && !self.part(at).has_copy() {
            if self.part(at).terms() <= MOST_COPIED_TERMS {
                self.part(at).make_copy();
            } else if self.table.is_none() {
                self.build_table();
            }
            if self.table.is_some() && self.advanced_parts.last() != Some(&at) {
                self.advanced_parts.push(at);
            }
        }
        self.part(at).remaining()
    }

    /// Makes the open part at one end the active one, and returns its position.
    #[inline]
    fn activate(&mut self, back: bool) -> Option<usize> {
        let at = if back { self.open.clone().next_back() } else { self.open.clone().next() }?;
        if at != self.active {
            self.discard_read_ahead();
            let rows = self.part_to_advance(at).at_most();
            self.expect_tests(rows, at);
            (self.active, self.state) = (at, PlanState::default());
        }
        Some(at)
    }

    /// Whether a part gives all its rows, and can so be advanced without the planner.
    #[inline]
    fn gives_all(&self, at: usize) -> bool {
        at == 0 && !self.table_removes_rows && self.table.as_ref().is_none_or(|table| table.unlisted_part() == 0)
    }

    /// Sorts the ids of `mask` by the part that they belong to, and passes each part's share to `visit`.
    /// Its last argument tells that the part's `whole` was found to have the ids. Otherwise it may lack them.
    fn by_part(&mut self, ids: &[Id], mut mask: Mask, mut visit: impl FnMut(usize, &mut dyn AnyPart, Mask, bool)) {
        self.discard_read_ahead();
        self.expect_tests(mask.count_ones() as usize, self.len());
        let mut next = 0;
        while mask != 0 {
            let (at, share) = match &self.table {
                Some(table) => (table.part_of(ids[mask.trailing_zeros() as usize]), mask & mask.wrapping_neg()),
                None if next + 1 == self.len() => (next, mask),
                None => (next, self.part(next).whole().filter_chunk(ids, mask)),
            };
            (next, mask) = (next + 1, mask & !share);
            if at != NO_PART && share != 0 {
                let was_tested = self.table.is_none() && next < self.len();
                visit(at, self.part(at), share, was_tested);
            }
        }
    }

    /// The part that an id belongs to, if it is or was among the rows.
    fn part_of(&mut self, id: Id) -> usize {
        let mut found = NO_PART;
        self.by_part(&[id], 1, |at, _, _, _| found = at);
        found
    }

    /// Closes the parts from one end up to, but without, this one.
    fn close_up_to(&mut self, at: usize, back: bool) {
        self.open =
            if back { self.open.start..self.open.end.min(at + 1) } else { self.open.start.max(at)..self.open.end };
    }
}

impl<A: Composable, B: Composable> Matcher for Or<A, B> {
    fn estimate(&self) -> Estimate {
        Estimate::at_most(if self.open.is_empty() { 0 } else { self.listed_rows().min(self.size.rows as usize) })
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let (open, mut found) = (self.open.clone(), 0);
        self.by_part(ids, mask, |at, part, share, was_tested| {
            // Asking a part a second time would double the cost with each link of a typed chain.
            if open.contains(&at) {
                found |= if was_tested && !part.has_copy() { share } else { part.remaining().filter_chunk(ids, share) };
            }
        });
        found
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        if !self.has_lost_rows && self.len() > FEW_PARTS {
            let size = self.size;
            return Unordered::of(self, size).for_each_chunk(visit);
        }
        self.for_each_plan(|plan| plan.for_each_chunk(visit));
    }

    fn count(&mut self) -> usize {
        if !self.has_lost_rows && self.len() > FEW_PARTS {
            let size = self.size;
            return Unordered::of(self, size).count();
        }
        let mut count = 0;
        self.for_each_plan(|plan| count += plan.count());
        count
    }

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        if self.has_lost_rows {
            return self.for_each_plan(|plan| plan.for_each_block(visit));
        }
        (0..self.len()).for_each(|at| self.part(at).whole().for_each_block(None, visit));
    }

    fn block_cost(&self, words: usize) -> usize {
        if self.has_lost_rows {
            return self.at_most();
        }
        let earlier = once(&self.first).chain(&self.middle).map(|part| part.whole.block_cost(words));
        earlier.fold(self.last.whole.block_cost(words), usize::saturating_add)
    }
}

impl<A: Composable, B: Composable> Or<A, B> {
    fn for_each_plan(&mut self, mut run: impl FnMut(&mut Plan<'_, '_>)) {
        self.discard_read_ahead();
        for at in self.open.clone() {
            let rows = self.part(at).remaining().at_most();
            self.expect_tests(rows, at);
            self.with_plan(at, |plan, _| run(plan));
        }
    }
}

impl<A: Composable, B: Composable> Order for Or<A, B> {
    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        let at = self.activate(back)?;
        let ready = if self.gives_all(at) { self.first.current().step(back) } else { self.state.next_ready(back) };
        ready.or_else(|| self.advance(0, back))
    }

    fn advance(&mut self, mut n: usize, back: bool) -> Option<Id> {
        loop {
            let at = self.activate(back)?;
            // A part that runs out does not tell how far it got. So it may skip only if that is known or irrelevant.
            let len = self.gives_all(at).then(|| self.first.current().estimate()).filter(|len| len.is_exact);
            let skipped = if len.is_some() || self.open.len() == 1 { n } else { 0 };
            let found = if self.gives_all(at) {
                self.first.current().advance(skipped, back)
            } else {
                (skipped == 0)
                    .then(|| self.state.next_ready(back))
                    .flatten()
                    .or_else(|| self.with_plan(at, |plan, state| state.advance(plan, skipped, back, false)))
            };
            match found {
                Some(id) if skipped == n => return Some(id),
                Some(_) => n -= 1,
                None => {
                    n -= len.map_or(0, |len| len.at_most);
                    self.open = if back { self.open.start..at } else { at + 1..self.open.end };
                    // The part is closed, so it does not matter how far its order lags behind.
                    (self.active, self.state) = (NO_PART, PlanState::default());
                }
            }
        }
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        match self.activate(back) {
            Some(at) if self.gives_all(at) => self.first.current().peek(most, back, scratch),
            Some(_) => self.state.peek(most, back, scratch),
            None => &[],
        }
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let mut shares: BTreeMap<usize, Vec<Id>> = BTreeMap::new();
        for chunk in ids.chunks(CHUNK) {
            self.by_part(chunk, all_of(chunk), |at, _, share, _| {
                extend_masked(shares.entry(at).or_default(), chunk, share, false)
            });
        }
        ids.clear();
        while ids.len() < count
            && let Some((at, mut share)) = if back { shares.pop_last() } else { shares.pop_first() }
        {
            self.part(at).remaining().sort(&mut share, count - ids.len(), back);
            ids.append(&mut share);
        }
    }

    /// A row of no part takes its position in the last part in which it has one.
    fn cut(&mut self, cut: Cut) -> bool {
        let (own, len) = (self.part_of(cut.id), self.len());
        // A part that was advanced without a copy cannot tell which rows it had, and is taken to have had this one.
        let had_it = self.open_at_last_insert.contains(&own)
            && (self.part(own).whole().contains(cut.id)
                || (self.advanced_parts.contains(&own) && !self.part(own).has_copy()));
        // A chain that cuts at one row after each link would otherwise search all its parts each time.
        let known = self.last_cut.filter(|last| last.id == cut.id);
        let unsearched = (known.map_or(0, |last| last.parts)..len).rev();
        let mut candidates = had_it.then_some(own).into_iter().chain(unsearched).chain(known.map(|last| last.part));
        let Some(part) = candidates.find(|&at| self.part_to_advance(at).cut(cut)) else { return false };
        self.close_up_to(part, cut.removed_end());
        self.last_cut = Some(LastCut { id: cut.id, part, parts: len });
        true
    }

    fn skip_through(&mut self, id: Id, back: bool) {
        let at = self.part_of(id);
        if at != NO_PART {
            self.close_up_to(at, back);
            self.part_to_advance(at).skip_through(id, back);
        }
    }

    fn clear(&mut self) {
        (self.open, self.has_lost_rows, self.active, self.state) = (0..0, true, NO_PART, PlanState::default());
    }
}

impl<A: Composable, B: Composable> Ties for Or<A, B> {
    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        let [of_a, of_b] = [a, b]
            .map(|id| self.last_cut.filter(|last| last.id == id).map_or_else(|| self.part_of(id), |last| last.part));
        of_a == of_b && of_a != NO_PART && self.part(of_a).remaining().ties(a, b, keys)
    }

    fn pin(&mut self, back: bool) {
        self.discard_read_ahead();
        // A part that was added since may give the row of the last cut again.
        self.last_cut = None;
        // A table that was built later would lack the rows that the last part had given by then.
        let len = self.len();
        if self.table.is_none() && (len > FEW_PARTS || (0..len - 1).any(|at| self.part(at).terms() > MOST_COPIED_TERMS))
        {
            self.build_table();
        }
        (0..self.len()).for_each(|at| self.part(at).remaining().pin(back));
    }
}
