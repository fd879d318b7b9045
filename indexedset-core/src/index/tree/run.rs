//! A stretch of a tree's entries, and the searches that find one.
//!
//! A run is two ranks, so counting and skipping are arithmetic. Each end finds its leaf when it is
//! first read, and then follows the links between leaves.

use super::id_tree::{IdTree, Location};
use super::nodes::Nodes;
use super::summary_cache::SummaryCache;
use crate::result::chunk::{Mask, Scratch, all_of, end_of};
use crate::result::cursor::{Consecutive, SimpleCursor};
use crate::result::matcher::{Estimate, IndexRange, Matcher};
use crate::result::order::{Cut, Order, cut_by_number};
use crate::result::select::{first_by_position, toward};
use crate::result::ties::{ALL_TIE, IndexNumber, KeyComparer, SortedBy, Ties, have_equal_keys};
use crate::support::{Id, NONE};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// A skip of up to this many entries follows the links between leaves. A longer one starts from the root.
const NEAR: usize = 128;

/// Gives a stretch of an ordered index, in key order.
#[derive(Clone)]
pub struct InOrder<'set, const LEAF: usize = { super::LEAF }, const FANOUT: usize = { super::FANOUT }> {
    id_tree: &'set IdTree<LEAF, FANOUT>,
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
    sorted_by: IndexNumber,
}

impl<'set, const LEAF: usize, const FANOUT: usize> InOrder<'set, LEAF, FANOUT> {
    #[inline]
    fn new(id_tree: &'set IdTree<LEAF, FANOUT>, ranks: Range<u32>) -> Self {
        let end = ranks.end.max(ranks.start);
        Self {
            id_tree,
            front: &[],
            front_leaf: NONE,
            after_front: ranks.start,
            back: &[],
            back_leaf: NONE,
            end,
            sorted_by: ALL_TIE,
        }
    }

    #[inline]
    fn start(&self) -> u32 {
        self.after_front - self.front.len() as u32
    }

    #[inline]
    fn enter(&mut self, location: Location) {
        let rest = &self.id_tree.ids_in(location.leaf)[location.index as usize..];
        self.front = &rest[..rest.len().min((self.end - self.after_front) as usize)];
        self.front_leaf = location.leaf;
        self.after_front += self.front.len() as u32;
    }

    /// Fills an empty `front`. Tells whether any entry was left.
    #[inline]
    fn refill_front(&mut self) -> bool {
        if self.after_front == self.end {
            return false;
        }
        self.enter(match self.id_tree.leaves.get(self.front_leaf as usize) {
            Some(leaf) => Location { leaf: leaf.next, index: 0 },
            None => self.id_tree.select(self.after_front),
        });
        true
    }

    fn refill_back(&mut self) {
        (self.back_leaf, self.back) = match self.id_tree.leaves.get(self.back_leaf as usize) {
            Some(leaf) => (leaf.previous, self.id_tree.ids_in(leaf.previous)),
            None => {
                let last = self.id_tree.select(self.end - 1);
                (last.leaf, &self.id_tree.ids_in(last.leaf)[..=last.index as usize])
            }
        };
    }

    /// The ids in the leaf at one end of the run, which is empty only if the run is.
    #[inline]
    fn end_piece(&mut self, back: bool) -> &'set [Id] {
        if !back {
            if self.front.is_empty() {
                self.refill_front();
            }
            return self.front;
        }
        if self.back.is_empty() && self.at_most() > 0 {
            self.refill_back();
        }
        &self.back[self.back.len().saturating_sub(self.at_most())..]
    }

    /// Leaves out the first `n` entries, or all.
    #[inline]
    fn skip(&mut self, n: usize) {
        if let Some(rest) = self.front.get(n..) {
            self.front = rest;
        } else if n <= NEAR && self.front_leaf != NONE {
            let mut rest = n - self.front.len();
            self.front = &[];
            while rest > 0 && self.refill_front() {
                let skipped = rest.min(self.front.len());
                (self.front, rest) = (&self.front[skipped..], rest - skipped);
            }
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
        let mut rest = n;
        while rest > self.back.len() {
            if n > NEAR || self.back_leaf == NONE || self.end == start {
                (self.back, self.back_leaf) = (&[], NONE);
                return;
            }
            rest -= self.back.len();
            self.refill_back();
        }
        self.back = &self.back[..self.back.len() - rest];
    }
}

impl<const LEAF: usize, const FANOUT: usize> SimpleCursor for InOrder<'_, LEAF, FANOUT> {}

impl<const LEAF: usize, const FANOUT: usize> Matcher for InOrder<'_, LEAF, FANOUT> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly((self.end - self.start()) as usize)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let (front, back) = (self.end_piece(false), self.end_piece(true));
        if front.is_empty() {
            return 0;
        }
        self.id_tree.filter_between((self.front_leaf, front), (self.back_leaf, back), ids, mask)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        let mut rest = self.clone();
        loop {
            // The only leaf of a small tree may be longer than a chunk.
            rest.front.chunks(Mask::BITS as usize).for_each(|ids| visit(ids, all_of(ids)));
            if !rest.refill_front() {
                return;
            }
        }
    }

    #[inline]
    fn index_range(&self) -> Option<IndexRange> {
        Some(IndexRange { index: core::ptr::from_ref(self.id_tree).addr(), ranks: self.start()..self.end })
    }
}

impl<const LEAF: usize, const FANOUT: usize> Order for InOrder<'_, LEAF, FANOUT> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if back {
            self.skip_back(n)
        } else {
            self.skip(n)
        }
        self.step(back)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        if back {
            let id = *self.end_piece(true).last()?;
            self.skip_back(1);
            return Some(id);
        }
        if self.front.is_empty() && !self.refill_front() {
            return None;
        }
        self.front.split_off_first().copied()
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

    /// Orders by leaf, and looks into a leaf only if it has several of the first ids.
    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let id_tree = self.id_tree;
        let mut least = first_by_position(ids, count, |id| toward(back, id_tree.label_of(id)));
        for neighbours in least.chunk_by_mut(|a, b| a.0 == b.0).filter(|neighbours| neighbours.len() > 1) {
            for (place, id) in &mut *neighbours {
                *place = toward(back, id_tree.locate(*id).map_or(0, |location| location.index.into()));
            }
            neighbours.sort_unstable_by_key(|entry| entry.0);
        }
        ids.clear();
        ids.extend(least.iter().map(|entry| entry.1));
    }

    fn cut(&mut self, cut: Cut) -> bool {
        cut_by_number(self, self.ordinals(), self.ordinal_of(cut.id), cut)
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, _scratch: &'a mut Scratch) -> &'a [Id] {
        end_of(self.end_piece(back), most, back)
    }

    fn restrict(&mut self, ranks: Range<u32>) {
        self.skip(ranks.start.saturating_sub(self.start()) as usize);
        self.skip_back(self.end.saturating_sub(ranks.end) as usize);
    }
}

impl SortedBy for InOrder<'_> {
    #[inline]
    fn set_index(&mut self, index: IndexNumber) {
        self.sorted_by = index;
    }
}

impl<const LEAF: usize, const FANOUT: usize> Ties for InOrder<'_, LEAF, FANOUT> {
    fn is_unordered(&mut self) -> bool {
        self.sorted_by == ALL_TIE
    }

    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        have_equal_keys(self.sorted_by, a, b, keys)
    }

    /// Searches outwards from the id in doubling steps, so a small group costs only a few comparisons.
    fn ties_of(&mut self, id: Id, keys: &dyn KeyComparer) -> Option<Box<dyn Matcher + '_>> {
        let (id_tree, own) = (self.id_tree, self.ordinal_of(id)? as u32);
        let [before, after] = [(own, true), (id_tree.len - 1 - own, false)].map(|(room, back)| {
            let id_at =
                |distance: u32| id_tree.id_at(id_tree.select(if back { own - distance } else { own + distance }));
            // `tied` rows on this side tie, and the one at the distance `beyond` does not.
            let (mut tied, mut beyond) = (0, room + 1);
            while tied + 1 < beyond {
                let distance = tied + (tied + 1).min((beyond - tied) / 2);
                *(if have_equal_keys(self.sorted_by, id, id_at(distance), keys) { &mut tied } else { &mut beyond }) =
                    distance;
            }
            tied
        });
        Some(Box::new(Self::new(id_tree, own - before..own + after + 1)))
    }
}

impl<const LEAF: usize, const FANOUT: usize> Consecutive for InOrder<'_, LEAF, FANOUT> {
    #[inline]
    fn ordinals(&self) -> Range<u64> {
        self.start().into()..self.end.into()
    }

    #[inline]
    fn ordinal_of(&self, id: Id) -> Option<u64> {
        Some(self.id_tree.rank(self.id_tree.locate(id)?).into())
    }
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Nodes<Key, LEAF, FANOUT, M> {
    #[inline]
    pub fn all(&self) -> InOrder<'_, LEAF, FANOUT> {
        self.ranks(0..self.id_tree.len)
    }

    #[inline]
    pub(crate) fn ranks(&self, ranks: Range<u32>) -> InOrder<'_, LEAF, FANOUT> {
        InOrder::new(&self.id_tree, ranks)
    }

    /// The key that has `rank` entries before it.
    pub(crate) fn key_ranked(&self, rank: u32) -> &Key {
        self.key_at(self.id_tree.select(rank))
    }

    /// The entries whose keys equal the first. It is one of them even if the order lies.
    #[inline]
    pub(crate) fn first_equals(&self, is_less: impl Fn(&Key, &Key) -> bool) -> InOrder<'_, LEAF, FANOUT> {
        let Some(first) = self.keys_in(0).first() else { return self.all() };
        let end = self.seek_from(Location { leaf: 0, index: 0 }, |key| !is_less(first, key));
        self.ranks(0..self.id_tree.rank(end).max(1))
    }

    /// The entries whose keys equal the last. It is one of them even if the order lies.
    #[inline]
    pub(crate) fn last_equals(&self, is_less: impl Fn(&Key, &Key) -> bool) -> InOrder<'_, LEAF, FANOUT> {
        let (leaf, len) = (self.id_tree.last_leaf, self.id_tree.len);
        let keys = self.keys_in(leaf);
        let Some(last) = keys.last() else { return self.all() };
        let before = |key: &Key| is_less(key, last);
        if !before(&keys[0]) {
            return self.ranks(self.id_tree.rank(self.seek(before)).min(len - 1)..len);
        }
        let index = self.seek_in(leaf, before).index.min(keys.len() as u32 - 1);
        let mut run = self.ranks(len - (keys.len() as u32 - index)..len);
        run.enter(Location { leaf, index });
        run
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
        let first = before_start.map(|before| self.seek(before));
        let (start, first) =
            first.map_or((0, Location { leaf: 0, index: 0 }), |first| (self.id_tree.rank(first), first));
        let last = before_end.map(|before| if near { self.seek_from(first, before) } else { self.seek(before) });
        let mut run = self.ranks(start..last.map_or(self.id_tree.len, |last| self.id_tree.rank(last)));
        run.enter(first);
        if let Some(last) = last {
            (run.back, run.back_leaf) = (&self.id_tree.ids_in(last.leaf)[..last.index as usize], last.leaf);
        }
        run
    }
}
