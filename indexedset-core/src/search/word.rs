//! One word of a search, and how well a row matches it.

use super::TextSource;
use crate::support::Id;
use crate::text::Pattern;
use crate::text::utf8::{char_count, first_code_point};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::cmp::Reverse;
use memchr::memmem;
use unicode_normalization::char::is_combining_mark;

pub(super) const MAX_EDITS: usize = 2;

/// How well a row matches. Less is better, field by field. A row's score is the sum over the words.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) edits: usize,
    weight: Reverse<u64>,
    matches_inside_a_word: usize,
    text_chars: u64,
}

pub(super) struct Word<'search> {
    /// The word for each text key, folded as that key is.
    needles: Vec<Needle<'search>>,
    /// How often the query has this word.
    repeats: usize,
}

struct Needle<'search> {
    source: &'search TextSource<'search>,
    text: Cow<'search, str>,
    allowed_edits: usize,
    /// It is large, and most words never need it.
    pattern: OnceCell<Box<Pattern>>,
}

impl<'search> Needle<'search> {
    fn new(source: &'search TextSource<'search>, word: &'search str) -> Self {
        let text = source.folding.apply(word);
        let allowed_edits = match text.chars().count() {
            0..=3 => 0,
            4..=7 => 1,
            _ => MAX_EDITS,
        };
        Self { source, text, allowed_edits, pattern: OnceCell::new() }
    }

    fn pattern(&self) -> &Pattern {
        self.pattern.get_or_init(|| Box::new(Pattern::new(&self.text)))
    }

    fn prefix_distance(&self, text: &[u8], max: usize) -> Option<usize> {
        match max {
            0 => text.starts_with(self.text.as_bytes()).then_some(0),
            _ => self.pattern().prefix_distance(text, max),
        }
    }

    fn distance(&self, text: &[u8], max: usize) -> Option<usize> {
        match (self.source.substrings, max.min(self.allowed_edits)) {
            (None, max) => self.prefix_distance(text, max),
            (Some(_), 0) => memmem::find(text, self.text.as_bytes()).map(|_| 0),
            (Some(_), max) => self.pattern().substring_distance(text, max),
        }
    }

    /// Whether a match with so few edits starts where a word of `text` does.
    fn starts_a_word(&self, mut text: &[u8], edits: usize) -> bool {
        let mut is_inside_a_word = false;
        loop {
            if !is_inside_a_word && self.prefix_distance(text, edits).is_some() {
                return true;
            }
            if text.is_empty() {
                return false;
            }
            let (code, width) = first_code_point(text);
            is_inside_a_word =
                char::from_u32(code).is_some_and(|c| c.is_alphanumeric() || (!c.is_ascii() && is_combining_mark(c)));
            text = &text[width..];
        }
    }
}

impl Word<'_> {
    /// For each key that allows this word so many edits, the rows that need no more than that.
    pub(super) fn candidates(&self, edits: usize) -> impl Iterator<Item = Vec<Id>> {
        let allowed = self.needles.iter().filter(move |needle| edits <= needle.allowed_edits);
        allowed.map(move |needle| needle.source.rows_matching(&needle.text, edits))
    }

    /// The best match among the row's texts. Without `find_word_starts` each counts as starting a word.
    fn score(&self, slot: Id, max_edits: usize, find_word_starts: bool) -> Option<Score> {
        let mut best: Option<Score> = None;
        for needle in &self.needles {
            for text in needle.source.texts(&slot) {
                let Some(edits) = needle.distance(text, best.map_or(max_edits, |best| best.edits)) else { continue };
                let score = Score {
                    edits,
                    weight: Reverse(needle.source.weight.into()),
                    matches_inside_a_word: usize::from(find_word_starts && !needle.starts_a_word(text, edits)),
                    text_chars: char_count(text) as u64,
                };
                best = Some(best.map_or(score, |best| best.min(score)));
            }
        }
        best
    }
}

/// The distinct words of a query. Rare words come first, since they rule out the most rows.
pub(super) fn rarest_first<'search>(
    sources: &'search [TextSource<'search>],
    query: &'search str,
) -> Vec<Word<'search>> {
    let mut typed: Vec<&str> = query.split_whitespace().collect();
    typed.sort_unstable();
    let word_of = |equal: &[&'search str]| Word {
        needles: sources.iter().map(|source| Needle::new(source, equal[0])).collect(),
        repeats: equal.len(),
    };
    let mut words: Vec<Word<'_>> = typed.chunk_by(|a, b| a == b).map(word_of).collect();
    words.sort_by_cached_key(|word| {
        word.needles.iter().map(|needle| needle.source.estimate(&needle.text) as u64).sum::<u64>()
    });
    words
}

/// A row's score, if it matches every word with no more than `max_edits` in all.
pub(super) fn score_row(words: &[Word<'_>], slot: Id, max_edits: usize, find_word_starts: bool) -> Option<Score> {
    words.iter().try_fold(Score::default(), |sum, word| {
        let score = word.score(slot, (max_edits - sum.edits) / word.repeats, find_word_starts)?;
        let repeats = word.repeats as u64;
        Some(Score {
            edits: sum.edits + score.edits * word.repeats,
            weight: Reverse(sum.weight.0.saturating_add(score.weight.0.saturating_mul(repeats))),
            matches_inside_a_word: sum.matches_inside_a_word + score.matches_inside_a_word * word.repeats,
            text_chars: sum.text_chars.saturating_add(score.text_chars.saturating_mul(repeats)),
        })
    })
}
