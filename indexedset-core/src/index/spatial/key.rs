//! What the index asks of a `spatial` key, and how it keeps one.

use super::extent::Region;
use crate::key::{OrdShape, Shape};
use crate::support::{Id, sort};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ops::Range;

/// A sum of squares in this range has lost nothing to overflow or underflow.
pub(super) const ACCURATE_SQUARES: Range<f64> = 1e-200..1e200;

/// The type of a `spatial` key. It takes `CHECKED`, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no place in space",
    label = "`spatial` needs `[T; 2]` or `[T; 3]` of `f32` or `f64`, an `Extent` of those, or a `LatLon`",
    note = "for another type, put `spatial` on a method that returns one of these",
    note = "for a collection of points, add `each`"
)]
pub trait SpatialKey<const CHECKED: bool = true> {
    /// What queries take.
    type Point;
    type Geometry: Geometry<Point = Self::Point>;
    const HOLDS: bool = true;

    /// The stored key, unless a coordinate is not finite.
    fn placed(&self) -> Option<Placed<Self::Geometry>>;
}

/// A point or a box, as the index keeps it.
pub trait Geometry: Copy + Send + Sync + 'static {
    type Point;
    type Region: Region;
    type QueryPoint: QueryPoint<Self::Region>;

    /// The smallest box that holds this key.
    fn region(&self) -> Self::Region;

    /// Orders keys in the same cell of the curve. Any order will do in which only equal keys tie.
    fn compare(&self, other: &Self) -> Ordering;

    /// Called once for each `intersecting` query. Gives a test for the regions that touch the box, or `None` if the box
    /// is empty.
    fn window(min: Self::Point, max: Self::Point) -> Option<impl Fn(Self::Region) -> bool>;

    /// Called once for each query by distance. Gives `None` if the point is not finite.
    fn query_point(from: Self::Point) -> Option<Self::QueryPoint>;
}

/// The point that a query measures from. A *measure* is any number that rises with the distance, and may be cheaper to
/// compute. It is never negative or NaN.
pub trait QueryPoint<Region>: Copy + Send {
    /// The square of the straight line to a region's nearest point. It takes no branch, and may overflow or underflow.
    fn square(&self, to: Region) -> f64;

    /// The measure to a region's nearest point.
    fn measure(&self, to: Region) -> f64;

    /// Turns a measure into the distance that the user sees.
    fn distance(measure: f64) -> f64;

    /// The length of the straight line between two points that are a distance apart.
    fn straight_line(distance: f64) -> f64;
}

/// A key with its place on the curve.
#[derive(Clone, Copy)]
pub struct Placed<G> {
    pub(super) place: u64,
    pub(super) geometry: G,
}

/// The shape of spatial keys.
pub struct OnCurve<G>(PhantomData<G>);

impl<G> Shape for OnCurve<G> {
    type Key = Placed<G>;
    const TRUSTED: bool = true;
}

impl<G: Geometry> OrdShape for OnCurve<G> {
    #[inline]
    fn compare(a: &Placed<G>, b: &Placed<G>) -> Ordering {
        a.place.cmp(&b.place).then_with(|| a.geometry.compare(&b.geometry))
    }

    #[inline]
    fn is_less(a: &Placed<G>, b: &Placed<G>) -> bool {
        if a.place == b.place { a.geometry.compare(&b.geometry).is_lt() } else { a.place < b.place }
    }

    /// Sorts the small places, and moves each large key only once.
    fn sort(entries: &mut Vec<(Placed<G>, Id)>) {
        let mut places: Vec<(u64, Id)> = entries.iter().map(|entry| entry.0.place).zip(0..).collect();
        sort::radix_sort(&mut places, |place| place.0.into());
        *entries = places.into_iter().map(|(_, at)| entries[at as usize]).collect();
        for cell in entries.chunk_by_mut(|a, b| a.0.place == b.0.place).filter(|cell| cell.len() > 1) {
            cell.sort_by(|a, b| a.0.geometry.compare(&b.0.geometry));
        }
    }
}
