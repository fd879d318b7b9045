//! `spatial` and `interval` keys on public data, beside the crates for those.

mod data;
mod intervals;
mod space;

use crate::contest::{Contest, Entry, Sample, Steps, checksum};
use crate::session::{Floors, Session};
use crate::{OURS, Outcome};

/// The queries of each work, in random order.
const QUERIES: usize = 1 << 15;

pub fn run(session: &mut Session) -> Outcome {
    if session.filter.wants_size("places") {
        space::run(session, &data::places()?)?;
    }
    if session.filter.wants_size("annotations") {
        intervals::run(session, &data::annotations()?)?;
    }
    Ok(())
}

fn asking<'a, Q>(name: &'a str, queries: &'a [Q], answer: impl Fn(&Q) -> u64 + 'a) -> Entry<'a> {
    Entry::new(name, move |run| Sample::of(|| checksum(&queries[..run.steps], &answer)))
}

/// One table of the report.
struct Table<'a> {
    session: &'a mut Session,
    title: &'a str,
}

impl Table<'_> {
    fn race(
        &mut self,
        work: &str,
        (steps, operations_per_step): (Steps, usize),
        floors: &Floors,
        mut entries: Vec<Entry<'_>>,
    ) {
        if self.session.filter.wants_work(work) {
            entries.retain(|entry| entry.name == OURS || self.session.filter.wants_contestant(entry.name));
            let mut contest = Contest::new(work, steps, entries);
            contest.operations_per_step = operations_per_step;
            self.session.compare(self.title, contest, floors);
        }
    }

    fn queries(&mut self, work: &str, floors: &Floors, entries: Vec<Entry<'_>>) {
        self.race(work, (Steps { first: 1024, enough: 1024, most: QUERIES }, 1), floors, entries);
    }

    /// Work that is one step of so many writes.
    fn writes(&mut self, work: &str, writes: usize, floors: &Floors, entries: Vec<Entry<'_>>) {
        self.race(work, (Steps::ONE, writes), floors, entries);
    }
}
