//! A search server as a contestant, and how its own time is told from the round trip.

use std::time::Duration;

use super::corpus::{Corpus, Row};
use super::searcher::{Ranker, Searcher, Timing};
use crate::Outcome;

/// An index without rows. To search it costs a round trip and nothing more.
const EMPTY_INDEX: &str = "empty";
const EMPTY_SEARCHES: usize = 100;
/// Servers report whole milliseconds, rounded down.
const RESOLUTION: Duration = Duration::from_millis(1);

/// A server may answer each purpose with the request that serves it best.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Only the first row matters, however long it takes.
    Quality,
    /// The best ten rows that have all words, with typos, and the last word as a prefix.
    Speed,
}

#[derive(Clone, Copy)]
pub struct Index {
    pub name: &'static str,
    pub has_glosses: bool,
}

pub struct Reply {
    /// The places of the rows in the corpus, best first.
    pub rows: Vec<usize>,
    pub reported: Duration,
    pub round_trip: Duration,
}

pub trait Server {
    fn name(&self) -> &'static str;

    /// Creates an index, and returns once all its rows can be found.
    fn load(&self, index: Index, rows: &[Row]) -> Outcome;

    fn search(&self, index: Index, query: &str, purpose: Purpose) -> Outcome<Reply>;
}

/// Readies a server that has just started.
pub fn prepare(server: &dyn Server) -> Outcome {
    server.load(Index { name: EMPTY_INDEX, has_glosses: true }, &[])
}

/// One corpus on one server.
pub struct Served<'a> {
    server: &'a dyn Server,
    index: Index,
}

impl<'a> Served<'a> {
    pub fn new(server: &'a dyn Server, corpus: &Corpus) -> Outcome<Self> {
        let index = Index { name: corpus.source.name(), has_glosses: corpus.has_glosses() };
        eprintln!("loading {} into {}", index.name, server.name());
        server.load(index, &corpus.rows).map_err(|error| format!("{}: {error}", server.name()))?;
        Ok(Self { server, index })
    }

    fn search(&self, index: Index, query: &str, purpose: Purpose) -> Outcome<Reply> {
        self.server.search(index, query, purpose).map_err(|error| format!("{}, `{query}`: {error}", self.name()).into())
    }

    /// The round trip of such queries when there is nothing to search. Each query keeps its best round,
    /// so this is the lower quartile: a busy spell would lift the median above whole searches.
    fn overhead(&self, queries: &[String]) -> Outcome<Duration> {
        let empty = Index { name: EMPTY_INDEX, ..self.index };
        let round_trip = |query: &String| Ok(self.search(empty, query, Purpose::Speed)?.round_trip);
        let mut times: Vec<Duration> = queries.iter().take(EMPTY_SEARCHES).map(round_trip).collect::<Outcome<_>>()?;
        times.sort_unstable();
        Ok(times.get(times.len() / 4).copied().unwrap_or_default())
    }
}

impl Searcher for Served<'_> {
    fn name(&self) -> &'static str {
        self.server.name()
    }

    fn time(&self, queries: &[String]) -> Outcome<Vec<Timing>> {
        let overhead = self.overhead(queries)?;
        let time = |query: &String| {
            let reply = self.search(self.index, query, Purpose::Speed)?;
            Ok(Timing { hits: reply.rows.len(), own: reply.own_time(overhead), round_trip: Some(reply.round_trip) })
        };
        queries.iter().map(time).collect()
    }
}

impl Ranker for Served<'_> {
    fn first(&self, query: &str) -> Outcome<Option<usize>> {
        Ok(self.search(self.index, query, Purpose::Quality)?.rows.first().copied())
    }
}

impl Reply {
    /// The server says in which millisecond its time lies, and the round trip says where in it.
    fn own_time(&self, overhead: Duration) -> Duration {
        self.round_trip.saturating_sub(overhead).clamp(self.reported, self.reported + RESOLUTION)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_own_time_never_contradicts_the_reported_one() {
        let own = |reported: u64, round_trip: u64| {
            let [reported, round_trip, overhead] = [reported, round_trip, 300].map(Duration::from_micros);
            Reply { rows: Vec::new(), reported, round_trip }.own_time(overhead).as_micros()
        };
        assert_eq!([own(0, 700), own(0, 9000), own(2000, 2100)], [400, 1000, 2000]);
    }
}
