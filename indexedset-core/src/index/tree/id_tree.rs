//! A B+tree without its keys: the ids, the links between nodes, and the subtree counts.
//!
//! `Nodes` keeps the keys in lists of its own, under the same node numbers. Results walk the ids alone,
//! so they read half the memory, and their code is compiled once for all key types. A leaf's links
//! are stored apart from its ids too, so that they stay in cache, and counts are updated while the ids load.
//!
//! Level 0 is the leaves. The root is at level `height`. Leaves and inner nodes are numbered separately.
//!
//! Invariants:
//! 1. `counts[i]` is the number of entries under `children[i]`. Counts past `len` are zero.
//! 2. Every node but the root knows its parent and its place there. Inner nodes have two children or more.
//! 3. Leaves are linked in order. The first is leaf 0. Only a root leaf may be empty.
//! 4. `leaf_of[id]` is the leaf that holds `id`, if one does. Places past a leaf's end hold `NONE`.
//! 5. `labels[leaf]` rises from each leaf to the next.
//!
//! A small tree has no nodes at all, as `flat` describes. The methods here then treat `ids` as leaf 0.

use crate::support::{Id, MaybeId, NONE, cover, grow};
use alloc::vec::Vec;
use core::mem;

/// The place of an entry, or the gap before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    pub(super) leaf: u32,
    pub(super) index: u32,
}

/// One end of the order.
#[derive(Clone, Copy)]
pub(super) enum End {
    Front,
    Back,
}

/// A node's parent, and its place among that parent's children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ParentLink {
    pub(super) parent: u32,
    pub(super) place: u16,
}

impl ParentLink {
    pub(super) const ROOT: Self = Self { parent: NONE, place: 0 };
}

#[derive(Clone, Copy)]
pub(super) struct Leaf {
    parent: u32,
    place: u16,
    pub(super) len: u16,
    pub(super) previous: u32,
    pub(super) next: u32,
}

impl Leaf {
    const UNLINKED: Self = Self { parent: NONE, place: 0, len: 0, previous: NONE, next: NONE };

    #[inline]
    fn up(&self) -> ParentLink {
        ParentLink { parent: self.parent, place: self.place }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Inner<const FANOUT: usize> {
    up: ParentLink,
    pub(super) len: usize,
    pub(super) counts: [u32; FANOUT],
    pub(super) children: [u32; FANOUT],
}

#[inline]
fn all_ones_if(condition: bool) -> u32 {
    u32::from(condition).wrapping_neg()
}

impl<const FANOUT: usize> Inner<FANOUT> {
    /// The number of entries before a child. A loop of fixed length has no branch to mispredict.
    #[inline]
    pub(super) fn count_before(&self, place: usize) -> u32 {
        self.counts.iter().enumerate().map(|(at, count)| count & all_ones_if((at as i32) < place as i32)).sum()
    }
}

#[derive(Clone, Default)]
pub struct IdTree<const LEAF: usize, const FANOUT: usize> {
    pub(super) leaves: Vec<Leaf>,
    /// `LEAF` places for each leaf.
    pub(super) ids: Vec<Id>,
    pub(super) labels: Vec<u64>,
    pub(super) inners: Vec<Inner<FANOUT>>,
    pub(super) leaf_of: Vec<MaybeId>,
    /// Freed nodes are reused newest first, so undoing a merge gives a node its old number back.
    /// Each names the next as its parent.
    free_leaf: MaybeId,
    free_inner: MaybeId,
    pub(super) flat_bound: Id,
    pub(super) root: u32,
    pub(super) height: u32,
    pub(super) last_leaf: u32,
    pub(super) len: u32,
}

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
    #[inline]
    pub(super) fn ids_in(&self, leaf: u32) -> &[Id] {
        match self.leaves.get(leaf as usize) {
            Some(links) => &self.places(leaf)[..links.len.into()],
            None => &self.ids,
        }
    }

    #[inline]
    pub(super) fn id_at(&self, location: Location) -> Id {
        self.ids[location.leaf as usize * LEAF + location.index as usize]
    }

    /// All places of a leaf, in a tree that is not flat.
    #[inline]
    pub(super) fn places(&self, leaf: u32) -> &[Id; LEAF] {
        &self.ids.as_chunks().0[leaf as usize]
    }

    #[inline]
    fn places_mut(&mut self, leaf: u32) -> &mut [Id; LEAF] {
        &mut self.ids.as_chunks_mut().0[leaf as usize]
    }

    /// The number of entries in a leaf, or of children in an inner node.
    #[inline]
    pub(super) fn width(&self, level: u32, node: u32) -> usize {
        match self.leaves.get(node as usize) {
            _ if level > 0 => self.inners[node as usize].len,
            Some(links) => links.len.into(),
            None => self.len as usize,
        }
    }

    #[inline]
    pub(super) fn parent_link(&self, level: u32, node: u32) -> ParentLink {
        if level == 0 { self.leaves[node as usize].up() } else { self.inners[node as usize].up }
    }

    #[inline]
    fn set_parent_link(&mut self, level: u32, node: u32, up: ParentLink) {
        if level == 0 {
            let leaf = &mut self.leaves[node as usize];
            (leaf.parent, leaf.place) = (up.parent, up.place);
        } else {
            self.inners[node as usize].up = up;
        }
    }

    pub(super) fn count_under(&self, level: u32, node: u32) -> u32 {
        if level == 0 { self.width(0, node) as u32 } else { self.inners[node as usize].counts.iter().sum() }
    }

    /// The location of the entry of `id`, if it has one. It reads no key.
    #[inline]
    pub(crate) fn locate(&self, id: Id) -> Option<Location> {
        if self.is_flat() {
            return self.locate_flat(id);
        }
        let leaf = self.leaf_of.get(id as usize)?.get()?;
        Some(Location { leaf, index: self.place_of(id, leaf) })
    }

    /// Without an early exit the loop is vectorised. It is too long to copy into every write.
    #[inline(never)]
    fn place_of(&self, id: Id, leaf: u32) -> u32 {
        let places = self.places(leaf).iter().enumerate();
        places.fold(0, |found, (at, &other)| found | (at as u32 & all_ones_if(other == id)))
    }

    /// The end of the order at which a gap lies, if it does.
    #[inline]
    pub(super) fn end_at(&self, Location { leaf, index }: Location) -> Option<End> {
        if leaf == self.last_leaf && index as usize == self.width(0, leaf) {
            Some(End::Back)
        } else {
            (leaf | index == 0).then_some(End::Front)
        }
    }

    /// The number of entries before a location.
    #[inline]
    pub(super) fn rank(&self, location: Location) -> u32 {
        let Some(links) = self.leaves.get(location.leaf as usize) else { return location.index };
        let (mut rank, mut up) = (location.index, links.up());
        while let Some(parent) = self.inners.get(up.parent as usize) {
            rank += parent.count_before(up.place.into());
            up = parent.up;
        }
        rank
    }

    /// The location of the entry that has `rank` entries before it.
    pub(super) fn select(&self, rank: u32) -> Location {
        if rank == 0 {
            return Location { leaf: 0, index: 0 };
        }
        if rank + 1 == self.len {
            return Location { leaf: self.last_leaf, index: self.width(0, self.last_leaf) as u32 - 1 };
        }
        let (mut node, mut rest) = (self.root, rank);
        for _ in 0..self.height {
            let inner = &self.inners[node as usize];
            let mut place = 0;
            while rest >= inner.counts[place] {
                rest -= inner.counts[place];
                place += 1;
            }
            node = inner.children[place];
        }
        Location { leaf: node, index: rest }
    }

    #[inline]
    fn add_to_counts(&mut self, mut up: ParentLink, change: i32) {
        while let Some(parent) = self.inners.get_mut(up.parent as usize) {
            let count = &mut parent.counts[usize::from(up.place) % FANOUT];
            *count = count.wrapping_add_signed(change);
            up = parent.up;
        }
    }

    /// Puts an id into a leaf that has room, in a tree that is not flat.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn put(&mut self, Location { leaf, index }: Location, id: Id) {
        let index = index as usize;
        self.len += 1;
        let links = &mut self.leaves[leaf as usize];
        let (len, up) = (usize::from(links.len), links.up());
        links.len += 1;
        self.add_to_counts(up, 1);
        cover(&mut self.leaf_of, id);
        self.leaf_of[id as usize] = MaybeId(leaf);
        let ids = self.places_mut(leaf);
        if index < len {
            ids.copy_within(index..len, index + 1);
        }
        ids[index] = id;
    }

    /// Takes an id out of its leaf, and leaves that leaf in place.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn take(&mut self, Location { leaf, index }: Location) -> Id {
        let index = index as usize;
        self.len -= 1;
        let Some(links) = self.leaves.get_mut(leaf as usize) else { return self.ids.remove(index) };
        let (len, up) = (usize::from(links.len), links.up());
        links.len -= 1;
        self.add_to_counts(up, -1);
        let ids = self.places_mut(leaf);
        let id = ids[index];
        if index + 1 < len {
            ids.copy_within(index + 1..len, index);
        }
        ids[len - 1] = NONE;
        self.leaf_of[id as usize] = MaybeId::default();
        id
    }

    /// Puts ids into an empty leaf. `leaf_of` must have a place for each.
    pub(super) fn fill_leaf(&mut self, leaf: u32, ids: &[Id]) {
        self.places_mut(leaf)[..ids.len()].copy_from_slice(ids);
        self.leaves[leaf as usize].len = ids.len() as u16;
        self.len += ids.len() as u32;
        self.add_to_counts(self.parent_link(0, leaf), ids.len() as i32);
        self.update_back_links(0, leaf, 0);
    }

    fn first_free(&mut self, level: u32) -> &mut MaybeId {
        if level == 0 { &mut self.free_leaf } else { &mut self.free_inner }
    }

    /// Gives an empty node, whose links are yet to be set.
    pub(super) fn new_node(&mut self, level: u32) -> u32 {
        if let Some(node) = self.first_free(level).get() {
            *self.first_free(level) = MaybeId(self.parent_link(level, node).parent);
            node
        } else if level == 0 {
            grow(&mut self.ids, LEAF);
            grow(&mut self.leaves, 1);
            grow(&mut self.labels, 1);
            self.labels.push(0);
            self.ids.extend_from_slice(&[NONE; LEAF]);
            self.leaves.push(Leaf::UNLINKED);
            self.leaves.len() as u32 - 1
        } else {
            grow(&mut self.inners, 1);
            self.inners.push(Inner { up: ParentLink::ROOT, len: 0, counts: [0; FANOUT], children: [NONE; FANOUT] });
            self.inners.len() as u32 - 1
        }
    }

    fn free_node(&mut self, level: u32, node: u32) {
        let next = mem::replace(self.first_free(level), MaybeId(node));
        self.set_parent_link(level, node, ParentLink { parent: next.0, place: 0 });
    }

    /// The number of free leaves, or of free inner nodes.
    pub(super) fn count_free(&self, level: u32) -> usize {
        let first = if level == 0 { self.free_leaf } else { self.free_inner };
        core::iter::successors(first.get(), |&node| MaybeId(self.parent_link(level, node).parent).get()).count()
    }

    /// Makes the ids or children of a node, from the place `from` on, point back to it.
    pub(super) fn update_back_links(&mut self, level: u32, node: u32, from: usize) {
        let places = from..self.width(level, node);
        if level == 0 {
            for &id in &self.ids.as_chunks::<LEAF>().0[node as usize][places] {
                self.leaf_of[id as usize] = MaybeId(node);
            }
        } else if level == 1 {
            for (&child, place) in self.inners[node as usize].children[places].iter().zip(from as u16..) {
                let leaf = &mut self.leaves[child as usize];
                (leaf.parent, leaf.place) = (node, place);
            }
        } else {
            for place in places {
                let child = self.inners[node as usize].children[place];
                self.inners[child as usize].up = ParentLink { parent: node, place: place as u16 };
            }
        }
    }

    /// Moves the contents of `source`, from the place `from` on, to the end of `target`.
    fn move_tail(&mut self, level: u32, source: u32, from: usize, target: u32) {
        let (moved, start) = (from..self.width(level, source), self.width(level, target));
        let end = start + moved.len();
        let nodes = [source as usize, target as usize];
        if level == 0 {
            let [source, target] = self.ids.as_chunks_mut::<LEAF>().0.get_disjoint_mut(nodes).expect("two leaves");
            target[start..end].copy_from_slice(&source[moved.clone()]);
            source[moved].fill(NONE);
            self.leaves[nodes[0]].len = from as u16;
            self.leaves[nodes[1]].len = end as u16;
        } else {
            let [source, target] = self.inners.get_disjoint_mut(nodes).expect("two inner nodes");
            target.children[start..end].copy_from_slice(&source.children[moved.clone()]);
            target.counts[start..end].copy_from_slice(&source.counts[moved.clone()]);
            source.counts[moved].fill(0);
            (source.len, target.len) = (from, end);
        }
        self.update_back_links(level, target, start);
    }

    /// Makes `right` the leaf after `left`. It may be `NONE`.
    pub(super) fn link_leaves(&mut self, left: u32, right: u32) {
        self.leaves[left as usize].next = right;
        match self.leaves.get_mut(right as usize) {
            Some(leaf) => leaf.previous = left,
            None => self.last_leaf = left,
        }
    }

    /// Moves the contents of `left`, from the place `at` on, to a new sibling. The parent has room.
    pub(super) fn split(&mut self, level: u32, left: u32, at: usize) -> u32 {
        let right = self.new_node(level);
        self.move_tail(level, left, at, right);
        if level == 0 {
            self.link_leaves(right, self.leaves[left as usize].next);
            self.link_leaves(left, right);
            self.label_new_leaf(right);
        }
        let (up, moved) = (self.parent_link(level, left), self.count_under(level, right));
        let (parent, place) = (&mut self.inners[up.parent as usize], usize::from(up.place) + 1);
        parent.children.copy_within(place..parent.len, place + 1);
        parent.counts.copy_within(place..parent.len, place + 1);
        parent.len += 1;
        (parent.children[place], parent.counts[place]) = (right, moved);
        parent.counts[place - 1] -= moved;
        self.update_back_links(level + 1, up.parent, place);
        right
    }

    /// The inverse of `split`. Gives the number of the freed sibling.
    pub(super) fn merge(&mut self, level: u32, left: u32) -> u32 {
        let up = self.parent_link(level, left);
        let (parent, place) = (&mut self.inners[up.parent as usize], usize::from(up.place) + 1);
        let right = parent.children[place];
        parent.counts[place - 1] += parent.counts[place];
        parent.children.copy_within(place + 1..parent.len, place);
        parent.counts.copy_within(place + 1..parent.len, place);
        parent.len -= 1;
        parent.counts[parent.len] = 0;
        self.update_back_links(level + 1, up.parent, place);
        self.move_tail(level, right, 0, left);
        if level == 0 {
            self.link_leaves(left, self.leaves[right as usize].next);
        }
        self.free_node(level, right);
        right
    }

    /// Puts a new root with one child above the old root.
    pub(super) fn raise_root(&mut self) {
        let root = self.new_node(self.height + 1);
        let inner = &mut self.inners[root as usize];
        (inner.up, inner.len, inner.children[0], inner.counts[0]) = (ParentLink::ROOT, 1, self.root, self.len);
        (self.root, self.height) = (root, self.height + 1);
        self.update_back_links(self.height, root, 0);
    }

    /// The inverse of `raise_root`.
    pub(super) fn lower_root(&mut self) {
        self.free_node(self.height, self.root);
        let inner = &mut self.inners[self.root as usize];
        (inner.len, inner.counts[0]) = (0, 0);
        (self.root, self.height) = (inner.children[0], self.height - 1);
        self.set_parent_link(self.height, self.root, ParentLink::ROOT);
    }
}
