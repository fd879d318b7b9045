//! Whole programs, beside the same on maps by hand and on `multi_index_map`.

mod cache;
mod jobs;
mod order_book;
mod sessions;

use fastrand::Rng;
use jiff::Timestamp;
use uuid::Uuid;

use crate::Outcome;
use crate::contest::{Contest, Entry, Run, Sample, Steps};
use crate::records::BY_HAND;
use crate::session::Session;

/// The place of a row in the slab of a program that is written by hand.
type Slot = u32;

pub fn run(session: &mut Session) -> Outcome {
    if session.filter.wants_size("100") {
        jobs::run_small(session);
    }
    for (size, rows) in [("10k", 10_000), ("1m", 1_000_000)] {
        if session.filter.wants_size(size) {
            jobs::run(session, rows);
        }
    }
    if session.filter.wants_size("10k") {
        order_book::run(session);
        cache::run(session);
        sessions::run(session);
    }
    Ok(())
}

/// One row of a program's table.
struct Work<'a> {
    name: &'a str,
    steps: Steps,
    operations_per_step: usize,
    /// The least ratio that we aim for beside maps by hand.
    floor: f64,
}

impl<'a> Work<'a> {
    /// Work that is one script, which every contestant runs whole.
    fn script(name: &'a str, operations: usize, floor: f64) -> Self {
        Self { name, steps: Steps::ONE, operations_per_step: operations, floor }
    }

    fn compare(&self, session: &mut Session, table: &str, entries: impl IntoIterator<Item = Entry<'a>>) {
        if session.filter.wants_work(self.name) {
            let entries = entries.into_iter().filter(|entry| session.filter.wants_contestant(entry.name));
            let mut contest = Contest::new(self.name, self.steps, entries);
            contest.operations_per_step = self.operations_per_step;
            session.compare(table, contest, &[(BY_HAND, self.floor)]);
        }
    }
}

/// A contestant that plays a whole script in each run.
fn playing<'a, Script: ?Sized>(name: &'a str, script: &'a Script, play: fn(&Script) -> Sample) -> Entry<'a> {
    Entry::new(name, move |_: Run| play(script))
}

fn random_uuid(rng: &mut Rng) -> Uuid {
    uuid::Builder::from_random_bytes(rng.u128(..).to_le_bytes()).into_uuid()
}

/// The time so many milliseconds after the programs start.
fn moment(milliseconds: u64) -> Timestamp {
    Timestamp::from_millisecond(1_800_000_000_000 + milliseconds as i64).expect("the time is in this century")
}

/// Adds an answer to a checksum in which order matters.
#[inline]
fn chain(checksum: u64, answer: u64) -> u64 {
    checksum.wrapping_mul(31).wrapping_add(answer)
}
