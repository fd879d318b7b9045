//! The cursor of `iter()` under `sequenced`.

use super::slot_list::{Link, Node, SlotList};
use crate::result::chunk::{Mask, Scratch, retain_by};
use crate::result::cursor::{ExactCursor, Walk, one_side};
use crate::result::plan::sides::Cut;
use crate::result::select::arrange_by;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Walks every row of a `sequenced` set. It knows its length, but skips one row at a time.
#[derive(Clone)]
pub struct InSequence<'set> {
    pub(super) links: &'set [Link],
    /// The first and the last node that are left, if any is.
    pub(super) front: Node,
    pub(super) back: Node,
    pub(super) len: usize,
}

impl SlotList {
    /// `len` is the number of rows in the set.
    #[inline]
    pub fn all(&self, len: usize) -> InSequence<'_> {
        InSequence { links: &self.links, front: self.anchor().next, back: self.anchor().previous, len }
    }
}

impl InSequence<'_> {
    #[inline]
    fn link(&self, node: Node) -> Link {
        self.links[node as usize]
    }

    /// The stamps of the rows that are left.
    fn stamps(&self) -> Range<u64> {
        if self.len == 0 { 0..0 } else { self.link(self.front).stamp..self.link(self.back).stamp + 1 }
    }

    /// How many rows come before one that is left. It walks from both ends, and so costs as much as the nearer.
    fn position(&self, node: Node) -> usize {
        let (mut front, mut back, mut steps) = (self.front, self.back, 0);
        while front != node && back != node {
            (front, back, steps) = (self.link(front).next, self.link(back).previous, steps + 1);
        }
        if front == node { steps } else { self.len - 1 - steps }
    }
}

impl ExactCursor for InSequence<'_> {}

impl Walk for InSequence<'_> {
    one_side!(exact);

    #[inline]
    fn at_most(&self) -> usize {
        self.len
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.len = self.len.checked_sub(1)?;
        let node = self.front;
        self.front = self.link(node).next;
        Some(node - 1)
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        self.len = self.len.checked_sub(1)?;
        let node = self.back;
        self.back = self.link(node).previous;
        Some(node - 1)
    }

    fn exhaust(&mut self) {
        self.len = 0;
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let stamps = self.stamps();
        retain_by(ids, mask, |slot| stamps.contains(&self.link(slot + 1).stamp))
    }

    fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        arrange_by(ids, count, back, |slot| self.link(slot + 1).stamp);
    }

    fn cut(&mut self, Cut { id, keeps_front, .. }: Cut) -> bool {
        let (link, stamps) = (self.link(id + 1), self.stamps());
        match (stamps.contains(&link.stamp), keeps_front) {
            (true, true) => (self.len, self.back) = (self.position(id + 1), link.previous),
            (true, false) => (self.len, self.front) = (self.len - 1 - self.position(id + 1), link.next),
            (false, _) if keeps_front == (link.stamp < stamps.start) => self.len = 0,
            (false, _) => {}
        }
        true
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let (ids, mut rest) = (&mut scratch[..most.min(self.len)], self.clone());
        ids.fill_with(|| rest.next_from(back).expect("so many rows are left"));
        if back {
            ids.reverse();
        }
        ids
    }
}
