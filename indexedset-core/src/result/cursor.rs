//! A cursor is an order that can be combined with others.

use super::order::Order;
use super::plan::filters::{Filters, OrderRef};
use super::plan::owned::OwnedPlan;
use crate::support::Id;
use core::ops::Range;

/// How a result finds its rows. Use it as a bound, to take or return the result of any query.
///
/// It has no methods of its own, and cannot be implemented outside this crate.
pub trait Cursor: Composable {}

impl<C: Composable> Cursor for C {}

/// A cursor that knows how many rows it has left, so that its result is an `ExactSizeIterator`.
pub trait ExactCursor: Cursor {}

/// Takes a cursor apart into one order and a flat list of filters, so that nested conjunctions get a single plan.
pub trait Composable: Order + Clone {
    /// Appends this cursor's filters to `filters`, and returns the order that they filter. That order does not lag
    /// behind: rows that were read ahead are discarded first.
    fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan>;

    /// How many simple cursors this one holds, which is what a clone costs.
    fn terms(&self) -> usize {
        1
    }

    /// The same parts, owned. This is how a result is boxed.
    fn into_plan<'set>(self) -> OwnedPlan<'set>
    where
        Self: 'set;
}

/// Marks a cursor that has no parts for the planner to see. Every cursor of an index is one.
pub trait SimpleCursor: Order + Clone + Send {}

impl<C: SimpleCursor> Composable for C {
    #[inline]
    fn split<'plan>(&'plan mut self, _filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        OrderRef::new(self)
    }

    #[inline]
    fn into_plan<'set>(self) -> OwnedPlan<'set>
    where
        Self: 'set,
    {
        OwnedPlan::new(self)
    }
}

/// A cursor over consecutive entries of an index. An entry's *ordinal* is its number in the whole index.
pub trait Consecutive: SimpleCursor {
    /// The ordinals of the remaining entries.
    fn ordinals(&self) -> Range<u64>;

    /// The ordinal of an id's entry, whether or not this cursor has it.
    fn ordinal_of(&self, id: Id) -> Option<u64>;
}

impl<C: Consecutive> ExactCursor for C {}
