//! The cursor of `BoxedRows`: any result, as an order and a list of filters behind `dyn`.

use super::cursor::Composable;
use super::listed::Listed;
use super::matcher::{Estimate, SetSize};
use super::order::Order;
use super::plan::conjunction::Conjunction;
use super::plan::filters::{Filters, OrderRef};
use super::plan::owned::{OwnedMatcher, OwnedPlan};
use super::plan::state::PlanState;
use alloc::boxed::Box;

/// Running, cloning and dropping a boxed result recurse into those that are nested in it. So a filter that is nested
/// this deep is replaced by a list of its rows.
const MAX_FILTER_DEPTH: u8 = 16;

/// The cursor of any result. See [`BoxedRows`](crate::BoxedRows).
#[derive(Clone)]
pub struct Boxed<'set> {
    plan: OwnedPlan<'set>,
    state: PlanState,
}

impl<'set> Boxed<'set> {
    #[inline]
    pub(super) fn new(plan: OwnedPlan<'set>) -> Self {
        Self { plan, state: PlanState::default() }
    }

    /// A result that will be one part of another boxed result.
    pub(super) fn nested(mut plan: OwnedPlan<'set>) -> Self {
        plan.depth += 1;
        Self::new(plan)
    }

    /// The plan of a result that will only filter, so that its order and its ties may be lost.
    #[inline]
    pub(super) fn filter_plan(cursor: impl Composable + 'set) -> OwnedPlan<'set> {
        let plan = cursor.into_plan();
        if plan.depth < MAX_FILTER_DEPTH { plan } else { Listed::new(Self::new(plan).into_vec()).into_plan() }
    }

    pub(super) fn depth(&self) -> u8 {
        self.plan.depth
    }

    pub(super) fn into_matcher(self) -> Box<dyn OwnedMatcher + 'set> {
        if self.plan.filters.is_empty() { self.plan.order.into_matcher() } else { Box::new(self) }
    }
}

impl Conjunction for Boxed<'_> {
    #[inline]
    fn borrow_lagging<'plan>(
        &'plan mut self,
        filters: &mut Filters<'plan>,
    ) -> (OrderRef<'plan>, &'plan mut PlanState, SetSize) {
        let size = self.plan.size;
        (self.plan.split(filters), &mut self.state, size)
    }

    #[inline]
    fn state(&mut self) -> &mut PlanState {
        &mut self.state
    }

    fn bound(&self) -> Estimate {
        let required = self.plan.filters.iter().filter(|filter| !filter.is_negated);
        let order = self.plan.order.as_matcher().estimate();
        let at_most = required.map(|filter| filter.matcher.at_most()).fold(order.at_most, usize::min);
        Estimate { at_most, is_exact: order.is_exact && self.plan.filters.is_empty() }
    }

    fn unfiltered_block_cost(&self, words: usize) -> Option<usize> {
        self.plan.filters.is_empty().then(|| self.plan.order.as_matcher().block_cost(words))
    }

    #[inline]
    fn unfiltered_order(&mut self) -> Option<OrderRef<'_>> {
        let OwnedPlan { order, is_reversed, filters, .. } = &mut self.plan;
        filters.is_empty().then_some(OrderRef { cursor: order.get(), is_reversed: *is_reversed })
    }
}

impl Composable for Boxed<'_> {
    #[inline]
    fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        self.plan(filters).order
    }

    fn terms(&self) -> usize {
        self.plan.terms
    }

    #[inline]
    fn into_plan<'set>(mut self) -> OwnedPlan<'set>
    where
        Self: 'set,
    {
        self.discard_read_ahead();
        self.plan
    }
}
