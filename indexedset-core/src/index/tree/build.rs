//! Builds a B+tree bottom-up from sorted entries.

use super::id_tree::IdTree;
use super::nodes::Nodes;
use super::summary_cache::SummaryCache;
use crate::support::{Id, MaybeId};
use alloc::vec;
use alloc::vec::Vec;

/// Cuts `len` items into parts of nearly equal size, with an eighth of each node left free.
/// Full nodes would all split under the first few inserts.
fn part_sizes(len: usize, capacity: usize) -> impl ExactSizeIterator<Item = usize> {
    let parts = len.div_ceil(capacity - capacity / 8);
    (0..parts).map(move |part| len / parts + usize::from(part < len % parts))
}

impl<Key: Clone, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Nodes<Key, LEAF, FANOUT, M> {
    pub(super) fn from_sorted(entries: Vec<(Key, Id)>) -> Self {
        if entries.len() <= IdTree::<LEAF, FANOUT>::FLAT {
            return Self::flat_from_sorted(entries);
        }
        let mut nodes = Self::default();
        let last_id = entries.iter().map(|entry| entry.1).max().unwrap_or(0);
        nodes.id_tree.leaf_of = vec![MaybeId::default(); last_id as usize + 1];
        let mut level = nodes.build_leaves(entries);
        while level.len() > 1 {
            level = nodes.build_parents(level);
        }
        nodes.id_tree.root = level[0].0;
        // If a key's `Drop` panicked after `nodes` became the return value, Rust would leak that.
        drop(level);
        nodes.id_tree.inners.shrink_to_fit();
        nodes.separators.shrink_to_fit();
        nodes
    }

    /// Gives each leaf with the least key in it.
    fn build_leaves(&mut self, entries: Vec<(Key, Id)>) -> Vec<(u32, Key)> {
        let sizes = part_sizes(entries.len(), LEAF);
        self.keys.reserve_exact(sizes.len());
        self.id_tree.ids.reserve_exact(sizes.len() * LEAF);
        self.id_tree.leaves.reserve_exact(sizes.len());
        self.id_tree.labels.reserve_exact(sizes.len());
        let label_step = u64::MAX / 2 / sizes.len() as u64;
        let mut entries = entries.into_iter();
        let build_leaf = |size: usize| {
            let leaf = self.id_tree.new_node(0);
            self.cover_new_nodes();
            let keys = &mut self.keys[leaf as usize];
            let ids = &mut [0; LEAF][..size];
            for (stored, (key, id)) in ids.iter_mut().zip(&mut entries) {
                *stored = id;
                keys.push(key);
            }
            self.id_tree.fill_leaf(leaf, ids);
            if leaf > 0 {
                self.id_tree.link_leaves(leaf - 1, leaf);
            }
            self.id_tree.last_leaf = leaf;
            self.id_tree.labels[leaf as usize] = u64::from(leaf) * label_step;
            (leaf, keys[0].clone())
        };
        sizes.map(build_leaf).collect()
    }

    /// Adds a level. Takes and gives its nodes with the least key under each.
    fn build_parents(&mut self, children: Vec<(u32, Key)>) -> Vec<(u32, Key)> {
        self.id_tree.height += 1;
        let level = self.id_tree.height;
        let mut parents = Vec::new();
        let sizes = part_sizes(children.len(), FANOUT);
        let mut children = children.into_iter();
        for size in sizes {
            let parent = self.id_tree.new_node(level);
            self.cover_new_nodes();
            for (place, (child, least)) in children.by_ref().take(size).enumerate() {
                let count = self.id_tree.count_under(level - 1, child);
                let inner = &mut self.id_tree.inners[parent as usize];
                (inner.children[place], inner.counts[place], inner.len) = (child, count, place + 1);
                if place == 0 {
                    parents.push((parent, least));
                } else {
                    self.separators[parent as usize].push(least);
                }
            }
            self.id_tree.update_back_links(level, parent, 0);
        }
        parents
    }
}
