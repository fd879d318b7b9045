//! The keys of a B+tree, kept in step with its skeleton. Nothing here calls a key's own code,
//! except through the test that a search is given.
//!
//! Invariants, besides the skeleton's:
//! 1. A leaf has one key for each id. An inner node has one separator between each two children.
//! 2. No key under a child is greater than the separator after it, or less than the one before it.

use super::memos::Memos;
use super::skeleton::{Skeleton, Spot};
use crate::support::bisect::partition_point;
use crate::support::{Id, MaybeId, grow, preload};
use alloc::vec::Vec;
use arrayvec::ArrayVec;

#[derive(Clone)]
pub struct Nodes<Key, const LEAF: usize = { super::LEAF }, const FANOUT: usize = { super::FANOUT }, M = ()> {
    pub(super) skeleton: Skeleton<LEAF, FANOUT>,
    pub(super) keys: Vec<ArrayVec<Key, LEAF>>,
    pub(super) separators: Vec<ArrayVec<Key, FANOUT>>,
    /// The keys of a flat tree. Any other has none here.
    pub(super) flat: Vec<Key>,
    pub(super) memos: M,
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: Memos> Nodes<Key, LEAF, FANOUT, M> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.skeleton.len as usize
    }

    #[inline]
    pub(super) fn keys_in(&self, leaf: u32) -> &[Key] {
        match self.keys.get(leaf as usize) {
            Some(keys) => keys,
            None => &self.flat,
        }
    }

    #[inline]
    pub(crate) fn key_at(&self, spot: Spot) -> &Key {
        &self.keys_in(spot.leaf)[spot.index as usize]
    }

    #[inline]
    pub(crate) fn key_of(&self, id: Id) -> Option<&Key> {
        Some(self.key_at(self.skeleton.locate(id)?))
    }

    /// The gap after the last key that is `before`. It may be at the end of a leaf.
    #[inline]
    pub(super) fn seek(&self, before: impl Fn(&Key) -> bool) -> Spot {
        self.seek_in(self.leaf_for(&before), before)
    }

    /// The leaf in which `seek` ends. It is on its way into the cache.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn leaf_for(&self, before: impl Fn(&Key) -> bool) -> u32 {
        let leaf = self.descend(self.skeleton.height, self.skeleton.root, before);
        self.preload_leaf(leaf);
        leaf
    }

    #[cfg_attr(for_speed, inline(always))]
    fn descend(&self, height: u32, mut node: u32, before: impl Fn(&Key) -> bool) -> u32 {
        for level in (1..height + 1).rev() {
            let (inner, separators) = (&self.skeleton.inners[node as usize], &self.separators[node as usize]);
            // Higher levels have few nodes, which stay in cache.
            if level == 1 && self.len() >= preload::LEAST_LEN {
                preload::whole(separators);
                preload::whole(inner);
            }
            node = inner.children[partition_point(separators, &before)];
        }
        node
    }

    #[inline]
    pub(super) fn seek_in(&self, leaf: u32, before: impl Fn(&Key) -> bool) -> Spot {
        Spot { leaf, index: partition_point(self.keys_in(leaf), before) as u32 }
    }

    #[inline]
    pub(super) fn preload_leaf(&self, leaf: u32) {
        if self.len() >= preload::LEAST_LEN {
            preload::whole(&self.keys[leaf as usize]);
            preload::whole(self.skeleton.places(leaf));
            preload::item(&self.skeleton.leaves, leaf as usize);
        }
    }

    #[inline]
    pub(crate) fn preload_entry(&self, id: Id) {
        if self.len() >= preload::LEAST_LEN
            && let Some(leaf) = self.skeleton.leaf_of.get(id as usize).and_then(|leaf| leaf.get())
        {
            self.preload_leaf(leaf);
        }
    }

    /// As `seek`, when every key up to `from` is known to be `before`. It is faster the nearer the goal is.
    #[inline]
    pub(super) fn seek_from(&self, from: Spot, before: impl Fn(&Key) -> bool) -> Spot {
        let rest = &self.keys_in(from.leaf)[from.index as usize..];
        if rest.last().is_some_and(|last| !before(last)) {
            return Spot { leaf: from.leaf, index: from.index + rest.partition_point(before) as u32 };
        }
        let (mut level, mut node) = (0, from.leaf);
        while level < self.skeleton.height {
            (level, node) = (level + 1, self.skeleton.uplink(level, node).parent);
            if self.separators[node as usize].last().is_some_and(|last| !before(last)) {
                break;
            }
        }
        let leaf = self.descend(level, node, &before);
        if self.len() >= preload::LEAST_LEN {
            preload::whole(&self.keys[leaf as usize]);
        }
        self.seek_in(leaf, before)
    }

    /// Every key and its id, in order.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&Key, Id)> {
        let next = |&leaf: &u32| MaybeId(self.skeleton.leaves.get(leaf as usize)?.next).get();
        core::iter::successors(Some(0), next)
            .flat_map(|leaf| self.keys_in(leaf).iter().zip(self.skeleton.ids_in(leaf).iter().copied()))
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn put(&mut self, spot: Spot, key: Key, id: Id) {
        let index = spot.index as usize;
        match self.keys.get_mut(spot.leaf as usize) {
            Some(keys) if index == keys.len() => keys.push(key),
            Some(keys) => keys.insert(index, key),
            None => return self.put_flat(index, key, id),
        }
        self.skeleton.put(spot, id);
        self.memos.forget(&self.skeleton, 0, spot.leaf);
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn take(&mut self, spot: Spot) -> (Key, Id) {
        let key = match self.keys.get_mut(spot.leaf as usize) {
            Some(keys) => keys.remove(spot.index as usize),
            None => self.flat.remove(spot.index as usize),
        };
        self.memos.forget(&self.skeleton, 0, spot.leaf);
        (key, self.skeleton.take(spot))
    }

    /// Gives the skeleton's new nodes a place for their keys.
    pub(super) fn cover_new_nodes(&mut self) {
        fn lengthen<T: Default>(arena: &mut Vec<T>, len: usize) {
            grow(arena, len - arena.len());
            // A debug build would compile the iterators of `resize_with` for each type of key.
            while arena.len() < len {
                arena.push(T::default());
            }
        }
        lengthen(&mut self.keys, self.skeleton.leaves.len());
        lengthen(&mut self.separators, self.skeleton.inners.len());
        self.memos.cover(&self.skeleton);
    }

    /// Splits a node whose parent has room. A leaf needs a new separator. An inner node passes one up.
    pub(super) fn split(&mut self, level: u32, left: u32, at: usize, separator: Option<Key>) -> u32 {
        let right = self.skeleton.split(level, left, at);
        self.cover_new_nodes();
        self.memos.forget(&self.skeleton, level, left);
        self.memos.forget(&self.skeleton, level, right);
        let separator = if level == 0 {
            move_tail(&mut self.keys, left, at, right);
            separator
        } else {
            move_tail(&mut self.separators, left, at, right);
            self.separators[left as usize].pop()
        };
        let up = self.skeleton.uplink(level, left);
        self.separators[up.parent as usize].insert(up.place.into(), separator.expect("a split has a separator"));
        right
    }

    /// The inverse of `split`. For leaves it gives the separator back.
    pub(super) fn merge(&mut self, level: u32, left: u32) -> Option<Key> {
        let up = self.skeleton.uplink(level, left);
        let separator = self.separators[up.parent as usize].remove(up.place.into());
        let right = self.skeleton.merge(level, left);
        self.memos.forget(&self.skeleton, level, left);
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
        self.skeleton.raise_root();
        self.cover_new_nodes();
        self.memos.forget(&self.skeleton, self.skeleton.height, self.skeleton.root);
    }

    /// Every key and separator, in no order.
    pub(super) fn into_keys(self) -> impl Iterator<Item = Key> {
        self.keys.into_iter().flatten().chain(self.separators.into_iter().flatten()).chain(self.flat)
    }
}

fn move_tail<Key, const CAPACITY: usize>(arena: &mut [ArrayVec<Key, CAPACITY>], source: u32, from: usize, target: u32) {
    let [source, target] = arena.get_disjoint_mut([source as usize, target as usize]).expect("two nodes");
    target.extend(source.drain(from..));
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: Memos> Default for Nodes<Key, LEAF, FANOUT, M> {
    fn default() -> Self {
        Self {
            skeleton: Skeleton::default(),
            keys: Vec::new(),
            separators: Vec::new(),
            flat: Vec::new(),
            memos: M::default(),
        }
    }
}
