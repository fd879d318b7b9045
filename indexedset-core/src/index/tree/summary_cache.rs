//! Where a tree caches a summary of each node, such as the box around its points.
//!
//! A write only invalidates the summaries above the changed leaf, and the next query computes them again. So a write
//! runs no user code for them, a rollback needs no log of them, and many writes share one repair. Queries have only
//! `&self`, hence the atomics. Threads that race store the same value.
//!
//! Invariant: if a node's summary is known, so are those of its children.

use super::id_tree::IdTree;
use crate::support::grow;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Release};

/// What `Nodes` tells its cache of summaries. A tree without summaries uses `()`.
pub trait SummaryCache: Clone + Default {
    /// Called after nodes may have been allocated. It gives each new one an unknown summary.
    #[inline]
    fn cover<const LEAF: usize, const FANOUT: usize>(&mut self, _id_tree: &IdTree<LEAF, FANOUT>) {}

    /// Called when the entries or children of a node change. The node's link to its parent is already up to date.
    #[cfg_attr(for_speed, inline(always))]
    fn invalidate<const LEAF: usize, const FANOUT: usize>(
        &mut self,
        _: &IdTree<LEAF, FANOUT>,
        _level: u32,
        _node: u32,
    ) {
    }
}

impl SummaryCache for () {}

/// A summary that fits in some atomic words.
pub trait Packed: Copy {
    type Words: Send + Sync;
    /// Words for a summary that is not known yet. They are never loaded before a `store`.
    fn blank() -> Self::Words;
    /// Called only after a `store` to the same words has finished.
    fn load(words: &Self::Words) -> Self;
    /// Several threads may call this at once, and then all store the same value.
    fn store(self, words: &Self::Words);
}

pub(super) struct CachedSummary<S: Packed> {
    is_known: AtomicBool,
    words: S::Words,
}

impl<S: Packed> CachedSummary<S> {
    #[inline]
    pub(super) fn get(&self) -> Option<S> {
        self.is_known.load(Acquire).then(|| S::load(&self.words))
    }

    pub(super) fn set(&self, summary: S) {
        summary.store(&self.words);
        self.is_known.store(true, Release);
    }
}

#[derive(Clone)]
pub struct Summaries<S: Packed> {
    /// The summaries of the leaves, and those of the inner nodes.
    levels: [Vec<CachedSummary<S>>; 2],
}

impl<S: Packed> Summaries<S> {
    #[inline]
    pub(super) fn at(&self, level: u32) -> &[CachedSummary<S>] {
        &self.levels[usize::from(level > 0)]
    }

    /// Tells whether the summary was known.
    #[inline]
    fn invalidate_one(&mut self, level: u32, node: u32) -> bool {
        let cached = self.levels[usize::from(level > 0)].get_mut(node as usize);
        cached.is_some_and(|cached| core::mem::take(cached.is_known.get_mut()))
    }
}

impl<S: Packed> SummaryCache for Summaries<S> {
    fn cover<const LEAF: usize, const FANOUT: usize>(&mut self, id_tree: &IdTree<LEAF, FANOUT>) {
        for (summaries, len) in self.levels.iter_mut().zip([id_tree.leaves.len(), id_tree.inners.len()]) {
            grow(summaries, len - summaries.len());
            summaries.resize_with(len, || CachedSummary { is_known: AtomicBool::new(false), words: S::blank() });
        }
    }

    #[inline]
    fn invalidate<const LEAF: usize, const FANOUT: usize>(
        &mut self,
        id_tree: &IdTree<LEAF, FANOUT>,
        mut level: u32,
        mut node: u32,
    ) {
        // A new node may be unknown under a known parent, so only the parent can end the climb.
        self.invalidate_one(level, node);
        while level < id_tree.height {
            (level, node) = (level + 1, id_tree.parent_link(level, node).parent);
            if !self.invalidate_one(level, node) {
                return;
            }
        }
    }
}

impl<S: Packed> Default for Summaries<S> {
    fn default() -> Self {
        Self { levels: [Vec::new(), Vec::new()] }
    }
}

/// A copy starts with nothing known. Another thread may be storing summaries meanwhile, and a copy of those could break the invariant.
impl<S: Packed> Clone for CachedSummary<S> {
    fn clone(&self) -> Self {
        Self { is_known: AtomicBool::new(false), words: S::blank() }
    }
}
