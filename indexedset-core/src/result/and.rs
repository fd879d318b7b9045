//! The cursors of `and`, `and_not` and `and_where`. They only lend their sides to the planner.

use super::boxed::Boxed;
use super::chunk::{Mask, Scratch};
use super::cursor::Walk;
use super::plan::PlanState;
use super::plan::sides::{Filter, Filters, Order, OwnedFilter, OwnedSides};
use super::planned::{nth_by_plan, walk_by_plan};
use crate::support::Id;

/// Walks the rows of the first result that the second has, or that pass it, in the order of the first.
#[derive(Clone)]
pub struct And<A, B> {
    pub(super) left: A,
    right: B,
    set_len: u32,
    pace: PlanState,
}

/// Walks the rows of the first result that are not in the second.
#[derive(Clone)]
pub struct AndNot<A, B> {
    pub(super) left: A,
    pub(super) right: B,
    pub(super) set_len: u32,
    pace: PlanState,
}

/// The right side of an `And`: a result, or a closure.
pub trait Condition: Clone {
    /// A bound on the rows that pass.
    fn at_most(&self) -> usize;

    fn lend<'plan>(&'plan mut self, filters: &mut Filters<'plan>);

    fn add_to<'set>(self, sides: &mut OwnedSides<'set>)
    where
        Self: 'set;
}

/// A conjunction on the right is taken apart too, and its order becomes one more filter.
impl<C: Walk> Condition for C {
    #[inline]
    fn at_most(&self) -> usize {
        Walk::at_most(self)
    }

    #[inline]
    fn lend<'plan>(&'plan mut self, filters: &mut Filters<'plan>) {
        let place = filters.0.len();
        let order = self.split(filters);
        filters.0.insert(place, Filter::In(order.side));
    }

    #[inline]
    fn add_to<'set>(self, sides: &mut OwnedSides<'set>)
    where
        Self: 'set,
    {
        let mut own = self.boxed();
        sides.filters.push(OwnedFilter::In(own.order));
        sides.filters.append(&mut own.filters);
        sides.depth = sides.depth.max(own.depth);
    }
}

impl<A: Walk, B: Condition> And<A, B> {
    #[inline]
    pub(super) fn new(left: A, right: B, set_len: u32) -> Self {
        Self { left, right, set_len, pace: PlanState::default() }
    }

    #[inline]
    fn parts<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> (Order<'plan>, &'plan mut PlanState, u32) {
        let order = self.left.split(filters);
        self.right.lend(filters);
        (order, &mut self.pace, self.set_len)
    }
}

impl<A: Walk, B: Walk> AndNot<A, B> {
    #[inline]
    pub(super) fn new(left: A, right: B, set_len: u32) -> Self {
        Self { left, right, set_len, pace: PlanState::default() }
    }

    #[inline]
    fn parts<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> (Order<'plan>, &'plan mut PlanState, u32) {
        let order = self.left.split(filters);
        filters.0.push(Filter::NotIn(&mut self.right));
        (order, &mut self.pace, self.set_len)
    }
}

impl<A: Walk, B: Condition> Walk for And<A, B> {
    walk_by_plan!();

    #[inline]
    fn is_exact(&self) -> bool {
        false
    }

    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
        nth_by_plan!(self, n, back)
    }

    #[inline]
    fn at_most(&self) -> usize {
        Walk::at_most(&self.left).min(self.right.at_most())
    }

    #[inline]
    fn boxed<'set>(mut self) -> OwnedSides<'set>
    where
        Self: 'set,
    {
        self.settle();
        let mut sides = self.left.boxed();
        sides.set_len = self.set_len;
        self.right.add_to(&mut sides);
        sides
    }
}

impl<A: Walk, B: Walk> Walk for AndNot<A, B> {
    walk_by_plan!();

    #[inline]
    fn is_exact(&self) -> bool {
        false
    }

    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
        nth_by_plan!(self, n, back)
    }

    #[inline]
    fn at_most(&self) -> usize {
        Walk::at_most(&self.left)
    }

    fn boxed<'set>(mut self) -> OwnedSides<'set>
    where
        Self: 'set,
    {
        self.settle();
        let (mut sides, unwanted) = (self.left.boxed(), Boxed::nested(self.right.boxed()));
        (sides.set_len, sides.depth) = (self.set_len, sides.depth.max(unwanted.depth()));
        sides.filters.push(OwnedFilter::NotIn(unwanted.into_side()));
        sides
    }
}
