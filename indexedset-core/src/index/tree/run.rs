//! A stretch of a tree's entries, and the searches that find one.
//!
//! A run is two ranks, so counting and skipping are arithmetic. Each end finds its leaf when it is
//! first read, and then follows the links between leaves.

use super::nodes::Nodes;
use super::skeleton::{Skeleton, Spot};
use crate::result::cursor::{Interval, Walk};
use crate::support::{Id, NONE};
use core::ops::Range;

/// Walks a stretch of an ordered index, in key order.
#[derive(Clone)]
pub struct InOrder<'set, const LEAF: usize = { super::LEAF }, const FANOUT: usize = { super::FANOUT }> {
    skeleton: &'set Skeleton<LEAF, FANOUT>,
    /// The next ids of the front leaf. It never reaches past `end`.
    front: &'set [Id],
    /// The leaf that `front` is the rest of, or `NONE` if that is yet to be found.
    front_leaf: u32,
    /// The rank of the entry after `front`.
    after_front: u32,
    /// The ids before `end` in the back leaf. It may reach into `front` and beyond.
    back: &'set [Id],
    back_leaf: u32,
    end: u32,
}

impl<'set, const LEAF: usize, const FANOUT: usize> InOrder<'set, LEAF, FANOUT> {
    #[inline]
    fn new(skeleton: &'set Skeleton<LEAF, FANOUT>, ranks: Range<u32>) -> Self {
        let end = ranks.end.max(ranks.start);
        Self { skeleton, front: &[], front_leaf: NONE, after_front: ranks.start, back: &[], back_leaf: NONE, end }
    }

    #[inline]
    fn start(&self) -> u32 {
        self.after_front - self.front.len() as u32
    }

    #[inline]
    fn enter(&mut self, spot: Spot) {
        let rest = &self.skeleton.ids_in(spot.leaf)[spot.index as usize..];
        self.front = &rest[..rest.len().min((self.end - self.after_front) as usize)];
        self.front_leaf = spot.leaf;
        self.after_front += self.front.len() as u32;
    }

    /// Fills an empty `front`. Tells whether any entry was left.
    #[inline]
    fn refill_front(&mut self) -> bool {
        if self.after_front == self.end {
            return false;
        }
        self.enter(match self.skeleton.leaves.get(self.front_leaf as usize) {
            Some(leaf) => Spot { leaf: leaf.next, index: 0 },
            None => self.skeleton.select(self.after_front),
        });
        true
    }

    fn refill_back(&mut self) {
        (self.back_leaf, self.back) = match self.skeleton.leaves.get(self.back_leaf as usize) {
            Some(leaf) => (leaf.previous, self.skeleton.ids_in(leaf.previous)),
            None => {
                let last = self.skeleton.select(self.end - 1);
                (last.leaf, &self.skeleton.ids_in(last.leaf)[..=last.index as usize])
            }
        };
    }

    /// Leaves out the first `n` entries, or all.
    #[inline]
    fn skip(&mut self, n: usize) {
        if let Some(rest) = self.front.get(n..) {
            self.front = rest;
        } else {
            self.after_front = self.start() + n.min(self.at_most()) as u32;
            (self.front, self.front_leaf) = (&[], NONE);
        }
    }

    /// Leaves out the last `n` entries, or all.
    #[inline]
    fn skip_back(&mut self, n: usize) {
        let start = self.start();
        self.end -= n.min(self.at_most()) as u32;
        if self.end < self.after_front {
            self.front = &self.front[..(self.end - start) as usize];
            self.after_front = self.end;
        }
        match self.back.len().checked_sub(n) {
            Some(len) => self.back = &self.back[..len],
            None => (self.back, self.back_leaf) = (&[], NONE),
        }
    }
}

impl<const LEAF: usize, const FANOUT: usize> Walk for InOrder<'_, LEAF, FANOUT> {
    const EXACT: bool = true;

    #[inline]
    fn at_most(&self) -> usize {
        (self.end - self.start()) as usize
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        if self.front.is_empty() && !self.refill_front() {
            return None;
        }
        self.front.split_off_first().copied()
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        if self.at_most() == 0 {
            return None;
        }
        if self.back.is_empty() {
            self.refill_back();
        }
        let id = self.back.last().copied();
        self.skip_back(1);
        id
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        self.skip(n);
        self.next()
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        self.skip_back(n);
        self.next_back()
    }

    #[inline]
    fn fold<T>(mut self, mut state: T, mut f: impl FnMut(T, Id) -> T) -> T {
        loop {
            state = self.front.iter().copied().fold(state, &mut f);
            if !self.refill_front() {
                return state;
            }
        }
    }

    #[inline]
    fn position(&self, id: Id, _from_back: bool) -> Option<u64> {
        self.offset_of(id)
    }
}

impl<const LEAF: usize, const FANOUT: usize> Interval for InOrder<'_, LEAF, FANOUT> {
    #[inline]
    fn ordinals(&self) -> Range<u64> {
        self.start().into()..self.end.into()
    }

    #[inline]
    fn ordinal_of(&self, id: Id) -> Option<u64> {
        Some(self.skeleton.rank(self.skeleton.locate(id)?).into())
    }
}

impl<Key, const LEAF: usize, const FANOUT: usize> Nodes<Key, LEAF, FANOUT> {
    #[inline]
    pub fn all(&self) -> InOrder<'_, LEAF, FANOUT> {
        self.ranks(0..self.skeleton.len)
    }

    #[inline]
    pub(crate) fn ranks(&self, ranks: Range<u32>) -> InOrder<'_, LEAF, FANOUT> {
        InOrder::new(&self.skeleton, ranks)
    }

    /// The key that has `rank` entries before it.
    pub(crate) fn key_ranked(&self, rank: u32) -> &Key {
        self.key_at(self.skeleton.select(rank))
    }

    /// The entries that are not `before_start`, and are `before_end`. `None` is an open end.
    ///
    /// `near` tells that the end is likely to be close to the start, and never before it.
    #[inline]
    pub(crate) fn between(
        &self,
        near: bool,
        before_start: Option<impl Fn(&Key) -> bool>,
        before_end: Option<impl Fn(&Key) -> bool>,
    ) -> InOrder<'_, LEAF, FANOUT> {
        if self.len() == 0 {
            return self.all();
        }
        let first = before_start.map_or(Spot { leaf: 0, index: 0 }, |before| self.seek(before));
        let start = self.skeleton.rank(first);
        let end = before_end.map_or(self.skeleton.len, |before| {
            self.skeleton.rank(if near { self.seek_from(first, before) } else { self.seek(before) })
        });
        let mut run = self.ranks(start..end);
        run.enter(first);
        run
    }
}
