//! `indexedset` as a contestant, with a `fulltext` key and with a `prefix` key.

use std::hint::black_box;
use std::time::Duration;

use indexedset::IndexedSet;

use super::corpus::{Corpus, Row};
use super::finder::{Built, Finder, Hit, built};
use super::question::{Question, SEARCH_LIMIT};
use crate::contest::{checksum, timed};
use crate::heap;

const NO_CLASH: &str = "without a unique key nothing clashes";

macro_rules! text_row {
    ($name:ident, $kind:ident) => {
        #[derive(Clone, Debug, IndexedSet)]
        struct $name {
            #[index($kind)]
            text: String,
            payload: u64,
        }

        impl From<&Row> for $name {
            fn from(row: &Row) -> Self {
                Self { text: row.text.clone(), payload: row.payload }
            }
        }
    };
}

text_row!(Fulltext, fulltext);
text_row!(Prefix, prefix);

/// The same row without the key, to tell the index's memory from the rows'.
#[derive(IndexedSet)]
struct Unindexed {
    _row: Row,
}

impl Finder for FulltextSet {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        let payload = |row: &Fulltext| row.payload;
        Some(match question {
            Question::Contains { .. } => checksum(self.contains_text(query), payload),
            Question::StartsWith { .. } => checksum(self.starts_with_text(query), payload),
            Question::FuzzyContains { distance, .. } => checksum(self.fuzzy_contains_text(query, distance), payload),
            Question::FuzzyStartsWith { distance, .. } => {
                checksum(self.fuzzy_starts_with_text(query, distance), payload)
            }
            Question::Search => {
                black_box(self.hits(query, SEARCH_LIMIT));
                return None;
            }
        })
    }

    fn hits(&self, query: &str, limit: usize) -> Vec<Hit> {
        self.search(query, limit).into_iter().map(|hit| Hit { payload: hit.row.payload, edits: hit.edits }).collect()
    }
}

impl Finder for PrefixSet {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        let payload = |row: &Prefix| row.payload;
        Some(match question {
            Question::FuzzyStartsWith { distance, .. } => {
                checksum(self.fuzzy_starts_with_text(query, distance), payload)
            }
            _ => checksum(self.starts_with_text(query), payload),
        })
    }
}

fn rows<R: for<'a> From<&'a Row>>(corpus: &Corpus) -> Vec<R> {
    corpus.rows.iter().map(R::from).collect()
}

pub fn bulk_loaded_prefix(corpus: &Corpus) -> Built<'_> {
    let rows: Vec<Prefix> = rows(corpus);
    built(|| PrefixSet::try_from_iter(rows).expect(NO_CLASH))
}

pub fn bulk_loaded(corpus: &Corpus) -> Built<'_> {
    let rows: Vec<Fulltext> = rows(corpus);
    built(|| FulltextSet::try_from_iter(rows).expect(NO_CLASH))
}

pub fn inserted_singly(corpus: &Corpus) -> Built<'_> {
    let rows: Vec<Fulltext> = rows(corpus);
    built(|| {
        let mut set = FulltextSet::new();
        for row in rows {
            set.insert(row).expect(NO_CLASH);
        }
        set
    })
}

/// Inserts the rows singly, and gives the time of the slowest insert in place of the total.
pub fn longest_insert(corpus: &Corpus) -> Built<'_> {
    let mut set = FulltextSet::new();
    let mut longest = Duration::ZERO;
    for row in rows::<Fulltext>(corpus) {
        longest = longest.max(timed(|| set.insert(row).expect(NO_CLASH)).1);
    }
    (Box::new(set), longest)
}

/// Inserts the rows singly, every third with its text reversed, and then replaces those by the
/// true ones. The set ends with the corpus's rows, so the same peers can stand beside it.
pub fn churned(corpus: &Corpus) -> Built<'_> {
    built(|| {
        let mut set = FulltextSet::new();
        let mut stand_ins = Vec::new();
        for (number, row) in corpus.rows.iter().enumerate() {
            if number % 3 == 0 {
                let stand_in = Fulltext { text: row.text.chars().rev().collect(), payload: 1 };
                stand_ins.push((set.insert(stand_in).expect(NO_CLASH), row));
            } else {
                set.insert(row.into()).expect(NO_CLASH);
            }
        }
        fastrand::Rng::with_seed(5).shuffle(&mut stand_ins);
        for (stand_in, row) in stand_ins {
            set.remove(stand_in).expect("the stand-in is there");
            set.insert(row.into()).expect(NO_CLASH);
        }
        set
    })
}

/// The heap of the corpus's rows in a set without a key, filled in bulk or singly.
pub fn bytes_without_key(corpus: &Corpus, in_bulk: bool) -> f64 {
    let rows = || corpus.rows.iter().map(|row| Unindexed { _row: row.clone() });
    let (_set, usage) = heap::measure(|| {
        let mut set = UnindexedSet::new();
        if in_bulk {
            assert!(set.try_extend(rows()).is_ok(), "{NO_CLASH}");
        } else {
            rows().for_each(|row| assert!(set.insert(row).is_ok(), "{NO_CLASH}"));
        }
        set
    });
    usage.kept
}
