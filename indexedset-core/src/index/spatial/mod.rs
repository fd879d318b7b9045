//! The index of a `spatial` key: a tree in the order of a space-filling curve, whose nodes know the box around their keys.

mod curve;
pub(crate) mod extent;
pub(crate) mod key;
pub(crate) mod lat_lon;
pub(crate) mod nearest;
mod plane;

use super::ordered::Ordered;
use super::tree::id_tree::Location;
use super::tree::summary::{FANOUT, LEAF, Node, Summarise};
use super::tree::summary_cache::Summaries;
use crate::result::chunk::{Mask, extend_masked};
use crate::result::listed::Listed;
use crate::support::Id;
use crate::support::bit_set::ones;
use crate::support::prefetch::Addresses;
use alloc::vec::Vec;
use extent::Region;
use key::{ACCURATE_SQUARES, Geometry, OnCurve, Placed, QueryPoint};
use nearest::{ByDistance, NearestKeys};

pub type Spatial<G> = Ordered<OnCurve<G>, LEAF, FANOUT, Summaries<<G as Geometry>::Region>>;

/// Sums up keys as the box around them.
struct BoundingBox;

impl<G: Geometry> Summarise<Placed<G>> for BoundingBox {
    type Summary = G::Region;

    #[inline]
    fn of_key(&self, _location: Location, key: &Placed<G>) -> G::Region {
        key.geometry.region()
    }

    #[inline]
    fn join(&self, a: G::Region, b: G::Region) -> G::Region {
        a.join(b)
    }
}

impl<G: Geometry> Spatial<G> {
    pub fn intersecting(&self, min: G::Point, max: G::Point) -> Listed {
        let Some(touches) = G::window(min, max) else { return Listed::default() };
        self.find(touches, |_| true)
    }

    pub fn within_distance(&self, center: G::Point, radius: f64) -> Listed {
        /// Far more than rounding can add to a square, as a share of it.
        const SLACK: f64 = 1e-9;
        let Some(from) = G::query_point(center).filter(|_| radius >= 0.0) else { return Listed::default() };
        // Squares decide, but for the few keys that lie too near the edge for that.
        let line = G::QueryPoint::straight_line(radius);
        let surely = (line * line * (1.0 - SLACK)).min(ACCURATE_SQUARES.end) - ACCURATE_SQUARES.start;
        let at_most = line * line * (1.0 + SLACK) + ACCURATE_SQUARES.start;
        self.find(
            |region| from.square(region) <= at_most,
            |key| from.square(key) <= surely || G::QueryPoint::distance(from.measure(key)) <= radius,
        )
    }

    /// `rows` tells where the row of each id lies, unless the ids are those of `each` items.
    pub fn nearest(&self, point: G::Point, rows: Option<Addresses>) -> ByDistance<'_, G> {
        ByDistance::new(NearestKeys::new(&self.tree.nodes, G::query_point(point), rows))
    }

    /// `may_match` judges nodes and keys alike, and `confirms` only the keys that pass it.
    #[inline]
    fn find(&self, may_match: impl Fn(G::Region) -> bool, confirms: impl Fn(G::Region) -> bool) -> Listed {
        let mut found = Vec::new();
        self.find_under(self.tree.nodes.root(), &may_match, &confirms, &mut found);
        Listed::new(found)
    }

    /// Tests all of a node into a mask first, since a branch on each test could not be predicted.
    fn find_under(
        &self,
        node: Node,
        may_match: &impl Fn(G::Region) -> bool,
        confirms: &impl Fn(G::Region) -> bool,
        found: &mut Vec<Id>,
    ) {
        let nodes = &self.tree.nodes;
        if node.level == 0 {
            let (keys, ids) = nodes.contents(node);
            let mask = keys.iter().rfold(0, |mask, key| mask * 2 + Mask::from(may_match(key.geometry.region())));
            if mask != 0 {
                let refused = ones(mask).filter(|&at| !confirms(keys[at].geometry.region()));
                if found.capacity() == 0 {
                    *found = Vec::with_capacity(2 * LEAF);
                }
                extend_masked(found, ids, refused.fold(mask, |mask, at| mask ^ 1 << at), false);
            }
            return;
        }
        let regions = nodes.summaries_of_children(node, &BoundingBox);
        let mask = regions.rfold(0, |mask, region| mask * 2 + Mask::from(may_match(region)));
        if node.level == 1 {
            ones(mask).for_each(|at| nodes.prefetch(nodes.child(node, at)));
        }
        ones(mask).for_each(|at| self.find_under(nodes.child(node, at), may_match, confirms, found));
    }
}
