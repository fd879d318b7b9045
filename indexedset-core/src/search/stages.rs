//! The stages in which the indexes are asked for the rows that may match.
//!
//! Every row that matches all words matches the cheapest, so only that one is looked up. Under
//! `any_word` the others follow, for the rows that lack those before.

use super::bounds::Bounds;
use super::candidates::{Fetch, Level};
use super::score::{self, EDIT, MISSING, STARTS_INSIDE, Score};
use super::scorer::Scorer;
use super::source::TextSource;
use crate::text::needle::{MAX_EDITS, Needle};
use alloc::vec::Vec;

/// What the walk for so many edits costs, in rows that could be tested in that time.
const WALK_COST: [usize; MAX_EDITS + 1] = [50, 300, 2000];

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
        if query.word_count > 1 && !query.any_word {
            correct_the_least(scorer, &mut costs);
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
    pub(super) fn fetch(&self, scorer: &Scorer<'_>, stage: usize, bounds: &mut Bounds) {
        let (query, missing, level) = (&scorer.query, stage / LEVELS.len(), LEVELS[stage % LEVELS.len()]);
        for (place, source) in scorer.sources.iter().enumerate() {
            let (mut fetch, word) = (Fetch::new(scorer, place, missing, bounds), self.words[missing]);
            for term in [word].into_iter().chain(query.chunk_of(word).whole) {
                fetch.level(term, level);
            }
            if stage == 0 && source.substrings.is_none() && query.word_count > 1 {
                fetch.opened();
            }
        }
    }
}

/// The estimate misses a frequent word that has a typo in its middle. So walk the index for whichever word seems cheapest.
fn correct_the_least(scorer: &Scorer<'_>, costs: &mut [(usize, usize)]) {
    let mut corrected_words = 0_u64;
    while let Some((cost, word)) = costs.iter_mut().min().filter(|(_, word)| corrected_words >> *word & 1 == 0) {
        corrected_words |= 1 << *word;
        let near_in = |(place, source): (usize, &TextSource<'_>)| {
            let needle = scorer.query.needle(*word, place);
            source.substrings.filter(|_| needle.allowed_edits() > 0).map_or(0, |index| index.count_near(needle))
        };
        *cost = (*cost).max(scorer.sources.iter().enumerate().map(near_in).sum::<usize>() / 2);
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
