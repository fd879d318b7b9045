//! What combined queries, rollback and shared reads cost.

use std::cell::{LazyCell, RefCell};
use std::thread;
use std::time::{Duration, Instant};

use indexedset::Concurrent;

use crate::Outcome;
use crate::contest::{Entry, Run, Sample, Steps, checksum, timed};
use crate::items::{Item, ItemSet, draws, items, ordered_checksum};
use crate::session::Session;

const TABLE: &str = "Combined queries, transactions and threads, on 1,000,000 rows";
const ROWS: usize = 1_000_000;
const EDITS: usize = 10;
const READS_A_GUARD: usize = 100;

pub fn run(session: &mut Session) -> Outcome {
    let set = LazyCell::new(|| items(ROWS));
    for (work, ten_first) in [("and, many rows with ten", false), ("and, ten rows with many", true)] {
        if session.filter.wants_work(work) {
            intersect(session, work, &set, ten_first);
        }
    }
    let work = "rollback of ten edits";
    if session.filter.wants_work(work) {
        roll_back(session, work, set.clone());
    }
    let shared = LazyCell::new(|| Concurrent::new(set.clone()));
    for (threads, on) in [(1, "one thread"), (2, "two threads")] {
        for (reads_a_guard, guards) in [(1, "a guard each"), (READS_A_GUARD, "100 to a guard")] {
            let work = format!("Concurrent gets on {on}, {guards}");
            if session.filter.wants_work(&work) {
                read_shared(session, &work, &set, &shared, threads, reads_a_guard);
            }
        }
    }
    Ok(())
}

/// The ten rows lie among the first thousand, so both sides give the same answer.
fn intersect(session: &mut Session, work: &str, set: &ItemSet, ten_first: bool) {
    let entry = |name, many: u32| {
        Entry::new(name, move |run| {
            let tens = draws(run.steps, 100, run.round);
            Sample::of(|| {
                checksum(&tens, |ten| {
                    let (few, many) = (set.where_ten(ten), set.less_than_rank(&many));
                    if ten_first { ordered_checksum(few.and(many)) } else { ordered_checksum(many.and(few)) }
                })
            })
        })
    };
    let entries = [entry("a million", ROWS as u32), entry("a thousand", 1000)];
    session.weigh(TABLE, work, Some(10.0), Steps::up_to(1 << 18), entries);
}

fn roll_back(session: &mut Session, work: &str, set: ItemSet) {
    let set = &RefCell::new(set);
    let entry = |name, half: fn(Halves) -> Duration| {
        Entry::new(name, move |run: Run| {
            let numbers = draws(run.steps * EDITS * 2, ROWS, run.round);
            let transactions = numbers.chunks(EDITS * 2);
            Sample::unchecked(
                transactions.map(|numbers| half(edit_and_roll_back(&mut set.borrow_mut(), numbers))).sum(),
            )
        })
    };
    let entries = [entry("undoing", |halves| halves.undoing), entry("making", |halves| halves.making)];
    session.weigh(TABLE, work, Some(5.0), Steps::up_to(1 << 13), entries);
}

struct Halves {
    making: Duration,
    undoing: Duration,
}

/// `numbers` holds the ids of the rows to edit, and then their new ranks.
fn edit_and_roll_back(set: &mut ItemSet, numbers: &[u32]) -> Halves {
    let (ids, ranks) = numbers.split_at(EDITS);
    let start = Instant::now();
    let (outcome, whole) = timed(|| {
        set.transaction(|set| {
            for (id, &rank) in ids.iter().zip(ranks) {
                set.modify(id, |item| item.rank = rank).expect("the row exists");
            }
            Err::<(), Duration>(start.elapsed())
        })
    });
    assert!(
        ids.iter().all(|id| set.single_rank(id).is_ok_and(|item| item.id == *id && item.rank == *id)),
        "the rollback left an edit"
    );
    let making = outcome.expect_err("the transaction gave up");
    Halves { making, undoing: whole.saturating_sub(making) }
}

fn read_shared(
    session: &mut Session,
    work: &str,
    bare: &ItemSet,
    shared: &Concurrent<ItemSet>,
    threads: u64,
    reads_a_guard: usize,
) {
    let ranks = |set: &ItemSet, ids: &[u32]| checksum(ids, |id| set.get(id).map_or(0, |item: &Item| item.rank.into()));
    let guarded = |ids: &[u32]| checksum(ids.chunks(reads_a_guard), |ids| ranks(&shared.read(), ids));
    let entries = [
        Entry::new("shared", |run| on_threads(threads, run, guarded)),
        Entry::new("bare set", |run| on_threads(threads, run, |ids| ranks(bare, ids))),
    ];
    session.weigh(TABLE, work, None, Steps::up_to(1 << 20), entries);
}

/// Each thread does all the steps, on ids of its own, so perfect scaling leaves the cost unchanged.
fn on_threads(threads: u64, run: Run, read: impl Fn(&[u32]) -> u64 + Sync) -> Sample {
    let batches: Vec<Vec<u32>> =
        (0..threads).map(|thread| draws(run.steps, ROWS, run.round * threads + thread)).collect();
    Sample::of(|| {
        thread::scope(|scope| {
            let readers: Vec<_> = batches.iter().map(|ids| scope.spawn(|| read(ids))).collect();
            checksum(readers, |reader| reader.join().expect("readers do not panic"))
        })
    })
}
