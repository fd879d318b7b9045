//! Searches a tree by the summaries of its nodes, and computes the summaries that are not cached.

use super::id_tree::Location;
use super::nodes::Nodes;
use super::summary_cache::{Packed, Summaries};
use crate::result::chunk::{CHUNK, Mask, extend_masked};
use crate::support::Id;
use crate::support::word::Word;
use alloc::vec::Vec;
use arrayvec::ArrayVec;

/// Every summary of a node that is entered is read, so these nodes are smaller than those of a plain tree.
pub(crate) const LEAF: usize = 32;
pub(crate) const FANOUT: usize = 16;

pub(crate) type Summarised<Key, S> = Nodes<Key, LEAF, FANOUT, Summaries<S>>;

/// How to compute the summary of a node. Queries call it, for each node that a write has invalidated.
pub(crate) trait Summarise<Key> {
    type Summary: Packed;
    /// The summary of one entry of a leaf.
    fn of_key(&self, location: Location, key: &Key) -> Self::Summary;
    /// The summary of two runs of entries, where `a` comes first.
    fn join(&self, a: Self::Summary, b: Self::Summary) -> Self::Summary;
}

/// A leaf at level 0, or an inner node.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) level: u32,
    number: u32,
}

impl<Key, S: Packed> Summarised<Key, S> {
    #[inline]
    pub(crate) fn root(&self) -> Node {
        Node { level: self.id_tree.height, number: self.id_tree.root }
    }

    #[inline]
    pub(crate) fn prefetch(&self, leaf: Node) {
        self.prefetch_leaf(leaf.number);
    }

    #[inline]
    pub(crate) fn contents(&self, leaf: Node) -> (&[Key], &[Id]) {
        (self.keys_in(leaf.number), self.id_tree.ids_in(leaf.number))
    }

    #[inline]
    pub(crate) fn child(&self, parent: Node, place: usize) -> Node {
        Node { level: parent.level - 1, number: self.id_tree.inners[parent.number as usize].children[place] }
    }

    /// The number of entries in a node before one of its children, or before one of its keys.
    #[inline]
    pub(crate) fn count_before(&self, node: Node, place: usize) -> u32 {
        if node.level == 0 { place as u32 } else { self.id_tree.inners[node.number as usize].count_before(place) }
    }

    #[inline]
    pub(crate) fn has(&self, id: Id) -> bool {
        match self.id_tree.leaf_of.get(id as usize) {
            Some(leaf) => leaf.get().is_some(),
            None => self.id_tree.locate(id).is_some(),
        }
    }

    /// The key of an id, and the number of entries before it.
    #[inline]
    pub(crate) fn key_and_rank(&self, id: Id) -> Option<(&Key, u32)> {
        self.id_tree.locate(id).map(|location| (self.key_at(location), self.id_tree.rank(location)))
    }

    #[inline]
    pub(crate) fn summaries_of_children<'call>(
        &'call self,
        parent: Node,
        how: &'call impl Summarise<Key, Summary = S>,
    ) -> impl DoubleEndedIterator<Item = S> {
        let (inner, level) = (&self.id_tree.inners[parent.number as usize], parent.level - 1);
        let cached = self.summary_cache.at(level);
        let summary = move |&number: &u32| {
            cached[number as usize].get().unwrap_or_else(|| self.sum_up(Node { level, number }, how))
        };
        inner.children[..inner.len].iter().map(summary)
    }

    /// Computes and caches the summary of a node. It recurses once for each level.
    #[inline(never)]
    fn sum_up(&self, node: Node, how: &impl Summarise<Key, Summary = S>) -> S {
        let summary = if node.level > 0 {
            self.summaries_of_children(node, how).reduce(|a, b| how.join(a, b))
        } else {
            let of_key = |(key, index)| how.of_key(Location { leaf: node.number, index }, key);
            self.keys_in(node.number).iter().zip(0..).map(of_key).reduce(|a, b| how.join(a, b))
        };
        let summary = summary.expect("only a root is empty, and it needs no summary");
        self.summary_cache.at(node.level)[node.number as usize].set(summary);
        summary
    }

    /// Visits, in order, the leaves under `node` that may hold a match.
    ///
    /// `may_match` judges a summary. `reach` tells how many of some sorted keys are early enough to match.
    pub(crate) fn search(
        &self,
        node: Node,
        how: &impl Summarise<Key, Summary = S>,
        (reach, may_match): (&impl Fn(&[Key]) -> usize, &impl Fn(S) -> bool),
        visit: &mut impl FnMut(&[Key], &[Id]),
    ) {
        if node.level == 0 {
            let (keys, ids) = self.contents(node);
            let len = reach(keys);
            return visit(&keys[..len], &ids[..len]);
        }
        let summaries = self.summaries_of_children(node, how).take(reach(&self.separators[node.number as usize]) + 1);
        let mut children: ArrayVec<Node, FANOUT> = ArrayVec::new();
        for (place, _) in summaries.enumerate().filter(|&(_, summary)| may_match(summary)) {
            children.push(self.child(node, place));
        }
        if node.level == 1 {
            children.iter().for_each(|&leaf| self.prefetch(leaf));
        }
        children.into_iter().for_each(|child| self.search(child, how, (reach, may_match), visit));
    }
}

/// Adds the ids of those keys that match, with no branch that depends on one.
#[inline]
pub(crate) fn extend_with_matches<Key>(found: &mut Vec<Id>, keys: &[Key], ids: &[Id], matches: impl Fn(&Key) -> bool) {
    debug_assert!(keys.len() <= CHUNK, "every leaf fits one mask");
    let mask = keys.iter().rfold(0, |mask: Mask, key| mask * 2 + Mask::from(matches(key)));
    if mask != 0 {
        found.reserve(LEAF);
        extend_masked(found, ids, mask, false);
    }
}

impl Packed for Location {
    type Words = Word;

    fn blank() -> Word {
        Word::default()
    }

    #[inline]
    fn load(word: &Word) -> Self {
        let bits = word.load();
        Self { leaf: (bits >> 32) as u32, index: bits as u32 }
    }

    fn store(self, word: &Word) {
        word.store(u64::from(self.leaf) << 32 | u64::from(self.index));
    }
}
