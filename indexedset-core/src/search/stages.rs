//! Plans the stages in which the indexes are asked for the rows that may match.
//!
//! A row that matches all words also matches the word that is cheapest to look up, so only that one is looked up in
//! full: first without edits, then with one, then with two. Under `any_word` the other words follow, for the rows that
//! lack the earlier ones.
//!
//! A short word with an edit matches nearly everywhere. So before edits are tried, other words are looked up without
//! edits too, where that is cheap. Each such *shortcut* proves that the rows not yet seen need one more edit, which
//! raises the floor of the later stages. Those then often need not run.

use super::bounds::Bounds;
use super::candidates::{Fetch, Level, Stage};
use super::score::{self, Score};
use super::scorer::Scorer;
use super::source::TextSource;
use crate::text::needle::{MAX_EDITS, Needle};
use alloc::vec::Vec;

/// The cost of searching an index with 0, 1 or 2 edits. Every cost here is in rows that could be scored in that time.
const WALK_COST: [usize; MAX_EDITS + 1] = [50, 300, 2000];

/// Shortcuts may be in vain, so together they may cost only the cheapest word's cost divided by this.
const SHORTCUT_SHARE: usize = 3;

const EXACT: [Level; 2] = [Level::WordStarts, Level::Insides];
const NEAR: [Level; MAX_EDITS] = [Level::Edits(1), Level::Edits(2)];

/// A cost, and the word that has it.
type WordCost = (usize, usize);

/// The stages of one search.
#[derive(Clone)]
pub(super) struct Stages {
    list: Vec<Stage>,
    /// The words that are looked up in full, cheapest first.
    words: Vec<usize>,
    /// The cost of looking up those words.
    pub(super) cost: usize,
}

impl Stages {
    /// Also sets the order in which the scorer tests tokens, so that those which rule out the most rows come first.
    pub(super) fn new(scorer: &mut Scorer<'_>) -> Self {
        let query = &scorer.query;
        let mut costs: Vec<WordCost> =
            (0..query.word_count).map(|word| (cost_of(scorer, word, MAX_EDITS), word)).collect();
        let needs_all_of_several = query.word_count > 1 && !query.any_word;
        if needs_all_of_several {
            correct_the_least(scorer, &mut costs);
        }
        let least_of = |token: usize| costs[query.tokens[token].words.clone()].iter().min().copied();
        scorer.testing_order.sort_by_key(|&token| least_of(token));
        if !scorer.testing_order.is_empty() {
            // Candidates are fetched by the cheapest token, so testing that one rules out the fewest.
            scorer.testing_order.rotate_left(1);
        }
        costs.sort_unstable();
        costs.truncate(if query.any_word { usize::MAX } else { 1 });

        let mut list: Vec<Stage> = Vec::new();
        if query.word_count > 1 && scorer.sources.iter().any(|source| source.substrings.is_none()) {
            list.push(Stage { word: costs[0].1, level: Level::PrefixKeys, missing: 0, other_edits: 0 });
        }
        for (missing, &(cost, word)) in costs.iter().enumerate() {
            let exact_words = if needs_all_of_several { with_shortcuts(scorer, (cost, word)) } else { [word].into() };
            for (other_edits, &word) in exact_words.iter().enumerate() {
                list.extend(EXACT.map(|level| Stage { word, level, missing, other_edits }));
            }
            list.extend(NEAR.map(|level| Stage { word, level, missing, other_edits: exact_words.len() - 1 }));
        }
        let cost = costs.iter().fold(0, |sum: usize, (cost, _)| sum.saturating_add(*cost));
        Self { list, words: costs.into_iter().map(|(_, word)| word).collect(), cost }
    }

    /// The best score of any row that no stage before this one finds.
    pub(super) fn floor(&self, stage: usize) -> Score {
        self.list.get(stage).map_or(score::WORST, Stage::floor)
    }

    /// The stages that together find every matching row.
    pub(super) fn without_shortcuts(&self) -> impl Iterator<Item = usize> {
        (0..self.list.len()).filter(|&stage| self.words.contains(&self.list[stage].word))
    }

    /// Adds the bounds of a stage. A row may get several.
    pub(super) fn fetch(&self, scorer: &Scorer<'_>, stage: usize, bounds: &mut Bounds) {
        (0..scorer.sources.len()).for_each(|place| Fetch::new(scorer, place, self.list[stage], bounds).run());
    }
}

/// The words to look up without edits, cheapest first: the one that is looked up in full, and at most one of each other token.
fn with_shortcuts(scorer: &Scorer<'_>, (full_cost, full_word): WordCost) -> Vec<usize> {
    let exactly = |word: usize| (cost_of(scorer, word, 0), word);
    let other_tokens = scorer.query.tokens.iter().filter(|token| !token.words.contains(&full_word));
    let mut costs: Vec<WordCost> = other_tokens.filter_map(|token| token.words.clone().map(exactly).min()).collect();
    costs.push(exactly(full_word));
    costs.sort_unstable();
    let mut spent: usize = 0;
    costs.retain(|&(cost, word)| {
        spent = spent.saturating_add(if word == full_word { 0 } else { cost });
        word == full_word || spent <= full_cost / SHORTCUT_SHARE
    });
    costs.into_iter().map(|(_, word)| word).collect()
}

/// `cost_of` is too low for a frequent word with a typo in its middle. So this counts the true near matches of
/// whichever word seems cheapest, until the cheapest word is one that was counted.
fn correct_the_least(scorer: &Scorer<'_>, costs: &mut [WordCost]) {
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

/// About what it costs to fetch and test all rows for a word, with up to so many edits.
fn cost_of(scorer: &Scorer<'_>, word: usize, most_edits: usize) -> usize {
    let of_term = |term: usize| {
        let in_key = move |(place, source)| cost_in(source, scorer.query.needle(term, place), most_edits);
        scorer.sources.iter().enumerate().map(in_key)
    };
    scorer.query.terms_for(word).flat_map(of_term).fold(0, usize::saturating_add)
}

fn cost_in(source: &TextSource<'_>, needle: &Needle, most_edits: usize) -> usize {
    let (text, edits) = (needle.as_str(), needle.allowed_edits().min(most_edits));
    let walk = WALK_COST[edits].min(source.ordered.len());
    if edits == 0 {
        return walk + source.estimate(text);
    }
    // The needle matches without its first or its last chars, and in about as many other ways.
    let (tail, head) = (text.char_indices().nth(edits), text.char_indices().nth_back(edits - 1));
    let shortened = [&text[tail.map_or(0, |(at, _)| at)..], &text[..head.map_or(0, |(at, _)| at)]];
    shortened.iter().fold(walk, |sum, part| sum.saturating_add(source.estimate(part).saturating_mul(2)))
}
