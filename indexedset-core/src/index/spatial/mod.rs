//! The index of a `spatial` key: a tree in the order of a space-filling curve, whose nodes know the box around their keys.

mod curve;
pub(crate) mod extent;
pub(crate) mod key;
pub(crate) mod lat_lon;
pub(crate) mod nearest;
mod plane;

use super::ordered::Ordered;
use super::tree::id_tree::Location;
use super::tree::summary::{FANOUT, LEAF, Summarise, extend_with_matches};
use super::tree::summary_cache::Summaries;
use crate::result::listed::Listed;
use alloc::vec::Vec;
use extent::Region;
use key::{Geometry, OnCurve, Placed, QueryPoint};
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
        self.find(&touches, |key| touches(key.region()))
    }

    pub fn within_distance(&self, center: G::Point, radius: f64) -> Listed {
        let Some(query_point) = G::query_point(center).filter(|_| radius >= 0.0) else { return Listed::default() };
        let [surely, at_most] = G::QueryPoint::measures_near(radius);
        let is_within =
            |measure: f64| measure <= surely || (measure <= at_most && G::QueryPoint::distance(measure) <= radius);
        self.find(&|region| query_point.measure(region) <= at_most, |key| is_within(query_point.measure(key.region())))
    }

    pub fn nearest(&self, point: G::Point) -> ByDistance<'_, G> {
        ByDistance::new(NearestKeys::new(&self.tree.nodes, G::query_point(point)))
    }

    #[inline]
    fn find(&self, may_match: &impl Fn(G::Region) -> bool, matches: impl Fn(&G) -> bool) -> Listed {
        let (nodes, mut found) = (&self.tree.nodes, Vec::new());
        nodes.search(nodes.root(), &BoundingBox, (&<[_]>::len, may_match), &mut |keys, ids| {
            extend_with_matches(&mut found, keys, ids, |key| matches(&key.geometry));
        });
        Listed::new(found)
    }
}
