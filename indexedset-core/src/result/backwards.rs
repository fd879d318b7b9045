//! The cursor of `rev` and of descending orders.

use super::chunk::{Mask, Scratch};
use super::cursor::{Composable, ExactCursor};
use super::matcher::{Block, Estimate, Matcher};
use super::order::{Cut, Order};
use super::plan::filters::{Filters, OrderRef};
use super::plan::owned::OwnedPlan;
use super::ties::{KeyComparer, Ties};
use crate::store::entries::Entries;
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Gives another cursor from its back.
#[derive(Clone)]
pub struct Backwards<C>(pub(crate) C);

impl<C: ExactCursor> ExactCursor for Backwards<C> {}

impl<C: Composable> Matcher for Backwards<C> {
    #[inline]
    fn estimate(&self) -> Estimate {
        self.0.estimate()
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.0.filter_chunk(ids, mask)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.0.for_each_chunk(visit);
    }

    fn for_each_block(&mut self, entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        self.0.for_each_block(entries, visit);
    }

    fn block_cost(&self, words: usize) -> usize {
        self.0.block_cost(words)
    }

    #[inline]
    fn count(&mut self) -> usize {
        self.0.count()
    }
}

impl<C: Composable> Order for Backwards<C> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        self.0.advance(n, !back)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        self.0.step(!back)
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        self.0.sort(ids, count, !back);
    }

    fn cut(&mut self, cut: Cut) -> bool {
        self.0.cut(cut.mirrored())
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        OrderRef { cursor: &mut self.0, is_reversed: true }.peek(most, back, scratch)
    }

    fn skip_through(&mut self, id: Id, back: bool) {
        self.0.skip_through(id, !back);
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

impl<C: Composable> Composable for Backwards<C> {
    #[inline]
    fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        let order = self.0.split(filters);
        OrderRef { is_reversed: !order.is_reversed, ..order }
    }

    fn terms(&self) -> usize {
        self.0.terms()
    }

    #[inline]
    fn into_plan<'set>(self) -> OwnedPlan<'set>
    where
        Self: 'set,
    {
        let plan = self.0.into_plan();
        OwnedPlan { is_reversed: !plan.is_reversed, ..plan }
    }
}

impl<C: Composable> Ties for Backwards<C> {
    fn is_unordered(&mut self) -> bool {
        self.0.is_unordered()
    }

    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        self.0.ties(a, b, keys)
    }

    fn ties_of(&mut self, id: Id, keys: &dyn KeyComparer) -> Option<Box<dyn Matcher + '_>> {
        self.0.ties_of(id, keys)
    }

    fn pin(&mut self, back: bool) {
        self.0.pin(!back);
    }
}
