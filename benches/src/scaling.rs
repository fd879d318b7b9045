//! Inputs on which a careless index does linear work for each operation, at two sizes a hundred
//! times apart. Linear work would show as a ratio near 100.

use std::hint::black_box;
use std::time::Duration;

use indexedset::IndexedSet;

use crate::Outcome;
use crate::contest::{Entry, Run, Sample, Steps, timed};
use crate::items::{DISTINCT, draws, items, ordered_checksum, shuffled};
use crate::report::numbers::grouped;
use crate::session::Session;

const TABLE: &str = "One operation at a hundred times the size";
/// Room for a logarithm and for cache misses, and far below linear.
const CEILING: f64 = 10.0;
const MANY: Steps = Steps::up_to(1 << 18);

/// Times a run, and asserts its answers.
type Timer = Box<dyn FnMut(Run) -> Duration>;

struct Case {
    work: &'static str,
    rows: usize,
    steps: Steps,
    prepare: fn(usize) -> Timer,
}

const CASES: [Case; 7] = [
    Case { work: "remove among equal range keys", rows: 1_000_000, steps: Steps::ONE, prepare: remove_among_equals },
    Case { work: "count the rows of a bool key", rows: 1_000_000, steps: MANY, prepare: count_a_bool },
    Case { work: "skip deep into a tuple key", rows: 1_000_000, steps: MANY, prepare: skip_into_tuples },
    Case { work: "and, every row with three", rows: 1_000_000, steps: MANY, prepare: |rows| intersect(rows, false) },
    Case {
        work: "and, three rows with every row",
        rows: 1_000_000,
        steps: MANY,
        prepare: |rows| intersect(rows, true),
    },
    Case { work: "contains in repeated text, a row given", rows: 10_000, steps: Steps::ONE, prepare: find_in_repeats },
    Case { work: "update a field without a key", rows: 100_000, steps: MANY, prepare: update_no_key },
];

pub fn run(session: &mut Session) -> Outcome {
    for case in CASES {
        if session.filter.wants_work(case.work) {
            let sizes = [case.rows, case.rows / 100].map(|rows| (format!("{} rows", grouped(rows)), rows));
            let entries = sizes.each_ref().map(|(name, rows)| {
                let mut timer = (case.prepare)(*rows);
                Entry::new(name, move |run| Sample::unchecked(timer(run)))
            });
            session.weigh(TABLE, case.work, Some(CEILING), case.steps, entries);
        }
    }
    Ok(())
}

#[derive(Clone, Debug, IndexedSet)]
struct Ticket {
    number: usize,
    #[index(range)]
    priority: u8,
}

fn remove_among_equals(rows: usize) -> Timer {
    Box::new(move |_| {
        let mut set = TicketSet::new();
        let handles: Vec<_> =
            (0..rows).map(|number| set.insert(Ticket { number, priority: 7 }).expect(DISTINCT)).collect();
        let (removed, elapsed) = timed(|| handles.iter().step_by(2).filter_map(|&handle| set.remove(handle)).count());
        let remaining = set.where_priority(&7).map(|ticket| ticket.number);
        assert!(remaining.eq((1..rows).step_by(2)), "the other rows keep their order");
        elapsed / removed as u32
    })
}

fn count_a_bool(rows: usize) -> Timer {
    let set = items(rows);
    each_draw(1, move |_| assert_eq!(black_box(&set).where_open(&true).count(), rows / 10 * 9))
}

#[derive(Clone, Debug, IndexedSet)]
struct Stop {
    #[index(range)]
    place: (u32, u32),
}

fn skip_into_tuples(rows: usize) -> Timer {
    let rows_in_first_part = (rows - rows / 100) as u32;
    let stop = |number: u32| Stop { place: (u32::from(number >= rows_in_first_part), number) };
    let set = StopSet::try_from_iter(shuffled(rows).into_iter().map(stop)).expect(DISTINCT);
    // Offsets around four fifths of the way in.
    each_draw(rows / 10, move |draw| {
        let offset = rows as u32 / 4 * 3 + draw;
        let page = set.order_by_place().skip(offset as usize).take(10);
        assert!(page.map(|stop| stop.place.1).eq(offset..offset + 10));
    })
}

/// The three rows are drawn from as many at both sizes, so only the size of the other side differs.
fn intersect(rows: usize, three_first: bool) -> Timer {
    let set = items(rows);
    each_draw(3000, move |three| {
        let (few, all) = (set.where_three(&three), set.order_by_rank());
        if three_first {
            assert_eq!(ordered_checksum(few.clone().and(all)), ordered_checksum(few));
        } else {
            assert!(all.and(few).map(|item| item.id).eq(three * 3..three * 3 + 3));
        }
    })
}

#[derive(Clone, Debug, IndexedSet)]
struct Note {
    #[index(primary)]
    id: u32,
    #[index(range)]
    shelf: u32,
    #[index(fulltext)]
    text: String,
    views: u32,
}

fn notes(rows: usize, text: fn(u32) -> String) -> NoteSet {
    let note = |id| Note { id, shelf: id % 10, text: text(id), views: 0 };
    NoteSet::try_from_iter((0..rows as u32).map(note)).expect(DISTINCT)
}

fn find_in_repeats(rows: usize) -> Timer {
    let set = notes(rows, |_| "ab".repeat(200));
    Box::new(move |_| {
        let (given, elapsed) =
            timed(|| ["a", "ba"].map(|query| set.contains_text(query).filter(|note| note.views == 0).count()));
        assert_eq!(given, [rows; 2], "each row comes once");
        elapsed / (2 * rows as u32)
    })
}

fn update_no_key(rows: usize) -> Timer {
    let mut set = notes(rows, |id| format!("note number {id}"));
    Box::new(move |run| {
        let ids = draws(run.steps, rows, run.round);
        let ((), elapsed) =
            timed(|| ids.iter().for_each(|id| set.update(id, |note| note.views += 1).expect("the row exists")));
        assert!(set.where_shelf(&0).map(|note| note.id).eq((0..rows as u32).step_by(10)), "rows keep their places");
        elapsed
    })
}

/// A step for each of a run's random numbers below `end`.
fn each_draw(end: usize, step: impl Fn(u32) + 'static) -> Timer {
    Box::new(move |run| {
        let numbers = draws(run.steps, end, run.round);
        timed(|| numbers.iter().copied().for_each(&step)).1
    })
}
