//! Gives the rows of a conjunction in order.
//!
//! There are two ways to do that. *Walking* follows the order and tests each row, which is cheap if the first rows
//! pass. *Picking* collects all rows that pass, starting from the narrowest filter, and sorts the first of them,
//! which is cheap if they are few. Nothing tells in advance how many rows will be taken, or where in the order they
//! lie. So the planner walks until `budget` is spent, and then picks. The budget is at most a few times the cost of
//! picking, and less if the walk finds few rows or none.

use super::filters::OrderRef;
use super::{Narrowest, Plan};
use crate::result::chunk::{CHUNK, Scratch, all_of, extend_masked, peek_into};
use crate::support::Id;
use alloc::vec::Vec;
use core::mem;

/// The number of rows that a caller is assumed to want. The first chunk to be walked has this size.
const PAGE: usize = 24;
/// The first pick sorts this many rows. A second pick costs far more than a few spare rows.
const PICKED_PAGE: usize = 32;
/// A picked row is tested and sorted, and costs about as much as this many walked ones.
const PICK_COST: u64 = 3;
/// Each pick sorts this many times the rows that were returned before it.
const PICK_GROWTH: usize = 16;

/// What a conjunction remembers between calls.
///
/// Both walking and picking find several rows at once, which wait in `ready`. The order is not advanced for each row
/// that is returned from there. So the order lags behind, until `discard_read_ahead` is called.
#[derive(Clone, Default)]
pub struct PlanState {
    /// The rows that were read ahead, listed from the end that `back` names. The first `returned` are consumed.
    ready: Vec<Id>,
    returned: usize,
    back: bool,
    source: Source,
    /// The number of rows that were walked since the last switch to picking.
    walked: u32,
    /// The number of switches from walking to picking.
    picks: u8,
    /// The number of walked rows that passed, up to 255.
    found: u8,
    /// The filter to pick from, unless picking can never pay.
    narrowest: Option<Narrowest>,
    /// Whether `Plan::simplify` removed no filter when it last ran. It then need not run on later calls.
    simplify_is_noop: bool,
}

/// Where the rows in `ready` came from.
#[derive(Clone, Copy, Default)]
enum Source {
    /// Nothing was read ahead.
    #[default]
    Nowhere,
    /// They passed among this many ids at the end of the order. The order still has all those ids.
    Walked(u8),
    /// They are the first of the order's rows that pass. `has_more` tells that the sort left some out.
    Picked { has_more: bool },
    /// They are the first of the order's rows that pass, as `Order::first_passing` found them.
    Order,
    /// There are none, but the order was narrowed to the rows that pass, so its rows need no test.
    Narrowed,
}

impl PlanState {
    /// The next row, if it was read ahead.
    #[inline]
    pub(crate) fn next_ready(&mut self, back: bool) -> Option<Id> {
        let id = *self.ready.get(self.returned).filter(|_| back == self.back)?;
        self.returned += 1;
        Some(id)
    }

    /// Implements `Order::peek` with the rows that were read ahead.
    pub(crate) fn peek<'a>(&self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let ready = if back == self.back { &self.ready[self.returned..] } else { &[] };
        peek_into(ready, most, back, scratch)
    }

    #[inline]
    pub(crate) fn has_read_ahead(&self) -> bool {
        !matches!(self.source, Source::Nowhere)
    }

    /// Advances the order past the rows that were returned, and forgets the other rows that were read ahead.
    /// After that, the order and the filters alone tell which rows remain.
    pub(crate) fn discard_read_ahead(&mut self, order: &mut OrderRef<'_>) {
        if let Some(&last) = self.ready[..self.returned].last() {
            order.cursor.skip_through(last, order.end(self.back));
        }
        self.ready.clear();
        (self.returned, self.source) = (0, Source::Nowhere);
    }

    /// Implements `Order::advance`. `wants_all` tells that the caller will take every row.
    pub(crate) fn advance(&mut self, plan: &mut Plan<'_, '_>, mut n: usize, back: bool, wants_all: bool) -> Option<Id> {
        if back != self.back {
            self.discard_read_ahead(&mut plan.order);
            self.back = back;
        }
        let mut is_simplified = self.simplify_is_noop;
        loop {
            let ready = self.ready.len() - self.returned;
            if n < ready {
                self.returned += n + 1;
                return Some(self.ready[self.returned - 1]);
            }
            (n, self.returned) = (n - ready, self.ready.len());
            match self.source {
                Source::Picked { has_more: false } => return None,
                Source::Narrowed => return plan.advance_order(n, back),
                _ => {}
            }
            if !mem::replace(&mut is_simplified, true) {
                self.simplify(plan);
            }
            let wanted = if wants_all { usize::MAX } else { n.saturating_add(PICKED_PAGE) };
            if self.ask_order(plan, wanted) {
                continue;
            }
            if matches!(self.source, Source::Picked { .. }) || self.is_time_to_pick(plan) {
                self.pick(plan, wanted);
            } else if n >= PAGE && plan.filters.0.is_empty() {
                // With no filter to test, the order can skip by itself.
                self.skip_walked_chunk(plan);
                return plan.advance_order(n, back);
            } else if !self.walk(plan) {
                // The order cannot look ahead, or is empty. Its rows are tested one by one.
                let id = plan.advance_order(0, back)?;
                self.walked = self.walked.saturating_add(1);
                if plan.filters.filter_chunk(&[id], 1) == 1 {
                    let Some(rest) = n.checked_sub(1) else { return Some(id) };
                    n = rest;
                }
            }
        }
    }

    #[inline]
    fn simplify(&mut self, plan: &mut Plan<'_, '_>) {
        // Simplifying may restrict the order. `Source::Walked` counts from the order's end, and would then be wrong.
        self.skip_walked_chunk(plan);
        let filters = plan.filters.0.len();
        self.narrowest = plan.simplify();
        self.simplify_is_noop = plan.filters.0.len() == filters;
    }

    /// Advances the order past the chunk that was last walked. All its rows must have been returned.
    #[inline]
    fn skip_walked_chunk(&mut self, plan: &mut Plan<'_, '_>) {
        if let Source::Walked(len) = self.source {
            plan.advance_order(usize::from(len) - 1, self.back);
            self.ready.clear();
            (self.returned, self.source) = (0, Source::Nowhere);
        }
    }

    /// Lets the order find the rows that were returned and `wanted` more, if it has a way of its own. It is asked at the
    /// start, and then until it first declines.
    #[inline]
    fn ask_order(&mut self, plan: &mut Plan<'_, '_>, wanted: usize) -> bool {
        if !matches!((self.source, self.walked, self.picks), (Source::Nowhere | Source::Order, 0, 0)) {
            return false;
        }
        let (count, back) =
            (self.returned.saturating_mul(PICK_GROWTH).saturating_add(wanted), plan.order.end(self.back));
        let Some(rows) = plan.order.cursor.first_passing(plan.filters, plan.size, count, back) else {
            self.discard_read_ahead(&mut plan.order);
            return false;
        };
        (self.ready, self.source) = (rows, Source::Order);
        true
    }

    /// How many rows to walk before switching to picking.
    #[inline]
    fn budget(&self, set_len: u32) -> u64 {
        let Some(narrowest) = self.narrowest else { return u64::MAX };
        let rows = u64::from(narrowest.at_most);
        if self.picks > 0 {
            // The caller has switched ends since a pick. Doubling the budget keeps it from picking for every row.
            rows << self.picks.min(31)
        } else if self.found > 0 {
            // Walking goes on while, at the rate at which rows have passed so far, it is the cheaper way to a page.
            (2 * rows).min(rows * PICK_COST * u64::from(self.found) / PAGE as u64)
        } else if rows <= PAGE as u64 {
            0
        } else if 4 * rows * rows < u64::from(set_len) * PAGE as u64 {
            // If the filter's rows are spread evenly, walking to a page tests `PAGE * set_len / rows` rows, and picking
            // is far cheaper. A budget of 1 lets one chunk be walked, which shows whether they come first.
            1
        } else {
            rows / 2
        }
    }

    #[inline]
    fn is_time_to_pick(&mut self, plan: &mut Plan<'_, '_>) -> bool {
        let Some(rows) = self.narrowest.map(|narrowest| narrowest.at_most as usize) else { return false };
        let (is_first_call, back) = (self.walked == 0 && self.picks == 0, plan.order.end(self.back));
        // Walking such an order may score its rows several times over, however few they are.
        if is_first_call && plan.order.cursor.sort_can_filter(back) && plan.order.cursor.is_slow_to_start(rows, back) {
            return true;
        }
        let is_within_budget = u64::from(self.walked) < self.budget(plan.size.rows);
        if is_within_budget && !(is_first_call && plan.order.cursor.is_slow_to_start(rows, back)) {
            return false;
        }
        // If little of the order remains, walking to its end is cheaper, now and later.
        self.narrowest.take_if(|_| rows >= plan.order.cursor.at_most() / 2);
        self.narrowest.is_some()
    }

    /// Tests chunks of the order until some rows pass or the budget is spent. Returns `false` if it could not peek.
    #[inline]
    fn walk(&mut self, plan: &mut Plan<'_, '_>) -> bool {
        let (scratch, back, budget) = (&mut [0; CHUNK], plan.order.end(self.back), self.budget(plan.size.rows));
        let narrowest = self.narrowest.map_or(0, |narrowest| narrowest.position as usize);
        loop {
            self.skip_walked_chunk(plan);
            let cost = plan.order.cursor.skip_rejected(plan.filters, back);
            if cost > 0 {
                self.walked = self.walked.saturating_add(cost as u32);
                return true;
            }
            let ids = plan.order.cursor.peek(if self.walked < 2 * PAGE as u32 { PAGE } else { CHUNK }, back, scratch);
            if ids.is_empty() {
                return false;
            }
            let passed = plan.filters.filter_starting_with(narrowest, ids, all_of(ids));
            (self.source, self.walked) =
                (Source::Walked(ids.len() as u8), self.walked.saturating_add(ids.len() as u32));
            if passed != 0 {
                if self.ready.capacity() == 0 {
                    self.ready = Vec::with_capacity(CHUNK);
                }
                self.found = self.found.saturating_add(passed.count_ones() as u8);
                extend_masked(&mut self.ready, ids, passed, back);
            }
            if passed != 0 || u64::from(self.walked) >= budget {
                return true;
            }
        }
    }

    /// Whether a pick can hand all rows of the only filter to the order's `sort`. With a second filter it cannot,
    /// since that may be a closure, which must see only rows of the order.
    fn sort_does_the_test(&self, plan: &Plan<'_, '_>) -> bool {
        let order = &plan.order;
        order.cursor.sort_can_filter(order.end(self.back))
            && plan.filters.0.len() == 1
            && self.narrowest.is_some_and(|narrowest| (narrowest.at_most as usize) < order.cursor.at_most())
    }

    /// Collects all rows that pass, and sorts the first of them: those already returned, and at least `wanted` more.
    /// Or it narrows the order to them.
    fn pick(&mut self, plan: &mut Plan<'_, '_>, wanted: usize) {
        self.skip_walked_chunk(plan);
        let mut rows = Vec::with_capacity(self.narrowest.map_or(0, |narrowest| narrowest.at_most.min(256) as usize));
        let mut collect = |ids: &[Id], mask| extend_masked(&mut rows, ids, mask, false);
        let (is_left_to_sort, back) = (self.sort_does_the_test(plan), plan.order.end(self.back));
        if is_left_to_sort {
            plan.filters.0[0].matcher.for_each_chunk(&mut collect);
        } else {
            plan.list(self.narrowest, &mut collect);
        }
        let (found, count) = (rows.len(), self.returned.saturating_mul(PICK_GROWTH).saturating_add(wanted));
        if !matches!(self.source, Source::Picked { .. }) {
            (self.picks, self.walked) = (self.picks.saturating_add(1), 0);
            if plan.order.cursor.narrow(&rows, back) {
                self.source = Source::Narrowed;
                return;
            }
        }
        if found > usize::from(!is_left_to_sort) {
            plan.order.cursor.sort(&mut rows, count, back);
        }
        // A closure or a key that gives inconsistent answers may leave fewer rows than were asked for or returned.
        let has_more = (count..found).contains(&rows.len());
        (self.returned, self.source) = (self.returned.min(rows.len()), Source::Picked { has_more });
        self.ready = rows;
    }
}
