//! `fst` as a contestant: a static automaton of all the texts, walked with one for the query.

use fst::automaton::Str;
use fst::{Automaton, IntoStreamer, Map, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;

use super::corpus::{Corpus, Row};
use super::finder::Finder;
use super::question::Question;
use crate::contest::checksum;

pub struct Fst<'a> {
    rows: &'a [Row],
    row_numbers: Map<Vec<u8>>,
    /// One for each distance. Their precomputed tables make a query's automaton cheap to build.
    builders: [LevenshteinAutomatonBuilder; 3],
}

impl<'a> Fst<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        let mut texts: Vec<(&str, u64)> = corpus.rows.iter().map(|row| row.text.as_str()).zip(0..).collect();
        texts.sort_unstable();
        Self {
            rows: &corpus.rows,
            row_numbers: Map::from_iter(texts).expect("the texts are distinct"),
            builders: [0, 1, 2].map(|distance| LevenshteinAutomatonBuilder::new(distance, false)),
        }
    }

    fn payloads(&self, automaton: impl Automaton) -> u64 {
        let mut matches = self.row_numbers.search(automaton).into_stream();
        checksum(std::iter::from_fn(|| Some(matches.next()?.1)), |row| self.rows[row as usize].payload)
    }
}

impl Finder for Fst<'_> {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        Some(match question {
            // Not `build_prefix_dfa`, which at distance 2 misses `Franchot` for `Francoph`.
            Question::FuzzyStartsWith { distance, .. } => {
                self.payloads(self.builders[distance].build_dfa(query).starts_with())
            }
            _ => self.payloads(Str::new(query).starts_with()),
        })
    }
}
