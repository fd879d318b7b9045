//! The rank of a row as one number. Less is better.
//!
//! The number is a row of bit fields, one for each ranking rule of the manual, with the most important in the highest
//! bits. Each constant is the unit of one field. A field has room for the sum over the longest query, so scores are
//! simply added and compared.

use crate::support::Id;

pub(super) type Score = u128;

/// A word that the row lacks.
pub(super) const MISSING: Score = EDIT << 7;
pub(super) const EDIT: Score = PARTIAL_WORD << 8;
/// A match is only part of a word of the text.
const PARTIAL_WORD: Score = AFFIX_MISSING << 7;
/// An affix that was typed beside a word, as in `c++`, is not beside its match.
pub(super) const AFFIX_MISSING: Score = PART_OF_TEXT << 6;
/// A word matches in a text that has other words than those of the query.
pub(super) const PART_OF_TEXT: Score = TYPO << 10;
/// One unit of the costs in `text::typos`.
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

/// The greatest difference between two keys' weights that the field can hold.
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

/// The fields of a match's cost that tell how closely the text there resembles the term.
pub(super) fn match_quality(cost: Score) -> Score {
    cost / TYPO
}

/// The lowest bits of a score are the row's slot, which breaks ties.
#[inline]
pub(super) fn slot(score: Score) -> Id {
    score as Id
}

pub(super) fn edits(score: Score) -> usize {
    (score % MISSING / EDIT) as usize
}
