//! Gives the places of many bounds from the least on, and sorts only as many as are taken.

use super::kernels::with_best_instructions;
use crate::result::chunk::{CHUNK, Mask};
use crate::support::bit_set::ones;
use alloc::vec::Vec;

/// About so many are sorted first. Each later batch is larger by `BATCH_GROWTH`.
const FIRST_BATCH: usize = 128;
const BATCH_GROWTH: usize = 4;
/// A batch is measured by so many of the samples.
const SAMPLES_IN_BATCH: usize = 8;

#[derive(Clone)]
pub(super) struct Queue {
    /// None is NaN.
    bounds: Vec<f32>,
    /// The batch, with the least last.
    ready: Vec<(f32, u32)>,
    /// The bounds up to this one have been in a batch.
    done: Option<f32>,
    batch: usize,
}

impl Queue {
    pub(super) fn new(bounds: Vec<f32>) -> Self {
        Self { bounds, ready: Vec::new(), done: None, batch: FIRST_BATCH }
    }

    /// The least bound, and its place.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<(f32, usize)> {
        while self.ready.is_empty() && self.done != Some(f32::INFINITY) {
            self.refill();
        }
        self.ready.last().map(|&(bound, place)| (bound, place as usize))
    }

    #[inline]
    pub(super) fn advance(&mut self) {
        self.ready.pop();
    }

    /// The place that is so many after the least, if that is known yet.
    #[inline]
    pub(super) fn ahead(&self, steps: usize) -> Option<usize> {
        self.ready.iter().nth_back(steps).map(|&(_, place)| place as usize)
    }

    fn refill(&mut self) {
        // No bound is up to NaN.
        let (done, stride) = (self.done.unwrap_or(f32::NAN), self.batch / SAMPLES_IN_BATCH);
        let mut least = [f32::INFINITY; SAMPLES_IN_BATCH];
        for &sample in self.bounds.iter().step_by(stride) {
            if sample < least[0] && self.done.is_none_or(|done| sample > done) {
                least[0] = sample;
                least.sort_unstable_by(|a, b| b.total_cmp(a));
            }
        }
        let last = least[0];
        with_best_instructions(
            #[inline(always)]
            || {
                for (start, bounds) in (0..).step_by(CHUNK).zip(self.bounds.chunks(CHUNK)) {
                    let mut mask: Mask = 0;
                    for (at, &bound) in bounds.iter().enumerate() {
                        mask |= Mask::from((bound <= last) != (bound <= done)) << at;
                    }
                    self.ready.extend(ones(mask).map(|at| (bounds[at], start + at as u32)));
                }
            },
        );
        self.ready.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        (self.done, self.batch) = (Some(last), self.batch.saturating_mul(BATCH_GROWTH));
    }
}
