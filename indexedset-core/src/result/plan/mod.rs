//! The one planner of `and`, `and_not` and `and_where`, typed or boxed.
//!
//! A *conjunction* is a result that is made with those methods. However they are nested, it comes down to one
//! order and a flat list of filters, which a `Plan` borrows for the length of one call.
//!
//! - This file counts and lists the rows, in no order.
//! - `state` gives them in order, and remembers how far it got between calls.
//! - `conjunction` implements `Matcher` and `Order` for every conjunction, by calling those two.
//!
//! `Plan` and `PlanState` are not generic, so they are compiled once.

pub(crate) mod conjunction;
pub(crate) mod filters;
pub(crate) mod owned;
pub(crate) mod state;
#[cfg(test)]
mod tests;

use crate::result::chunk::Mask;
use crate::result::matcher::Estimate;
use crate::support::Id;
use filters::{Filter, Filters, OrderRef};

pub struct Plan<'call, 'plan> {
    pub(crate) order: OrderRef<'plan>,
    pub(crate) filters: &'call mut Filters<'plan>,
    /// The number of rows in the set.
    pub(crate) set_len: u32,
}

/// The filter with the fewest rows, among those that are not negated and have a size.
#[derive(Clone, Copy)]
struct Narrowest {
    /// Its position in the list of filters.
    position: u32,
    at_most: u32,
}

impl Plan<'_, '_> {
    fn is_whole_set(&self, estimate: Estimate) -> bool {
        estimate.is_exact && estimate.at_most == self.set_len as usize
    }

    /// Removes the filters that need no test, and returns the narrowest of the others.
    ///
    /// A filter needs no test if every row passes it, or if it is a range of the order's own index. The order is
    /// then restricted to that range. Only the borrowed list changes, so the next call sees those filters again.
    fn simplify(&mut self) -> Option<Narrowest> {
        let (mut narrowest, mut kept): (Option<Narrowest>, usize) = (None, 0);
        let own_index = self.order.cursor.index_range().map(|range| range.index);
        for at in 0..self.filters.0.len() {
            if let Filter { matcher, is_negated: false } = &self.filters.0[at] {
                let estimate = matcher.estimate();
                if self.is_whole_set(estimate) {
                    continue;
                }
                if let Some(range) = own_index.and_then(|own| matcher.index_range().filter(|range| range.index == own))
                {
                    self.order.cursor.restrict(range.ranks);
                    continue;
                }
                if estimate.at_most < narrowest.map_or(u32::MAX, |narrowest| narrowest.at_most) as usize {
                    narrowest = Some(Narrowest { position: kept as u32, at_most: estimate.at_most as u32 });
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
        let mask = self.order.cursor.filter_chunk(ids, mask);
        self.filters.filter_chunk(ids, mask)
    }

    pub(crate) fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        let narrowest = self.simplify();
        self.list_and_test(narrowest, visit);
    }

    /// Lists the rows of the order or of the narrowest filter, whichever has fewer, and tests them against the rest.
    fn list_and_test(&mut self, narrowest: Option<Narrowest>, visit: &mut dyn FnMut(&[Id], Mask)) {
        let order = self.order.cursor.estimate();
        let Some(narrowest) = narrowest.filter(|narrowest| (narrowest.at_most as usize) < order.at_most) else {
            return self.order.cursor.for_each_chunk(&mut |ids, mask| visit(ids, self.filters.filter_chunk(ids, mask)));
        };
        let listed = self.filters.0.remove(narrowest.position as usize);
        let must_test_order = !self.is_whole_set(order);
        listed.matcher.for_each_chunk(&mut |ids, mask| {
            let mask = if must_test_order { self.order.cursor.filter_chunk(ids, mask) } else { mask };
            visit(ids, self.filters.filter_chunk(ids, mask));
        });
        self.filters.0.insert(narrowest.position as usize, listed);
    }

    pub(crate) fn count(&mut self) -> usize {
        let narrowest = self.simplify();
        let order = self.order.cursor.estimate();
        let is_whole_set = self.is_whole_set(order);
        let mut count = 0;
        match &mut self.filters.0[..] {
            [] => return self.order.cursor.count(),
            [Filter { matcher, is_negated }] if is_whole_set => {
                return if *is_negated { order.at_most.saturating_sub(matcher.count()) } else { matcher.count() };
            }
            // Fewer rows are excluded than the order has, so it is faster to count the excluded ones.
            [Filter { matcher, is_negated: true }] if order.is_exact && matcher.at_most() < order.at_most => {
                let cursor = &mut self.order.cursor;
                matcher.for_each_chunk(&mut |ids, mask| count += cursor.filter_chunk(ids, mask).count_ones() as usize);
                return order.at_most.saturating_sub(count);
            }
            _ => self.list_and_test(narrowest, &mut |_, mask| count += mask.count_ones() as usize),
        }
        count
    }

    /// Advances the order alone, and tests no filter.
    fn advance_order(&mut self, n: usize, back: bool) -> Option<Id> {
        let back = self.order.end(back);
        self.order.cursor.advance(n, back)
    }
}
