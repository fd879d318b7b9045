//! Asks the indexes of one key for the candidates of one stage.

use super::bounds::Bounds;
use super::query::Query;
use super::score::{self, EDIT, MISSING, PART_OF_TEXT, STARTS_INSIDE, Score, TYPO};
use super::scorer::Scorer;
use super::source::TextSource;
use super::term_matches::exactly_at_start;
use crate::index::text::fuzzy_prefix;
use crate::index::text::substring::SubstringIndex;
use crate::result::order::Order;
use crate::support::Id;
use crate::text::class::{has_more_letters, is_boundary};
use crate::text::needle::Needle;
use crate::text::sorted::{SortedTexts, for_each_gap, with_gaps};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use foldhash::fast::FixedState;

/// If a word occurs more often than this, its occurrences at the start of a word are fetched in a stage of their own.
/// They rank first, so the others are often never needed.
const MANY_OCCURRENCES: usize = 512;

/// The size of a cache from windows of text to their cost. The windows around a frequent word repeat.
const REMEMBERED: usize = 128;

/// Which matches of a word a stage looks for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    /// The texts of `prefix` keys that pass `term_matches::allows_any_place`.
    PrefixKeys,
    /// Matches without an edit that start a word of the text. For a rare word this level fetches those inside a word
    /// too.
    WordStarts,
    /// Matches without an edit that start inside a word of the text.
    Insides,
    /// Matches with exactly this many edits.
    Edits(usize),
}

/// One look-up of one word.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub(super) word: usize,
    pub(super) level: Level,
    /// How many words a row must lack if no earlier stage found it.
    pub(super) missing: usize,
    /// How many edits such a row must need for its other words.
    pub(super) other_edits: usize,
}

impl Stage {
    #[inline]
    fn cost_of_other_words(&self) -> Score {
        self.missing as Score * MISSING + self.other_edits as Score * EDIT
    }

    /// The best score of any row that no earlier stage found.
    pub(super) fn floor(&self) -> Score {
        self.cost_of_other_words()
            + match self.level {
                Level::PrefixKeys | Level::WordStarts => 0,
                Level::Insides => STARTS_INSIDE,
                Level::Edits(edits) => edits as Score * EDIT,
            }
    }
}

/// Runs one stage on the indexes of one key.
pub(super) struct Fetch<'stage> {
    query: &'stage Query,
    source: &'stage TextSource<'stage>,
    /// The key's place in `Scorer::sources`.
    place: usize,
    stage: Stage,
    of_other_words: Score,
    weight_costs: Score,
    /// The least that a score rises if the word matches in a text whose letters take more than `letter_bytes`.
    part_of_text: Score,
    letter_bytes: usize,
    bounds: &'stage mut Bounds,
}

impl<'stage> Fetch<'stage> {
    pub(super) fn new(scorer: &'stage Scorer<'_>, place: usize, stage: Stage, bounds: &'stage mut Bounds) -> Self {
        let (query, has_one_text) = (&scorer.query, matches!(scorer.sources[..], [TextSource { entries: None, .. }]));
        let own_edits = if let Level::Edits(edits) = stage.level { edits } else { 0 };
        Self {
            query,
            source: &scorer.sources[place],
            place,
            stage,
            of_other_words: stage.cost_of_other_words(),
            weight_costs: scorer.weight_costs[place],
            part_of_text: if has_one_text { query.word_count - stage.missing } else { 1 } as Score * PART_OF_TEXT,
            letter_bytes: query.letter_bytes(place) + (own_edits + stage.other_edits) * size_of::<char>(),
            bounds,
        }
    }

    pub(super) fn run(&mut self) {
        if self.stage.level != Level::PrefixKeys {
            self.query.terms_for(self.stage.word).for_each(|term| self.look_up(term));
        } else if self.source.substrings.is_none() {
            self.prefix_keys();
        }
    }

    fn needle(&self, term: usize) -> &'stage Needle {
        self.query.needle(term, self.place)
    }

    #[inline]
    fn add(&mut self, id: Id, bound: Score) {
        self.bounds.push(self.of_other_words + bound + Score::from(self.source.slot_of(id)));
    }

    /// Whether a candidate with this bound would be kept.
    #[inline]
    fn wants(&self, bound: Score) -> bool {
        self.of_other_words + bound < self.bounds.cutoff
    }

    /// The part of a bound that depends on the text and its key, and not on the match itself.
    #[inline]
    fn cost_of_text(&self, text: &[u8]) -> Score {
        let is_part = has_more_letters(text, self.letter_bytes);
        (if is_part { self.part_of_text } else { 0 }) + self.weight_costs + score::of_length(text)
    }

    /// Adds the candidate for a match at `position`, whose own cost is `own`. Finding its row is the slowest step, so
    /// that is done only if the bound is good enough.
    #[inline]
    fn add_at(&mut self, index: &SubstringIndex, position: usize, own: Score) {
        if self.wants(own) {
            let bound = own + self.cost_of_text(index.text_holding(position));
            if self.wants(bound) {
                self.add(index.owner(position), bound);
            }
        }
    }

    fn look_up(&mut self, term: usize) {
        let (needle, level) = (self.needle(term), self.stage.level);
        match (level, self.source.substrings.filter(|_| !needle.as_bytes().is_empty())) {
            (Level::Edits(edits), _) if edits > needle.allowed_edits() => {}
            (Level::Edits(edits), Some(index)) => self.near_anywhere(index, needle, edits),
            (Level::Edits(edits), None) => self.near_at_start(needle, edits, edits as Score * EDIT),
            (_, Some(index)) => self.exactly_anywhere(index, term, level),
            (Level::Insides | Level::PrefixKeys, None) => {}
            (Level::WordStarts, None) => {
                self.verbatim_at_start(term);
                self.with_gaps_at_start(needle);
            }
        }
    }

    /// The words that were typed just before and after a term. A text may spell them and the term as one word.
    fn neighbours(&self, term: usize) -> [Option<&'stage str>; 2] {
        let word = |word: usize| (word.max(term) < self.query.word_count).then(|| self.needle(word).as_str());
        [term.checked_sub(1).and_then(word), word(term + 1)]
    }

    /// Gives a function from a text, and the start of the term in it, to the cost of not being a whole word there.
    fn verbatim_cost(&self, term: usize) -> impl Fn(&[u8], usize) -> Score + use<'stage> {
        let ([before, after], len) = (self.neighbours(term), self.needle(term).as_bytes().len());
        move |text, start| {
            let end = start + len;
            let starts_inside =
                !is_boundary(text, start) && before.is_none_or(|word| !text[..start].ends_with(word.as_bytes()));
            let ends_inside =
                !is_boundary(text, end) && after.is_none_or(|word| !text[end..].starts_with(word.as_bytes()));
            score::of_word_edges(starts_inside, ends_inside)
        }
    }

    /// Adds the texts that start with the term.
    fn verbatim_at_start(&mut self, term: usize) {
        let cost_at = self.verbatim_cost(term);
        self.source.ordered.for_each_starting_with(self.needle(term).as_str(), |text, id| {
            let fit = cost_at(text, 0);
            if self.wants(fit) {
                self.add(id, fit + self.cost_of_text(text));
            }
        });
    }

    /// Adds the texts that start with the needle once their gaps are left out, as `u.s.a` does with `usa`.
    fn with_gaps_at_start(&mut self, needle: &Needle) {
        let keys = self.source.ordered;
        for ranks in if needle.is_one_word() { with_gaps(keys, needle.as_str(), true) } else { Vec::new() } {
            for (rank, id) in ranks.clone().zip(keys.ranks(ranks.start as u32..ranks.end as u32).into_vec()) {
                let found = exactly_at_start(needle, keys.text_at(rank));
                if found.is_some_and(|(_, reach)| reach.end > needle.as_bytes().len()) {
                    self.add(id, 0);
                }
            }
        }
    }

    /// Adds the matches without an edit that belong to `level`, anywhere in the texts of a `fulltext` key.
    fn exactly_anywhere(&mut self, index: &SubstringIndex, term: usize, level: Level) {
        let (needle, cost_at, records) = (self.needle(term), self.verbatim_cost(term), index.records());
        let add_at = |fetch: &mut Self, position: usize| fetch.add_at(index, position, cost_at(records, position));
        let are_many = needle.is_one_word() && index.estimate(needle.as_str()) > MANY_OCCURRENCES;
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
        if level == Level::WordStarts && needle.is_one_word() {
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

    /// Adds the matches with exactly `edits` edits, anywhere in the texts of a `fulltext` key.
    fn near_anywhere(&mut self, index: &SubstringIndex, needle: &Needle, edits: usize) {
        let mut remembered: [(&[u8], Option<Score>); REMEMBERED] = [(&[], None); REMEMBERED];
        index.for_each_near(needle, edits, |position, window| {
            let known = &mut remembered[FixedState::default().hash_one(window) as usize % REMEMBERED];
            if known.0 != window {
                *known = (window, least_cost_in(window, needle, edits));
            }
            if let Some(own) = known.1 {
                self.add_at(index, position, own);
            }
        });
    }

    /// Adds the texts that start with the needle after up to `edits` edits. `fuzzy_prefix` counts a swap as two edits,
    /// so each swap is made here and looked up by itself.
    fn near_at_start(&mut self, needle: &Needle, edits: usize, bound: Score) {
        let mut spellings: Vec<(Vec<char>, usize, usize)> = vec![(needle.as_str().chars().collect(), 0, edits)];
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

    /// Adds every text that may pass `term_matches::allows_any_place`.
    fn prefix_keys(&mut self) {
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

/// The cost of the best match in a window of text, if that has exactly `edits` edits. A window with a closer match was
/// found by an earlier stage.
fn least_cost_in(window: &[u8], needle: &Needle, edits: usize) -> Option<Score> {
    let (mut least, mut has_fewer): (Option<Score>, bool) = (None, false);
    needle.find_near(window, edits, |start, found| {
        has_fewer |= found < edits;
        if let Some(reach) = (!has_fewer).then(|| needle.near_at(window, start, edits)).flatten() {
            let fit = score::of_word_edges(!is_boundary(window, start), !is_boundary(window, reach.end));
            let cost = edits as Score * EDIT + fit + Score::from(reach.typo_cost) * TYPO;
            least = Some(least.map_or(cost, |least| least.min(cost)));
        }
    });
    least.filter(|_| !has_fewer)
}
