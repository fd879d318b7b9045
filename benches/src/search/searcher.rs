//! What the contestants of the search benchmark can do, once they hold a corpus.

use std::time::Duration;

use crate::Outcome;
use crate::contest::timed;

/// How many rows a timed search gives.
pub const LIMIT: usize = 10;

pub trait Searcher {
    fn name(&self) -> &'static str;

    /// Asks for the best [`LIMIT`] rows of each query in turn.
    fn time(&self, queries: &[String]) -> Outcome<Vec<Timing>>;
}

/// A searcher whose ranking is judged too.
pub trait Ranker: Searcher {
    /// The place in the corpus of the row that comes first.
    fn first(&self, query: &str) -> Outcome<Option<usize>>;
}

#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub hits: usize,
    /// The time of the search itself.
    pub own: Duration,
    /// How long the caller of a server waited.
    pub round_trip: Option<Duration>,
}

impl Timing {
    /// Times a search in this process, which gives its number of hits.
    pub fn of(search: impl FnOnce() -> Outcome<usize>) -> Outcome<Self> {
        let (hits, own) = timed(search);
        Ok(Self { hits: hits?, own, round_trip: None })
    }
}
