//! Scores one word of a query by BM25F, which for one key of weight 1 is BM25.
//!
//! A word's *frequency* in a row is the sum, over the keys, of `weight · count / (1 − b + b · length / mean length)`.
//! Its *part* of the row's score is `rarity · (k1 + 1) · frequency / (frequency + k1)`.

use super::key::Field;
use super::postings::block::Block;
use super::postings::bound::B;
use super::postings::cursor::PostingCursor;
use super::postings::{Posting, Postings};
use super::query::QueryWord;
use crate::support::Id;
use smallvec::SmallVec;

const K1: f32 = 1.2;

/// A score in fixed point. Unlike floats, these give the same sum in any order, so a row's rank does not depend on
/// how it was found. A part is below 2⁶ and a query has few words, so a sum does not overflow.
pub(super) type Points = i64;

const POINTS_IN_ONE: f32 = (1_u64 << 40) as f32;

/// A bound is raised by this factor, which is more than rounding can take from it.
pub(super) const ROUNDING_MARGIN: f32 = 1.0001;

/// No count is high enough to cost less. It keeps every bound finite.
const MIN_COST: f32 = (1.0 - B) / u32::MAX as f32;

#[inline]
pub(super) fn to_score(points: Points) -> f32 {
    points as f32 / POINTS_IN_ONE
}

#[inline]
pub(super) fn to_points(score: f32) -> Points {
    (score * POINTS_IN_ONE) as Points
}

/// Scores a word in one key.
#[derive(Clone)]
pub(super) struct TermScorer<'set> {
    pub(super) postings: &'set Postings,
    pub(super) cursor: PostingCursor<'set>,
    pub(super) norm: LengthNorm<'set>,
}

/// Turns a count in one key into a frequency.
#[derive(Clone, Copy)]
pub(super) struct LengthNorm<'set> {
    lengths: &'set [u32],
    weight: f32,
    inverse_mean: f32,
}

impl LengthNorm<'_> {
    #[inline]
    pub(super) fn frequency(&self, posting: Posting) -> f32 {
        let (count, length) = self.weighted_count_and_length(posting);
        count / length
    }

    /// The frequency, if it is about `least` or more. That is tested without the slow division.
    #[inline]
    pub(super) fn frequency_from(&self, least: f32, posting: Posting) -> Option<f32> {
        let (count, length) = self.weighted_count_and_length(posting);
        (count > least * length).then(|| count / length)
    }

    #[inline]
    fn weighted_count_and_length(&self, posting: Posting) -> (f32, f32) {
        let length = self.lengths[posting.id as usize] as f32;
        (self.weight * posting.count as f32, 1.0 - B + B * self.inverse_mean * length)
    }

    /// A frequency that no posting of the block exceeds.
    #[inline]
    pub(super) fn max_frequency(&self, block: &Block) -> f32 {
        self.weight * ROUNDING_MARGIN / block.bound.min_cost(self.inverse_mean).max(MIN_COST)
    }
}

/// Turns a word's frequency into its part of the score.
#[derive(Clone, Copy)]
pub(super) struct Saturation {
    /// The part that an endless frequency would have, in points.
    limit: f32,
}

impl Saturation {
    /// A higher frequency never gives a lower part, also after rounding. A part is never zero.
    #[inline]
    pub(super) fn part(self, frequency: f32) -> Points {
        (self.limit / (1.0 + K1 / frequency)) as Points + 1
    }

    #[inline]
    pub(super) fn max_part(self) -> Points {
        self.part(f32::INFINITY)
    }

    /// A frequency up to which no part is above `points`.
    #[inline]
    pub(super) fn frequency_within(self, points: Points) -> f32 {
        let points = (points - 1) as f32 / ROUNDING_MARGIN;
        if points < self.limit { K1 * points / (self.limit - points) } else { f32::INFINITY }
    }
}

/// Scores a word in all the keys that have it.
#[derive(Clone)]
pub(super) struct WordScorer<'set> {
    pub(super) terms: SmallVec<[TermScorer<'set>; 1]>,
    pub(super) saturation: Saturation,
}

impl<'set> WordScorer<'set> {
    /// `rows` is the number of rows in the set.
    pub(super) fn new(fields: &[Field<'set>], word: &QueryWord, rows: usize) -> Self {
        let terms = SmallVec::from_iter(word.iter().map(|term| {
            let (Field { index, weight }, postings) = (fields[term.field], term.postings(fields));
            let inverted = index.inverted();
            // Beside other keys, one that few rows have must not seem long in each, or it would lose its weight.
            let mean =
                if fields.len() > 1 { inverted.mean_length() } else { inverted.total_length as f32 / rows as f32 };
            let norm = LengthNorm { lengths: &inverted.lengths, weight: weight as f32, inverse_mean: 1.0 / mean };
            TermScorer { postings, cursor: PostingCursor::new(postings), norm }
        }));
        // Counting the rows that have the word in any key would read every list, so the longest list stands for them.
        let having = terms.iter().map(|term: &TermScorer<'_>| term.postings.len()).max().unwrap_or(0) as f64;
        let rarity = libm::log1p((rows as f64 - having + 0.5) / (having + 0.5)) as f32;
        Self { terms, saturation: Saturation { limit: rarity * (K1 + 1.0) * POINTS_IN_ONE } }
    }

    pub(super) fn posting_count(&self) -> usize {
        self.terms.iter().map(|term| term.postings.len()).sum()
    }

    /// The word's part of a row's score, if the row has the word.
    #[inline]
    pub(super) fn part(&mut self, id: Id) -> Option<Points> {
        let frequencies = self.terms.iter_mut().filter_map(|term| Some(term.norm.frequency(term.cursor.get(id)?)));
        frequencies.reduce(|sum, frequency| sum + frequency).map(|frequency| self.saturation.part(frequency))
    }
}
