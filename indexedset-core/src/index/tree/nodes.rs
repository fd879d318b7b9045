//! The keys of a B+tree, kept in step with its id tree. Nothing here calls a key's own code,
//! except through the test that a search is given.
//!
//! Invariants, besides the id tree's:
//! 1. A leaf has one key for each id. An inner node has one separator between each two children.
//! 2. No key under a child is greater than the separator after it, or less than the one before it.

use super::id_tree::{IdTree, Location};
use super::summary_cache::SummaryCache;
use crate::support::bisect::partition_point;
use crate::support::{Id, MaybeId, grow, prefetch};
use alloc::vec::Vec;
use arrayvec::ArrayVec;

#[derive(Clone)]
pub struct Nodes<Key, const LEAF: usize = { super::LEAF }, const FANOUT: usize = { super::FANOUT }, M = ()> {
    pub(super) id_tree: IdTree<LEAF, FANOUT>,
    pub(super) keys: Vec<ArrayVec<Key, LEAF>>,
    pub(super) separators: Vec<ArrayVec<Key, FANOUT>>,
    /// The keys of a flat tree. Any other has none here.
    pub(super) flat: Vec<Key>,
    pub(super) summary_cache: M,
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Nodes<Key, LEAF, FANOUT, M> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.id_tree.len as usize
    }

    #[inline]
    pub(super) fn keys_in(&self, leaf: u32) -> &[Key] {
        match self.keys.get(leaf as usize) {
            Some(keys) => keys,
            None => &self.flat,
        }
    }

    #[inline]
    pub(crate) fn key_at(&self, location: Location) -> &Key {
        &self.keys_in(location.leaf)[location.index as usize]
    }

    #[inline]
    pub(crate) fn key_of(&self, id: Id) -> Option<&Key> {
        Some(self.key_at(self.id_tree.locate(id)?))
    }

    /// The location after the last key for which `before` holds. It may be one past the end of a leaf.
    #[inline]
    pub(super) fn seek(&self, before: impl Fn(&Key) -> bool) -> Location {
        self.seek_in(self.leaf_for(&before), before)
    }

    /// Finds the leaf in which `seek` would end, and prefetches it.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn leaf_for(&self, before: impl Fn(&Key) -> bool) -> u32 {
        let leaf = self.descend(self.id_tree.height, self.id_tree.root, before);
        self.prefetch_leaf(leaf);
        leaf
    }

    /// Whether `seek` would end between the first and the last key of a leaf.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn is_inside(&self, leaf: u32, before: impl Fn(&Key) -> bool) -> bool {
        // Of a random key the first test is true half the time, so it must not be a branch of its own.
        matches!(self.keys_in(leaf), [first, .., last] if before(first) != before(last))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn descend(&self, height: u32, mut node: u32, before: impl Fn(&Key) -> bool) -> u32 {
        for level in (1..height + 1).rev() {
            let (inner, separators) = (&self.id_tree.inners[node as usize], &self.separators[node as usize]);
            // Higher levels have few nodes, which stay in cache.
            if level == 1 && self.len() >= prefetch::LEAST_LEN {
                prefetch::whole(separators);
                prefetch::whole(inner);
            }
            node = inner.children[partition_point(separators, &before)];
        }
        node
    }

    #[inline]
    pub(super) fn seek_in(&self, leaf: u32, before: impl Fn(&Key) -> bool) -> Location {
        Location { leaf, index: partition_point(self.keys_in(leaf), before) as u32 }
    }

    #[inline]
    pub(super) fn prefetch_leaf(&self, leaf: u32) {
        if self.len() >= prefetch::LEAST_LEN {
            prefetch::whole(&self.keys[leaf as usize]);
            prefetch::whole(self.id_tree.places(leaf));
            prefetch::item(&self.id_tree.leaves, leaf as usize);
        }
    }

    #[inline]
    pub(crate) fn prefetch_entry(&self, id: Id) {
        if self.len() >= prefetch::LEAST_LEN
            && let Some(leaf) = self.id_tree.leaf_of.get(id as usize).and_then(|leaf| leaf.get())
        {
            self.prefetch_leaf(leaf);
        }
    }

    /// As `seek`, when every key up to `from` is known to be `before`. It is faster the nearer the goal is.
    #[inline]
    pub(super) fn seek_from(&self, from: Location, before: impl Fn(&Key) -> bool) -> Location {
        let rest = &self.keys_in(from.leaf)[from.index as usize..];
        if rest.last().is_some_and(|last| !before(last)) {
            return Location { leaf: from.leaf, index: from.index + rest.partition_point(before) as u32 };
        }
        let (mut level, mut node) = (0, from.leaf);
        while level < self.id_tree.height {
            (level, node) = (level + 1, self.id_tree.parent_link(level, node).parent);
            if self.separators[node as usize].last().is_some_and(|last| !before(last)) {
                break;
            }
        }
        let leaf = self.descend(level, node, &before);
        if self.len() >= prefetch::LEAST_LEN {
            prefetch::whole(&self.keys[leaf as usize]);
        }
        self.seek_in(leaf, before)
    }

    /// Every key, in no order.
    #[inline]
    pub(crate) fn keys(&self) -> impl Iterator<Item = &Key> {
        self.keys.iter().flatten().chain(&self.flat)
    }

    /// Every key and its id, in order.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&Key, Id)> {
        let next = |&leaf: &u32| MaybeId(self.id_tree.leaves.get(leaf as usize)?.next).get();
        core::iter::successors(Some(0), next)
            .flat_map(|leaf| self.keys_in(leaf).iter().zip(self.id_tree.ids_in(leaf).iter().copied()))
    }

    /// Inserts an entry into a leaf that has room.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn put(&mut self, location: Location, key: Key, id: Id) {
        let index = location.index as usize;
        match self.keys.get_mut(location.leaf as usize) {
            Some(keys) if index == keys.len() => keys.push(key),
            Some(keys) => keys.insert(index, key),
            None => return self.put_flat(index, key, id),
        }
        self.id_tree.put(location, id);
        self.summary_cache.invalidate(&self.id_tree, 0, location.leaf);
    }

    /// Removes an entry. The caller rebalances its leaf.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn take(&mut self, location: Location) -> (Key, Id) {
        let key = match self.keys.get_mut(location.leaf as usize) {
            Some(keys) => keys.remove(location.index as usize),
            None => self.flat.remove(location.index as usize),
        };
        self.summary_cache.invalidate(&self.id_tree, 0, location.leaf);
        (key, self.id_tree.take(location))
    }

    /// Gives an entry a key that belongs in the same place, and returns the old one.
    #[inline]
    pub(super) fn replace(&mut self, location: Location, key: Key) -> Key {
        self.summary_cache.invalidate(&self.id_tree, 0, location.leaf);
        let keys: &mut [Key] = match self.keys.get_mut(location.leaf as usize) {
            Some(keys) => keys,
            None => &mut self.flat,
        };
        core::mem::replace(&mut keys[location.index as usize], key)
    }

    /// Called after the id tree may have allocated nodes: gives each an empty list of keys.
    pub(super) fn cover_new_nodes(&mut self) {
        fn lengthen<T: Default>(lists: &mut Vec<T>, len: usize) {
            grow(lists, len - lists.len());
            // A debug build would compile the iterators of `resize_with` for each type of key.
            while lists.len() < len {
                lists.push(T::default());
            }
        }
        lengthen(&mut self.keys, self.id_tree.leaves.len());
        lengthen(&mut self.separators, self.id_tree.inners.len());
        self.summary_cache.cover(&self.id_tree);
    }

    /// Splits a node whose parent has room. A leaf needs a new separator. An inner node passes one up.
    pub(super) fn split(&mut self, level: u32, left: u32, at: usize, separator: Option<Key>) -> u32 {
        let right = self.id_tree.split(level, left, at);
        self.cover_new_nodes();
        self.summary_cache.invalidate(&self.id_tree, level, left);
        self.summary_cache.invalidate(&self.id_tree, level, right);
        let separator = if level == 0 {
            move_tail(&mut self.keys, left, at, right);
            separator
        } else {
            move_tail(&mut self.separators, left, at, right);
            self.separators[left as usize].pop()
        };
        let up = self.id_tree.parent_link(level, left);
        self.separators[up.parent as usize].insert(up.place.into(), separator.expect("a split has a separator"));
        right
    }

    /// The inverse of `split`. For leaves it gives the separator back.
    pub(super) fn merge(&mut self, level: u32, left: u32) -> Option<Key> {
        let up = self.id_tree.parent_link(level, left);
        let separator = self.separators[up.parent as usize].remove(up.place.into());
        let right = self.id_tree.merge(level, left);
        self.summary_cache.invalidate(&self.id_tree, level, left);
        if level == 0 {
            move_tail(&mut self.keys, right, 0, left);
            Some(separator)
        } else {
            self.separators[left as usize].push(separator);
            move_tail(&mut self.separators, right, 0, left);
            None
        }
    }

    pub(super) fn raise_root(&mut self) {
        self.id_tree.raise_root();
        self.cover_new_nodes();
        self.summary_cache.invalidate(&self.id_tree, self.id_tree.height, self.id_tree.root);
    }

    /// Every key and separator, in no order.
    pub(super) fn into_keys(self) -> impl Iterator<Item = Key> {
        self.keys.into_iter().flatten().chain(self.separators.into_iter().flatten()).chain(self.flat)
    }
}

fn move_tail<Key, const CAPACITY: usize>(lists: &mut [ArrayVec<Key, CAPACITY>], source: u32, from: usize, target: u32) {
    let [source, target] = lists.get_disjoint_mut([source as usize, target as usize]).expect("two nodes");
    target.extend(source.drain(from..));
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Default for Nodes<Key, LEAF, FANOUT, M> {
    fn default() -> Self {
        Self {
            id_tree: IdTree::default(),
            keys: Vec::new(),
            separators: Vec::new(),
            flat: Vec::new(),
            summary_cache: M::default(),
        }
    }
}
