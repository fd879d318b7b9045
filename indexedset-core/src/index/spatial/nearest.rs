//! Finds the keys of a spatial index from the nearest on, and opens only the nodes that those need.

use super::BoundingBox;
use super::key::{Geometry, Placed, QueryPoint};
use crate::index::tree::summary::{Node, Summarised};
use crate::result::best_first::{BestFirst, Rank, Ranking};
use crate::result::chunk::{Mask, retain_by};
use crate::support::Id;
use crate::support::prefetch::Addresses;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::hint::select_unpredictable;
use core::ops::Range;

/// Walks the rows of a `spatial` key, nearest first. They are found as they are taken.
pub type ByDistance<'set, G> = BestFirst<NearestKeys<'set, G>>;

/// Marks a measure whose key or child was taken. The bits of any other order as it does, and are less.
const TAKEN: u64 = u64::MAX;

/// Ranks keys by their measure, and then by their place in the tree. So even of many on one point, the first is found at once.
#[derive(Clone)]
pub struct NearestKeys<'set, G: Geometry> {
    nodes: &'set Summarised<Placed<G>, G::Region>,
    /// A query that is not finite has none, and finds nothing.
    query_point: Option<G::QueryPoint>,
    rows: Option<Addresses>,
    opened: Vec<Opened>,
    /// For each key or child of an opened node. Most are never taken, so only each node's nearest is in the heap.
    measures: Vec<u64>,
    /// Each rank ends in a place in `opened`.
    heap: BinaryHeap<Reverse<Rank>>,
}

#[derive(Clone)]
struct Opened {
    node: Node,
    entries_before: u32,
    measures: Range<usize>,
    /// The place of the key or child that is in the heap.
    nearest: usize,
}

#[inline]
fn rank(measure: u64, entries_before: u32, id: Id) -> Rank {
    Rank::from(measure) << 64 | Rank::from(entries_before) << 32 | Rank::from(id)
}

impl<'set, G: Geometry> NearestKeys<'set, G> {
    pub(super) fn new(
        nodes: &'set Summarised<Placed<G>, G::Region>,
        query_point: Option<G::QueryPoint>,
        rows: Option<Addresses>,
    ) -> Self {
        Self { nodes, query_point, rows, opened: Vec::new(), measures: Vec::new(), heap: BinaryHeap::new() }
    }

    fn open(&mut self, query_point: G::QueryPoint, node: Node, entries_before: u32) {
        let (start, measure) = (self.measures.len(), |region: G::Region| query_point.measure(region).to_bits());
        if node.level == 0 {
            self.nodes.prefetch(node);
            self.measures.extend(self.nodes.contents(node).0.iter().map(|key| measure(key.geometry.region())));
        } else {
            self.measures.extend(self.nodes.summaries_of_children(node, &BoundingBox).map(measure));
        }
        self.opened.push(Opened { node, entries_before, measures: start..self.measures.len(), nearest: 0 });
        self.offer_nearest(self.opened.len() - 1);
    }

    #[inline]
    fn offer_nearest(&mut self, place: usize) {
        let opened = &mut self.opened[place];
        let measures = &self.measures[opened.measures.clone()];
        // One pass with no branch: a search for the least would end at a place that cannot be foreseen.
        let keep_less = |kept: (u64, usize), (at, &measure): (usize, &u64)| {
            select_unpredictable(measure < kept.0, (measure, at), kept)
        };
        let (least, nearest) = measures.iter().enumerate().fold((TAKEN, 0), keep_less);
        if least != TAKEN {
            opened.nearest = nearest;
            // The row then loads while the caller waits for the one before it.
            if let (0, Some(rows)) = (opened.node.level, self.rows) {
                rows.prefetch(self.nodes.contents(opened.node).1[nearest] as usize);
            }
            let entries_before = opened.entries_before + self.nodes.count_before(opened.node, nearest);
            self.heap.push(Reverse(rank(least, entries_before, place as Id)));
        }
    }
}

impl<G: Geometry> Ranking for NearestKeys<'_, G> {
    type Distance = f64;

    const TIE_BITS: u32 = 64;

    fn at_most(&self) -> usize {
        self.query_point.map_or(0, |_| self.nodes.len())
    }

    fn start_cost(&self) -> usize {
        if self.opened.is_empty() { 48 } else { 0 }
    }

    fn pop(&mut self) -> Option<Rank> {
        let query_point = self.query_point?;
        if self.opened.is_empty() {
            (self.opened, self.measures, self.heap) =
                (Vec::with_capacity(16), Vec::with_capacity(256), BinaryHeap::with_capacity(16));
            self.open(query_point, self.nodes.root(), 0);
        }
        loop {
            let Reverse(least) = self.heap.pop()?;
            let (measure, entries_before, place) = ((least >> 64) as u64, (least >> 32) as u32, least as Id as usize);
            let Opened { node, nearest, ref measures, .. } = self.opened[place];
            self.measures[measures.start + nearest] = TAKEN;
            self.offer_nearest(place);
            if node.level == 0 {
                return Some(rank(measure, entries_before, self.nodes.contents(node).1[nearest]));
            }
            self.open(query_point, self.nodes.child(node, nearest), entries_before);
        }
    }

    #[inline]
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.query_point.map_or(0, |_| retain_by(ids, mask, |id| self.nodes.has(id)))
    }

    #[inline]
    fn rank_of(&mut self, id: Id) -> Option<Rank> {
        let (key, entries_before) = self.nodes.key_and_rank(id)?;
        Some(rank(self.query_point?.measure(key.geometry.region()).to_bits(), entries_before, id))
    }

    fn ids(&mut self) -> Vec<Id> {
        self.nodes.entries().map(|(_, id)| id).take(self.at_most()).collect()
    }

    fn distance(&mut self, rank: Rank) -> f64 {
        G::QueryPoint::distance(f64::from_bits((rank >> 64) as u64))
    }
}
