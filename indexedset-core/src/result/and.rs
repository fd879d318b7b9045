//! The cursors of `and`, `and_not` and `and_where`. They only hold two sides, and hand them to the planner.

use super::boxed::Boxed;
use super::cursor::Composable;
use super::matcher::Estimate;
use super::plan::conjunction::Conjunction;
use super::plan::filters::{Filter, Filters, OrderRef};
use super::plan::owned::OwnedPlan;
use super::plan::state::PlanState;

/// Gives the rows of the first result that the second has, or that pass it, in the order of the first.
#[derive(Clone)]
pub struct And<A, B> {
    pub(super) left: A,
    pub(super) right: B,
    pub(super) set_len: u32,
    state: PlanState,
}

/// Gives the rows of the first result that are not in the second.
#[derive(Clone)]
pub struct AndNot<A, B>(pub(super) And<A, Not<B>>);

#[derive(Clone)]
pub struct Not<B>(pub(super) B);

/// The right side of an `And`: a result, a negated result, or a closure.
pub trait Condition: Clone {
    /// An upper bound on the rows that pass.
    #[inline]
    fn most_passing(&self) -> usize {
        usize::MAX
    }

    /// Appends the filters that this condition consists of.
    fn push_borrowed<'plan>(&'plan mut self, filters: &mut Filters<'plan>);

    /// The same, for a result that is being boxed. `plan` holds the left side.
    fn push_owned<'set>(self, plan: &mut OwnedPlan<'set>)
    where
        Self: 'set;
}

/// A conjunction on the right is taken apart too, and its order becomes one more filter.
impl<C: Composable> Condition for C {
    #[inline]
    fn most_passing(&self) -> usize {
        self.at_most()
    }

    #[inline]
    fn push_borrowed<'plan>(&'plan mut self, filters: &mut Filters<'plan>) {
        let position = filters.0.len();
        let order = self.split(filters);
        filters.0.insert(position, Filter { matcher: order.cursor, is_negated: false });
    }

    #[inline]
    fn push_owned<'set>(self, plan: &mut OwnedPlan<'set>)
    where
        Self: 'set,
    {
        let mut own = self.into_plan();
        plan.push(own.order, false);
        plan.filters.append(&mut own.filters);
        plan.depth = plan.depth.max(own.depth);
    }
}

impl<B: Composable> Condition for Not<B> {
    #[inline]
    fn push_borrowed<'plan>(&'plan mut self, filters: &mut Filters<'plan>) {
        filters.push(&mut self.0, true);
    }

    fn push_owned<'set>(self, plan: &mut OwnedPlan<'set>)
    where
        Self: 'set,
    {
        let excluded = Boxed::nested(self.0.into_plan());
        plan.depth = plan.depth.max(excluded.depth());
        plan.push(excluded.into_matcher(), true);
    }
}

impl<A, B> And<A, B> {
    #[inline]
    pub(super) fn new(left: A, right: B, set_len: u32) -> Self {
        Self { left, right, set_len, state: PlanState::default() }
    }
}

impl<A, B> AndNot<A, B> {
    #[inline]
    pub(super) fn new(left: A, right: B, set_len: u32) -> Self {
        Self(And::new(left, Not(right), set_len))
    }
}

/// Implements the traits of a cursor that is an `And`, or that has one in the field `$field`.
macro_rules! conjunction {
    ($cursor:ident<B: $bound:ident> $(.$field:tt)?) => {
        impl<A: Composable, B: $bound> Conjunction for $cursor<A, B> {
            #[inline]
            fn parts<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> (OrderRef<'plan>, &'plan mut PlanState, u32) {
                let And { left, right, set_len, state } = &mut (*self)$(.$field)?;
                let order = left.split(filters);
                right.push_borrowed(filters);
                (order, state, *set_len)
            }

            #[inline]
            fn state(&mut self) -> &mut PlanState {
                &mut self$(.$field)?.state
            }

            #[inline]
            fn bound(&self) -> Estimate {
                Estimate::at_most(self$(.$field)?.left.at_most().min(self$(.$field)?.right.most_passing()))
            }
        }

        impl<A: Composable, B: $bound> Composable for $cursor<A, B> {
            #[inline]
            fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan> {
                self.plan(filters).order
            }

            #[inline]
            fn into_plan<'set>(mut self) -> OwnedPlan<'set>
            where
                Self: 'set,
            {
                self.discard_read_ahead();
                let And { left, right, set_len, .. } = self$(.$field)?;
                let mut plan = OwnedPlan { set_len, ..left.into_plan() };
                right.push_owned(&mut plan);
                plan
            }
        }
    };
}

conjunction!(And<B: Condition>);
conjunction!(AndNot<B: Composable>.0);
