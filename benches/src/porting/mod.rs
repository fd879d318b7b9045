//! What a program gives up when it leaves a container that does one job: a linked cache, or a slab with `iter_mut`.

mod cache;
mod counters;

use crate::Outcome;
use crate::contest::{Contest, Entry, Steps};
use crate::session::{Floors, Session};

pub fn run(session: &mut Session) -> Outcome {
    for (size, rows) in [("10k", 10_000), ("1m", 1_000_000)] {
        if session.filter.wants_size(size) {
            cache::run(session, rows);
            counters::run(session, rows);
        }
    }
    Ok(())
}

/// One row of a table. Every contestant does all of its operations in each run.
pub(crate) struct Work<'a> {
    pub table: &'a str,
    pub name: &'a str,
    pub operations: usize,
    pub floors: &'a Floors,
}

impl<'a> Work<'a> {
    pub fn compare(&self, session: &mut Session, entries: impl IntoIterator<Item = Entry<'a>>) {
        if session.filter.wants_work(self.name) {
            let entries = entries.into_iter().filter(|entry| session.filter.wants_contestant(entry.name));
            let mut contest = Contest::new(self.name, Steps::ONE, entries);
            contest.operations_per_step = self.operations;
            // Each run goes on from the state that the last one left, so none may be sat out.
            contest.least_rounds = contest.rounds;
            session.compare(self.table, contest, self.floors);
        }
    }
}
