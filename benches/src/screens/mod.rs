//! Whole requests of a list screen: filters, a sorted page, the total and three facets.

mod bitmaps;
mod ours;
mod scan;
#[cfg(feature = "sqlite")]
mod sqlite;
mod ticket;

use std::time::Duration;

use crate::contest::timed;
use crate::report::numbers::grouped;
use crate::report::{Figure, Unit};
use crate::session::Session;
use crate::{OURS, Outcome};
use ticket::{Answer, Request, Ticket};

const SCAN: &str = "scanned Vec";
const ROARING: &str = "roaring";
const SQLITE: &str = "SQLite";
const ROUNDS: usize = 3;
/// A contestant sits out the remaining rounds once it has used this much time.
const PATIENCE: Duration = Duration::from_secs(2);

type Contestant<'a> = (&'static str, Box<dyn Fn(&Request) -> Answer + 'a>);

pub fn run(session: &mut Session) -> Outcome {
    for (size, rows, floor) in [("20k", 20_000, 4.0), ("1m", 1_000_000, 6.0)] {
        if !session.filter.wants_size(size) {
            continue;
        }
        let requests = ticket::requests(rows);
        let set = ticket::tickets(rows, |set| requests[..12].iter().for_each(|request| _ = ours::answer(set, request)));
        let mut tickets: Vec<&Ticket> = set.iter().collect();
        tickets.sort_unstable_by_key(|ticket| ticket.id);
        let tickets: Vec<Ticket> = tickets.into_iter().cloned().collect();
        let bitmaps = bitmaps::Bitmaps::new(&tickets);
        let mut contestants: Vec<Contestant<'_>> = vec![
            (OURS, Box::new(|request| ours::answer(&set, request))),
            (SCAN, Box::new(|request| scan::answer(&tickets, request))),
            (ROARING, Box::new(|request| bitmaps.answer(request))),
        ];
        #[cfg(feature = "sqlite")]
        if session.filter.wants_contestant(SQLITE) {
            let database = sqlite::Sqlite::new(&tickets);
            contestants.push((SQLITE, Box::new(move |request| database.answer(request))));
        }
        contestants.retain(|(name, _)| session.filter.wants_contestant(name));
        let table = format!("List screens, {} rows", grouped(rows as usize));
        session.repeat(|session| {
            eprintln!("{table}");
            record(session, &table, &requests, &race(&contestants, &requests), floor);
            Ok(())
        })?;
    }
    Ok(())
}

/// Each contestant's name, and its best time for each request. A contestant answers all requests in turn, so that none
/// finds its own rows cached.
fn race(contestants: &[Contestant<'_>], requests: &[Request]) -> Vec<(&'static str, Vec<Duration>)> {
    let mut best = Vec::from_iter(contestants.iter().map(|(name, _)| (*name, vec![Duration::MAX; requests.len()])));
    let mut expected: Vec<Option<Answer>> = vec![None; requests.len()];
    for round in 0..ROUNDS {
        for ((name, answer), (_, times)) in contestants.iter().zip(&mut best) {
            if round > 0 && times.iter().sum::<Duration>() > PATIENCE {
                continue;
            }
            for ((request, time), expected) in requests.iter().zip(times).zip(&mut expected) {
                let (answer, elapsed) = timed(|| answer(request));
                assert_eq!(answer, *expected.get_or_insert(answer), "{name} disagrees on {request:?}");
                *time = elapsed.min(*time);
            }
        }
    }
    best
}

fn record(session: &mut Session, table: &str, requests: &[Request], times: &[(&str, Vec<Duration>)], floor: f64) {
    let mut row = |work: &str, cost: &dyn Fn(&[Duration]) -> f64, floors: &[(&'static str, f64)]| {
        let costs = times.iter().map(|(name, times)| Figure::new(name, cost(times))).collect();
        session.record_comparison(table, work, Unit::Nanoseconds, costs, floors);
    };
    let mean_of = |times: &[Duration], is_wanted: &dyn Fn(&Request) -> bool| {
        let wanted = times.iter().zip(requests).filter(|(_, request)| is_wanted(request));
        let logs = Vec::from_iter(wanted.map(|(time, _)| (time.as_nanos() as f64).ln()));
        (logs.iter().sum::<f64>() / logs.len() as f64).exp()
    };
    let floors = [(SCAN, floor), (ROARING, 1.5), (SQLITE, 20.0)];
    row("a typical request: the geometric mean", &|times| mean_of(times, &|_| true), &floors);
    row(
        "each one's slowest request",
        &|times| times.iter().max().map_or(0.0, |time| time.as_nanos() as f64),
        &[(SCAN, 1.0)],
    );
    for (sort, name) in ["one key", "two keys", "a closure"].into_iter().enumerate() {
        row(
            &format!("typical, sorted by {name}"),
            &|times| mean_of(times, &|request| request.sort as usize == sort),
            &[],
        );
    }
}
