//! A suffix array that takes single writes: a B+tree of positions, addressed by rank.
//!
//! A leaf holds bare positions and reads their keys from the buffer. It is a vector that grows and
//! shrinks in small steps, because half-empty fixed nodes would cost a third more memory. Branches
//! hold whole keys, so only the last steps of a search touch text, and running counts, so the size
//! of a range is known without a visit. Functions recurse on the height only.
//!
//! Invariants:
//! 1. Positions ascend by [`Key`], and all leaves are equally deep.
//! 2. A leaf has at most `LEAF` positions and a branch at most `BRANCH` children. Below the root
//!    each has at least a quarter of that, and every branch has at least two children.
//! 3. `separators[i]` is greater than every key in child `i`, and at most every key in child
//!    `i + 1`. It need not be a stored key.
//! 4. `ends[i]` is the number of positions in children `0..=i`.

mod batch;
mod node;
mod route;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::ops::Range;

use node::{Branch, Node};

use super::buffer::TextBuffer;
use super::key::{Key, Prefix};

#[derive(Clone, Default)]
pub struct SuffixTree<const LEAF: usize, const BRANCH: usize> {
    root: Node<LEAF, BRANCH>,
}

impl<const LEAF: usize, const BRANCH: usize> SuffixTree<LEAF, BRANCH> {
    /// Builds the tree of `positions`, which are in key order.
    pub fn from_sorted(buffer: &TextBuffer, positions: &[u32]) -> Self {
        // Nodes start three quarters full, so that the next inserts do not split them all.
        let mut level: Vec<Node<LEAF, BRANCH>> =
            even_parts(positions.len(), LEAF - LEAF / 4).map(|part| Node::Leaf(positions[part].to_vec())).collect();
        while level.len() > 1 {
            let parts = even_parts(level.len(), BRANCH - BRANCH / 4);
            let mut nodes = level.into_iter();
            level = parts.map(|part| Node::above(buffer, nodes.by_ref().take(part.len()).collect())).collect();
        }
        Self { root: level.pop().unwrap_or_default() }
    }

    pub fn len(&self) -> usize {
        self.root.len()
    }

    /// Adds `positions`, whose text is in the buffer.
    pub fn insert(&mut self, buffer: &TextBuffer, positions: impl Iterator<Item = u32>) {
        batch::for_each_ranked(&mut self.root, buffer, positions, |root, key, rank, route| {
            root.insert(buffer, key, rank, route);
            if root.is_overfull() {
                root.grow_taller(buffer);
            }
        });
    }

    /// Removes stored `positions`, whose text is still in the buffer.
    pub fn remove(&mut self, buffer: &TextBuffer, positions: impl Iterator<Item = u32>) {
        batch::for_each_ranked(&mut self.root, buffer, positions, |root, key, rank, route| {
            root.remove(buffer, key, rank, route);
            if let Node::Branch(branch) = root
                && let [only] = &mut branch.children[..]
            {
                *root = core::mem::take(only);
            }
        });
    }

    /// The ranks of the suffixes that begin with `prefix`. They are known to lie `within`.
    pub fn find(&self, buffer: &TextBuffer, prefix: Prefix, within: Range<usize>) -> Range<usize> {
        let start = self.rank(buffer, prefix.lower_bound(), within.clone());
        if start == within.end || buffer.key(self.get(start)) >= prefix.upper_bound() {
            return start..start;
        }
        start..self.rank(buffer, prefix.upper_bound(), start + 1..within.end)
    }

    /// The number of suffixes less than `key`, known to be in `within.start..=within.end`.
    pub fn rank(&self, buffer: &TextBuffer, key: Key, within: Range<usize>) -> usize {
        let (leaf, before) = self.descend(|branch, _| branch.child_for(key));
        let start = within.start.saturating_sub(before).min(leaf.len());
        let end = within.end.saturating_sub(before).min(leaf.len());
        before + start + leaf[start..end].partition_point(|&position| buffer.key(position) < key)
    }

    /// The position at `rank`.
    pub fn get(&self, rank: usize) -> u32 {
        self.leaf_from(rank)[0]
    }

    /// The positions at `ranks`, a leaf at a time.
    pub fn slices(&self, mut ranks: Range<usize>) -> impl Iterator<Item = &[u32]> {
        core::iter::from_fn(move || {
            if ranks.is_empty() {
                return None;
            }
            let rest = self.leaf_from(ranks.start);
            let slice = &rest[..rest.len().min(ranks.len())];
            ranks.start += slice.len();
            Some(slice)
        })
    }

    /// The positions at `ranks`.
    pub fn positions(&self, ranks: Range<usize>) -> impl Iterator<Item = u32> {
        self.slices(ranks).flatten().copied()
    }

    /// The positions from `rank` to the end of its leaf.
    fn leaf_from(&self, rank: usize) -> &[u32] {
        let (leaf, before) = self.descend(|branch, before| branch.child_at(rank - before));
        &leaf[rank - before..]
    }

    /// The leaf that `choose` leads to, and the number of positions before it.
    #[inline]
    fn descend(&self, choose: impl Fn(&Branch<LEAF, BRANCH>, usize) -> usize) -> (&[u32], usize) {
        let mut node = &self.root;
        let mut before = 0;
        loop {
            match node {
                Node::Leaf(leaf) => return (leaf, before),
                Node::Branch(branch) => {
                    let child = choose(branch, before);
                    before += branch.start_of(child) as usize;
                    node = &branch.children[child];
                }
            }
        }
    }

    /// Applies a map of positions that keeps their order.
    pub fn relocate(&mut self, new_position: &impl Fn(u32) -> u32) {
        self.root.relocate(new_position);
    }

    pub fn check(&self, buffer: &TextBuffer) {
        let all = Prefix::default();
        self.root.check(buffer, all.lower_bound()..all.upper_bound());
    }
}

/// Cuts `0..len` into the fewest parts of at most `largest`, whose sizes differ by one at most.
fn even_parts(len: usize, largest: usize) -> impl Iterator<Item = Range<usize>> {
    let parts = len.div_ceil(largest);
    let start_of = move |part: usize| part * (len / parts) + part.min(len % parts);
    (0..parts).map(move |part| start_of(part)..start_of(part + 1))
}
