//! Boxes with sides along the axes.

use crate::index::tree::summary_cache::Packed;
use crate::support::word::Word;
use core::array;

/// A box with sides along the axes, as a `spatial` key. `Point` is an array of two or three `f32` or `f64`.
///
/// It holds its faces. One with a `min` above its `max` holds nothing, and is not indexed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Extent<Point> {
    /// The least coordinate on each axis.
    pub min: Point,
    /// The greatest coordinate on each axis.
    pub max: Point,
}

/// The box around some keys.
pub trait Region: Packed {
    fn join(self, other: Self) -> Self;
}

/// No coordinate is NaN, so this needs none of the care of `f64::max`.
#[inline]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl<const AXES: usize> Extent<[f64; AXES]> {
    /// Whether it is finite and not inverted.
    #[inline]
    pub(super) fn is_sound(&self) -> bool {
        self.min.iter().zip(self.max).all(|(&min, max)| min.is_finite() && max.is_finite() && min <= max)
    }

    #[inline]
    pub(super) fn touches(&self, other: &Self) -> bool {
        (0..AXES).fold(true, |touches, axis| {
            touches & (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis])
        })
    }

    /// How far a coordinate lies past the box along one axis. It is negative before the box.
    #[inline]
    pub(super) fn gap(&self, axis: usize, coordinate: f64) -> f64 {
        coordinate - lesser(greater(coordinate, self.min[axis]), self.max[axis])
    }
}

impl<const AXES: usize> Region for Extent<[f64; AXES]> {
    #[inline]
    fn join(self, other: Self) -> Self {
        Self {
            min: array::from_fn(|axis| lesser(self.min[axis], other.min[axis])),
            max: array::from_fn(|axis| greater(self.max[axis], other.max[axis])),
        }
    }
}

impl<const AXES: usize> Packed for Extent<[f64; AXES]> {
    type Words = [[Word; 2]; AXES];

    fn blank() -> Self::Words {
        array::from_fn(|_| Default::default())
    }

    #[inline]
    fn load(words: &Self::Words) -> Self {
        let corner = |end: usize| array::from_fn(|axis| f64::from_bits(words[axis][end].load()));
        Self { min: corner(0), max: corner(1) }
    }

    fn store(self, words: &Self::Words) {
        for (axis, [min, max]) in words.iter().enumerate() {
            min.store(self.min[axis].to_bits());
            max.store(self.max[axis].to_bits());
        }
    }
}
