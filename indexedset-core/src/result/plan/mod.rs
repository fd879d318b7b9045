//! The one planner of `and`, `and_not` and `and_where`, typed or boxed.
//!
//! There are two ways to give the rows of a conjunction in order. *Walking* follows the order and
//! tests each row: it is cheap if the first rows pass. *Picking* collects the rows of the narrowest
//! filter and orders those: it is cheap if they are few. Nothing tells how many rows will be
//! taken, or where in the order they lie. So the planner walks until that has cost as much as
//! picking would, and then picks, which costs at most about twice the better of the two.
//!
//! Nothing here is generic, so it is compiled once.

pub(crate) mod sides;
#[cfg(test)]
mod tests;

use crate::result::chunk::{CHUNK, Mask, Scratch, all_of, extend_masked};
use crate::support::Id;
use alloc::vec::Vec;
use core::mem;
use sides::{Cut, Filter, Filters, Order, Outline};

/// About a page. The first chunk that is walked, and the first rows that are picked, are this many.
const PAGE: usize = 24;
/// Each pick orders this many times the rows of the one before.
const PICK_GROWTH: usize = 16;

/// How many rows to walk, while none passes, before picking from a filter of so many `rows`.
#[inline]
fn first_budget(rows: u64, set_len: u32) -> u64 {
    if rows <= PAGE as u64 {
        0
    } else if rows * rows < u64::from(set_len) * (PAGE as u64 / 4) {
        // Spread evenly, a page of these rows is farther to walk than they are many. One chunk shows if they are not.
        1
    } else {
        rows / 2
    }
}

/// A conjunction, lent for one call.
pub(crate) struct Plan<'call, 'plan> {
    pub(crate) order: Order<'plan>,
    pub(crate) filters: &'call mut Filters<'plan>,
    pub(crate) set_len: u32,
}

/// The filter with the fewest rows.
#[derive(Clone, Copy)]
struct Narrowest {
    place: u32,
    at_most: u32,
    /// Whether its rows can be tested in the time that the order takes to give its first.
    beats_start: bool,
}

impl<'plan> Plan<'_, 'plan> {
    fn has_every_row(&self, side: &Outline) -> bool {
        side.is_exact && side.at_most == self.set_len as usize
    }

    /// Drops the filters that need no test: those that every row passes, and ranges of the order's own index.
    fn simplify(&mut self) -> Option<Narrowest> {
        let (mut narrowest, mut kept): (Option<Narrowest>, usize) = (None, 0);
        let Outline { stretch, start_cost, .. } = self.order.side.outline();
        let own_index = stretch.map(|stretch| stretch.index);
        for at in 0..self.filters.0.len() {
            if let Filter::In(side) = &self.filters.0[at] {
                let outline = side.outline();
                if self.has_every_row(&outline) {
                    continue;
                }
                if let Some(stretch) = outline.stretch.filter(|stretch| Some(stretch.index) == own_index) {
                    self.order.side.confine(stretch.ranks);
                    continue;
                }
                if narrowest.is_none_or(|narrowest| outline.at_most < narrowest.at_most as usize) {
                    let beats_start = outline.at_most < start_cost;
                    narrowest = Some(Narrowest { place: kept as u32, at_most: outline.at_most as u32, beats_start });
                }
            }
            if kept != at {
                self.filters.0.swap(kept, at);
            }
            kept += 1;
        }
        self.filters.0.truncate(kept);
        narrowest
    }

    pub(crate) fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let mask = self.order.side.filter_chunk(ids, mask);
        self.filters.filter_chunk(ids, mask)
    }

    /// Hands over all rows, in no order, by testing those of the side with the fewest.
    pub(crate) fn chunks(&mut self, take: &mut dyn FnMut(&[Id], Mask)) {
        let narrowest = self.simplify();
        self.chunks_of(narrowest, take);
    }

    fn chunks_of(&mut self, narrowest: Option<Narrowest>, take: &mut dyn FnMut(&[Id], Mask)) {
        let order = self.order.side.outline();
        let Some(narrowest) = narrowest.filter(|narrowest| (narrowest.at_most as usize) < order.at_most) else {
            return self.order.side.chunks(&mut |ids, mask| take(ids, self.filters.filter_chunk(ids, mask)));
        };
        let Filter::In(side) = self.filters.0.remove(narrowest.place as usize) else {
            unreachable!("only these have a size")
        };
        let order_is_a_filter = !self.has_every_row(&order);
        side.chunks(&mut |ids, mask| {
            let mask = if order_is_a_filter { self.order.side.filter_chunk(ids, mask) } else { mask };
            take(ids, self.filters.filter_chunk(ids, mask));
        });
        self.filters.0.insert(narrowest.place as usize, Filter::In(side));
    }

    pub(crate) fn count(&mut self) -> usize {
        let narrowest = self.simplify();
        let order = self.order.side.outline();
        let has_every_row = self.has_every_row(&order);
        let mut count = 0;
        match &mut self.filters.0[..] {
            [] => return self.order.side.count(),
            [Filter::In(side)] if has_every_row => return side.count(),
            [Filter::NotIn(side)] if has_every_row => return order.at_most.saturating_sub(side.count()),
            // The rows that are left out are the fewer, so it counts those.
            [Filter::NotIn(side)] if order.is_exact && side.outline().at_most < order.at_most => {
                side.chunks(&mut |ids, mask| count += self.order.side.filter_chunk(ids, mask).count_ones() as usize);
                return order.at_most.saturating_sub(count);
            }
            _ => self.chunks_of(narrowest, &mut |_, mask| count += mask.count_ones() as usize),
        }
        count
    }

    pub(crate) fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        self.order.side.arrange(ids, count, back != self.order.is_reversed);
    }

    pub(crate) fn cut(&mut self, cut: Cut) -> bool {
        self.order.side.cut(if self.order.is_reversed { cut.mirrored() } else { cut })
    }

    fn nth_in_order(&mut self, n: usize, back: bool) -> Option<Id> {
        self.order.side.nth_from(n, back != self.order.is_reversed)
    }
}

/// How far a conjunction has got.
///
/// It reads ahead, and moves the side that gives the order only later. So that side alone tells
/// which rows are left, once `settle` has been called.
#[derive(Clone, Default)]
pub(crate) struct PlanState {
    /// The next rows from one end, and how many of them have been given.
    ready: Vec<Id>,
    given: usize,
    back: bool,
    source: Source,
    /// The rows that were tested since the last pick.
    walked: u32,
    picks: u8,
    /// The rows that walking has found.
    found: u8,
    /// The filter to pick from, unless that can never pay.
    narrowest: Option<Narrowest>,
    /// Whether `Plan::simplify` was found to drop no filter, and so need not run again.
    is_simple: bool,
}

/// Where the rows that are ready came from.
#[derive(Clone, Copy, Default)]
enum Source {
    #[default]
    Nowhere,
    /// From this many rows of the order.
    Walked(u8),
    /// From a filter, which may have more.
    Picked { has_more: bool },
}

impl PlanState {
    /// The next row, if it is known already.
    #[inline]
    pub(crate) fn next_ready(&mut self, back: bool) -> Option<Id> {
        let id = *self.ready.get(self.given).filter(|_| back == self.back)?;
        self.given += 1;
        Some(id)
    }

    /// `Walk::peek`, from the rows that are ready.
    pub(crate) fn peek<'a>(&self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let ready = if back == self.back { &self.ready[self.given..] } else { &[] };
        let ids = &mut scratch[..ready.len().min(most)];
        ids.copy_from_slice(&ready[..ids.len()]);
        if back {
            ids.reverse();
        }
        ids
    }

    #[inline]
    pub(crate) fn has_read_ahead(&self) -> bool {
        !matches!(self.source, Source::Nowhere)
    }

    /// Moves the order past the rows that were given, and forgets those that were read ahead.
    #[inline]
    pub(crate) fn settle(&mut self, order: &mut Order<'_>) {
        if self.has_read_ahead() {
            self.catch_up(order);
        }
    }

    fn catch_up(&mut self, order: &mut Order<'_>) {
        if let Some(&last) = self.ready[..self.given].last() {
            order.side.pass(last, self.back != order.is_reversed);
        }
        self.ready.clear();
        (self.given, self.source) = (0, Source::Nowhere);
    }

    /// `wants_all` tells that every row will be taken.
    pub(crate) fn nth(&mut self, plan: &mut Plan<'_, '_>, mut n: usize, back: bool, wants_all: bool) -> Option<Id> {
        if back != self.back {
            self.settle(&mut plan.order);
            self.back = back;
        }
        let mut is_simplified = self.is_simple;
        loop {
            let ready = self.ready.len() - self.given;
            if n < ready {
                self.given += n + 1;
                return Some(self.ready[self.given - 1]);
            }
            (n, self.given) = (n - ready, self.ready.len());
            if matches!(self.source, Source::Picked { has_more: false }) {
                return None;
            }
            if !mem::replace(&mut is_simplified, true) {
                self.simplify(plan);
            }
            let wanted = if wants_all { usize::MAX } else { n.saturating_add(PAGE) };
            if matches!(self.source, Source::Picked { .. }) || self.is_time_to_pick(plan) {
                self.pick(plan, wanted);
            } else if n >= PAGE && plan.filters.0.is_empty() {
                self.leave_chunk(plan);
                return plan.nth_in_order(n, back);
            } else if !self.walk(plan) {
                // An order that cannot be read ahead is tested row by row.
                let id = plan.nth_in_order(0, back)?;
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
        // The order may be confined, and must not move while a chunk of it is being read.
        self.leave_chunk(plan);
        let filters = plan.filters.0.len();
        self.narrowest = plan.simplify();
        self.is_simple = plan.filters.0.len() == filters;
    }

    /// Forgets a chunk whose rows have all been given. Gives its length, by which the order must move.
    #[inline]
    fn take_chunk(&mut self) -> usize {
        let Source::Walked(len) = self.source else { return 0 };
        self.ready.clear();
        (self.given, self.source) = (0, Source::Nowhere);
        len.into()
    }

    #[inline]
    fn leave_chunk(&mut self, plan: &mut Plan<'_, '_>) {
        if let Some(last) = self.take_chunk().checked_sub(1) {
            plan.nth_in_order(last, self.back);
        }
    }

    /// How many rows to walk before picking.
    #[inline]
    fn budget(&self, set_len: u32) -> u64 {
        let Some(narrowest) = self.narrowest else { return u64::MAX };
        let rows = u64::from(narrowest.at_most);
        if self.picks > 0 {
            // Taking from both ends in turn would pick anew for each row, so each pick must be earned twice over.
            rows << self.picks.min(31)
        } else if narrowest.beats_start {
            0
        } else if self.found > 0 {
            // A picked row is tested and ordered, and costs about three walked ones. So it walks on
            // while, at the rate so far, that is the cheaper way to a page.
            (2 * rows).min(rows * u64::from(self.found) / (PAGE as u64 / 3))
        } else {
            first_budget(rows, set_len)
        }
    }

    #[inline]
    fn is_time_to_pick(&mut self, plan: &Plan<'_, '_>) -> bool {
        if u64::from(self.walked) < self.budget(plan.set_len) {
            return false;
        }
        // If little of the order is left, walking to its end is cheaper, now and later.
        self.narrowest.take_if(|narrowest| narrowest.at_most as usize >= plan.order.side.outline().at_most / 2);
        self.narrowest.is_some()
    }

    /// Tests the next rows of the order until some pass or the budget is spent. Tells whether it could read ahead.
    #[inline]
    fn walk(&mut self, plan: &mut Plan<'_, '_>) -> bool {
        let (scratch, back) = (&mut [0; CHUNK], self.back != plan.order.is_reversed);
        let (budget, mut len) = (self.budget(plan.set_len), self.take_chunk());
        let first = self.narrowest.map_or(0, |narrowest| narrowest.place as usize);
        loop {
            let most = if self.walked < 2 * PAGE as u32 { PAGE } else { CHUNK };
            let ids = plan.order.side.skip_and_peek(len, most, back, scratch);
            if ids.is_empty() {
                return false;
            }
            let passed = plan.filters.filter_starting_with(first, ids, all_of(ids));
            (len, self.walked) = (ids.len(), self.walked.saturating_add(ids.len() as u32));
            if passed != 0 {
                if self.ready.capacity() == 0 {
                    self.ready = Vec::with_capacity(CHUNK);
                }
                self.found = self.found.saturating_add(passed.count_ones() as u8);
                extend_masked(&mut self.ready, ids, passed, back);
            }
            if passed != 0 || u64::from(self.walked) >= budget {
                self.source = Source::Walked(len as u8);
                return true;
            }
        }
    }

    /// Collects all rows, and orders the first of them: those that were given, and `wanted` more.
    fn pick(&mut self, plan: &mut Plan<'_, '_>, wanted: usize) {
        self.leave_chunk(plan);
        let mut rows = Vec::with_capacity(self.narrowest.map_or(0, |narrowest| narrowest.at_most.min(256) as usize));
        plan.chunks_of(self.narrowest, &mut |ids, mask| extend_masked(&mut rows, ids, mask, false));
        let (found, count) = (rows.len(), self.given.saturating_mul(PICK_GROWTH).saturating_add(wanted));
        if found > 1 {
            plan.arrange(&mut rows, count, self.back);
        }
        if !matches!(self.source, Source::Picked { .. }) {
            (self.picks, self.walked) = (self.picks.saturating_add(1), 0);
        }
        // A closure that changes its mind, or a key that lies, may leave fewer rows than were asked for or given.
        let has_more = (count..found).contains(&rows.len());
        (self.given, self.source) = (self.given.min(rows.len()), Source::Picked { has_more });
        self.ready = rows;
    }
}
