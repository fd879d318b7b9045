//! The cursor of `BoxedRows`: any result, as the planner's own list of sides.

use super::chunk::{Mask, Scratch};
use super::cursor::Walk;
use super::listed::Listed;
use super::plan::PlanState;
use super::plan::sides::{Filters, Order, OwnedFilter, OwnedSide, OwnedSides};
use super::planned::{nth_by_plan, walk_by_plan};
use crate::support::Id;
use alloc::boxed::Box;

/// Running, cloning and dropping recurse into the results within `or` and `and_not`. One that is nested
/// this deep is replaced by a list of its rows.
const MAX_DEPTH: u8 = 32;

/// Walks any result. See [`BoxedRows`](crate::BoxedRows).
#[derive(Clone)]
pub struct Boxed<'set> {
    sides: OwnedSides<'set>,
    pace: PlanState,
}

impl<'set> Boxed<'set> {
    #[inline]
    pub(super) fn new(sides: OwnedSides<'set>) -> Self {
        Self { sides, pace: PlanState::default() }
    }

    /// A result that is to be a single side of another.
    pub(super) fn nested(mut sides: OwnedSides<'set>) -> Self {
        if sides.depth == MAX_DEPTH {
            sides = Listed::new(Self::new(sides).into_vec()).boxed();
        }
        sides.depth += 1;
        Self::new(sides)
    }

    pub(super) fn depth(&self) -> u8 {
        self.sides.depth
    }

    /// The result as a filter, in any order.
    pub(super) fn into_side(self) -> Box<dyn OwnedSide + 'set> {
        if self.sides.filters.is_empty() { self.sides.order } else { Box::new(self) }
    }

    #[inline]
    fn parts<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> (Order<'plan>, &'plan mut PlanState, u32) {
        let set_len = self.sides.set_len;
        (self.sides.lend(filters), &mut self.pace, set_len)
    }
}

impl Walk for Boxed<'_> {
    walk_by_plan!();

    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id> {
        // With no filter nothing is read ahead, so the order keeps telling the exact length.
        if self.sides.filters.is_empty() {
            return self.sides.order.nth_from(n, back != self.sides.is_reversed);
        }
        nth_by_plan!(self, n, back)
    }

    fn is_exact(&self) -> bool {
        self.sides.filters.is_empty() && self.sides.order.outline().is_exact
    }

    fn at_most(&self) -> usize {
        let sizes = self.sides.filters.iter().filter_map(|filter| match filter {
            OwnedFilter::In(side) => Some(side.outline().at_most),
            _ => None,
        });
        sizes.fold(self.sides.order.outline().at_most, usize::min)
    }

    #[inline]
    fn boxed<'set>(mut self) -> OwnedSides<'set>
    where
        Self: 'set,
    {
        self.settle();
        self.sides
    }
}
