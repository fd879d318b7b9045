//! Finds the places in the texts of one row where a term matches with the fewest edits.

use super::query::{Folded, Query};
use super::score::{self, AFFIX_MISSING, Score, TYPO};
use crate::text::class::{is_boundary, skip_gaps};
use crate::text::needle::{MAX_EDITS, MatchEnd, Needle};
use alloc::vec::Vec;
use core::ops::Range;

/// One folded text of a row.
#[derive(Clone)]
pub(super) struct Text<'text> {
    pub(super) bytes: &'text [u8],
    pub(super) source: usize,
    /// Whether words may match anywhere in it, and not only at its start.
    pub(super) allows_any_place: bool,
    /// Whether the query matches all its letters, once that is known.
    pub(super) is_covered: Option<bool>,
}

#[derive(Clone)]
pub(super) struct TermMatch {
    /// The place of its text among the row's texts.
    pub(super) text: usize,
    pub(super) bytes: Range<usize>,
    pub(super) edits: u8,
    /// Whether those bytes are exactly the term, with no edit and no gap.
    pub(super) is_verbatim: bool,
    /// What the match adds to a score, whatever the other terms match.
    pub(super) cost: Score,
    /// Set by `Scorer::best_path`: the least cost of all terms up to this match, and which match of the previous term
    /// leads to that.
    pub(super) best_path: (Score, usize),
}

/// The start and the end of a match without an edit at the start of a text. A needle of letters skips leading gaps.
pub(super) fn exactly_at_start(needle: &Needle, text: &[u8]) -> Option<(usize, MatchEnd)> {
    let start = if needle.is_one_word() { skip_gaps(text, 0) } else { 0 };
    Some((start, needle.exactly_at(text, start)?))
}

fn near_at_start(needle: &Needle, text: &[u8], most: usize) -> Option<(usize, MatchEnd)> {
    (1..=most).find_map(|edits| Some((edits, needle.near_at(text, 0, edits)?)))
}

/// Whether words may match anywhere in a text of a `prefix` key, and not only at its start. That is so if the text
/// begins with the query's first word, or if its own first word is in the query, because the index can then find it.
pub(super) fn allows_any_place(query: &Query, source: usize, text: &[u8]) -> bool {
    let begins_with = |word: usize| {
        exactly_at_start(query.needle(word, source), text)
            .is_some_and(|(_, reach)| word == 0 || is_boundary(text, reach.end))
    };
    let is_near = |first: &Needle| first.near_at(text, 0, first.allowed_edits()).is_some();
    query.word_count > 1 && ((0..query.word_count).any(begins_with) || is_near(query.needle(0, source)))
}

/// Which of the affixes that were typed around a term are also around its match.
pub(super) fn affixes_found(term: &Folded, text: &[u8], bytes: &Range<usize>) -> [bool; 2] {
    let [before, after] = &term.affixes;
    [
        before.is_empty() || text[..bytes.start].ends_with(before.as_bytes()),
        after.is_empty() || text[bytes.end..].starts_with(after.as_bytes()),
    ]
}

pub(super) struct TermFinder<'row> {
    pub(super) texts: &'row [Text<'row>],
    pub(super) weight_costs: &'row [Score],
}

impl TermFinder<'_> {
    /// Fills `matches` with those that need the fewest edits, and gives that number. Whenever it has twice `capacity`,
    /// it keeps only the best half.
    pub(super) fn find(&self, term: &[Folded], capacity: usize, matches: &mut Vec<TermMatch>) -> Option<usize> {
        matches.clear();
        self.for_each(term, |found| {
            if matches.first().is_some_and(|first| found.edits < first.edits) {
                matches.clear();
            } else if matches.len() / 2 >= capacity {
                matches.sort_by_key(|found| found.cost + score::of_length(self.texts[found.text].bytes));
                matches.truncate(capacity);
            }
            matches.push(found);
        });
        matches.first().map(|first| first.edits.into())
    }

    /// Reports every match with the fewest edits. Some with more edits may come before those, but none after.
    #[inline]
    pub(super) fn for_each(&self, term: &[Folded], mut report: impl FnMut(TermMatch)) {
        let mut has_exact = false;
        for (place, text) in self.texts.iter().enumerate() {
            let term = &term[text.source];
            let mut add = |start: usize, end: MatchEnd| {
                has_exact = true;
                report(self.term_match(term, place, start, end, 0));
            };
            if text.allows_any_place {
                term.needle.find_exact(text.bytes, add);
            } else if let Some((start, end)) = exactly_at_start(&term.needle, text.bytes) {
                add(start, end);
            }
        }
        if !has_exact {
            self.for_each_near(term, &mut report);
        }
    }

    fn for_each_near(&self, term: &[Folded], report: &mut dyn FnMut(TermMatch)) {
        let mut least = MAX_EDITS;
        for (place, text) in self.texts.iter().enumerate() {
            let term = &term[text.source];
            let (needle, most) = (&term.needle, term.needle.allowed_edits().min(least));
            let mut add = |start: usize, edits: usize, end: &dyn Fn() -> Option<MatchEnd>| {
                least = least.min(edits);
                if let Some(end) = (edits == least).then(end).flatten() {
                    report(self.term_match(term, place, start, end, edits));
                }
            };
            if text.allows_any_place {
                needle.find_near(text.bytes, most, |start, edits| {
                    add(start, edits, &|| needle.near_at(text.bytes, start, edits));
                });
            } else if let Some((edits, end)) = near_at_start(needle, text.bytes, most) {
                add(0, edits, &|| Some(end));
            }
        }
    }

    fn term_match(&self, term: &Folded, place: usize, start: usize, end: MatchEnd, edits: usize) -> TermMatch {
        let (text, bytes) = (&self.texts[place], start..end.end);
        let affixes_missing = affixes_found(term, text.bytes, &bytes).iter().filter(|&&is_found| !is_found).count();
        let cost = score::of_word_edges(!is_boundary(text.bytes, start), !is_boundary(text.bytes, bytes.end))
            + affixes_missing as Score * AFFIX_MISSING
            + Score::from(end.typo_cost) * TYPO
            + self.weight_costs[text.source];
        let is_verbatim = edits == 0 && bytes.len() == term.needle.as_bytes().len();
        TermMatch { text: place, bytes, edits: edits as u8, is_verbatim, cost, best_path: (0, 0) }
    }
}
