//! Implements `Matcher` and `Order` for every conjunction. Each method borrows the order and the filters, and calls the planner.

use super::Plan;
use super::filters::{Filters, OrderRef};
use super::state::PlanState;
use crate::result::chunk::{Mask, Scratch};
use crate::result::matcher::{Block, Estimate, Matcher, SetSize};
use crate::result::order::{Cut, Order};
use crate::result::ties::{KeyComparer, Ties};
use crate::store::entries::Entries;
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A cursor that is an order and some filters: `And`, `AndNot` or `Boxed`.
pub trait Conjunction {
    /// Appends the filters to `filters`. Returns the order, the state, and the size of the set.
    /// The order may lag behind: see `PlanState`.
    fn borrow_lagging<'plan>(
        &'plan mut self,
        filters: &mut Filters<'plan>,
    ) -> (OrderRef<'plan>, &'plan mut PlanState, SetSize);

    fn state(&mut self) -> &mut PlanState;

    /// Implements `Matcher::estimate`, which cannot call `borrow_lagging`.
    fn bound(&self) -> Estimate;

    /// The order, if there is no filter. It is then advanced directly, so that its estimate stays exact.
    #[inline]
    fn unfiltered_order(&mut self) -> Option<OrderRef<'_>> {
        None
    }

    /// The order's `block_cost`, if there is no filter.
    fn unfiltered_block_cost(&self, _words: usize) -> Option<usize> {
        None
    }

    /// As `borrow_lagging`, but it first lets the order catch up.
    #[inline]
    fn plan<'call, 'plan>(&'plan mut self, filters: &'call mut Filters<'plan>) -> Plan<'call, 'plan> {
        let (mut order, state, size) = self.borrow_lagging(filters);
        if state.has_read_ahead() {
            state.discard_read_ahead(&mut order);
        }
        Plan { order, filters, size }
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

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        self.plan(&mut Filters::default()).for_each_block(visit);
    }

    fn block_cost(&self, words: usize) -> usize {
        self.unfiltered_block_cost(words).unwrap_or_else(|| self.at_most())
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
        let (order, state, size) = self.borrow_lagging(filters);
        state.advance(&mut Plan { order, filters, size }, n, back, false)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        self.state().next_ready(back).or_else(|| self.advance(0, back))
    }

    #[inline]
    fn fold<T>(mut self, mut folded: T, mut f: impl FnMut(T, Id) -> T) -> T {
        let filters = &mut Filters::default();
        let (order, state, size) = self.borrow_lagging(filters);
        let mut plan = Plan { order, filters, size };
        while let Some(id) = state.next_ready(false).or_else(|| state.advance(&mut plan, 0, false, true)) {
            folded = f(folded, id);
        }
        folded
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        match self.unfiltered_order() {
            Some(_) => self.unfiltered_order().expect("it was there just now").peek(most, back, scratch),
            None => self.state().peek(most, back, scratch),
        }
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

/// A conjunction has the ties of its order. They do not depend on how far that has got, so it may lag behind.
impl<C: Conjunction> Ties for C {
    fn is_unordered(&mut self) -> bool {
        self.borrow_lagging(&mut Filters::default()).0.cursor.is_unordered()
    }

    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        self.borrow_lagging(&mut Filters::default()).0.cursor.ties(a, b, keys)
    }

    fn ties_of(&mut self, id: Id, keys: &dyn KeyComparer) -> Option<Box<dyn Matcher + '_>> {
        let order = self.borrow_lagging(&mut Filters::default()).0;
        order.cursor.ties_of(id, keys)
    }

    fn pin(&mut self, back: bool) {
        let order = self.plan(&mut Filters::default()).order;
        order.cursor.pin(order.end(back));
    }
}
