//! A tree of few entries is *flat*: it has no nodes, only one sorted list of keys and one of ids.
//!
//! Those lists grow with the entries, so a small set pays for no full leaf, no inner node and no table of leaves. With
//! 20,000 sets of 8 rows, that takes 55% off their memory and about half off the time to fill them.
//!
//! `Nodes` and its `IdTree` present the lists as leaf 0, so no code outside those two types knows of this form. When
//! the lists are full they become two leaves, and only a rollback or a rebuild makes the tree flat again.
//!
//! Invariant: a flat tree has no `leaves` and no `leaf_of`. Its `ids` are those of its entries, all below `flat_bound`.

use super::id_tree::{IdTree, Location};
use super::nodes::Nodes;
use super::summary_cache::SummaryCache;
use crate::result::chunk::{Mask, retain_by};
use crate::support::{Id, cover, enlarge, grow};
use alloc::vec::Vec;
use core::mem;

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
    /// The most entries of a flat tree. Each half leaves room in its leaf.
    pub(super) const FLAT: usize = 2 * (LEAF - LEAF.div_ceil(8));

    #[inline]
    pub(super) fn is_flat(&self) -> bool {
        self.leaves.is_empty()
    }

    /// Reserves the table of leaves, unless the tree will still be flat.
    pub(super) fn reserve(&mut self, additional: usize) {
        if (self.len as usize).saturating_add(additional) > Self::FLAT {
            grow(&mut self.leaf_of, additional);
        }
    }

    #[inline]
    pub(super) fn locate_flat(&self, id: Id) -> Option<Location> {
        if id >= self.flat_bound {
            return None;
        }
        Some(Location { leaf: 0, index: index_of(&self.ids, id)? })
    }

    /// As `filter_between`, for a run of the ids of a flat tree.
    pub(super) fn filter_flat(&self, run: &[Id], ids: &[Id], mask: Mask) -> Mask {
        const MARKS: usize = 256;
        let mut marks = [false; MARKS];
        run.iter().for_each(|&id| marks[id as usize % MARKS] = true);
        // A key that few rows have can give a flat tree large ids, which share their marks.
        let is_exact = self.flat_bound as usize <= MARKS;
        let is_marked = |id: Id| id < self.flat_bound && marks[id as usize % MARKS];
        retain_by(ids, mask, |id| is_marked(id) && (is_exact || index_of(run, id).is_some()))
    }
}

/// The loop has no early exit, so that it is vectorised.
fn index_of(ids: &[Id], id: Id) -> Option<u32> {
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

    /// Turns a full flat tree into two leaves of equal length under a root, and gives the second.
    /// A tree that has nodes already gives the separator back, for an ordinary split.
    pub(super) fn try_first_split(&mut self, separator: Key) -> Result<u32, Key> {
        if !self.id_tree.is_flat() {
            return Err(separator);
        }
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
        Ok(right)
    }

    pub(super) fn check_flat(&self, is_less: impl Fn(&Key, &Key) -> bool) -> usize {
        let IdTree { ids, leaf_of, height, .. } = &self.id_tree;
        assert_eq!((leaf_of.len(), self.keys.len(), *height), (0, 0, 0), "a flat tree has no nodes");
        assert_eq!((self.flat.len(), ids.len()), (self.len(), self.len()), "each id has a key");
        assert!(self.len() <= IdTree::<LEAF, FANOUT>::FLAT, "a flat tree is small");
        assert!(self.flat.is_sorted_by(|a, b| !is_less(b, a)), "keys are in order");
        let is_found = |(index, &id): (u32, &Id)| self.id_tree.locate(id) == Some(Location { leaf: 0, index });
        assert!((0..).zip(ids).all(is_found), "an id finds its place");
        self.len()
    }

    /// The inverse of `try_first_split`. Gives the separator back.
    pub(super) fn undo_first_split(&mut self) -> Key {
        let mut old = mem::take(self);
        for leaf in [0, old.id_tree.last_leaf] {
            for (key, &id) in old.keys[leaf as usize].drain(..).zip(old.id_tree.ids_in(leaf)) {
                self.put_flat(self.len(), key, id);
            }
        }
        old.separators[old.id_tree.root as usize].pop().expect("two leaves have a separator")
    }
}
