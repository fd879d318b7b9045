//! What a list screen asks for: some filters, an order, a page and a total.

mod by_hand;
mod job;
mod ours;
mod plans;
#[cfg(feature = "sqlite")]
mod sqlite;

use std::ops::Range;

use fastrand::Rng;

use crate::contest::{Entry, Sample, checksum};
use crate::items::DISTINCT;
use crate::records::BY_HAND;
use crate::report::numbers::grouped;
use crate::report::{Figure, Unit};
use crate::session::Session;
use crate::{OURS, Outcome};
use by_hand::{ByHand, Plan};
use job::{Case, JobSet, LARGE_QUEUES, SMALL_QUEUES};
use plans::Plans;

const BOXED: &str = "boxed";
const SELECTING: &str = "by hand, selecting";
const SQLITE: &str = "SQLite";
const MOST_STEPS: usize = 1 << 14;
/// Each round has requests of its own, so as not to find their rows cached.
const REQUESTS: usize = 4 * MOST_STEPS;
const PLANS: [Plan; 2] = [Plan::Walk, Plan::Collect];
const PAGE_PLANS: [(&str, Plan); 3] = [(BY_HAND, Plan::Walk), (BY_HAND, Plan::Collect), (SELECTING, Plan::Select)];

struct Tables {
    title: String,
    rows: usize,
    set: JobSet,
    by_hand: ByHand,
    /// Twins of those two. A contestant that followed another on one table would find its rows cached.
    boxed_set: JobSet,
    selecting: ByHand,
    plans: Plans,
    #[cfg(feature = "sqlite")]
    sqlite: sqlite::Sqlite,
}

pub fn run(session: &mut Session) -> Outcome {
    for (size, rows) in [("10k", 10_000), ("1m", 1_000_000)] {
        if session.filter.wants_size(size) {
            let tables = Tables::new(rows);
            session.repeat(|session| {
                tables.time_queues(session);
                tables.time_counts(session);
                tables.time_first_pages(session);
                Ok(())
            })?;
        }
    }
    Ok(())
}

fn entry<'a, R>(name: &'a str, requests: &'a [R], answer: impl Fn(&R) -> u64 + 'a) -> Entry<'a> {
    Entry::new(name, move |run| {
        let requests = &requests[run.round as usize * MOST_STEPS % REQUESTS..][..run.steps];
        Sample::of(|| checksum(requests, &answer))
    })
}

fn cost_of(costs: &[Figure], name: &str) -> f64 {
    costs.iter().find(|figure| figure.label == name).map_or(f64::NAN, |figure| figure.cost)
}

/// The same costs, with the boxed form as ours.
fn as_boxed(costs: &[Figure]) -> Vec<Figure> {
    let renamed = |figure: &Figure| match figure.label.as_str() {
        OURS => Figure::new("typed", figure.cost),
        BOXED => Figure::new(OURS, figure.cost),
        _ => figure.clone(),
    };
    costs.iter().map(renamed).collect()
}

impl Tables {
    fn new(rows: usize) -> Self {
        let jobs = job::jobs(rows);
        let filled = || {
            let mut set = JobSet::new();
            jobs.iter().for_each(|job| _ = set.insert(job.clone()).expect(DISTINCT));
            set
        };
        Self {
            title: format!("Lists, {} rows", grouped(rows)),
            rows,
            set: filled(),
            boxed_set: filled(),
            selecting: ByHand::new(jobs.clone()),
            #[cfg(feature = "sqlite")]
            sqlite: sqlite::Sqlite::new(&jobs),
            by_hand: ByHand::new(jobs),
            plans: Plans::default(),
        }
    }

    fn by_hand_for(&self, plan: Plan) -> &ByHand {
        if matches!(plan, Plan::Select) { &self.selecting } else { &self.by_hand }
    }

    /// Records one work twice, typed and boxed.
    fn record(&self, session: &mut Session, work: &str, costs: [Vec<Figure>; 2], floor: f64) {
        let [mut typed, boxed] = costs;
        typed.retain(|figure| figure.label != BOXED);
        let floors = [(BY_HAND, floor), (SQLITE, 5.0), ("typed", 0.7)];
        session.record_comparison(&self.title, work, Unit::Nanoseconds, typed, &floors);
        session.record_comparison(&self.title, &format!("{work}, boxed"), Unit::Nanoseconds, as_boxed(&boxed), &floors);
    }

    fn compare(&self, session: &mut Session, work: &str, entries: Vec<Entry<'_>>, floor: f64) {
        if session.filter.wants_work(work) {
            let costs = self.plans.race(session, &self.title, work, entries);
            self.record(session, work, [costs.clone(), costs], floor);
        }
    }

    fn time_queues(&self, session: &mut Session) {
        let (large, small) = (0..LARGE_QUEUES, LARGE_QUEUES..LARGE_QUEUES + SMALL_QUEUES);
        let works = [
            ("first page of a queue with a tenth of the rows", large.clone(), false, 1.0),
            ("next page of that queue, after any row", large, true, 1.0),
            ("first page of a queue with 200 rows", small, false, 0.7),
        ];
        for (work, queues, is_deep, floor) in works {
            let mut rng = Rng::with_seed(14);
            let request = |_| (rng.u32(queues.clone()), is_deep.then(|| rng.u32(..self.rows as u32)));
            let requests: &[(u32, Option<u32>)] = &Vec::from_iter((0..REQUESTS).map(request));
            let mut entries = vec![
                entry(OURS, requests, |&(queue, after)| ours::queue_page::<false>(&self.set, queue, after)),
                entry(BOXED, requests, |&(queue, after)| ours::queue_page::<true>(&self.boxed_set, queue, after)),
            ];
            entries.extend(PAGE_PLANS.map(|(name, plan)| {
                let by_hand = self.by_hand_for(plan);
                entry(name, requests, move |&(queue, after)| by_hand.queue_page(plan, queue, after))
            }));
            #[cfg(feature = "sqlite")]
            entries.push(entry(SQLITE, requests, |&(queue, after)| self.sqlite.queue_page(queue, after)));
            self.compare(session, work, entries, floor);
        }
    }

    fn time_counts(&self, session: &mut Session) {
        let (mut rng, tenth) = (Rng::with_seed(15), self.rows as u32 / 10);
        let mut tenths = |tenths: u32| {
            let start = rng.u32(..=(10 - tenths) * tenth);
            start..start + tenths * tenth
        };
        let requests: &[[Range<u32>; 2]] = &Vec::from_iter((0..REQUESTS).map(|_| [tenths(1), tenths(3)]));
        let entries = vec![
            entry(OURS, requests, |[a, b]| ours::count_ranges::<false>(&self.set, a.clone(), b.clone()) as u64),
            entry(BOXED, requests, |[a, b]| ours::count_ranges::<true>(&self.boxed_set, a.clone(), b.clone()) as u64),
            entry(BY_HAND, requests, |[a, b]| self.by_hand.count_ranges(a.clone(), b.clone()) as u64),
            #[cfg(feature = "sqlite")]
            entry(SQLITE, requests, |[a, b]| self.sqlite.count_ranges(a.clone(), b.clone())),
        ];
        self.compare(session, "count of two ranges, a tenth and three tenths", entries, 1.0);

        let requests: &[(u32, Range<u32>)] =
            &Vec::from_iter((0..REQUESTS as u32).map(|n| (n % LARGE_QUEUES, tenths(3))));
        let mut entries = vec![
            entry(OURS, requests, |(queue, made)| {
                ours::count_in_queue::<false>(&self.set, *queue, made.clone()) as u64
            }),
            entry(BOXED, requests, |(queue, made)| {
                ours::count_in_queue::<true>(&self.boxed_set, *queue, made.clone()) as u64
            }),
        ];
        entries.extend(PLANS.map(|plan| {
            entry(BY_HAND, requests, move |(queue, made)| {
                self.by_hand.count_in_queue(plan, *queue, made.clone()) as u64
            })
        }));
        #[cfg(feature = "sqlite")]
        entries.push(entry(SQLITE, requests, |(queue, made)| self.sqlite.count_in_queue(*queue, made.clone())));
        self.compare(session, "count of a queue and a range", entries, 1.0);
    }

    fn time_first_page(&self, session: &Session, table: &str, case: Case) -> Vec<Figure> {
        let requests = &case.requests(self.rows, REQUESTS)[..];
        let mut entries = vec![
            entry(OURS, requests, |request| ours::typed_page(&self.set, case, request)),
            entry(BOXED, requests, |request| ours::boxed_page(&self.boxed_set, case, request)),
        ];
        entries.extend(PAGE_PLANS.map(|(name, plan)| {
            let by_hand = self.by_hand_for(plan);
            entry(name, requests, move |request| by_hand.page(plan, case, request))
        }));
        #[cfg(feature = "sqlite")]
        entries.extend(PLANS.map(|plan| {
            let statement = sqlite::Sqlite::page_statement(plan, case);
            entry(SQLITE, requests, move |request| self.sqlite.page(&statement, case, request))
        }));
        self.plans.race(session, table, &case.name(), entries)
    }

    fn time_first_pages(&self, session: &mut Session) {
        let (table, mut all) = (format!("{}, each first page", self.title), Vec::new());
        for case in Case::all() {
            if session.filter.wants_work(&case.name()) {
                let costs = self.time_first_page(session, &table, case);
                // The published tables only sum the cases up. `--work` shows those that it names.
                if !session.filter.works.is_empty() {
                    session.record_comparison(
                        &table,
                        &case.name(),
                        Unit::Nanoseconds,
                        costs.clone(),
                        &[(BY_HAND, 0.25)],
                    );
                }
                all.push(costs);
            }
        }
        let Some(first) = all.first() else { return };
        let mean = |figure: &Figure| {
            let logs = all.iter().map(|costs| cost_of(costs, &figure.label).ln());
            Figure::new(&figure.label, (logs.sum::<f64>() / all.len() as f64).exp())
        };
        let means: Vec<Figure> = first.iter().map(mean).collect();
        self.record(session, "first page, geometric mean of all cases", [means.clone(), means], 0.7);
        let worst = [OURS, BOXED].map(|ours| {
            let ratio = |costs: &[Figure]| cost_of(costs, BY_HAND) / cost_of(costs, ours);
            all.iter().min_by(|a, b| ratio(a).total_cmp(&ratio(b))).unwrap_or(first).clone()
        });
        self.record(session, "first page, worst case", worst, 0.25);
    }
}
