//! The rank of a row as one number. Less is better.
//!
//! Each constant is the unit of one field, the weightiest first. A field has room for the sum over
//! the most words that a query has, so scores are simply added and compared.

use crate::support::Id;

pub(super) type Score = u128;

/// A word that the row lacks.
pub(super) const MISSING: Score = EDIT << 7;
pub(super) const EDIT: Score = MISFIT << 8;
/// A match is not a whole word of its own.
const MISFIT: Score = MARK_MISSING << 7;
/// A mark that was typed beside a word, as in `c++`, is not beside its match.
pub(super) const MARK_MISSING: Score = PART_OF_TEXT << 6;
/// A word matches in a text that has other words than those of the query.
pub(super) const PART_OF_TEXT: Score = ODDNESS << 10;
/// See `text::typos`.
pub(super) const ODDNESS: Score = APART << 9;
/// A word lies between the matches of two words that were typed side by side.
pub(super) const APART: Score = LIGHTER << 13;
/// A match is in a key that weighs one less than the heaviest.
pub(super) const LIGHTER: Score = RETYPED << 7;
/// Something that was typed with punctuation is nowhere in the row as it was typed.
pub(super) const RETYPED: Score = TEXT_BYTE << 22;
const TEXT_BYTE: Score = 1 << Id::BITS;

pub(super) const ENDS_INSIDE: Score = MISFIT;
pub(super) const STARTS_INSIDE: Score = 2 * MISFIT;
/// Two words match the same letters.
pub(super) const SHARED: Score = 3 * MISFIT;

/// The most by which a key counts as lighter.
pub(super) const MAX_LIGHTER: u32 = 255;
/// Texts that are longer than this count as equally long.
const MAX_TEXT_BYTES: usize = (1 << 17) - 1;

/// Worse than that of any row.
pub(super) const WORST: Score = Score::MAX;

#[inline]
pub(super) fn of_length(text: &[u8]) -> Score {
    text.len().min(MAX_TEXT_BYTES) as Score * TEXT_BYTE
}

#[inline]
pub(super) fn of_fit(starts_inside: bool, ends_inside: bool) -> Score {
    Score::from(starts_inside) * STARTS_INSIDE + Score::from(ends_inside) * ENDS_INSIDE
}

/// The part of a spot's cost that tells how well the text there is what was typed.
pub(super) fn likeness(cost: Score) -> Score {
    cost / ODDNESS
}

/// The lowest bits are the row's slot, which settles ties.
#[inline]
pub(super) fn slot(score: Score) -> Id {
    score as Id
}

pub(super) fn edits(score: Score) -> usize {
    (score % MISSING / EDIT) as usize
}
