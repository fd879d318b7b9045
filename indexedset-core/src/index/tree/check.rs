//! Asserts the invariants of the id tree and of the keys.

use super::id_tree::ParentLink;
use super::nodes::Nodes;
use super::summary_cache::SummaryCache;
use crate::support::{MaybeId, NONE};
use alloc::vec::Vec;

/// What a walk over the tree has met.
struct Visited<'tree, Key> {
    /// Keys and separators, from left to right.
    keys: Vec<&'tree Key>,
    leaves: Vec<u32>,
    inners: usize,
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Nodes<Key, LEAF, FANOUT, M> {
    /// Gives the number of entries.
    pub(crate) fn check(&self, is_less: impl Fn(&Key, &Key) -> bool) -> usize {
        let id_tree = &self.id_tree;
        let with_leaf = id_tree.leaf_of.iter().filter_map(|leaf| leaf.get()).count();
        if id_tree.is_flat() {
            return self.check_flat(is_less);
        }
        assert_eq!(with_leaf, self.len(), "only entries have a leaf");
        assert!(self.flat.is_empty(), "all keys are in nodes");
        let mut visited = Visited { keys: Vec::new(), leaves: Vec::new(), inners: 0 };
        assert_eq!(
            self.check_node(id_tree.height, id_tree.root, ParentLink::ROOT, &mut visited),
            id_tree.len,
            "the length is right"
        );
        assert!(visited.keys.is_sorted_by(|a, b| !is_less(b, a)), "keys and separators are in order");
        assert_eq!((visited.leaves[0], visited.leaves.last()), (0, Some(&id_tree.last_leaf)), "both ends are known");
        let labels = visited.leaves.iter().map(|&leaf| id_tree.labels[leaf as usize]);
        assert!(labels.is_sorted_by(|a, b| a < b), "labels rise");
        for (at, &leaf) in visited.leaves.iter().enumerate() {
            let neighbour = |at: usize| visited.leaves.get(at).copied().unwrap_or(NONE);
            let leaf = id_tree.leaves[leaf as usize];
            assert_eq!(
                (leaf.previous, leaf.next),
                (neighbour(at.wrapping_sub(1)), neighbour(at + 1)),
                "leaves are linked in order"
            );
        }
        assert_eq!(visited.leaves.len() + id_tree.count_free(0), id_tree.leaves.len(), "no leaf is lost");
        assert_eq!(visited.inners + id_tree.count_free(1), id_tree.inners.len(), "no inner node is lost");
        let stored = self.keys.iter().flatten().chain(self.separators.iter().flatten());
        assert_eq!(stored.count(), visited.keys.len(), "free nodes hold no keys");
        self.len()
    }

    /// Gives the number of entries under the node.
    fn check_node<'tree>(&'tree self, level: u32, node: u32, up: ParentLink, visited: &mut Visited<'tree, Key>) -> u32 {
        let id_tree = &self.id_tree;
        assert_eq!(id_tree.parent_link(level, node), up, "a node knows its parent");
        if level == 0 {
            let ids = id_tree.ids_in(node);
            assert!(!ids.is_empty() || up == ParentLink::ROOT, "only a root leaf is empty");
            assert_eq!(self.keys[node as usize].len(), ids.len(), "each id has a key");
            assert!(ids.iter().all(|&id| id_tree.leaf_of[id as usize] == MaybeId(node)), "an id knows its leaf");
            assert!(id_tree.places(node)[ids.len()..].iter().all(|&id| id == NONE), "unused places are blank");
            visited.keys.extend(&self.keys[node as usize]);
            visited.leaves.push(node);
            return ids.len() as u32;
        }
        let (inner, separators) = (&id_tree.inners[node as usize], &self.separators[node as usize]);
        assert!(inner.len >= 2, "an inner node has two children");
        assert_eq!(separators.len() + 1, inner.len, "there is a separator between each two children");
        assert!(inner.counts[inner.len..].iter().all(|&count| count == 0), "unused counts are zero");
        visited.inners += 1;
        for place in 0..inner.len {
            let count = self.check_node(
                level - 1,
                inner.children[place],
                ParentLink { parent: node, place: place as u16 },
                visited,
            );
            assert_eq!(inner.counts[place], count, "subtree counts are right");
            visited.keys.extend(separators.get(place));
        }
        inner.counts.iter().sum()
    }
}
