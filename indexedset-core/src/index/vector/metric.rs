//! The distances between vectors. A *measure* rises with the distance, and may be cheaper.

use super::kernels;
use alloc::vec::Vec;
use core::ops::Mul;

/// More than what rounding adds to a sum of products, as a share of the lengths that were multiplied.
pub(super) const ROUNDING: f32 = 1e-5;

/// A sum in `f32`, or where that may have overflowed or underflowed, in `f64`.
#[inline(always)]
fn careful_sum(a: &[f32], b: &[f32], quick: fn(&[f32], &[f32]) -> f32, wide: fn(f64, f64) -> f64) -> f64 {
    let sum = quick(a, b);
    if (1e-30..=f32::MAX).contains(&sum.abs()) { sum.into() } else { wide_sum(a, b, wide) }
}

#[cold]
fn wide_sum(a: &[f32], b: &[f32], term: fn(f64, f64) -> f64) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| term(a.into(), b.into())).sum()
}

#[inline(always)]
fn dot(a: &[f32], b: &[f32]) -> f64 {
    careful_sum(a, b, kernels::dot, f64::mul)
}

#[inline(always)]
pub(super) fn length_of(vector: &[f32]) -> f64 {
    libm::sqrt(dot(vector, vector))
}

pub trait Metric: 'static {
    const TAKES_ZERO: bool = true;

    /// The length of a vector that it can measure.
    #[inline(always)]
    fn length(vector: &[f32]) -> Option<f64> {
        Some(length_of(vector)).filter(|&length| length.is_finite() && (Self::TAKES_ZERO || length > 0.0))
    }

    /// The direction and the length of a vector that it can measure.
    #[inline(always)]
    fn split(vector: &[f32]) -> Option<(Vec<f32>, f32)> {
        let (length, mut direction) = (Self::length(vector)?, vector.to_vec());
        let shrink = if length > 0.0 { length.recip() } else { 0.0 };
        for part in &mut direction {
            *part = (f64::from(*part) * shrink) as f32;
        }
        Some((direction, length as f32))
    }

    /// `None` for a vector that it cannot measure.
    fn measure(query: &[f32], query_length: f64, vector: &[f32]) -> Option<f64>;

    /// A bound from below on the measure, given one from above on the cosine. It may overflow.
    fn least_measure(query_length: f32, length: f32, most_cosine: f32) -> f32;

    #[inline]
    fn distance(measure: f64) -> f32 {
        measure as f32
    }
}

pub struct Cosine;
pub struct Dot;
pub struct Euclidean;

impl Metric for Cosine {
    const TAKES_ZERO: bool = false;

    #[inline(always)]
    fn measure(query: &[f32], query_length: f64, vector: &[f32]) -> Option<f64> {
        Some((1.0 - dot(query, vector) / (query_length * Self::length(vector)?)).clamp(0.0, 2.0))
    }

    #[inline(always)]
    fn least_measure(_query_length: f32, _length: f32, most_cosine: f32) -> f32 {
        1.0 - most_cosine
    }
}

impl Metric for Dot {
    #[inline(always)]
    fn measure(query: &[f32], _query_length: f64, vector: &[f32]) -> Option<f64> {
        Some(0.0 - dot(query, vector)).filter(|measure| measure.is_finite())
    }

    #[inline(always)]
    fn least_measure(query_length: f32, length: f32, most_cosine: f32) -> f32 {
        -(query_length * length * most_cosine)
    }
}

/// Its measure is the square of the distance.
impl Metric for Euclidean {
    #[inline(always)]
    fn measure(query: &[f32], _query_length: f64, vector: &[f32]) -> Option<f64> {
        Some(careful_sum(query, vector, kernels::square_of_gap, |a, b| (a - b) * (a - b)))
            .filter(|measure| measure.is_finite())
    }

    #[inline(always)]
    fn least_measure(query_length: f32, length: f32, most_cosine: f32) -> f32 {
        (query_length * query_length + length * length) * (1.0 - ROUNDING) - 2.0 * query_length * length * most_cosine
    }

    fn distance(measure: f64) -> f32 {
        libm::sqrt(measure) as f32
    }
}
