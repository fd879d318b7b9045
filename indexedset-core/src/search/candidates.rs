//! Asks the indexes for the rows that may match, in stages.
//!
//! Every row that matches all words matches the cheapest, so only that one is looked up. Under
//! `any_word` the others follow, for the rows that lack those before.
//!
//! Each candidate comes as a *bound*: a score with its slot. For every row that matches, some stage
//! gives a bound that is no worse than its score, and no better than that stage's floor.

use super::query::Query;
use super::score::{self, EDIT, MISSING, PART_OF_TEXT, STARTS_INSIDE, Score};
use super::scorer::Scorer;
use super::source::TextSource;
use super::spots::exactly_at_start;
use crate::index::fuzzy_prefix;
use crate::result::cursor::Walk;
use crate::support::Id;
use crate::text::SubstringIndex;
use crate::text::class::{has_more_letters, is_boundary};
use crate::text::needle::{MAX_EDITS, Needle};
use crate::text::sorted::{SortedTexts, for_each_gap, with_gaps};
use alloc::string::String;
use alloc::vec::Vec;

/// With more occurrences than this, those that start a word are worth finding by themselves.
/// It is low in a debug build, so that tests on small sets take both ways.
const MANY_OCCURRENCES: usize = if cfg!(debug_assertions) { 8 } else { 512 };

/// What the walk for so many edits costs, in rows that could be tested in that time.
const WALK_COST: [usize; MAX_EDITS + 1] = [50, 300, 2000];

#[derive(Clone, Copy, PartialEq)]
enum Level {
    WordStarts,
    Insides,
    Edits(usize),
}

const LEVELS: [Level; 4] = [Level::WordStarts, Level::Insides, Level::Edits(1), Level::Edits(2)];

/// The stages of one search.
#[derive(Clone)]
pub(super) struct Stages {
    /// The words to look up, cheapest first.
    words: Vec<usize>,
    /// What all stages cost, in rows that could be tested in that time.
    pub(super) cost: usize,
}

impl Stages {
    /// Also tells the scorer which chunks rule out the most rows.
    pub(super) fn new(scorer: &mut Scorer<'_>) -> Self {
        let query = &scorer.query;
        let cost_of = |term: usize| -> usize {
            scorer.sources.iter().enumerate().map(|(at, source)| cost(source, query.needle(term, at))).sum()
        };
        let mut costs: Vec<(usize, usize)> = Vec::with_capacity(query.word_count);
        for chunk in &query.chunks {
            let of_whole = chunk.whole.map_or(0, cost_of);
            costs.extend(chunk.words.clone().map(|word| (cost_of(word) + of_whole, word)));
        }
        let least_of = |chunk: usize| costs[query.chunks[chunk].words.clone()].iter().min().copied();
        scorer.testing_order.sort_by_key(|&chunk| least_of(chunk));
        if !scorer.testing_order.is_empty() {
            // A candidate has the cheapest.
            scorer.testing_order.rotate_left(1);
        }
        costs.sort_unstable();
        costs.truncate(if query.any_word { usize::MAX } else { 1 });
        let cost = costs.iter().fold(0, |sum: usize, (cost, _)| sum.saturating_add(*cost));
        Self { words: costs.into_iter().map(|(_, word)| word).collect(), cost }
    }

    pub(super) fn len(&self) -> usize {
        self.words.len() * LEVELS.len()
    }

    /// No row that only this stage or a later one finds has a better score.
    pub(super) fn floor(&self, stage: usize) -> Score {
        let missing = (stage / LEVELS.len()) as Score * MISSING;
        match LEVELS[stage % LEVELS.len()] {
            _ if stage >= self.len() => score::WORST,
            Level::WordStarts => missing,
            Level::Insides => missing + STARTS_INSIDE,
            Level::Edits(edits) => missing + edits as Score * EDIT,
        }
    }

    /// Adds the bounds of a stage. A row may get several.
    pub(super) fn fetch(&self, scorer: &Scorer<'_>, stage: usize, bounds: &mut Vec<Score>) {
        let (query, missing, level) = (&scorer.query, stage / LEVELS.len(), LEVELS[stage % LEVELS.len()]);
        let has_one_text = matches!(scorer.sources[..], [TextSource { entries: None, .. }]);
        for (place, source) in scorer.sources.iter().enumerate() {
            let mut fetch = Fetch {
                query,
                source,
                place,
                missing: missing as Score * MISSING,
                lightness: scorer.lightness[place],
                part_of_text: if has_one_text { query.word_count - missing } else { 1 } as Score * PART_OF_TEXT,
                letter_bytes: query.letter_bytes(place),
                bounds,
            };
            let word = self.words[missing];
            for term in [word].into_iter().chain(query.chunk_of(word).whole) {
                fetch.level(term, level);
            }
            if stage == 0 && source.substrings.is_none() && query.word_count > 1 {
                fetch.opened();
            }
        }
    }
}

/// About what it costs to fetch and test all rows for a needle, in rows tested.
fn cost(source: &TextSource<'_>, needle: &Needle) -> usize {
    let (text, edits) = (needle.as_str(), needle.allowed_edits());
    let walk = WALK_COST[edits].min(source.ordered.len());
    if edits == 0 {
        return walk + source.estimate(text);
    }
    // The needle matches without its first or its last chars, and in about as many other ways.
    let (tail, head) = (text.char_indices().nth(edits), text.char_indices().nth_back(edits - 1));
    let shortened = [&text[tail.map_or(0, |(at, _)| at)..], &text[..head.map_or(0, |(at, _)| at)]];
    shortened.iter().fold(walk, |sum, part| sum.saturating_add(source.estimate(part).saturating_mul(2)))
}

/// One stage, on one key.
struct Fetch<'stage> {
    query: &'stage Query,
    source: &'stage TextSource<'stage>,
    place: usize,
    missing: Score,
    lightness: Score,
    /// The least that a row pays if a word matches in a text with more than `letter_bytes`.
    part_of_text: Score,
    letter_bytes: usize,
    bounds: &'stage mut Vec<Score>,
}

impl<'stage> Fetch<'stage> {
    fn needle(&self, term: usize) -> &'stage Needle {
        self.query.needle(term, self.place)
    }

    #[inline]
    fn add(&mut self, id: Id, bound: Score) {
        self.bounds.push(self.missing + bound + Score::from(self.source.slot_of(id)));
    }

    fn level(&mut self, term: usize, level: Level) {
        let needle = self.needle(term);
        match (level, self.source.substrings.filter(|_| !needle.as_bytes().is_empty())) {
            (Level::Edits(edits), _) if edits > needle.allowed_edits() => {}
            (Level::Edits(edits), Some(index)) => self.near_anywhere(index, needle, edits),
            (Level::Edits(edits), None) => self.near_at_start(needle, edits, edits as Score * EDIT),
            (_, Some(index)) => self.exactly_anywhere(index, term, level),
            (Level::Insides, None) => {}
            (Level::WordStarts, None) => {
                self.verbatim_at_start(term);
                self.with_gaps_at_start(needle);
            }
        }
    }

    /// The words that were typed before and after a term. With those it may make up one word of a text.
    fn neighbours(&self, term: usize) -> [Option<&'stage str>; 2] {
        let word = |word: usize| (word.max(term) < self.query.word_count).then(|| self.needle(word).as_str());
        [term.checked_sub(1).and_then(word), word(term + 1)]
    }

    /// What adds the bound for a term that stands in a text as it was typed.
    fn verbatim(&self, term: usize) -> impl Fn(&mut Self, Id, &[u8], usize) + use<'stage> {
        let ([before, after], len) = (self.neighbours(term), self.needle(term).as_bytes().len());
        move |fetch, id, text, start| {
            let end = start + len;
            let starts_inside =
                !is_boundary(text, start) && before.is_none_or(|word| !text[..start].ends_with(word.as_bytes()));
            let ends_inside =
                !is_boundary(text, end) && after.is_none_or(|word| !text[end..].starts_with(word.as_bytes()));
            let part = if has_more_letters(text, fetch.letter_bytes) { fetch.part_of_text } else { 0 };
            fetch.add(id, score::of_fit(starts_inside, ends_inside) + part + fetch.lightness + score::of_length(text));
        }
    }

    fn verbatim_at_start(&mut self, term: usize) {
        let add = self.verbatim(term);
        self.source.ordered.for_each_starting_with(self.needle(term).as_str(), |text, id| add(self, id, text, 0));
    }

    fn with_gaps_at_start(&mut self, needle: &Needle) {
        let keys = self.source.ordered;
        for ranks in if needle.is_all_letters() { with_gaps(keys, needle.as_str(), true) } else { Vec::new() } {
            for (rank, id) in ranks.clone().zip(keys.ranks(ranks.start as u32..ranks.end as u32).into_vec()) {
                let found = exactly_at_start(needle, keys.text_at(rank));
                if found.is_some_and(|(_, reach)| reach.end > needle.as_bytes().len()) {
                    self.add(id, 0);
                }
            }
        }
    }

    fn exactly_anywhere(&mut self, index: &SubstringIndex, term: usize, level: Level) {
        let (needle, add) = (self.needle(term), self.verbatim(term));
        let add_at = |fetch: &mut Self, position: usize| {
            let (id, text, start) = index.locate(position);
            add(fetch, id, text, start);
        };
        let are_many = needle.is_all_letters() && index.estimate(needle.as_str()) > MANY_OCCURRENCES;
        if are_many == (level == Level::Insides) {
            index.for_each_occurrence(needle.as_str(), |position| add_at(self, position));
        } else if are_many {
            self.verbatim_at_start(term);
            for_each_gap(index, &mut Vec::new(), index.all_ranks(), &mut |prefix, within| {
                let gap = prefix.len();
                prefix.extend_from_slice(needle.as_bytes());
                index.for_each_position(index.ranks_of(prefix, within), |position| {
                    if index.records()[position + gap..].starts_with(needle.as_bytes()) {
                        add_at(self, position + gap);
                    }
                });
            });
            if let [Some(before), _] = self.neighbours(term) {
                let both = [before, needle.as_str()].concat();
                index.for_each_occurrence(&both, |position| add_at(self, position + before.len()));
            }
        }
        if level == Level::WordStarts && needle.is_all_letters() {
            for ranks in with_gaps(index, needle.as_str(), false) {
                index.for_each_position(ranks, |position| {
                    let found = needle.exactly_at(index.records(), position);
                    if found.is_some_and(|reach| reach.end - position > needle.as_bytes().len()) {
                        self.add(index.owner(position), 0);
                    }
                });
            }
        }
    }

    fn near_anywhere(&mut self, index: &SubstringIndex, needle: &Needle, edits: usize) {
        let records = index.records();
        index.for_each_near(needle, edits, |window| {
            let (position, mut least, mut starts_a_word) = (window.start, usize::MAX, false);
            needle.find_near(records, window, edits, |start, edits| {
                least = least.min(edits);
                starts_a_word |= is_boundary(records, start);
            });
            if least == edits {
                self.add(index.owner(position), edits as Score * EDIT + score::of_fit(!starts_a_word, false));
            }
        });
    }

    /// The keys that begin with the needle after up to so many edits. The index knows no swaps, so they are made here.
    fn near_at_start(&mut self, needle: &Needle, edits: usize, bound: Score) {
        let mut spellings: Vec<(Vec<char>, usize, usize)> = alloc::vec![(needle.as_str().chars().collect(), 0, edits)];
        while let Some((chars, swappable_from, edits)) = spellings.pop() {
            let text: String = chars.iter().collect();
            if edits == 0 {
                self.source.ordered.for_each_starting_with(&text, |_, id| self.add(id, bound));
                continue;
            }
            fuzzy_prefix::matches(self.source.ordered, &text, edits)
                .into_iter()
                .for_each(|(id, _)| self.add(id, bound));
            for at in (swappable_from..chars.len() - 1).filter(|&at| chars[at] != chars[at + 1]) {
                let mut swapped = chars.clone();
                swapped.swap(at, at + 1);
                spellings.push((swapped, at + 2, edits - 1));
            }
        }
    }

    /// The texts of a `prefix` key in which words may match anywhere. See `spots::opens`.
    fn opened(&mut self) {
        self.near_at_start(self.needle(0), self.needle(0).allowed_edits(), 0);
        for word in 0..self.query.word_count {
            let (needle, keys) = (self.needle(word), self.source.ordered);
            self.with_gaps_at_start(needle);
            if word > 0 {
                keys.for_each_starting_with(needle.as_str(), |text, id| {
                    if is_boundary(text, needle.as_bytes().len()) {
                        self.add(id, 0);
                    }
                });
            }
        }
    }
}
