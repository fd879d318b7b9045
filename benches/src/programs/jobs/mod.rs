//! A table of jobs with six keys: a UUID, a long name, an enum, a `u8`, a rising time and a `u32`.

mod tables;

use fastrand::Rng;

use super::{Work, chain, moment, random_uuid};
use crate::contest::{Entry, Run, Sample, Steps, checksum, timed};
use crate::records::{BY_HAND, MULTI_INDEX_MAP};
use crate::report::numbers::grouped;
use crate::report::{Figure, Unit};
use crate::session::Session;
use crate::{OURS, heap};
use tables::{ByHand, Job, JobId, JobSet, MultiIndexJobMap, State, Table};

const PRIORITIES: u8 = 10;
/// More requests than a cache or a branch predictor can learn.
const MOST_STEPS: usize = 1 << 18;
/// How many jobs pass through the table in the whole program.
const PASSING_JOBS: usize = 30_000;

#[derive(Clone, Copy)]
enum Task {
    Insert,
    GetById,
    GetByName,
    SetProgress,
    SetPriority,
    Whole,
}

pub fn run(session: &mut Session, rows: usize) {
    let each = |name, floor| Work { name, steps: Steps::up_to(MOST_STEPS), operations_per_step: 1, floor };
    let works = [
        (Task::Insert, filling(rows, 1.5)),
        (Task::GetById, each("get by UUID", 0.9)),
        (Task::GetByName, each("get by a name of 40 bytes", 0.9)),
        (Task::SetProgress, each("modify no key", 0.5)),
        (Task::SetPriority, each("modify a u8 key", 1.2)),
        (Task::Whole, Work::script("a job's life: add, start, report twice, look up, retire", PASSING_JOBS, 1.0)),
    ];
    compare(session, rows, works);
}

/// In a small table the fixed parts of each index count most.
pub fn run_small(session: &mut Session) {
    const ROWS: usize = 100;
    const BYTES: &str = "bytes, a row";
    compare(session, ROWS, [(Task::Insert, filling(ROWS, 1.0))]);
    if session.filter.wants_work(BYTES) {
        let mut sizes = vec![
            Figure::new(OURS, bytes_a_row::<JobSet>(ROWS)),
            Figure::new(BY_HAND, bytes_a_row::<ByHand>(ROWS)),
            Figure::new(MULTI_INDEX_MAP, bytes_a_row::<MultiIndexJobMap>(ROWS)),
        ];
        sizes.retain(|size| session.filter.wants_contestant(&size.label));
        session.record_comparison(&title(ROWS), BYTES, Unit::Bytes, sizes, &[(BY_HAND, 1.0)]);
    }
}

fn title(rows: usize) -> String {
    format!("A job table, {} rows", grouped(rows))
}

fn filling(rows: usize, floor: f64) -> Work<'static> {
    let steps = Steps { most: MOST_STEPS.div_ceil(rows), ..Steps::ONE };
    Work { name: "insert, with rising times", steps, operations_per_step: rows, floor }
}

/// The table is in a box, so its own size counts too.
fn bytes_a_row<T: Table>(rows: usize) -> f64 {
    let fill = || {
        let mut table = Box::<T>::default();
        (0..rows).for_each(|number| table.add(job(number)));
        table
    };
    heap::measure(fill).1.kept / rows as f64
}

fn compare(session: &mut Session, rows: usize, works: impl IntoIterator<Item = (Task, Work<'static>)>) {
    let (table, workload) = (title(rows), &Workload::new(rows));
    let (mut ours, mut by_hand, mut multi_index) = (None::<JobSet>, None::<ByHand>, None::<MultiIndexJobMap>);
    for (task, work) in works {
        let entries = [
            Entry::new(OURS, |run| workload.perform(task, &mut ours, run)),
            Entry::new(BY_HAND, |run| workload.perform(task, &mut by_hand, run)),
            Entry::new(MULTI_INDEX_MAP, |run| workload.perform(task, &mut multi_index, run)),
        ];
        work.compare(session, &table, entries);
    }
}

/// Jobs are numbered in the order of their times, and any one can be made from its number.
fn job(number: usize) -> Job {
    let mut rng = Rng::with_seed(number as u64).fork();
    Job {
        id: JobId(random_uuid(&mut rng)),
        name: format!("reports/nightly/export-{:08x}-{number:08}", rng.u32(..)),
        state: if rng.u8(..8) == 0 { State::Failed } else { State::Waiting },
        priority: rng.u8(..PRIORITIES),
        created: moment(number as u64 * 7),
        cost: rng.u32(..1_000_000),
        progress: rng.u64(..100),
    }
}

/// A checksum of the indexes that are not unique, to show that a write reached them.
fn audit(table: &impl Table) -> u64 {
    let priorities = (0..PRIORITIES).map(|priority| table.count_with_priority(priority));
    let states = [State::Waiting, State::Running, State::Failed].map(|state| table.count_in_state(state));
    priorities.chain(states).fold(table.least_cost().unwrap_or(0).into(), |sum, count| chain(sum, count as u64))
}

struct Workload {
    jobs: Vec<Job>,
    /// The keys of random jobs.
    ids: Vec<JobId>,
    names: Vec<String>,
}

impl Workload {
    fn new(rows: usize) -> Self {
        let (jobs, mut rng): (Vec<Job>, _) = ((0..rows).map(job).collect(), Rng::with_seed(1));
        let keys = |_| &jobs[rng.usize(..rows)];
        let (ids, names) = (0..MOST_STEPS).map(keys).map(|job| (job.id, job.name.clone())).unzip();
        Self { jobs, ids, names }
    }

    /// `kept` is the contestant's full table, once it has one.
    fn perform<T: Table>(&self, task: Task, kept: &mut Option<T>, run: Run) -> Sample {
        let progress = |job: Option<&Job>| job.map_or(0, |job| job.progress);
        match task {
            Task::Insert => (0..run.steps).map(|_| self.fill(kept)).sum(),
            Task::GetById => {
                let table = self.filled(kept);
                Sample::of(|| checksum(&self.ids[..run.steps], |id| progress(table.by_id(id))))
            }
            Task::GetByName => {
                let table = self.filled(kept);
                Sample::of(|| checksum(&self.names[..run.steps], |name| progress(table.by_name(name))))
            }
            Task::SetProgress => self.edit(self.filled(kept), run, |rng| rng.u64(..100), T::set_progress),
            Task::SetPriority => self.edit(self.filled(kept), run, |rng| rng.u8(..PRIORITIES), T::set_priority),
            Task::Whole => self.pass_jobs_through(self.filled(kept)),
        }
    }

    fn fill<T: Table>(&self, kept: &mut Option<T>) -> Sample {
        *kept = None;
        let (jobs, table) = (self.jobs.clone(), kept.insert(T::default()));
        let ((), elapsed) = timed(|| jobs.into_iter().for_each(|job| table.add(job)));
        Sample::checked(elapsed, audit(table))
    }

    fn filled<'a, T: Table>(&self, kept: &'a mut Option<T>) -> &'a mut T {
        if kept.is_none() {
            self.fill(kept);
        }
        kept.get_or_insert_default()
    }

    /// Sets a field of random jobs, and then puts the old values back off the clock.
    fn edit<T: Table, Value: Copy + Into<u64>>(
        &self,
        table: &mut T,
        run: Run,
        draw: impl Fn(&mut Rng) -> Value,
        set: impl Fn(&mut T, &JobId, Value) -> Value,
    ) -> Sample {
        let mut rng = Rng::with_seed(run.round);
        let edit = |_| (self.jobs[rng.usize(..self.jobs.len())].id, draw(&mut rng));
        let mut edits: Vec<(JobId, Value)> = (0..run.steps).map(edit).collect();
        let ((), elapsed) = timed(|| edits.iter_mut().for_each(|(id, value)| *value = set(table, id, *value)));
        let audited = audit(table);
        let undone = checksum(edits.iter().rev(), |(id, old)| set(table, id, *old).into());
        Sample::checked(elapsed, chain(audited, undone))
    }

    /// Each new job pushes the oldest out, so the table keeps its size. It is left with other jobs, so this comes last.
    fn pass_jobs_through(&self, table: &mut impl Table) -> Sample {
        let oldest = table.pop_oldest().expect("the table is full");
        let first = oldest.name.rsplit('-').next().and_then(|digits| digits.parse().ok()).expect("a job has a number");
        table.add(oldest);
        let rows = self.jobs.len();
        let life = |number: usize| (job(number + rows), job(number + rows / 2).id, job(number + rows / 4));
        let lives: Vec<(Job, JobId, Job)> = (first..first + PASSING_JOBS).map(life).collect();
        let live = |sum: u64, (new, starting, running): (Job, JobId, Job)| {
            table.add(new);
            table.set_state(&starting, State::Running);
            let reported = table.set_progress(&starting, 1) + table.set_progress(&running.id, 100);
            let shown = table.by_name(&running.name).map_or(0, |job| job.cost.into());
            chain(sum, reported + shown + table.pop_oldest().map_or(0, |job| job.progress))
        };
        let (answer, elapsed) = timed(|| lives.into_iter().fold(0, live));
        Sample::checked(elapsed, chain(answer, audit(table)))
    }
}
