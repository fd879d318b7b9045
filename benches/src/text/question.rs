//! The kinds of text query, and how queries of each kind are drawn from a corpus.

use fastrand::Rng;

use super::corpus::Corpus;
use crate::contest::Steps;

/// How many rows `search` gives.
pub const SEARCH_LIMIT: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Contains { chars: usize },
    StartsWith { chars: usize },
    FuzzyContains { chars: usize, distance: usize },
    FuzzyStartsWith { chars: usize, distance: usize },
    Search,
}

impl Question {
    pub fn name(self) -> String {
        match self {
            Self::Contains { chars: 1 } => "contains, 1 char".to_owned(),
            Self::Contains { chars } => format!("contains, {chars} chars"),
            Self::StartsWith { chars } => format!("starts_with, {chars} chars"),
            Self::FuzzyContains { chars, distance } => {
                format!("fuzzy_contains, {chars} chars at {distance}")
            }
            Self::FuzzyStartsWith { chars, distance } => {
                format!("fuzzy_starts_with, {chars} chars at {distance}")
            }
            Self::Search => format!("search, best {SEARCH_LIMIT}"),
        }
    }

    pub fn is_about_prefixes(self) -> bool {
        matches!(self, Self::StartsWith { .. } | Self::FuzzyStartsWith { .. })
    }

    /// The shortest queries give so many rows, and differ so much, that all must answer the same ones.
    pub fn steps(self) -> Steps {
        match self {
            Self::Contains { chars: chars @ ..=2 } => Steps::exactly(16 * chars),
            _ => Steps { first: 4, enough: 512, most: 1 << 16 },
        }
    }

    /// Pieces of real rows. A fuzzy query has as many typos as its distance, so it finds its row.
    pub fn queries(self, corpus: &Corpus) -> Vec<String> {
        let mut source = Source { corpus, rng: Rng::with_seed(4) };
        let query = |_| match self {
            Self::Contains { chars } | Self::StartsWith { chars } => source.piece(chars, self.is_about_prefixes(), 0),
            Self::FuzzyContains { chars, distance } | Self::FuzzyStartsWith { chars, distance } => {
                source.piece(chars, self.is_about_prefixes(), distance)
            }
            Self::Search => source.words(),
        };
        (0..self.steps().most).map(query).collect()
    }
}

/// The edits that `search` allows in one word of a query.
pub fn allowed_edits(word: &str) -> usize {
    match word.chars().count() {
        0..=3 => 0,
        4..=7 => 1,
        _ => 2,
    }
}

/// Splits a query into `distance + 1` pieces. Any match within that distance holds one of them unchanged.
#[cfg(any(feature = "sqlite", feature = "tantivy"))]
pub fn pieces(query: &str, distance: usize) -> Vec<String> {
    let chars: Vec<char> = query.chars().collect();
    let boundary = |piece: usize| piece * chars.len() / (distance + 1);
    (0..=distance).map(|piece| chars[boundary(piece)..boundary(piece + 1)].iter().collect()).collect()
}

struct Source<'a> {
    corpus: &'a Corpus,
    rng: Rng,
}

impl<'a> Source<'a> {
    fn any_text(&mut self) -> &'a str {
        &self.corpus.rows[self.rng.usize(..self.corpus.rows.len())].text
    }

    fn piece(&mut self, length: usize, from_start: bool, typos: usize) -> String {
        loop {
            let text = self.any_text();
            if let Some(spare) = text.chars().count().checked_sub(length) {
                let start = if from_start { 0 } else { self.rng.usize(..=spare) };
                return self.mistyped(text.chars().skip(start).take(length).collect(), typos);
            }
        }
    }

    /// The starts of up to two words of one row, with a typo in each, as someone would type them.
    fn words(&mut self) -> String {
        loop {
            let all_words = self.any_text().split(' ');
            let mut words: Vec<&str> =
                all_words.filter(|word| word.chars().count() >= 5 && word.chars().all(char::is_alphabetic)).collect();
            self.rng.shuffle(&mut words);
            let typed: Vec<String> =
                words.iter().take(2).map(|word| self.mistyped(word.chars().take(9).collect(), 1)).collect();
            if !typed.is_empty() {
                return typed.join(" ");
            }
        }
    }

    fn mistyped(&mut self, mut chars: Vec<char>, typos: usize) -> String {
        for _ in 0..typos {
            let place = self.rng.usize(..chars.len());
            chars[place] = if chars[place].is_uppercase() { self.rng.uppercase() } else { self.rng.lowercase() };
        }
        chars.into_iter().collect()
    }
}
