//! The one planner of `and`, `and_not` and `and_where`, typed or boxed.
//!
//! A *conjunction* is a result that is made with those methods. However they are nested, it comes down to one
//! order and a flat list of filters, which a `Plan` borrows for the length of one call.
//!
//! - This file counts and lists the rows, in no order.
//! - `bitwise` does that faster where the rows are many.
//! - `state` gives them in order, and remembers how far it got between calls.
//! - `conjunction` implements `Matcher` and `Order` for every conjunction, by calling those.
//!
//! `Plan` and `PlanState` are not generic, so they are compiled once.

mod bitwise;
pub(crate) mod conjunction;
pub(crate) mod filters;
pub(crate) mod owned;
pub(crate) mod state;
#[cfg(test)]
mod tests;

use crate::result::chunk::{CHUNK, Mask, words_in_chunks, words_of};
use crate::result::matcher::{Block, SetSize};
use crate::support::Id;
use filters::{Filter, Filters, OrderRef};

pub struct Plan<'call, 'plan> {
    pub(crate) order: OrderRef<'plan>,
    pub(crate) filters: &'call mut Filters<'plan>,
    pub(crate) size: SetSize,
}

/// The filter with the fewest rows, among those that are not negated and have a size.
#[derive(Clone, Copy)]
struct Narrowest {
    /// Its position in the list of filters.
    position: u32,
    at_most: u32,
}

impl Plan<'_, '_> {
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
                if self.size.is_whole_set(estimate) {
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
        self.list(narrowest, visit);
    }

    pub(crate) fn for_each_block(&mut self, visit: &mut dyn FnMut(Block<'_>)) {
        let narrowest = self.simplify();
        let is_whole_set = self.size.is_whole_set(self.order.cursor.estimate());
        match &mut self.filters.0[..] {
            [] => self.order.cursor.for_each_block(None, visit),
            [Filter { matcher, .. }] if is_whole_set && narrowest.is_some() => matcher.for_each_block(None, visit),
            _ => match self.as_bits(narrowest) {
                Some(bits) => visit(Block::Bits(&bits)),
                None => self.list_and_test(narrowest, &mut |ids, mask| visit(Block::Ids(ids, mask))),
            },
        }
    }

    fn list(&mut self, narrowest: Option<Narrowest>, visit: &mut dyn FnMut(&[Id], Mask)) {
        match self.as_bits(narrowest) {
            Some(bits) => words_in_chunks(words_of(&bits), visit),
            None => self.list_and_test(narrowest, visit),
        }
    }

    /// Lists the rows of the order or of the narrowest filter, whichever has fewer, and tests them against the rest.
    fn list_and_test(&mut self, narrowest: Option<Narrowest>, visit: &mut dyn FnMut(&[Id], Mask)) {
        let order = self.order.cursor.estimate();
        let Some(narrowest) = narrowest.filter(|narrowest| (narrowest.at_most as usize) < order.at_most) else {
            return self.order.cursor.for_each_chunk(&mut |ids, mask| visit(ids, self.filters.filter_chunk(ids, mask)));
        };
        let mut tested = Filters::default();
        tested.extend(self.filters);
        let listed = tested.0.remove(narrowest.position as usize);
        if !self.size.is_whole_set(order) {
            tested.0.insert(0, Filter { matcher: self.order.cursor, is_negated: false });
        }
        if narrowest.at_most as usize > CHUNK {
            // Bit sets are the cheapest to test, and small filters reject the most. The sort is stable, so closures keep their order.
            tested.0.sort_by_key(|Filter { matcher, is_negated }| match matcher.at_most() {
                _ if matcher.bits().is_some() => 0,
                rows if *is_negated => rows.max(self.size.rows as usize).min(u32::MAX as usize),
                rows => rows,
            });
        }
        listed.matcher.for_each_chunk(&mut |ids, mask| visit(ids, tested.filter_chunk(ids, mask)));
    }

    pub(crate) fn count(&mut self) -> usize {
        let narrowest = self.simplify();
        let order = self.order.cursor.estimate();
        let (is_whole_set, mut count) = (self.size.is_whole_set(order), 0);
        match &mut self.filters.0[..] {
            [] => return self.order.cursor.count(),
            // The order has every row, so the one filter alone decides.
            [Filter { matcher, is_negated }] if is_whole_set && (*is_negated || narrowest.is_some()) => {
                return if *is_negated { order.at_most.saturating_sub(matcher.count()) } else { matcher.count() };
            }
            // So few rows are excluded that it is fastest to count those.
            [Filter { matcher, is_negated: true }]
                if order.is_exact && matcher.at_most() < self.order.cursor.block_cost(self.size.words()) =>
            {
                let cursor = &mut self.order.cursor;
                matcher.for_each_chunk(&mut |ids, mask| count += cursor.filter_chunk(ids, mask).count_ones() as usize);
                return order.at_most.saturating_sub(count);
            }
            _ => match self.as_bits(narrowest) {
                Some(bits) => count = bits.count(),
                None => self.list_and_test(narrowest, &mut |_, mask| count += mask.count_ones() as usize),
            },
        }
        count
    }

    /// Advances the order alone, and tests no filter.
    fn advance_order(&mut self, n: usize, back: bool) -> Option<Id> {
        let back = self.order.end(back);
        self.order.cursor.advance(n, back)
    }
}
