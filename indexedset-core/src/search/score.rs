//! The rank of a row as one number. Less is better.
//!
//! Each constant is the unit of one field, the weightiest first. A field has room for the sum over
//! the most words that a query has, so scores are simply added and compared.

use crate::support::Id;

pub(super) type Score = u128;

/// A word that the row lacks.
pub(super) const MISSING: Score = EDIT << 7;
pub(super) const EDIT: Score = PARTIAL_WORD << 8;
/// A match is not a whole word of its own.
const PARTIAL_WORD: Score = AFFIX_MISSING << 7;
/// A mark that was typed beside a word, as in `c++`, is not beside its match.
pub(super) const AFFIX_MISSING: Score = PART_OF_TEXT << 6;
/// A word matches in a text that has other words than those of the query.
pub(super) const PART_OF_TEXT: Score = TYPO << 10;
/// See `text::typos`.
pub(super) const TYPO: Score = WORD_BETWEEN << 9;
/// A word lies between the matches of two words that were typed side by side.
pub(super) const WORD_BETWEEN: Score = LOWER_WEIGHT << 13;
/// A match is in a key that weighs one less than the heaviest.
pub(super) const LOWER_WEIGHT: Score = OTHER_PUNCTUATION << 7;
/// Something that was typed with punctuation is nowhere in the row as it was typed.
pub(super) const OTHER_PUNCTUATION: Score = TEXT_BYTE << 22;
const TEXT_BYTE: Score = 1 << Id::BITS;

pub(super) const ENDS_INSIDE: Score = PARTIAL_WORD;
pub(super) const STARTS_INSIDE: Score = 2 * PARTIAL_WORD;
/// Two words match the same letters.
pub(super) const SHARED: Score = 3 * PARTIAL_WORD;

/// The most by which a key counts as lighter.
pub(super) const MAX_WEIGHT_GAP: u32 = 255;
/// Texts that are longer than this count as equally long.
const MAX_TEXT_BYTES: usize = (1 << 17) - 1;

/// Worse than that of any row.
pub(super) const WORST: Score = Score::MAX;

#[inline]
pub(super) fn of_length(text: &[u8]) -> Score {
    text.len().min(MAX_TEXT_BYTES) as Score * TEXT_BYTE
}

#[inline]
pub(super) fn of_word_edges(starts_inside: bool, ends_inside: bool) -> Score {
    Score::from(starts_inside) * STARTS_INSIDE + Score::from(ends_inside) * ENDS_INSIDE
}

/// The part of a match's cost that tells how well the text there is what was typed.
pub(super) fn match_quality(cost: Score) -> Score {
    cost / TYPO
}

/// The lowest bits are the row's slot, which settles ties.
#[inline]
pub(super) fn slot(score: Score) -> Id {
    score as Id
}

pub(super) fn edits(score: Score) -> usize {
    (score % MISSING / EDIT) as usize
}
