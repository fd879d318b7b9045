//! The cursors of `and`, `and_not` and `and_where`. They only hold two sides, and hand them to the planner.

use super::boxed::Boxed;
use super::cursor::Composable;
use super::matcher::{Estimate, SetSize};
use super::plan::conjunction::Conjunction;
use super::plan::filters::{Filter, Filters, OrderRef};
use super::plan::owned::OwnedPlan;
use super::plan::state::PlanState;

/// Gives the rows of the first result that the second has, or that pass it, in the order of the first.
#[derive(Clone)]
pub struct And<A, B> {
    pub(super) left: A,
    right: B,
    size: SetSize,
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

    /// `Composable::terms`.
    fn term_count(&self) -> usize {
        1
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

    fn term_count(&self) -> usize {
        self.terms()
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
        let mut own = Boxed::filter_plan(self);
        plan.push(own.order.into_matcher(), false);
        plan.filters.append(&mut own.filters);
        (plan.depth, plan.terms) = (plan.depth.max(own.depth), plan.terms + own.terms - 1);
    }
}

impl<B: Composable> Condition for Not<B> {
    fn term_count(&self) -> usize {
        self.0.terms()
    }

    #[inline]
    fn push_borrowed<'plan>(&'plan mut self, filters: &mut Filters<'plan>) {
        filters.push(&mut self.0, true);
    }

    fn push_owned<'set>(self, plan: &mut OwnedPlan<'set>)
    where
        Self: 'set,
    {
        let excluded = Boxed::nested(Boxed::filter_plan(self.0));
        (plan.depth, plan.terms) = (plan.depth.max(excluded.depth()), plan.terms + excluded.terms() - 1);
        plan.push(excluded.into_matcher(), true);
    }
}

impl<A, B> And<A, B> {
    #[inline]
    pub(super) fn new(left: A, right: B, size: SetSize) -> Self {
        Self { left, right, size, state: PlanState::default() }
    }
}

impl<A, B> AndNot<A, B> {
    #[inline]
    pub(super) fn new(left: A, right: B, size: SetSize) -> Self {
        Self(And::new(left, Not(right), size))
    }
}

/// Implements the traits of a cursor that is an `And`, or that has one in the field `$field`.
macro_rules! conjunction {
    ($cursor:ident<B: $bound:ident> $(.$field:tt)?) => {
        impl<A: Composable, B: $bound> Conjunction for $cursor<A, B> {
            #[inline]
            fn borrow_lagging<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> (OrderRef<'plan>, &'plan mut PlanState, SetSize) {
                let And { left, right, size, state } = &mut (*self)$(.$field)?;
                let order = left.split(filters);
                right.push_borrowed(filters);
                (order, state, *size)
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

            fn terms(&self) -> usize {
                self$(.$field)?.left.terms() + self$(.$field)?.right.term_count()
            }

            #[inline]
            fn into_plan<'set>(mut self) -> OwnedPlan<'set>
            where
                Self: 'set,
            {
                self.discard_read_ahead();
                let And { left, right, size, .. } = self$(.$field)?;
                let mut plan = OwnedPlan { size, ..left.into_plan() };
                right.push_owned(&mut plan);
                plan
            }
        }
    };
}

conjunction!(And<B: Condition>);
conjunction!(AndNot<B: Composable>.0);
