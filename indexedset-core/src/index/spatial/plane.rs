//! Points and boxes in flat space.

use super::curve;
use super::extent::Extent;
use super::key::{ACCURATE_SQUARES, Geometry, Placed, QueryPoint, SpatialKey};
use core::array;
use core::cmp::Ordering;

/// The same from `std` and from `libm`, but only the first is inlined.
#[inline]
pub(super) fn sqrt(square: f64) -> f64 {
    #[cfg(feature = "std")]
    return square.sqrt();
    #[cfg(not(feature = "std"))]
    return libm::sqrt(square);
}

#[inline]
pub(super) fn compare<const AXES: usize>(a: [f64; AXES], b: [f64; AXES]) -> Ordering {
    a.partial_cmp(&b).expect("stored coordinates are finite")
}

/// Its measure is the distance itself. A square could overflow, where the coordinates are huge.
#[derive(Clone, Copy)]
pub struct FlatPoint<const AXES: usize>([f64; AXES]);

impl<const AXES: usize> QueryPoint<Extent<[f64; AXES]>> for FlatPoint<AXES> {
    #[inline]
    fn square(&self, to: Extent<[f64; AXES]>) -> f64 {
        square_of::<AXES>(array::from_fn(|axis| to.gap(axis, self.0[axis])))
    }

    #[inline]
    fn measure(&self, to: Extent<[f64; AXES]>) -> f64 {
        let gaps: [f64; AXES] = array::from_fn(|axis| to.gap(axis, self.0[axis]));
        let square = square_of(gaps);
        if ACCURATE_SQUARES.contains(&square) { sqrt(square) } else { extreme_length(gaps, square) }
    }

    #[inline]
    fn distance(measure: f64) -> f64 {
        measure
    }

    #[inline]
    fn straight_line(distance: f64) -> f64 {
        distance
    }
}

#[inline]
pub(super) fn square_of<const AXES: usize>(gaps: [f64; AXES]) -> f64 {
    gaps[1..].iter().fold(gaps[0] * gaps[0], |sum, gap| sum + gap * gap)
}

/// Scaling by a power of two rounds nothing, so lengths keep their order.
fn extreme_length<const AXES: usize>(gaps: [f64; AXES], square: f64) -> f64 {
    let scale = curve::power_of_two(if square < 1.0 { 600 } else { -600 });
    sqrt(square_of(gaps.map(|gap| gap * scale))) / scale
}

macro_rules! flat {
    ($($key:ty, $point:ty, $axes:literal, |$value:ident| $min:expr, $max:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl SpatialKey for $key {
            type Point = $point;
            type Geometry = Self;

            #[inline]
            fn placed(&self) -> Option<Placed<Self>> {
                let region = Some(self.region()).filter(Extent::is_sound)?;
                let center: [f64; $axes] = array::from_fn(|axis| region.min[axis].midpoint(region.max[axis]));
                Some(Placed { place: curve::place(center), geometry: *self })
            }
        }

        impl Geometry for $key {
            type Point = $point;
            type Region = Extent<[f64; $axes]>;
            type QueryPoint = FlatPoint<$axes>;

            #[inline]
            fn region(&self) -> Self::Region {
                let $value = self;
                Extent { min: $min.map(f64::from), max: $max.map(f64::from) }
            }

            #[inline]
            fn compare(&self, other: &Self) -> Ordering {
                let (a, b) = (self.region(), other.region());
                compare(a.min, b.min).then_with(|| compare(a.max, b.max))
            }

            #[inline]
            fn window(min: $point, max: $point) -> Option<impl Fn(Self::Region) -> bool> {
                // A window may be infinite. One that is inverted or has a NaN does not touch itself.
                let window = Extent { min, max }.region();
                window.touches(&window).then_some(move |region: Self::Region| window.touches(&region))
            }

            #[inline]
            fn query_point(from: $point) -> Option<FlatPoint<$axes>> {
                Some(from.region()).filter(Extent::is_sound).map(|region| FlatPoint(region.min))
            }
        }
    )*};
}

macro_rules! points_and_boxes {
    ($([$float:ty; $axes:literal]),*) => {$(
        flat! {
            [$float; $axes], [$float; $axes], $axes, |point| point, point;
            Extent<[$float; $axes]>, [$float; $axes], $axes, |extent| extent.min, extent.max;
        }
    )*};
}

points_and_boxes!([f32; 2], [f32; 3], [f64; 2], [f64; 3]);
