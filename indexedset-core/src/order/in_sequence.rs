//! The cursor of `iter()` under `sequenced`.

use super::slot_list::{Link, Node, SlotList};
use crate::result::chunk::{Mask, Scratch, retain_by};
use crate::result::cursor::{ExactCursor, SimpleCursor};
use crate::result::matcher::{Estimate, Matcher};
use crate::result::order::{Cut, Order, chunks_by_stepping, peek_by_stepping};
use crate::result::select::sort_by_position;
use crate::result::ties::Ties;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Up to this many rows are passed by following the links. To go farther takes the table of ranks.
const NEAR: usize = 128;

/// Gives every row of a `sequenced` set.
#[derive(Clone)]
pub struct InSequence<'set> {
    list: &'set SlotList,
    links: &'set [Link],
    /// The first and the last node that are left, if any is.
    front: Node,
    back: Node,
    len: usize,
}

impl SlotList {
    /// `len` is the number of rows in the set.
    #[inline]
    pub fn all(&self, len: usize) -> InSequence<'_> {
        InSequence { list: self, links: &self.links, front: self.anchor().next, back: self.anchor().previous, len }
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

    /// How many rows come before one that is left.
    fn position(&self, node: Node) -> usize {
        let (mut front, mut back, mut steps) = (self.front, self.back, 0);
        while front != node && back != node {
            if steps == NEAR
                && let Some(ranks) = self.list.ranks()
            {
                return ranks.position(self.link(node).stamp) - ranks.position(self.link(self.front).stamp);
            }
            (front, back, steps) = (self.link(front).next, self.link(back).previous, steps + 1);
        }
        if front == node { steps } else { self.len - 1 - steps }
    }
}

impl ExactCursor for InSequence<'_> {}

impl SimpleCursor for InSequence<'_> {}

impl Matcher for InSequence<'_> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.len)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let stamps = self.stamps();
        retain_by(ids, mask, |slot| stamps.contains(&self.link(slot + 1).stamp))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        chunks_by_stepping(self.clone(), visit);
    }
}

impl Order for InSequence<'_> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if n >= self.len {
            self.clear();
        } else if let Some(ranks) = (n > NEAR).then(|| self.list.ranks()).flatten() {
            let end = if back { &mut self.back } else { &mut self.front };
            let position = ranks.position(self.links[*end as usize].stamp);
            *end = ranks.node_at(if back { position - n } else { position + n });
            self.len -= n;
        } else {
            (0..n).for_each(|_| _ = self.step(back));
        }
        self.step(back)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        self.len = self.len.checked_sub(1)?;
        let end = if back { &mut self.back } else { &mut self.front };
        let link = self.links[*end as usize];
        Some(core::mem::replace(end, if back { link.previous } else { link.next }) - 1)
    }

    fn clear(&mut self) {
        self.len = 0;
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        sort_by_position(ids, count, back, |slot| self.link(slot + 1).stamp);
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
        peek_by_stepping(self.clone(), most, back, scratch)
    }
}

impl Ties for InSequence<'_> {}
