//! The rows, queries and edits of the records benchmark. All are seeded, so every contestant gets the same.

use fastrand::Rng;

use super::row::{Key, Record};
use super::store::{Edit, PAGE_LENGTH, Span, Store};
use crate::contest::{Run, Sample, Steps, timed};

/// How many rows a group has, and about how many a short range has.
const RESULT_ROWS: usize = 100;
/// More queries than a cache or a branch predictor can learn.
const MOST_STEPS: usize = 1 << 19;

/// Does a run on one contestant's store, and leaves the same rows in it as it found.
pub type Script<'a, R> = Box<dyn Fn(&mut dyn Store<R>, Run) -> Sample + 'a>;
/// One of the two ways to fill an empty store.
pub type Fill<R> = fn(&mut dyn Store<R>, Vec<R>);

pub const STEPS: Steps = Steps::up_to(MOST_STEPS);

pub struct Workload<R> {
    rows: Vec<R>,
}

impl<R: Record> Workload<R> {
    pub fn new(row_count: usize) -> Self {
        let mut rng = Rng::with_seed(1);
        let groups = (row_count / RESULT_ROWS) as u64;
        let count = row_count as u64;
        let mut rows: Vec<R> = (0..count)
            .map(|n| {
                let (id, time) = (rng.u64(..1 << 63), rng.u64(..1 << 63));
                R::new(id, n % groups, rng.u64(..count), time, rng.u64(..1 << 32))
            })
            .collect();
        rng.shuffle(&mut rows);
        Self { rows }
    }

    pub fn rows(&self) -> &[R] {
        &self.rows
    }

    /// Each step fills a new store with all the rows, in a new order.
    pub fn fill(&self, new: fn() -> Box<dyn Store<R>>, fill: Fill<R>, run: Run) -> Sample {
        let mut rng = Rng::with_seed(run.round);
        let fill_once = |_| {
            let mut order: Vec<&R> = self.rows.iter().collect();
            rng.shuffle(&mut order);
            let rows = order.into_iter().cloned().collect();
            let mut store = new();
            let ((), elapsed) = timed(|| fill(&mut *store, rows));
            Sample::checked(elapsed, self.audit(&*store))
        };
        (0..run.steps).map(fill_once).sum()
    }

    pub fn gets(&self) -> Script<'_, R> {
        reads(|rng| self.any_row(rng).id().clone(), |store, ids| store.get(ids))
    }

    pub fn groups(&self) -> Script<'_, R> {
        reads(|rng| self.any_row(rng).group().clone(), |store, groups| store.in_groups(groups))
    }

    pub fn short_ranges(&self) -> Script<'_, R> {
        let mut start = self.starts(RESULT_ROWS);
        reads(|rng| span(start(rng), RESULT_ROWS), |store, spans| store.in_spans(spans))
    }

    pub fn counts_of_a_tenth(&self) -> Script<'_, R> {
        let tenth = self.rows.len() / 10;
        let mut start = self.starts(tenth);
        reads(|rng| span(start(rng), tenth), |store, spans| store.count_spans(spans))
    }

    pub fn pages(&self) -> Script<'_, R> {
        reads(self.starts(PAGE_LENGTH), |store, offsets| store.pages(offsets))
    }

    pub fn amount_edits(&self) -> Script<'_, R> {
        self.writes(|store, rows, rng| {
            let mut changes = edits(rows, |_| Key::from_number(rng.u64(..self.rows.len() as u64)));
            let ((), elapsed) = timed(|| store.set_amounts(&mut changes));
            let sample = Sample::checked(elapsed, self.audit(store));
            store.set_amounts(&mut edits(rows, |row| row.amount().clone()));
            sample
        })
    }

    pub fn payload_edits(&self) -> Script<'_, R> {
        self.writes(|store, rows, rng| {
            let mut changes = edits(rows, |_| rng.u64(..1 << 32));
            let ((), elapsed) = timed(|| store.set_payloads(&mut changes));
            let sample = Sample::checked(elapsed, store.get(&ids(&rows[..rows.len().min(16)])));
            store.set_payloads(&mut edits(rows, R::payload));
            sample
        })
    }

    pub fn removals(&self) -> Script<'_, R> {
        self.writes(|store, rows, _| {
            let ids = ids(rows);
            let (removed, elapsed) = timed(|| store.remove(&ids));
            let sample = Sample::checked(elapsed, removed ^ self.audit(store));
            store.insert(rows.iter().map(|&row| row.clone()).collect());
            sample
        })
    }

    /// Splits a run into passes over distinct random rows. A pass takes a quarter of the rows at
    /// most and then undoes its work off the clock, so the store stays near its size.
    fn writes<'a>(&'a self, pass: impl Fn(&mut dyn Store<R>, &[&R], &mut Rng) -> Sample + 'a) -> Script<'a, R> {
        Box::new(move |store, run| {
            let mut rng = Rng::with_seed(run.round);
            let mut rows: Vec<&R> = self.rows.iter().collect();
            let longest = rows.len() / 4;
            let one_pass = |done: usize| {
                let length = longest.min(run.steps - done);
                for place in 0..length {
                    let other = rng.usize(place..rows.len());
                    rows.swap(place, other);
                }
                pass(store, &rows[..length], &mut rng)
            };
            (0..run.steps).step_by(longest).map(one_pass).sum()
        })
    }

    /// A checksum of a slice of each index, to show that a write reached all of them.
    fn audit(&self, store: &dyn Store<R>) -> u64 {
        let lowest = span(0, (self.rows.len() / 4).min(2000));
        store.in_spans(&[lowest]) ^ store.in_groups(&[Key::from_number(0)]) ^ store.pages(&[0])
    }

    fn any_row(&self, rng: &mut Rng) -> &R {
        &self.rows[rng.usize(..self.rows.len())]
    }

    /// Random starts for a stretch of `length` rows. A peer that must walk to the start has time
    /// for only a few, so the first ones come in mirrored pairs, whose mean is the true mean.
    fn starts(&self, length: usize) -> impl FnMut(&mut Rng) -> usize {
        let last = self.rows.len() - length;
        let (mut drawn, mut start) = (0, 0);
        move |rng| {
            drawn += 1;
            start = if drawn % 2 == 0 && drawn <= 256 { last - start } else { rng.usize(..=last) };
            start
        }
    }
}

fn reads<'a, R: Record, Query: 'a>(
    mut draw: impl FnMut(&mut Rng) -> Query,
    ask: fn(&dyn Store<R>, &[Query]) -> u64,
) -> Script<'a, R> {
    let mut rng = Rng::with_seed(2);
    let queries: Vec<Query> = (0..MOST_STEPS).map(|_| draw(&mut rng)).collect();
    Box::new(move |store, run| Sample::of(|| ask(store, &queries[..run.steps])))
}

fn span<K: Key>(start: usize, length: usize) -> Span<K> {
    Span { from: K::from_number(start as u64), to: K::from_number((start + length) as u64) }
}

fn ids<R: Record>(rows: &[&R]) -> Vec<R::Wide> {
    rows.iter().map(|row| row.id().clone()).collect()
}

fn edits<R: Record, Value>(rows: &[&R], mut value: impl FnMut(&R) -> Value) -> Vec<Edit<R::Wide, Value>> {
    rows.iter().map(|row| Edit { id: row.id().clone(), value: value(row) }).collect()
}
