//! How long the best ten rows take, for whole queries and for each keystroke.

use std::time::Duration;

use super::corpus::Source;
use super::meilisearch::MEILISEARCH;
use super::opensearch::OPENSEARCH;
use super::queries::{Half, Queries};
use super::searcher::{LIMIT, Searcher, Timing};
use super::typing::Typing::{self, GlossWords, GlossWordsWithTypo, Name, WrongLetter};
use crate::Outcome;
use crate::filter::Filter;
use crate::report::{Figure, Proportion, Unit};
use crate::session::{Floors, Session};

pub const TANTIVY: &str = "tantivy";

const TABLE: &str = "Search time";
const FLOORS: &Floors = &[(MEILISEARCH, 3.0), (OPENSEARCH, 3.0), (TANTIVY, 1.0)];
const SLOWEST_FLOORS: &Floors = &[(MEILISEARCH, 1.0), (OPENSEARCH, 1.0)];
const MOST_SLOWEST_OVER_MEDIAN: f64 = 5.0;

const WHOLE_QUERIES: usize = 100;
/// They have about a thousand keystrokes.
const TYPED_NAMES: usize = 100;
/// A server takes milliseconds for each query, so there are few rounds. Each query keeps its best.
const ROUNDS: u64 = 2;

#[derive(Clone, Copy)]
pub enum Work {
    Whole(Typing),
    Keystrokes,
}

/// The wanted works, with their names.
pub fn works(source: Source, filter: &Filter) -> Vec<(String, Work)> {
    let works: &[Work] = match source {
        Source::Cities => &[Work::Whole(Name), Work::Whole(WrongLetter)],
        Source::Words => &[],
        Source::Glosses => &[Work::Whole(GlossWords), Work::Whole(GlossWordsWithTypo)],
        Source::Places => &[Work::Whole(Name), Work::Whole(WrongLetter), Work::Keystrokes],
    };
    let name = |work: Work| match work {
        Work::Whole(typing) => format!("best {LIMIT}, {}, {}", source.name(), typing.name()),
        Work::Keystrokes => format!("keystroke, {}", source.name()),
    };
    works.iter().map(|&work| (name(work), work)).filter(|(name, _)| filter.wants_work(name)).collect()
}

impl Work {
    fn queries(self, queries: &Queries<'_>, half: Half) -> Vec<String> {
        let typed = |typing, count| queries.draw(typing, half, count).into_iter().map(|query| query.typed);
        match self {
            Self::Whole(typing) => typed(typing, WHOLE_QUERIES).collect(),
            Self::Keystrokes => typed(Name, TYPED_NAMES).flat_map(|name| beginnings(&name)).collect(),
        }
    }
}

fn beginnings(name: &str) -> Vec<String> {
    name.char_indices().map(|(start, char)| name[..start + char.len_utf8()].to_owned()).collect()
}

pub fn measure(session: &mut Session, source: Source, queries: &Queries<'_>, searchers: &[&dyn Searcher]) -> Outcome {
    for (name, work) in works(source, &session.filter) {
        // Other queries warm the caches, and have the JVM compile what this work runs.
        race(searchers, &work.queries(queries, Half::Tuning), ROUNDS)?;
        let queries = work.queries(queries, Half::Reported);
        session.repeat(|session| {
            eprintln!("{TABLE}: {name}");
            let columns = race(searchers, &queries, session.rounds.unwrap_or(ROUNDS))?;
            match work {
                Work::Whole(_) => {
                    session.record_comparison(TABLE, &name, Unit::Nanoseconds, figures(&columns, Column::mean), FLOORS)
                }
                Work::Keystrokes => record_keystrokes(session, &name, &columns),
            }
            Ok(())
        })?;
    }
    Ok(())
}

fn record_keystrokes(session: &mut Session, name: &str, columns: &[Column]) {
    let [medians, slowest] = [50, 99].map(|percent| figures(columns, |column| column.percentile(percent)));
    // Ours is the first column.
    let ours = [Figure::new("slowest 1%", slowest[0].cost), Figure::new("median", medians[0].cost)];
    let spread = Proportion::new(name, Unit::Nanoseconds, ours, Some(MOST_SLOWEST_OVER_MEDIAN));
    session.report.proportions.push("Slowest keystrokes beside the median", spread);
    session.record_comparison(TABLE, &format!("{name}, median"), Unit::Nanoseconds, medians, &[]);
    session.record_comparison(TABLE, &format!("{name}, slowest 1%"), Unit::Nanoseconds, slowest, SLOWEST_FLOORS);
}

/// The time of each query, shortest first.
struct Column {
    label: String,
    times: Vec<Duration>,
}

impl Column {
    /// Takes each query's best round. `None` if the searcher has no such time.
    fn new(label: String, rounds: &[Vec<Timing>], time: fn(&Timing) -> Option<Duration>) -> Option<Self> {
        let best = |query: usize| rounds.iter().filter_map(|round| time(&round[query])).min();
        let mut times: Vec<Duration> = (0..rounds[0].len()).map(best).collect::<Option<_>>()?;
        times.sort_unstable();
        Some(Self { label, times })
    }

    fn mean(&self) -> Duration {
        self.times.iter().sum::<Duration>() / self.times.len() as u32
    }

    fn percentile(&self, percent: usize) -> Duration {
        self.times[self.times.len() * percent / 100]
    }
}

fn figures(columns: &[Column], summary: impl Fn(&Column) -> Duration) -> Vec<Figure> {
    columns.iter().map(|column| Figure::new(&column.label, summary(column).as_nanos() as f64)).collect()
}

/// The searchers take turns, so that a busy spell of the machine falls on all of them.
fn race(searchers: &[&dyn Searcher], queries: &[String], rounds: u64) -> Outcome<Vec<Column>> {
    let mut all_rounds: Vec<Vec<Vec<Timing>>> = vec![Vec::new(); searchers.len()];
    for _ in 0..rounds.max(1) {
        for (searcher, rounds) in searchers.iter().zip(&mut all_rounds) {
            let timings = searcher.time(queries)?;
            check_hits(searcher.name(), &timings)?;
            rounds.push(timings);
        }
    }
    let columns = searchers.iter().zip(&all_rounds).flat_map(|(searcher, rounds)| {
        [
            Column::new(searcher.name().to_owned(), rounds, |timing| Some(timing.own)),
            Column::new(format!("{}, round trip", searcher.name()), rounds, |timing| timing.round_trip),
        ]
    });
    Ok(columns.flatten().collect())
}

/// Rankings differ, so hits are not compared. But every query has a row, and finding nothing must not pass for speed.
fn check_hits(searcher: &str, timings: &[Timing]) -> Outcome {
    let answered = timings.iter().filter(|timing| timing.hits > 0).count();
    if answered * 3 <= timings.len() * 2 {
        return Err(format!("{searcher} found rows for only {answered} of {} queries", timings.len()).into());
    }
    Ok(())
}
