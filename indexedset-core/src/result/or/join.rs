//! Boxes an `or`, and keeps a chain of them flat.
//!
//! If one side is itself a plain `or`, the other side becomes one more of its parts. If that `or` has been advanced,
//! filtered or reversed, it is nested instead, which leaves it lazy. But each level of nesting slows down every row.
//! So from `FLATTEN_DEPTH` on, those changes are written into its table, and it takes the new part all the same.

use super::part::{AnyPart, Part};
use super::table::NO_PART;
use super::{Or, PlanState};
use crate::result::and::{Condition, Not};
use crate::result::boxed::Boxed;
use crate::result::chunk::{CHUNK, Mask, all_of, extend_masked};
use crate::result::cursor::Composable;
use crate::result::listed::Listed;
use crate::result::matcher::{Matcher, SetSize};
use crate::result::plan::filters::{Filter, Filters, OrderRef};
use crate::result::plan::owned::{BoxedOrder, OwnedPlan};
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

const FLATTEN_DEPTH: u8 = 8;

impl<A: Composable, B: Composable> Composable for Or<A, B> {
    #[inline]
    fn split<'plan>(&'plan mut self, _filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        OrderRef::new(self)
    }

    fn terms(&self) -> usize {
        self.first.terms() + self.last.terms()
    }

    /// Only a typed `or` gets here, so there are two parts.
    fn into_plan<'set>(mut self) -> OwnedPlan<'set>
    where
        Self: 'set,
    {
        self.discard_read_ahead();
        let Self { first, last, size, open, has_lost_rows, table, .. } = self;
        let (mut whole, copy, mut last) = (first.whole.into_plan(), first.copy, last.whole.into_plan());
        last.size = size;
        if let Some(table) = table {
            // The first part has lost rows. A filter keeps the last part from giving those.
            let mut own = Vec::new();
            last.order.get().for_each_chunk(&mut |ids, mask| extend_masked(&mut own, ids, mask, false));
            own.retain(|&id| table.part_of(id) == 1);
            last.push(Box::new(Listed::new(own)), false);
        } else if has_lost_rows && whole.depth.max(last.depth) < FLATTEN_DEPTH {
            let copy = copy.map(|copy| Box::new(Boxed::nested(copy.into_plan())));
            let first = Part { copy, whole: Boxed::nested(whole) };
            let or = Or::new(Boxed::nested(OwnedPlan::new(Listed::default())), Boxed::nested(last), size);
            return Or { first, open, has_lost_rows, ..or }.into_owned();
        } else if copy.is_some() || !open.contains(&0) {
            Not(Boxed::new(mem::replace(&mut whole, OwnedPlan::new(Listed::default())))).push_owned(&mut last);
        }
        let mut plans = [copy.map_or(whole, |copy| copy.into_plan()), last];
        (0..2).filter(|at| !open.contains(at)).for_each(|at| plans[at].order.get().clear());
        join(plans, size)
    }
}

/// The `or` of two boxed results.
fn join<'set>(plans: [OwnedPlan<'set>; 2], size: SetSize) -> OwnedPlan<'set> {
    // The deeper or longer side takes in the other, so a tree of any shape gains only a logarithm in depth.
    let [first_rank, last_rank] = plans.each_ref().map(|plan| match &plan.order {
        BoxedOrder::Or(or) => {
            let is_plain = !or.has_lost_rows && plan.filters.is_empty() && !plan.is_reversed;
            (is_plain || plan.depth >= FLATTEN_DEPTH).then_some((plan.depth, or.len()))
        }
        BoxedOrder::Other(_) => None,
    });
    let ([first, last], guest_is_first) = (plans, last_rank > first_rank);
    if first_rank.is_none() && last_rank.is_none() {
        return Or::new(Boxed::nested(first), Boxed::nested(last), size).into_owned();
    }
    let (mut host, mut guest) = if guest_is_first { (last, first) } else { (first, last) };
    // A host that is read from its back reads each of its parts so.
    guest.is_reversed ^= host.is_reversed;
    let guest = Boxed::nested(guest);
    (host.depth, host.terms) = (host.depth.max(guest.depth()), host.terms + guest.terms());
    let BoxedOrder::Or(or) = &mut host.order else { unreachable!("only an `or` has a rank") };
    if or.has_lost_rows || !host.filters.is_empty() || host.is_reversed {
        let mut owned = mem::take(&mut host.filters);
        let filters = &mut Filters::default();
        owned.iter_mut().for_each(|filter| filters.push(&mut *filter.matcher, filter.is_negated));
        or.reopen(filters);
    }
    or.insert(guest, guest_is_first != host.is_reversed, guest_is_first);
    host
}

impl<'set> Or<Boxed<'set>, Boxed<'set>> {
    fn into_owned(self) -> OwnedPlan<'set> {
        let (depth, terms, size) = (self.first.whole.depth().max(self.last.whole.depth()), self.terms(), self.size);
        OwnedPlan { order: BoxedOrder::Or(Box::new(self)), is_reversed: false, filters: Vec::new(), depth, terms, size }
    }

    /// Removes the rows that fail `filters`, and lets new parts give the rows that were removed so far.
    fn reopen(&mut self, filters: &mut Filters<'_>) {
        self.discard_read_ahead();
        if self.table.is_none() {
            self.build_table();
        }
        let mut failing = Vec::new();
        match &mut filters.0[..] {
            [] => {}
            [Filter { matcher, is_negated: true }] if matcher.at_most() < self.listed_rows() => {
                matcher.for_each_chunk(&mut |ids, mask| extend_masked(&mut failing, ids, mask, false));
            }
            _ => {
                for ids in self.remaining_rows().chunks(CHUNK) {
                    extend_masked(&mut failing, ids, all_of(ids) & !filters.filter_chunk(ids, all_of(ids)), false);
                }
            }
        }
        let table = self.table.as_mut().expect("it was built above");
        failing.into_iter().for_each(|id| table.set(id, NO_PART));
        (self.has_lost_rows, self.table_removes_rows) = (true, true);
    }

    /// Whether a part has a row, and has not given it yet.
    fn has_left(&mut self, at: usize, id: Id) -> bool {
        self.open.contains(&at) && self.part(at).remaining().contains(id)
    }

    /// Lists the rows through the table, so that parts without a row cost nothing. Rows that are gone are dropped from
    /// the table, so that the next link of a chain does not meet them again.
    fn remaining_rows(&mut self) -> Vec<Id> {
        let (mut rows, unlisted) = (Vec::new(), self.table.as_ref().map_or(0, |table| table.unlisted_part()));
        if self.open.contains(&unlisted) {
            let mut add = |ids: &[Id], mask: Mask| extend_masked(&mut rows, ids, mask, false);
            self.with_plan(unlisted, |plan, _| plan.for_each_chunk(&mut add));
        }
        if rows.is_empty() {
            self.part(unlisted).remaining().clear();
        }
        let mut table = self.table.take();
        table.iter_mut().for_each(|table| {
            table.retain(|id, at| {
                let is_left = self.has_left(at, id);
                rows.extend(is_left.then_some(id));
                is_left || self.has_left(unlisted, id)
            });
        });
        self.table = table;
        rows
    }

    /// Adds a part at one end. With `wins` it gives all its rows, and otherwise those that no other part will give.
    fn insert(&mut self, mut guest: Boxed<'set>, in_front: bool, wins: bool) {
        if let Some(mut table) = self.table.take() {
            let mut rows = Vec::new();
            guest.for_each_chunk(&mut |ids, mask| extend_masked(&mut rows, ids, mask, false));
            rows.retain(|&id| wins || !self.has_left(table.part_of(id), id));
            if in_front {
                table.add_part_in_front();
            }
            rows.into_iter().for_each(|id| table.set(id, if in_front { 0 } else { self.len() }));
            self.table = Some(table);
            mem::take(&mut self.advanced_parts).into_iter().for_each(|at| self.part(at).keep_only_copy());
        }
        // The closed parts between the open ones and the new one become open, and must then be empty.
        let (len, open) = (self.len(), if self.open.is_empty() { None } else { Some(self.open.clone()) });
        let open = open.unwrap_or(if in_front { 0..0 } else { len..len });
        (if in_front { 0..open.start } else { open.end..len }).for_each(|at| self.part(at).remaining().clear());
        self.open = if in_front { 0..open.end + 1 } else { open.start..len + 1 };
        let outer = mem::replace(if in_front { &mut self.first } else { &mut self.last }, Part::new(guest));
        self.middle_rows = self.middle_rows.saturating_add(outer.whole.at_most());
        if in_front {
            self.middle.push_front(outer)
        } else {
            self.middle.push_back(outer)
        }
        (self.active, self.state, self.open_at_last_insert) = (NO_PART, PlanState::default(), self.open.clone());
        self.last_cut.take_if(|_| in_front);
    }
}
