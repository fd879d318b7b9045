//! Implements `Matcher` and `Order` for every conjunction. Each method borrows the parts, and calls the planner.

use super::Plan;
use super::filters::{Filters, OrderRef};
use super::state::PlanState;
use crate::result::chunk::{Mask, Scratch};
use crate::result::matcher::{Estimate, Matcher};
use crate::result::order::{Cut, Order};
use crate::support::Id;
use alloc::vec::Vec;

/// A cursor that is an order and some filters: `And`, `AndNot` or `Boxed`.
pub trait Conjunction {
    /// Appends the filters to `filters`. Returns the order, the state, and the number of rows in the set.
    /// The order may lag behind: see `PlanState`.
    fn parts<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> (OrderRef<'plan>, &'plan mut PlanState, u32);

    fn state(&mut self) -> &mut PlanState;

    /// Implements `Matcher::estimate`, which cannot call `parts`.
    fn bound(&self) -> Estimate;

    /// The order, if there is no filter. It is then advanced directly, so that its estimate stays exact.
    #[inline]
    fn unfiltered_order(&mut self) -> Option<OrderRef<'_>> {
        None
    }

    /// Borrows the parts, with an order that does not lag behind.
    #[inline]
    fn plan<'call, 'plan>(&'plan mut self, filters: &'call mut Filters<'plan>) -> Plan<'call, 'plan> {
        let (mut order, state, set_len) = self.parts(filters);
        if state.has_read_ahead() {
            state.discard_read_ahead(&mut order);
        }
        Plan { order, filters, set_len }
    }

    /// See `PlanState::discard_read_ahead`.
    #[inline]
    fn discard_read_ahead(&mut self) {
        if self.state().has_read_ahead() {
            self.plan(&mut Filters::default());
        }
    }
}

impl<C: Conjunction> Matcher for C {
    #[inline]
    fn estimate(&self) -> Estimate {
        self.bound()
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.plan(&mut Filters::default()).filter_chunk(ids, mask)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.plan(&mut Filters::default()).for_each_chunk(visit);
    }

    fn count(&mut self) -> usize {
        self.plan(&mut Filters::default()).count()
    }
}

impl<C: Conjunction> Order for C {
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if let Some(order) = self.unfiltered_order() {
            return order.cursor.advance(n, order.end(back));
        }
        let filters = &mut Filters::default();
        let (order, state, set_len) = self.parts(filters);
        state.advance(&mut Plan { order, filters, set_len }, n, back, false)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        self.state().next_ready(back).or_else(|| self.advance(0, back))
    }

    #[inline]
    fn fold<T>(mut self, mut folded: T, mut f: impl FnMut(T, Id) -> T) -> T {
        let filters = &mut Filters::default();
        let (order, state, set_len) = self.parts(filters);
        let mut plan = Plan { order, filters, set_len };
        while let Some(id) = state.next_ready(false).or_else(|| state.advance(&mut plan, 0, false, true)) {
            folded = f(folded, id);
        }
        folded
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        self.state().peek(most, back, scratch)
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let order = self.plan(&mut Filters::default()).order;
        order.cursor.sort(ids, count, order.end(back));
    }

    fn cut(&mut self, cut: Cut) -> bool {
        let order = self.plan(&mut Filters::default()).order;
        order.cursor.cut(if order.is_reversed { cut.mirrored() } else { cut })
    }

    fn skip_through(&mut self, id: Id, back: bool) {
        let order = self.plan(&mut Filters::default()).order;
        order.cursor.skip_through(id, order.end(back));
    }

    fn clear(&mut self) {
        self.plan(&mut Filters::default()).order.cursor.clear();
    }
}
