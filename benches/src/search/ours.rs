//! `indexedset` as a contestant, with the keys that the manual advises for a search box.

use std::hint::black_box;

use indexedset::IndexedSet;

use super::corpus::Corpus;
use super::searcher::{LIMIT, Ranker, Searcher, Timing};
use crate::{OURS, Outcome};

const NO_CLASH: &str = "without a unique key nothing clashes";

#[derive(Debug, IndexedSet)]
struct Named {
    #[index(fulltext, lenient)]
    name: String,
    place: usize,
}

#[derive(Debug, IndexedSet)]
struct Glossed {
    #[index(fulltext, lenient, weight = 2)]
    name: String,
    #[index(fulltext, lenient)]
    gloss: String,
    place: usize,
}

/// Gives the places of the best rows for a query.
type BestRows = dyn Fn(&str) -> Vec<usize>;

pub struct Ours(Box<BestRows>);

impl Ours {
    pub fn new(corpus: &Corpus) -> Self {
        let rows = corpus.rows.iter().enumerate();
        if corpus.has_glosses() {
            let rows = rows.map(|(place, row)| Glossed { name: row.name.clone(), gloss: row.gloss.clone(), place });
            let set = GlossedSet::try_from_iter(rows).expect(NO_CLASH);
            Self(Box::new(move |query| set.ranked(query).take(LIMIT).map(|row| row.place).collect()))
        } else {
            let rows = rows.map(|(place, row)| Named { name: row.name.clone(), place });
            let set = NamedSet::try_from_iter(rows).expect(NO_CLASH);
            Self(Box::new(move |query| set.ranked(query).take(LIMIT).map(|row| row.place).collect()))
        }
    }
}

impl Searcher for Ours {
    fn name(&self) -> &'static str {
        OURS
    }

    fn time(&self, queries: &[String]) -> Outcome<Vec<Timing>> {
        queries.iter().map(|query| Timing::of(|| Ok(black_box(self.0(query)).len()))).collect()
    }
}

impl Ranker for Ours {
    /// The very search that is timed.
    fn first(&self, query: &str) -> Outcome<Option<usize>> {
        Ok(self.0(query).first().copied())
    }
}
