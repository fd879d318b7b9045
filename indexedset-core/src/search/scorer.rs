//! Scores one row, from its own texts.

use super::options::SearchQuery;
use super::query::Query;
use super::score::{self, EDIT, MISSING, OTHER_PUNCTUATION, PART_OF_TEXT, SHARED, Score, TYPO, WORD_BETWEEN};
use super::source::{TextSource, weight_costs};
use super::term_matches::{TermFinder, TermMatch, Text, allows_any_place};
use crate::support::Id;
use crate::text::class::{Class, first_class, is_apostrophe, is_boundary, skip_gaps};
use crate::text::typos;
use crate::text::utf8::{code_points, is_continuation};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use memchr::memmem;

/// At least this many of a term's best matches in a row are tried in combination with those of the other terms.
const KEPT_MATCHES: usize = 16;

/// Matches with this many words between them are as far apart as any in one text.
const FAR_WORDS: usize = 7;
/// So are those with this many bytes between them.
const FAR_BYTES: usize = 128;

#[derive(Clone)]
pub(super) struct Scorer<'set> {
    pub(super) sources: Vec<TextSource<'set>>,
    /// What a match in each key adds to a score.
    pub(super) weight_costs: Vec<Score>,
    pub(super) query: Query,
    /// The tokens, in the order in which a row is tested for them.
    pub(super) testing_order: Vec<usize>,
    /// The folded texts of the row that is being scored.
    pub(super) texts: Vec<Text<'set>>,
    /// The matches of each term in those texts. A token uses either its words or its whole, and the unused terms have
    /// none.
    pub(super) matches: Vec<Vec<TermMatch>>,
}

impl<'set> Scorer<'set> {
    pub(super) fn new(sources: Vec<TextSource<'set>>, query: &(impl SearchQuery + ?Sized)) -> Self {
        let (text, options) = query.text_and_options();
        let query = Query::new(text, options, &sources);
        let (testing_order, matches) = ((0..query.tokens.len()).collect(), vec![Vec::new(); query.terms.len()]);
        Self { weight_costs: weight_costs(&sources), sources, query, testing_order, texts: Vec::new(), matches }
    }

    /// The score of a row, with its slot, if it matches.
    pub(super) fn score(&mut self, slot: Id) -> Option<Score> {
        self.read_row(slot);
        Some(self.find_matches(KEPT_MATCHES)? + self.best_path().0 + self.punctuation_cost() + Score::from(slot))
    }

    pub(super) fn is_match(&mut self, slot: Id) -> bool {
        self.read_row(slot);
        self.find_matches(1).is_some()
    }

    /// Whether the stages find only rows that match. That is so for a single word, unless a `prefix` key allows it two
    /// edits: its walk may then make one between two swapped chars, which a score does not allow.
    pub(super) fn all_candidates_match(&self) -> bool {
        let is_exact_in = |(place, source): (usize, &TextSource<'_>)| {
            source.substrings.is_some() || self.query.terms.iter().all(|term| term[place].needle.allowed_edits() < 2)
        };
        self.query.word_count <= 1 && self.sources.iter().enumerate().all(is_exact_in)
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
        let allows_any_place =
            self.sources[source].substrings.is_some() || allows_any_place(&self.query, source, bytes);
        self.texts.push(Text { bytes, source, allows_any_place, is_covered: None });
    }

    /// Fills `matches` from `texts`. If the row matches, gives the part of its score for missing words and for edits.
    fn find_matches(&mut self, capacity: usize) -> Option<Score> {
        let (query, finder) = (&self.query, TermFinder { texts: &self.texts, weight_costs: &self.weight_costs });
        let mut total = 0;
        for token in self.testing_order.iter().map(|&token| &query.tokens[token]) {
            let mut cost = 0;
            for word in token.words.clone() {
                cost += finder.find(&query.terms[word], capacity, &mut self.matches[word]).map_or(MISSING, of_edits);
                if cost >= MISSING && !query.any_word {
                    break;
                }
            }
            if let Some(whole) = token.whole {
                let edits =
                    (cost > 0).then(|| finder.find(&query.terms[whole], capacity, &mut self.matches[whole])).flatten();
                if let Some(less) = edits.map(of_edits).filter(|&less| less < cost) {
                    self.matches[token.words.clone()].iter_mut().for_each(Vec::clear);
                    cost = less;
                } else {
                    self.matches[whole].clear();
                }
            }
            total += cost;
            if total >= MISSING && !query.any_word {
                return None;
            }
        }
        (total < query.word_count as Score * MISSING).then_some(total)
    }

    /// The one match of each used term that the row's score is made of, with the term's place.
    pub(super) fn chosen_matches(&mut self) -> Vec<(usize, TermMatch)> {
        if self.find_matches(KEPT_MATCHES).is_none() {
            return Vec::new();
        }
        let mut place = self.best_path().1;
        let used: Vec<usize> = self.query.tokens.iter().flat_map(|token| token.terms()).collect();
        let used = used.into_iter().rev().filter(|&term| !self.matches[term].is_empty());
        let step_back = |term: usize| {
            let found = &self.matches[term][place];
            place = found.best_path.1;
            (term, found.clone())
        };
        used.map(step_back).collect()
    }

    /// Chooses one match for each term, by dynamic programming over the terms in the order typed. Gives the least total
    /// cost, and the place of the match that the last term uses.
    fn best_path(&mut self) -> (Score, usize) {
        let (mut before, mut best): (Option<usize>, (Score, usize)) = (None, (0, 0));
        for token in 0..self.query.tokens.len() {
            for term in self.query.tokens[token].terms() {
                let is_word = term < self.query.word_count;
                let words = if is_word { 1 } else { self.query.tokens[token].words.len() };
                for place in 0..self.matches[term].len() {
                    let is_part = !self.is_covered(self.matches[term][place].text);
                    let found = &self.matches[term][place];
                    let own = found.cost + Score::from(is_part) * words as Score * PART_OF_TEXT;
                    let via = |(place, earlier): (usize, &TermMatch)| {
                        let follows = is_word && before == term.checked_sub(1);
                        (self.linked(earlier.best_path.0 + own, earlier, found, follows), place)
                    };
                    let path = before.and_then(|before| self.matches[before].iter().enumerate().map(via).min());
                    let path = path.unwrap_or_else(|| (own + score::of_length(self.texts[found.text].bytes), 0));
                    self.matches[term][place].best_path = path;
                    best = if place == 0 { (path.0, 0) } else { best.min((path.0, place)) };
                }
                before = if self.matches[term].is_empty() { before } else { Some(term) };
            }
        }
        best
    }

    /// Adds to `cost` for the distance and the order of two matches. `follows` tells that their words were typed side
    /// by side.
    fn linked(&self, cost: Score, earlier: &TermMatch, later: &TermMatch, follows: bool) -> Score {
        let (text, first, second) = (self.texts[later.text].bytes, &earlier.bytes, &later.bytes);
        if earlier.text != later.text {
            cost + (FAR_WORDS + 1) as Score * WORD_BETWEEN + score::of_length(text)
        } else if first.end == second.start
            && follows
            && (earlier.is_verbatim && later.is_verbatim)
            && !is_boundary(text, first.end)
        {
            // One word was typed as two.
            cost - score::of_word_edges(true, true) + Score::from(typos::JOIN) * TYPO
        } else if first.end <= second.start {
            cost + words_in(&text[first.end..second.start]) as Score * WORD_BETWEEN
        } else if second.end <= first.start {
            cost + (words_in(&text[second.end..first.start]) + 2).min(FAR_WORDS + 1) as Score * WORD_BETWEEN
        } else {
            cost + SHARED
        }
    }

    /// Whether the query is the whole of a text: matches of distinct terms, one after the other, hold all its letters.
    fn is_covered(&mut self, place: usize) -> bool {
        if let Some(is_covered) = self.texts[place].is_covered {
            return is_covered;
        }
        let text = self.texts[place].bytes;
        let (mut at, mut used_terms) = (skip_gaps(text, 0), 0_u64);
        while at < text.len() {
            let mut farthest: (usize, usize) = (at, 0);
            for (term, matches) in self.matches.iter().enumerate().filter(|(term, _)| used_terms >> term & 1 == 0) {
                for found in matches.iter().filter(|found| found.text == place && found.bytes.start <= at) {
                    farthest = if found.bytes.end > farthest.0 { (found.bytes.end, term) } else { farthest };
                }
            }
            if farthest.0 == at {
                break;
            }
            (at, used_terms) = (skip_gaps(text, farthest.0), used_terms | 1 << farthest.1);
        }
        *self.texts[place].is_covered.insert(at == text.len())
    }

    /// The cost of the tokens with punctuation that the row does not hold as they were typed.
    fn punctuation_cost(&self) -> Score {
        let is_in_row = |typed: &[String]| self.texts.iter().any(|text| holds(text.bytes, &typed[text.source]));
        self.query.punctuated.iter().filter(|typed| !is_in_row(typed)).count() as Score * OTHER_PUNCTUATION
    }
}

fn of_edits(edits: usize) -> Score {
    edits as Score * EDIT
}

/// Counts the words that start in the text between two matches. Letters with no gap among them count as one word.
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
