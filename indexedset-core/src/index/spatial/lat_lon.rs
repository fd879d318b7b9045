//! Points on the Earth.
//!
//! The index keeps each as degrees, for boxes, and as a point on a sphere of radius 1. The straight
//! line through that sphere rises with the way over it, so distances need no trigonometry to compare.

use super::curve;
use super::extent::Extent;
use super::key::{Geometry, Placed, QueryPoint, SpatialKey};
use super::plane::{compare, sqrt, square_of};
use core::cmp::Ordering;
use core::error::Error;
use core::f64::consts::FRAC_PI_2;
use core::{array, fmt};

/// The Earth's mean radius, in metres.
const RADIUS: f64 = 6_371_008.8;

/// A point on the Earth, as a `spatial` key. Distances are metres along a great circle of radius 6,371,008.8 m.
///
/// With `serde` it is a struct of `lat` and `lon`, and reading one checks them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LatLon {
    lat: f64,
    lon: f64,
}

impl LatLon {
    /// Takes degrees north, and degrees east.
    ///
    /// # Errors
    ///
    /// If `lat` is not within ±90, or `lon` not within ±180.
    pub const fn new(lat: f64, lon: f64) -> Result<Self, LatLonError> {
        if lat.abs() <= 90.0 && lon.abs() <= 180.0 { Ok(Self { lat, lon }) } else { Err(LatLonError { lat, lon }) }
    }

    /// The south-west and the north-east corner of a map's view, for `intersecting_k`.
    ///
    /// A map that is panned or zoomed out gives degrees beyond the Earth's. Here longitudes wrap around, a width of
    /// 360 or more takes in all of them, and latitudes are clamped to the poles.
    ///
    /// ```
    /// # use indexedset_core::LatLon;
    /// let (south_west, north_east) = LatLon::viewport(-20.0, 170.0, 95.0, 190.0)?;
    /// assert_eq!((south_west, north_east), (LatLon::new(-20.0, 170.0)?, LatLon::new(90.0, -170.0)?));
    /// # Ok::<(), indexedset_core::LatLonError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a number is NaN, or if a longitude is infinite and the width is not.
    pub fn viewport(south: f64, west: f64, north: f64, east: f64) -> Result<(Self, Self), LatLonError> {
        let (west, east) = if east - west >= 360.0 { (-180.0, 180.0) } else { (west, east) };
        let corner = |lat: f64, lon: f64| {
            Self::new(lat.clamp(-90.0, 90.0), if lon.is_finite() { libm::remainder(lon, 360.0) } else { lon })
        };
        Ok((corner(south, west)?, corner(north, east)?))
    }

    /// Degrees north of the equator.
    #[must_use]
    pub const fn lat(self) -> f64 {
        self.lat
    }

    /// Degrees east of Greenwich.
    #[must_use]
    pub const fn lon(self) -> f64 {
        self.lon
    }

    fn on_sphere(self) -> [f64; 3] {
        // Rounding would part the spellings of a pole, and those of the 180th meridian.
        let (up, out) =
            if self.lat.abs() == 90.0 { (self.lat.signum(), 0.0) } else { libm::sincos(self.lat.to_radians()) };
        let (east, ahead) = if self.lon.abs() == 180.0 { (0.0, -1.0) } else { libm::sincos(self.lon.to_radians()) };
        [out * ahead, out * east, up]
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for LatLon {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(rename = "LatLon")]
        struct Unchecked {
            lat: f64,
            lon: f64,
        }
        let Unchecked { lat, lon } = Unchecked::deserialize(deserializer)?;
        Self::new(lat, lon).map_err(serde::de::Error::custom)
    }
}

/// The degrees that [`LatLon::new`] or [`LatLon::viewport`] was given are not on the Earth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LatLonError {
    lat: f64,
    lon: f64,
}

impl fmt::Display for LatLonError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.lat.abs() <= 90.0 {
            write!(f, "the longitude {} is not between -180 and 180 degrees", self.lon)
        } else {
            write!(f, "the latitude {} is not between -90 and 90 degrees", self.lat)
        }
    }
}

impl Error for LatLonError {}

#[diagnostic::do_not_recommend]
impl SpatialKey for LatLon {
    type Point = Self;
    type Geometry = OnEarth;

    #[inline]
    fn placed(&self) -> Option<Placed<OnEarth>> {
        let [x, y, z] = self.on_sphere();
        Some(Placed { place: curve::place([self.lat, self.lon]), geometry: OnEarth([x, y, z, self.lat, self.lon]) })
    }
}

/// A [`LatLon`] as its index keeps it.
#[derive(Clone, Copy)]
pub struct OnEarth([f64; 5]);

/// The axes after those of the sphere.
const LAT: usize = 3;
const LON: usize = 4;

impl Geometry for OnEarth {
    type Point = LatLon;
    type Region = Extent<[f64; 5]>;
    type QueryPoint = SpherePoint;

    #[inline]
    fn region(&self) -> Self::Region {
        Extent { min: self.0, max: self.0 }
    }

    fn compare(&self, other: &Self) -> Ordering {
        compare(self.0, other.0)
    }

    #[inline]
    fn window(min: LatLon, max: LatLon) -> Option<impl Fn(Self::Region) -> bool> {
        let (south, west, north, east) = (min.lat, min.lon, max.lat, max.lon);
        let (wraps, has_180th_meridian) = (west > east, west == -180.0 || east == 180.0);
        (south <= north).then_some(move |Extent { min, max }: Self::Region| {
            let (past_west, before_east) = (max[LON] >= west, min[LON] <= east);
            let by_longitude = if wraps { past_west | before_east } else { past_west & before_east };
            let by_meridian = has_180th_meridian && (min[LON] == -180.0 || max[LON] == 180.0);
            let by_pole = (north == 90.0 && max[LAT] == 90.0) || (south == -90.0 && min[LAT] == -90.0);
            (max[LAT] >= south) & (min[LAT] <= north) & (by_longitude | by_meridian | by_pole)
        })
    }

    fn query_point(from: LatLon) -> Option<SpherePoint> {
        Some(SpherePoint(from.on_sphere()))
    }
}

/// Its measure is the square of the straight line through the sphere.
#[derive(Clone, Copy)]
pub struct SpherePoint([f64; 3]);

impl QueryPoint<Extent<[f64; 5]>> for SpherePoint {
    #[inline]
    fn square(&self, to: Extent<[f64; 5]>) -> f64 {
        square_of::<3>(array::from_fn(|axis| to.gap(axis, self.0[axis])))
    }

    #[inline]
    fn measure(&self, to: Extent<[f64; 5]>) -> f64 {
        self.square(to)
    }

    fn distance(measure: f64) -> f64 {
        2.0 * RADIUS * libm::asin((sqrt(measure) / 2.0).min(1.0))
    }

    fn straight_line(distance: f64) -> f64 {
        2.0 * libm::sin((distance / (2.0 * RADIUS)).min(FRAC_PI_2))
    }
}
