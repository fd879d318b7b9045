//! The index of an `interval` key: a tree by start and then by end, whose nodes know where their latest end is.

pub(crate) mod bounds;
pub(crate) mod exclusive;
pub(crate) mod key;

use super::ordered::Ordered;
use super::tree::id_tree::Location;
use super::tree::summary::{FANOUT, LEAF, Summarise, Summarised, extend_with_matches};
use super::tree::summary_cache::Summaries;
use crate::key::{OrdQuery, OrdShape, Shape};
use crate::result::listed::Listed;
use crate::support::Id;
use crate::support::bisect::partition_point;
use alloc::vec::Vec;
use bounds::IntervalBounds;
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use key::{BoundKind, Interval, IntervalOf, compare_bounds, is_before, value_of};

pub type Intervals<S, K> = Ordered<IntervalOf<S, K>, LEAF, FANOUT, Summaries<Location>>;

/// Sums up intervals as the place of the one that ends last. That needs no copy of a key.
struct LatestEnd<'set, S: OrdShape, K: BoundKind>(&'set Summarised<Interval<S::Key, K>, Location>);

impl<S: OrdShape, K: BoundKind> Summarise<Interval<S::Key, K>> for LatestEnd<'_, S, K> {
    type Summary = Location;

    #[inline]
    fn of_key(&self, location: Location, _key: &Interval<S::Key, K>) -> Location {
        location
    }

    #[inline]
    fn join(&self, a: Location, b: Location) -> Location {
        if compare_bounds::<S>(self.0.key_at(a).end(), self.0.key_at(b).end(), true).is_lt() { b } else { a }
    }
}

/// The queries of an `interval` key. They are a trait for the sake of `CHECKED`, which silences errors as it does for `Wired`.
pub trait Overlaps<S: Shape, const CHECKED: bool = true> {
    fn overlapping<Form>(&self, bounds: &impl IntervalBounds<S, Form>) -> Listed;
    fn containing<Q: OrdQuery<S> + ?Sized>(&self, point: &Q) -> Listed;
}

#[diagnostic::do_not_recommend]
impl<S: OrdShape, K: BoundKind> Overlaps<S> for Intervals<S, K> {
    #[inline]
    fn overlapping<Form>(&self, bounds: &impl IntervalBounds<S, Form>) -> Listed {
        if bounds.holds_nothing() {
            return Listed::default();
        }
        let (lower, upper) = (value_of(bounds.lower()), value_of(bounds.upper()));
        // Asking the range each time lets the compiler see the kinds of bound that its type fixes.
        Listed::new(self.find(
            |start| is_before(start, bound(upper.as_ref(), bounds.includes_upper()), |start, order_of| order_of(start)),
            |end| {
                is_before(bound(lower.as_ref(), !bounds.excludes_lower()), end, |order_of, end| order_of(end).reverse())
            },
        ))
    }

    #[inline]
    fn containing<Q: OrdQuery<S> + ?Sized>(&self, point: &Q) -> Listed {
        let order_of = point.comparer();
        Listed::new(self.find(
            |start| is_before(start, Included(()), |start, ()| order_of(start)),
            |end| is_before(Included(()), end, |(), end| order_of(end).reverse()),
        ))
    }
}

impl<S: OrdShape, K: BoundKind> Intervals<S, K> {
    /// The ids whose intervals start early enough and end late enough, in order.
    #[inline]
    fn find(
        &self,
        starts_early: impl Fn(Bound<&S::Key>) -> bool,
        ends_late: impl Fn(Bound<&S::Key>) -> bool,
    ) -> Vec<Id> {
        let (nodes, mut found) = (&self.tree.nodes, Vec::new());
        let reach = |keys: &[Interval<S::Key, K>]| partition_point(keys, |key| starts_early(key.start()));
        let may_match = |latest: Location| ends_late(nodes.key_at(latest).end());
        nodes.search(nodes.root(), &LatestEnd::<S, K>(nodes), (&reach, &may_match), &mut |keys, ids| {
            extend_with_matches(&mut found, keys, ids, |key| ends_late(key.end()));
        });
        found
    }
}

#[inline]
fn bound<End>(end: Option<End>, is_included: bool) -> Bound<End> {
    end.map_or(Unbounded, |end| if is_included { Included(end) } else { Excluded(end) })
}
