//! A tree of few entries is *flat*: it has no nodes, only one sorted list of keys and one of ids.
//!
//! Those grow with the entries, so a small set pays for no leaf, no inner node and no table of leaves.
//! To the rest of the tree the lists look like leaf 0. When they are full they become two leaves, and only
//! a rollback or a rebuild makes the tree flat again.

use super::id_tree::{IdTree, Spot};
use super::nodes::Nodes;
use super::summary_cache::SummaryCache;
use crate::result::chunk::{Mask, retain_by};
use crate::support::{Id, cover, enlarge};
use alloc::vec::Vec;
use core::mem;

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
    /// The most entries of a flat tree. Each half leaves room in its leaf.
    pub(super) const FLAT: usize = 2 * (LEAF - LEAF.div_ceil(8));

    #[inline]
    pub(super) fn is_flat(&self) -> bool {
        self.leaves.is_empty()
    }

    #[inline]
    pub(super) fn locate_flat(&self, id: Id) -> Option<Spot> {
        if id >= self.flat_bound {
            return None;
        }
        Some(Spot { leaf: 0, index: position(&self.ids, id)? })
    }

    /// As `Walk::filter_chunk`, for a stretch of the ids of a flat tree.
    pub(super) fn filter_flat(&self, stretch: &[Id], ids: &[Id], mask: Mask) -> Mask {
        const MARKS: usize = 256;
        let mut marks = [false; MARKS];
        stretch.iter().for_each(|&id| marks[id as usize % MARKS] = true);
        // A key that few rows have can give a flat tree large ids, which share their marks.
        let is_exact = self.flat_bound as usize <= MARKS;
        let is_marked = |id: Id| id < self.flat_bound && marks[id as usize % MARKS];
        retain_by(ids, mask, |id| is_marked(id) && (is_exact || position(stretch, id).is_some()))
    }
}

/// Without an early exit the loop is vectorised.
fn position(ids: &[Id], id: Id) -> Option<u32> {
    let mut found = 0;
    for (at, &other) in ids.iter().enumerate() {
        found |= if other == id { at as u32 + 1 } else { 0 };
    }
    found.checked_sub(1)
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Nodes<Key, LEAF, FANOUT, M> {
    pub(super) fn flat_from_sorted(entries: Vec<(Key, Id)>) -> Self {
        let mut nodes = Self::default();
        nodes.reserve_flat(entries.len());
        entries.into_iter().for_each(|(key, id)| nodes.put_flat(nodes.len(), key, id));
        nodes
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn put_flat(&mut self, index: usize, key: Key, id: Id) {
        if self.id_tree.ids.len() == self.id_tree.ids.capacity() {
            self.grow_flat();
        }
        self.flat.insert(index, key);
        let id_tree = &mut self.id_tree;
        id_tree.ids.insert(index, id);
        id_tree.len += 1;
        id_tree.flat_bound = id_tree.flat_bound.max(id + 1);
    }

    #[cold]
    fn grow_flat(&mut self) {
        let len = self.len();
        let capacity = 2 * len + if size_of::<Key>() <= 32 { 8 } else { 2 };
        self.reserve_flat(capacity.min(IdTree::<LEAF, FANOUT>::FLAT) - len);
    }

    fn reserve_flat(&mut self, additional: usize) {
        enlarge(&mut self.flat, additional);
        enlarge(&mut self.id_tree.ids, additional);
    }

    /// Turns a full flat tree into two leaves of equal length under a root. Gives the second.
    pub(super) fn branch_out(&mut self, separator: Key) -> u32 {
        let id_tree = &mut self.id_tree;
        let (ids, half) = (mem::take(&mut id_tree.ids), IdTree::<LEAF, FANOUT>::FLAT / 2);
        cover(&mut id_tree.leaf_of, id_tree.flat_bound - 1);
        // The second half is split off the first leaf, which cannot hold it. So both start out empty.
        id_tree.len = 0;
        let left = id_tree.new_node(0);
        id_tree.raise_root();
        let right = id_tree.split(0, left, 0);
        self.cover_new_nodes();
        self.separators[self.id_tree.root as usize].push(separator);
        // A debug build would compile the iterators of `drain` and `extend` for each type of key.
        let mut keys = mem::take(&mut self.flat);
        while let Some(key) = keys.pop() {
            self.keys[if keys.len() < half { left } else { right } as usize].insert(0, key);
        }
        self.id_tree.fill_leaf(left, &ids[..half]);
        self.id_tree.fill_leaf(right, &ids[half..]);
        right
    }

    /// The inverse of `branch_out`. Gives the separator back.
    pub(super) fn flatten(&mut self) -> Key {
        let mut old = mem::take(self);
        for leaf in [0, old.id_tree.last_leaf] {
            for (key, &id) in old.keys[leaf as usize].drain(..).zip(old.id_tree.ids_in(leaf)) {
                self.put_flat(self.len(), key, id);
            }
        }
        old.separators[old.id_tree.root as usize].pop().expect("two leaves have a separator")
    }
}
