//! What the index asks of a `spatial` key, and how it keeps one.

use super::extent::Region;
use crate::key::{OrdShape, Shape};
use crate::support::{Id, sort};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::marker::PhantomData;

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

    fn region(&self) -> Self::Region;

    /// Any order in which only equal keys tie.
    fn compare(&self, other: &Self) -> Ordering;

    /// A test for the regions in or touching a box, if that holds anything.
    fn window(min: Self::Point, max: Self::Point) -> Option<impl Fn(Self::Region) -> bool>;

    fn query_point(from: Self::Point) -> Option<Self::QueryPoint>;
}

/// Measures from one point. A *measure* rises with the distance, and may be cheaper. It is never negative or NaN.
pub trait QueryPoint<Region>: Copy + Send {
    /// The measure to a region's nearest point.
    fn measure(&self, to: Region) -> f64;

    fn distance(measure: f64) -> f64;

    /// A measure that is surely within a distance, and one beyond which none is.
    fn measures_near(distance: f64) -> [f64; 2];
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
