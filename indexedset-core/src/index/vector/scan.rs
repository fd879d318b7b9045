//! Reads codes, and tells how near their vectors can be at best.

use super::Vectors;
use super::columns::BLOCK;
use super::kernels::with_best_instructions;
use super::key::{Coding, Vector};
use super::metric::Metric;
use crate::support::prefetch;
use alloc::vec;
use alloc::vec::Vec;

/// How many codes ahead a look-up asks for.
const AHEAD: usize = 6;

/// A query's direction, as a code's counterpart, and its length.
pub(super) struct Query<C: Coding> {
    pub(super) probe: C::Probe,
    pub(super) length: f64,
}

impl<C: Coding> Clone for Query<C> {
    fn clone(&self) -> Self {
        Self { probe: self.probe.clone(), length: self.length }
    }
}

impl<C: Coding> Query<C> {
    pub(super) fn new<M: Metric>(vector: &[f32]) -> Option<Self> {
        with_best_instructions(
            #[inline(always)]
            || Some(Self { probe: C::probe(M::split(vector)?.0), length: M::length(vector)? }),
        )
    }

    /// A measure that the vector of a code does not beat.
    #[inline(always)]
    fn bound<M: Metric>(&self, product: i32, [scale, error, length]: [f32; 3]) -> f32 {
        let least = M::least_measure(self.length as f32, length, C::most_cosine(&self.probe, product, scale, error));
        // What overflowed tells nothing, and what underflowed may have been less.
        if least.abs() < f32::MAX { least - f32::MIN_POSITIVE } else { f32::NEG_INFINITY }
    }
}

impl<V: Vector, C: Coding, M: Metric> Vectors<V, C, M> {
    /// The bound of every entry, by its place.
    pub(super) fn all_bounds(&self, query: &Query<C>) -> Vec<f32> {
        let mut bounds = vec![0.0; self.ids.len()];
        with_best_instructions(
            #[inline(always)]
            || {
                for (start, bounds) in (0..).step_by(BLOCK).zip(bounds.chunks_mut(BLOCK)) {
                    let (len, of_columns) =
                        (bounds.len(), C::block_of_products(&query.probe, &self.columns, start / BLOCK));
                    let mut products = of_columns.unwrap_or([0; BLOCK]);
                    if of_columns.is_none() {
                        let units = &self.units[start * Self::WIDTH..][..len * Self::WIDTH];
                        for (product, units) in products.iter_mut().zip(units.chunks_exact(Self::WIDTH.max(1))) {
                            *product = C::product(&query.probe, units);
                        }
                    }
                    let [scales, errors, lengths] = [0, 1, 2].map(|term| &self.terms[term][start..start + len]);
                    for (at, (bound, product)) in bounds.iter_mut().zip(products).enumerate() {
                        *bound = query.bound::<M>(product, [scales[at], errors[at], lengths[at]]);
                    }
                }
            },
        );
        bounds
    }

    /// The bounds of the entries at some places.
    pub(super) fn bounds_at(&self, query: &Query<C>, places: &[usize]) -> Vec<f32> {
        let mut bounds = vec![0.0; places.len()];
        with_best_instructions(
            #[inline(always)]
            || {
                for (at, (bound, &place)) in bounds.iter_mut().zip(places).enumerate() {
                    if let Some(&later) = places.get(at + AHEAD) {
                        prefetch::start_of(self.units_at(later));
                    }
                    *bound = query.bound::<M>(C::product(&query.probe, self.units_at(place)), self.terms_at(place));
                }
            },
        );
        bounds
    }
}

#[cfg(test)]
mod tests {
    use super::super::key::encode;
    use super::super::metric::{Cosine, Dot, Euclidean};
    use super::super::{Approximate, Exact};
    use super::*;
    use core::array;

    const LEN: usize = 100;

    /// The share of random pairs whose bound holds. The loops that are called here have no vector instructions, and must agree.
    fn share_that_holds<C: Coding, M: Metric>() -> f64 {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut vector = || -> [f32; LEN] {
            let size = 10_f32.powi(rng.i32(-2..3));
            array::from_fn(|_| (rng.f32() - 0.4).powi(3) * size)
        };
        let (mut index, rows) = (Vectors::<[f32; LEN], C, M>::default(), Vec::from_iter((0..150).map(|_| vector())));
        (0..).zip(&rows).for_each(|(id, row)| index.put(id, &encode::<C, M>(row).unwrap()));
        let mut held = 0;
        for asked in (0..10).map(|_| vector()) {
            let query = Query::<C>::new::<M>(&asked).unwrap();
            let portable = Query::<C> { probe: C::probe(M::split(&asked).unwrap().0), length: query.length };
            for (place, (row, bound)) in rows.iter().zip(index.all_bounds(&query)).enumerate() {
                let (direction, length) = M::split(row).unwrap();
                let (units, scale, error) = C::encode(direction);
                assert_eq!(bound, portable.bound::<M>(C::product(&portable.probe, &units), [scale, error, length]));
                assert_eq!([bound], index.bounds_at(&query, &[place])[..]);
                held += u32::from(f64::from(bound) <= M::measure(&asked, query.length, row).unwrap());
            }
        }
        f64::from(held) / 1500.0
    }

    #[test]
    fn the_bound_of_bytes_always_holds_on_either_path() {
        let shares = [
            share_that_holds::<Exact, Cosine>(),
            share_that_holds::<Exact, Dot>(),
            share_that_holds::<Exact, Euclidean>(),
        ];
        assert_eq!(shares, [1.0; 3]);
    }

    #[test]
    fn the_bound_of_bits_mostly_holds_on_either_path() {
        for share in [share_that_holds::<Approximate, Cosine>(), share_that_holds::<Approximate, Euclidean>()] {
            assert!((0.92..0.99).contains(&share), "{share}");
        }
    }
}
