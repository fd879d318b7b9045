//! SQLite's FTS5 trigram index as a contestant.

use super::corpus::{Corpus, Row};
use super::finder::Finder;
use super::myers::Pattern;
use super::question::{Question, pieces};
use crate::sqlite::Database;

/// The rows stay in our `Vec`, so the table holds nothing but the index.
const SCHEMA: &str = "CREATE VIRTUAL TABLE texts USING fts5(
    text, content = '', columnsize = 0, tokenize = 'trigram case_sensitive 1')";

pub struct Fts5<'a> {
    rows: &'a [Row],
    database: Database,
}

impl<'a> Fts5<'a> {
    pub fn new(corpus: &'a Corpus) -> Self {
        let database = Database::new(SCHEMA);
        let numbered = (0_i64..).zip(corpus.rows.iter().map(|row| &row.text));
        database.for_each("INSERT INTO texts (rowid, text) VALUES (?, ?)", numbered, |pair| pair, |_| 0);
        database.execute("INSERT INTO texts (texts) VALUES ('optimize')");
        Self { rows: &corpus.rows, database }
    }

    /// Trigrams cannot find anything shorter than three chars.
    pub fn takes(question: Question) -> bool {
        match question {
            Question::Contains { chars } => chars >= 3,
            Question::FuzzyContains { chars, distance } => chars / (distance + 1) >= 3,
            _ => false,
        }
    }

    fn payloads(&self, expression: &str, verify: impl Fn(&str) -> bool) -> u64 {
        self.database.query("SELECT rowid FROM texts WHERE texts MATCH ?", [expression], |number| {
            let row = &self.rows[number as usize];
            if verify(&row.text) { row.payload } else { 0 }
        })
    }
}

fn phrase(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Finder for Fts5<'_> {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        let Question::FuzzyContains { distance, .. } = question else {
            return Some(self.payloads(&phrase(query), |_| true));
        };
        let phrases: Vec<String> = pieces(query, distance).iter().map(|piece| phrase(piece)).collect();
        let pattern = Pattern::new(query, distance);
        Some(self.payloads(&phrases.join(" OR "), |text| pattern.inside(text).is_some()))
    }

    fn foreign_bytes(&self) -> usize {
        self.database.bytes()
    }
}
