//! Finds the places in the texts of one row where a term matches with the fewest edits.

use super::query::{Folded, Query};
use super::score::{self, MARK_MISSING, ODDNESS, Score};
use crate::text::class::{is_boundary, skip_gaps};
use crate::text::needle::{MAX_EDITS, Needle, Reach};
use alloc::vec::Vec;
use core::ops::Range;

/// One folded text of a row.
#[derive(Clone)]
pub(super) struct Text<'text> {
    pub(super) bytes: &'text [u8],
    pub(super) source: usize,
    /// Whether words may match anywhere in it, and not only at its start.
    pub(super) is_open: bool,
    /// Whether the query matches all its letters, once that is known.
    pub(super) is_covered: Option<bool>,
}

#[derive(Clone)]
pub(super) struct Spot {
    /// Its place among the row's texts.
    pub(super) text: usize,
    pub(super) bytes: Range<usize>,
    /// Whether the text is the very term here.
    pub(super) is_verbatim: bool,
    /// What it adds to a score by itself.
    pub(super) cost: Score,
    /// The least cost of the terms up to this one, and which spot of the term before leads to that.
    pub(super) best_path: (Score, usize),
}

/// The match with no edit at the first letter of a text, or before it.
pub(super) fn exactly_at_start(needle: &Needle, text: &[u8]) -> Option<(usize, Reach)> {
    let start = if needle.is_all_letters() { skip_gaps(text, 0) } else { 0 };
    Some((start, needle.exactly_at(text, start)?))
}

fn near_at_start(needle: &Needle, text: &[u8], most: usize) -> Option<(usize, Reach)> {
    (1..=most).find_map(|edits| Some((edits, needle.near_at(text, 0, edits)?)))
}

/// Whether a text of a `prefix` key begins with the query's first word, or has another word as its whole first word.
///
/// The index can find such a text, so the other words may then match anywhere in it.
pub(super) fn opens(query: &Query, source: usize, text: &[u8]) -> bool {
    let begins_with = |word: usize| {
        exactly_at_start(query.needle(word, source), text)
            .is_some_and(|(_, reach)| word == 0 || is_boundary(text, reach.end))
    };
    let is_near = |first: &Needle| first.near_at(text, 0, first.allowed_edits()).is_some();
    query.word_count > 1 && ((0..query.word_count).any(begins_with) || is_near(query.needle(0, source)))
}

/// Which of the marks that were typed around a term are also around its match.
pub(super) fn marks_found(term: &Folded, text: &[u8], bytes: &Range<usize>) -> [bool; 2] {
    let [before, after] = &term.marks;
    [
        before.is_empty() || text[..bytes.start].ends_with(before.as_bytes()),
        after.is_empty() || text[bytes.end..].starts_with(after.as_bytes()),
    ]
}

pub(super) struct SpotFinder<'row> {
    pub(super) texts: &'row [Text<'row>],
    pub(super) lightness: &'row [Score],
    /// No more than twice as many of the best spots are kept.
    pub(super) room: usize,
}

impl SpotFinder<'_> {
    /// Fills `spots`, and gives their edits.
    pub(super) fn find(&self, term: &[Folded], spots: &mut Vec<Spot>) -> Option<usize> {
        spots.clear();
        for (place, text) in self.texts.iter().enumerate() {
            let term = &term[text.source];
            let mut add = |start: usize, reach: Reach| self.add(spots, term, place, start, reach, 0);
            if text.is_open {
                term.needle.find_exact(text.bytes, add);
            } else if let Some((start, reach)) = exactly_at_start(&term.needle, text.bytes) {
                add(start, reach);
            }
        }
        if spots.is_empty() { self.find_near(term, spots) } else { Some(0) }
    }

    fn find_near(&self, term: &[Folded], spots: &mut Vec<Spot>) -> Option<usize> {
        let mut least = MAX_EDITS;
        for (place, text) in self.texts.iter().enumerate() {
            let term = &term[text.source];
            let (needle, most) = (&term.needle, term.needle.allowed_edits().min(least));
            let mut add = |start: usize, edits: usize, reach: &dyn Fn() -> Option<Reach>| {
                if edits < least {
                    spots.clear();
                    least = edits;
                }
                if let Some(reach) = (edits == least).then(reach).flatten() {
                    self.add(spots, term, place, start, reach, edits);
                }
            };
            if text.is_open {
                needle.find_near(text.bytes, most, |start, edits| {
                    add(start, edits, &|| needle.near_at(text.bytes, start, edits));
                });
            } else if let Some((edits, reach)) = near_at_start(needle, text.bytes, most) {
                add(0, edits, &|| Some(reach));
            }
        }
        (!spots.is_empty()).then_some(least)
    }

    fn add(&self, spots: &mut Vec<Spot>, term: &Folded, place: usize, start: usize, reach: Reach, edits: usize) {
        if spots.len() / 2 >= self.room {
            spots.sort_by_key(|spot| spot.cost + score::of_length(self.texts[spot.text].bytes));
            spots.truncate(self.room);
        }
        let (text, bytes) = (&self.texts[place], start..reach.end);
        let marks_missing = marks_found(term, text.bytes, &bytes).iter().filter(|&&is_found| !is_found).count();
        let cost = score::of_fit(!is_boundary(text.bytes, start), !is_boundary(text.bytes, reach.end))
            + marks_missing as Score * MARK_MISSING
            + Score::from(reach.oddness) * ODDNESS
            + self.lightness[text.source];
        let is_verbatim = edits == 0 && bytes.len() == term.needle.as_bytes().len();
        spots.push(Spot { text: place, bytes, is_verbatim, cost, best_path: (0, 0) });
    }
}
