//! A bound on the scores in a block, in two bytes, that holds however the mean length of the rows changes.
//!
//! A posting's *cost* is `(1 − b + b · length / mean length) / count`, which is 1 over its frequency in BM25.
//! A block keeps its least cost, and the mean length at which that was worked out. If the mean has fallen since,
//! every cost has risen. If it has risen by some factor, no cost has fallen by more than that factor.

use super::Posting;

/// How much BM25 holds a row's length against it.
pub(crate) const B: f32 = 0.75;

/// A mean length is scaled by this, into the range of a `Byte`.
const MEAN_SCALE: f32 = 1.0 / 2048.0;

/// The number of words of each row, and about their mean.
#[derive(Clone, Copy)]
pub(crate) struct Lengths<'index> {
    pub(crate) of_row: &'index [u32],
    pub(crate) mean: f32,
}

/// A float, rounded down to 0 or to one of 16 steps in each doubling from 2⁻¹² to 2⁴.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Byte(u8);

impl Byte {
    const DROPPED_BITS: u32 = 19;
    const ZERO: u32 = (1.0_f32 / 4096.0).to_bits() >> Self::DROPPED_BITS;

    #[inline]
    fn below(value: f32) -> Self {
        Self((value.to_bits() >> Self::DROPPED_BITS).saturating_sub(Self::ZERO).try_into().unwrap_or(u8::MAX))
    }

    #[inline]
    fn get(self) -> f32 {
        if self.0 == 0 { 0.0 } else { f32::from_bits((Self::ZERO + u32::from(self.0)) << Self::DROPPED_BITS) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct ScoreBound {
    min_cost: Byte,
    mean: Byte,
}

impl ScoreBound {
    /// The bound of no postings.
    pub(super) fn new(mean_length: f32) -> Self {
        Self { min_cost: Byte(u8::MAX), mean: Byte::below(mean_length.max(1.0) * MEAN_SCALE) }
    }

    #[inline]
    fn cost(self, posting: Posting, lengths: Lengths<'_>) -> Byte {
        let length = lengths.of_row[posting.id as usize] as f32;
        Byte::below((1.0 - B + length * (B * MEAN_SCALE / self.mean.get())) / posting.count as f32)
    }

    #[inline]
    pub(super) fn include(&mut self, posting: Posting, lengths: Lengths<'_>) {
        self.min_cost.0 = self.min_cost.0.min(self.cost(posting, lengths).0);
    }

    /// Whether the bound might be tighter without this posting.
    pub(super) fn rests_on(self, posting: Posting, lengths: Lengths<'_>) -> bool {
        self.cost(posting, lengths) == self.min_cost
    }

    pub(super) fn holds_for(self, posting: Posting, lengths: Lengths<'_>) -> bool {
        self.cost(posting, lengths) >= self.min_cost
    }

    /// A cost that no posting is below, if the mean length is 1 over `inverse_mean`.
    #[inline]
    pub(crate) fn min_cost(self, inverse_mean: f32) -> f32 {
        let shrinkage = self.mean.get() / MEAN_SCALE * inverse_mean;
        self.min_cost.get() * if shrinkage < 1.0 { shrinkage } else { 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_at_any_mean_and_is_tight_at_its_own() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..10_000 {
            let [then, now, count, others] = [(); 4].map(|()| rng.u32(1..1 << 20) >> rng.u32(..20) | 1);
            let lengths = Lengths { of_row: &[count + others], mean: then as f32 };
            let mut bound = ScoreBound::new(lengths.mean);
            bound.include(Posting { id: 0, count }, lengths);
            let cost = |mean: u32| (1.0 - B + B * (count + others) as f32 / mean as f32) / count as f32;
            assert!(bound.min_cost(1.0 / now as f32) <= cost(now) * 1.000_01);
            if then < 30_000 && (0.001..15.0).contains(&cost(then)) {
                assert!(bound.min_cost(1.0 / then as f32) >= cost(then) * 0.88);
            }
        }
    }
}
