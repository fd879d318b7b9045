//! Snapshots of a shared set, beside read guards, clones and persistent maps.

mod stores;

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use arc_swap::ArcSwap;
use fastrand::Rng;
use indexedset::Concurrent;
use parking_lot::RwLock;

use crate::contest::{Entry, Run, Sample, checksum, timed};
use crate::porting::Work;
use crate::report::{Figure, Unit};
use crate::session::{Floors, Session};
use crate::{OURS, Outcome};
use stores::{Persistent, PlayerSet, ROWS, Snapshots, Store};

type Guards = Concurrent<PlayerSet>;
type Imbl = ArcSwap<Persistent>;

const TABLE: &str = "A shared set of 300,000 rows with four keys";
const WRITES: usize = 50_000;
const LOOK_UPS: usize = 500_000;
const SNAPSHOTS: usize = 10;

const GUARDS: &str = "guards only";
const LOCK: &str = "bare lock";
const CLONE: &str = "clone";
const IMBL: &str = "imbl";

pub fn run(session: &mut Session) -> Outcome {
    let work = |name, operations, floors: &'static Floors| Work { table: TABLE, name, operations, floors };
    for (name, has_reader) in [("write, between snapshots", false), ("write, while a reader takes snapshots", true)] {
        let entries = [
            writing::<Snapshots>(OURS, has_reader),
            writing::<Guards>(GUARDS, false),
            writing::<Imbl>(IMBL, has_reader),
        ];
        work(name, WRITES, &[(GUARDS, 0.6), (IMBL, 2.0)]).compare(session, entries);
    }
    work("write, no snapshot ever", WRITES, &[(LOCK, 0.95)])
        .compare(session, [writing::<Guards>(OURS, false), writing::<RwLock<PlayerSet>>(LOCK, false)]);
    work("get by primary key in a snapshot", LOOK_UPS, &[(IMBL, 2.0)])
        .compare(session, [looking_up::<Snapshots>(OURS), looking_up::<Imbl>(IMBL)]);

    let clone = |shared: &Guards| Box::new(shared.read().clone());
    work("snapshot after 100 edits", SNAPSHOTS, &[(CLONE, 50.0)])
        .compare(session, [copying(OURS, Guards::snapshot, false), copying(CLONE, clone, false)]);
    work("the same, while the last is held", SNAPSHOTS, &[(CLONE, 25.0)])
        .compare(session, [copying(OURS, Guards::snapshot, true), copying(CLONE, clone, true)]);
    work("snapshot after no edit", LOOK_UPS, &[(GUARDS, 0.3)]).compare(
        session,
        [opening(OURS, |shared| shared.snapshot().len()), opening(GUARDS, |shared| shared.read().len())],
    );

    let works = [
        ("slowest 1% of writes, three slow readers", &[(GUARDS, 100.0)][..]),
        ("slowest write, three slow readers", &[]),
    ];
    if works.iter().any(|work| session.filter.wants_work(work.0)) {
        let ours = slow_writes(|shared, report| report(&shared.snapshot()));
        let guards = slow_writes(|shared, report| report(&shared.read()));
        for (at, (work, floors)) in works.into_iter().enumerate() {
            let costs = vec![Figure::new(OURS, ours[at]), Figure::new(GUARDS, guards[at])];
            session.record_comparison(TABLE, work, Unit::Nanoseconds, costs, floors);
        }
    }
    Ok(())
}

fn random_ids(rng: &mut Rng, count: usize) -> Vec<u64> {
    (0..count).map(|_| rng.u64(..ROWS)).collect()
}

/// Runs `work` while each of `readers` is called again and again, on a thread of its own.
fn beside<T>(readers: &[impl Fn() + Sync], work: impl FnOnce() -> T) -> T {
    let is_done = &AtomicBool::new(false);
    thread::scope(|scope| {
        for read in readers {
            scope.spawn(move || {
                while !is_done.load(Relaxed) {
                    read();
                }
            });
        }
        let result = work();
        is_done.store(true, Relaxed);
        result
    })
}

/// Writes as fast as it can. A reader, if there is one, pauses for a millisecond between its snapshots.
fn writing<S: Store + 'static>(name: &str, has_reader: bool) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |run: Run| {
        let (store, mut rng): (&S, _) = (kept.get_or_insert_with(S::filled), Rng::with_seed(run.round));
        let ids = random_ids(&mut rng, WRITES);
        let read = || {
            black_box(store.scores(&[0]));
            thread::sleep(Duration::from_millis(1));
        };
        let write = || timed(|| ids.iter().for_each(|&id| store.set_score(id, rng.u32(..)))).1;
        let elapsed = beside(has_reader.then_some(read).as_slice(), write);
        Sample::checked(elapsed, store.scores(&ids))
    })
}

fn looking_up<S: Store + 'static>(name: &str) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |run: Run| {
        let store: &S = kept.get_or_insert_with(S::filled);
        let ids = random_ids(&mut Rng::with_seed(run.round), LOOK_UPS);
        Sample::of(|| store.scores(&ids))
    })
}

/// Times only the taking of each copy. The first two of a run, which may have to clone the set, are off the clock.
fn copying<View: std::ops::Deref<Target = PlayerSet> + 'static>(
    name: &str,
    take: fn(&Guards) -> View,
    holds_last: bool,
) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |run: Run| {
        let (shared, mut rng, mut held) = (kept.get_or_insert_with(Guards::filled), Rng::with_seed(run.round), None);
        let sample = |_| {
            let ids = random_ids(&mut rng, 100);
            ids.iter().for_each(|&id| shared.set_score(id, rng.u32(..)));
            let (view, elapsed) = timed(|| take(shared));
            let answer = checksum(&ids, |id| view[id].score.into());
            drop(std::mem::replace(&mut held, holds_last.then_some(view)));
            Sample::checked(elapsed, answer)
        };
        Vec::from_iter((0..SNAPSHOTS + 2).map(sample)).into_iter().skip(2).sum()
    })
}

fn opening(name: &str, len: fn(&Guards) -> usize) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |_: Run| {
        let shared = kept.get_or_insert_with(Guards::filled);
        len(shared);
        Sample::of(|| checksum(0..LOOK_UPS, |_| len(black_box(shared)) as u64))
    })
}

/// The 99th percentile and the maximum of a writer's times, in nanoseconds. It pauses for a millisecond between writes,
/// and each of three readers holds the set for 200 ms at a time.
fn slow_writes(read: fn(&Guards, fn(&PlayerSet))) -> [f64; 2] {
    let (shared, mut rng) = (Guards::filled(), Rng::with_seed(1));
    // The first snapshot makes writers wait for a clone, which the peer `clone` times.
    read(&shared, |_| {});
    let reader = || read(&shared, |_| thread::sleep(Duration::from_millis(200)));
    let mut times = beside(&[reader; 3], || {
        let (start, mut times) = (Instant::now(), Vec::new());
        while start.elapsed() < Duration::from_secs(2) {
            thread::sleep(Duration::from_millis(1));
            times.push(timed(|| shared.set_score(rng.u64(..ROWS), rng.u32(..))).1);
        }
        times
    });
    times.sort_unstable();
    [times.len() * 99 / 100, times.len() - 1].map(|at| times[at].as_nanos() as f64)
}
