//! Scores one row, from its own texts.

use super::options::SearchQuery;
use super::query::Query;
use super::score::{self, APART, EDIT, MISSING, ODDNESS, PART_OF_TEXT, RETYPED, SHARED, Score};
use super::source::{TextSource, lightness};
use super::spots::{Spot, SpotFinder, Text, opens};
use crate::support::Id;
use crate::text::class::{Class, first_class, is_apostrophe, is_boundary, skip_gaps};
use crate::text::typos;
use crate::text::utf8::{code_points, is_continuation};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use memchr::memmem;

/// The spots of a term that are sure to be tried beside those of its neighbours.
const ROOM_FOR_SPOTS: usize = 16;

/// Matches with this many words between them are as far apart as any in one text.
const FAR_WORDS: usize = 7;
/// So are those with this many bytes between them.
const FAR_BYTES: usize = 128;

#[derive(Clone)]
pub(super) struct Scorer<'set> {
    pub(super) sources: Vec<TextSource<'set>>,
    pub(super) lightness: Vec<Score>,
    pub(super) query: Query,
    /// The chunks, in the order in which a row is tested for them.
    pub(super) testing_order: Vec<usize>,
    /// The row at hand, and the spots of each term in it. A term that is not used has none.
    pub(super) texts: Vec<Text<'set>>,
    pub(super) spots: Vec<Vec<Spot>>,
}

impl<'set> Scorer<'set> {
    pub(super) fn new(sources: Vec<TextSource<'set>>, query: &(impl SearchQuery + ?Sized)) -> Self {
        let (text, options) = query.text_and_options();
        let query = Query::new(text, options, &sources);
        let (testing_order, spots) = ((0..query.chunks.len()).collect(), vec![Vec::new(); query.terms.len()]);
        Self { lightness: lightness(&sources), sources, query, testing_order, texts: Vec::new(), spots }
    }

    /// The score of a row, with its slot, if it matches.
    pub(super) fn score(&mut self, slot: Id) -> Option<Score> {
        self.read_row(slot);
        Some(self.find_spots(ROOM_FOR_SPOTS)? + self.best_path().0 + self.retyped() + Score::from(slot))
    }

    pub(super) fn is_match(&mut self, slot: Id) -> bool {
        self.read_row(slot);
        self.find_spots(1).is_some()
    }

    fn read_row(&mut self, slot: Id) {
        self.texts.clear();
        for source in 0..self.sources.len() {
            let key = self.sources[source];
            key.texts(&slot).for_each(|bytes| self.add_text(source, bytes));
        }
    }

    #[inline]
    pub(super) fn add_text(&mut self, source: usize, bytes: &'set [u8]) {
        let is_open = self.sources[source].substrings.is_some() || opens(&self.query, source, bytes);
        self.texts.push(Text { bytes, source, is_open, is_covered: None });
    }

    /// Gives the score for missing words and for edits, if the row matches.
    pub(super) fn find_spots(&mut self, room: usize) -> Option<Score> {
        let (query, finder) = (&self.query, SpotFinder { texts: &self.texts, lightness: &self.lightness, room });
        let mut total = 0;
        for chunk in self.testing_order.iter().map(|&chunk| &query.chunks[chunk]) {
            let mut cost = 0;
            for word in chunk.words.clone() {
                cost += finder.find(&query.terms[word], &mut self.spots[word]).map_or(MISSING, of_edits);
                if cost >= MISSING && !query.any_word {
                    break;
                }
            }
            if let Some(whole) = chunk.whole {
                let edits = (cost > 0).then(|| finder.find(&query.terms[whole], &mut self.spots[whole])).flatten();
                if let Some(less) = edits.map(of_edits).filter(|&less| less < cost) {
                    self.spots[chunk.words.clone()].iter_mut().for_each(Vec::clear);
                    cost = less;
                } else {
                    self.spots[whole].clear();
                }
            }
            total += cost;
            if total >= MISSING && !query.any_word {
                return None;
            }
        }
        (total < query.word_count as Score * MISSING).then_some(total)
    }

    /// One spot for each term that is used, as they are scored.
    pub(super) fn chosen_spots(&mut self) -> Vec<(usize, Spot)> {
        if self.find_spots(ROOM_FOR_SPOTS).is_none() {
            return Vec::new();
        }
        let mut place = self.best_path().1;
        let used: Vec<usize> = self.query.chunks.iter().flat_map(|chunk| chunk.terms()).collect();
        let used = used.into_iter().rev().filter(|&term| !self.spots[term].is_empty());
        let step_back = |term: usize| {
            let spot = &self.spots[term][place];
            place = spot.best_path.1;
            (term, spot.clone())
        };
        used.map(step_back).collect()
    }

    /// The least cost of one spot for each term, and the place of the last of those.
    fn best_path(&mut self) -> (Score, usize) {
        let (mut before, mut best): (Option<usize>, (Score, usize)) = (None, (0, 0));
        for chunk in 0..self.query.chunks.len() {
            for term in self.query.chunks[chunk].terms() {
                let is_word = term < self.query.word_count;
                let words = if is_word { 1 } else { self.query.chunks[chunk].words.len() };
                for place in 0..self.spots[term].len() {
                    let is_part = !self.is_covered(self.spots[term][place].text);
                    let spot = &self.spots[term][place];
                    let own = spot.cost + Score::from(is_part) * words as Score * PART_OF_TEXT;
                    let via = |(place, earlier): (usize, &Spot)| {
                        let follows = is_word && before == term.checked_sub(1);
                        (self.linked(earlier.best_path.0 + own, earlier, spot, follows), place)
                    };
                    let path = before.and_then(|before| self.spots[before].iter().enumerate().map(via).min());
                    let path = path.unwrap_or_else(|| (own + score::of_length(self.texts[spot.text].bytes), 0));
                    self.spots[term][place].best_path = path;
                    best = if place == 0 { (path.0, 0) } else { best.min((path.0, place)) };
                }
                before = if self.spots[term].is_empty() { before } else { Some(term) };
            }
        }
        best
    }

    /// Adds to `cost` for how two spots lie to each other. `follows` tells that their words were typed side by side.
    fn linked(&self, cost: Score, earlier: &Spot, later: &Spot, follows: bool) -> Score {
        let (text, first, second) = (self.texts[later.text].bytes, &earlier.bytes, &later.bytes);
        if earlier.text != later.text {
            cost + (FAR_WORDS + 1) as Score * APART + score::of_length(text)
        } else if first.end == second.start
            && follows
            && (earlier.is_verbatim && later.is_verbatim)
            && !is_boundary(text, first.end)
        {
            // One word was typed as two.
            cost - score::of_fit(true, true) + Score::from(typos::JOIN) * ODDNESS
        } else if first.end <= second.start {
            cost + words_in(&text[first.end..second.start]) as Score * APART
        } else if second.end <= first.start {
            cost + (words_in(&text[second.end..first.start]) + 2).min(FAR_WORDS + 1) as Score * APART
        } else {
            cost + SHARED
        }
    }

    /// Whether spots of different terms, one after the other, hold every letter of a text.
    fn is_covered(&mut self, place: usize) -> bool {
        if let Some(is_covered) = self.texts[place].is_covered {
            return is_covered;
        }
        let text = self.texts[place].bytes;
        let (mut at, mut used_terms) = (skip_gaps(text, 0), 0_u64);
        while at < text.len() {
            let mut farthest: (usize, usize) = (at, 0);
            for (term, spots) in self.spots.iter().enumerate().filter(|(term, _)| used_terms >> term & 1 == 0) {
                for spot in spots.iter().filter(|spot| spot.text == place && spot.bytes.start <= at) {
                    farthest = if spot.bytes.end > farthest.0 { (spot.bytes.end, term) } else { farthest };
                }
            }
            if farthest.0 == at {
                break;
            }
            (at, used_terms) = (skip_gaps(text, farthest.0), used_terms | 1 << farthest.1);
        }
        *self.texts[place].is_covered.insert(at == text.len())
    }

    fn retyped(&self) -> Score {
        let is_in_row = |typed: &[String]| self.texts.iter().any(|text| holds(text.bytes, &typed[text.source]));
        self.query.punctuated.iter().filter(|typed| !is_in_row(typed)).count() as Score * RETYPED
    }
}

fn of_edits(edits: usize) -> Score {
    edits as Score * EDIT
}

/// The words that start in the text between two matches. Letters with no gap among them count as one.
fn words_in(mut between: &[u8]) -> usize {
    if between.len() >= FAR_BYTES {
        return FAR_WORDS;
    }
    let (mut words, mut has_gap, mut is_after_gap) = (0, between.is_empty(), false);
    while !between.is_empty() {
        let (class, width) = first_class(between);
        let was_after_gap = mem::replace(&mut is_after_gap, class == Class::Separator);
        words += usize::from(was_after_gap && !is_after_gap);
        (has_gap, between) = (has_gap || class != Class::Letter, &between[width..]);
    }
    if has_gap { words.min(FAR_WORDS) } else { 1 }
}

/// Whether `typed` is in `text`, with any apostrophe for any other.
fn holds(text: &[u8], typed: &str) -> bool {
    if !typed.contains(is_apostrophe) {
        return memmem::find(text, typed.as_bytes()).is_some();
    }
    let are_alike = |typed: char, code: u32| {
        u32::from(typed) == code || (is_apostrophe(typed) && char::from_u32(code).is_some_and(is_apostrophe))
    };
    (0..text.len()).filter(|&start| !is_continuation(text[start])).any(|start| {
        let mut codes = code_points(&text[start..]);
        typed.chars().all(|typed| codes.next().is_some_and(|code| are_alike(typed, code)))
    })
}
