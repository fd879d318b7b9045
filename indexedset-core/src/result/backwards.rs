//! The cursor of `rev` and of descending orders.

use super::chunk::{CHUNK, Mask, Scratch};
use super::cursor::{ExactCursor, Walk};
use super::plan::sides::{Cut, Filters, Order, OwnedSides};
use crate::support::Id;
use alloc::vec::Vec;

/// Walks another cursor from its back.
#[derive(Clone)]
pub struct Backwards<C>(pub(crate) C);

impl<C: ExactCursor> ExactCursor for Backwards<C> {}

impl<C: Walk> Walk for Backwards<C> {
    #[inline]
    fn is_exact(&self) -> bool {
        self.0.is_exact()
    }

    #[inline]
    fn at_most(&self) -> usize {
        self.0.at_most()
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.0.next_back()
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        self.0.next()
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        self.0.nth_back(n)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        self.0.nth(n)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.0.filter_chunk(ids, mask)
    }

    fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        self.0.arrange(ids, count, !back);
    }

    fn cut(&mut self, cut: Cut) -> bool {
        self.0.cut(cut.mirrored())
    }

    #[inline]
    fn boxed<'set>(self) -> OwnedSides<'set>
    where
        Self: 'set,
    {
        let sides = self.0.boxed();
        OwnedSides { is_reversed: !sides.is_reversed, ..sides }
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let mut own = [0; CHUNK];
        let ids = self.0.peek(most, !back, &mut own);
        scratch.iter_mut().zip(ids.iter().rev()).for_each(|(place, &id)| *place = id);
        &scratch[..ids.len()]
    }

    fn chunks(&mut self, take: &mut dyn FnMut(&[Id], Mask)) {
        self.0.chunks(take);
    }

    #[inline]
    fn count(&mut self) -> usize {
        self.0.count()
    }

    fn pass(&mut self, id: Id, back: bool) {
        self.0.pass(id, !back);
    }

    fn exhaust(&mut self) {
        self.0.exhaust();
    }

    #[inline]
    fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> Order<'plan> {
        let order = self.0.split(filters);
        Order { is_reversed: !order.is_reversed, ..order }
    }
}
