//! The index of an `interval` key: a tree by start and then by end, whose nodes know where their latest end is.

pub(crate) mod bounds;
pub(crate) mod exclusive;
pub(crate) mod key;

use super::ordered::{Ordered, before};
use super::tree::id_tree::Location;
use super::tree::summary::{FANOUT, LEAF, Summarise, Summarised, extend_with_matches};
use super::tree::summary_cache::Summaries;
use crate::key::{OrdQuery, OrdShape, Shape};
use crate::result::listed::Listed;
use crate::support::Id;
use crate::support::bisect::partition_point;
use alloc::vec::Vec;
use bounds::IntervalBounds;
use key::{Closure, Interval, IntervalOf};

pub type Intervals<S, C> = Ordered<IntervalOf<S, C>, LEAF, FANOUT, Summaries<Location>>;

/// Sums up intervals as the place of the one that ends last. That needs no copy of a key.
struct LatestEnd<'set, S: OrdShape>(&'set Summarised<Interval<S::Key>, Location>);

impl<S: OrdShape> Summarise<Interval<S::Key>> for LatestEnd<'_, S> {
    type Summary = Location;

    #[inline]
    fn of_key(&self, location: Location, _key: &Interval<S::Key>) -> Location {
        location
    }

    #[inline]
    fn join(&self, a: Location, b: Location) -> Location {
        if S::is_less(&self.0.key_at(a).end, &self.0.key_at(b).end) { b } else { a }
    }
}

/// The queries of an `interval` key. They are a trait for the sake of `CHECKED`, which silences errors as it does for `Wired`.
pub trait Overlaps<S: Shape, const CHECKED: bool = true> {
    fn overlapping<Form>(&self, bounds: &impl IntervalBounds<S, Form>) -> Listed;
    fn containing<Q: OrdQuery<S> + ?Sized>(&self, point: &Q) -> Listed;
}

#[diagnostic::do_not_recommend]
impl<S: OrdShape, C: Closure> Overlaps<S> for Intervals<S, C> {
    #[inline]
    fn overlapping<Form>(&self, bounds: &impl IntervalBounds<S, Form>) -> Listed {
        if bounds.holds_nothing() {
            return Listed::default();
        }
        let is_before_upper = before(bounds.upper(), || bounds.includes_upper());
        let is_before_lower = before(bounds.lower(), || bounds.excludes_lower() || !C::INCLUDES_END);
        Listed::new(self.find(
            |start| is_before_upper.as_ref().is_none_or(|is_before| is_before(start)),
            |end| is_before_lower.as_ref().is_none_or(|is_before| !is_before(end)),
        ))
    }

    #[inline]
    fn containing<Q: OrdQuery<S> + ?Sized>(&self, point: &Q) -> Listed {
        let order_of = point.comparer();
        Listed::new(self.find(|start| order_of(start).is_le(), |end| C::reaches(order_of(end))))
    }
}

impl<S: OrdShape, C: Closure> Intervals<S, C> {
    /// The ids whose intervals start early enough and end late enough, in order.
    #[inline]
    fn find(&self, starts_early: impl Fn(&S::Key) -> bool, ends_late: impl Fn(&S::Key) -> bool) -> Vec<Id> {
        let (nodes, mut found) = (&self.tree.nodes, Vec::new());
        let reach = |keys: &[Interval<S::Key>]| partition_point(keys, |key| starts_early(&key.start));
        let may_match = |latest: Location| ends_late(&nodes.key_at(latest).end);
        nodes.search(nodes.root(), &LatestEnd::<S>(nodes), (&reach, &may_match), &mut |keys, ids| {
            extend_with_matches(&mut found, keys, ids, |key| ends_late(&key.end));
        });
        found
    }
}
