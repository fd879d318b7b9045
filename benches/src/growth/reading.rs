//! Ways to read a set that are quadratic if a step passes over removed rows, or over earlier pages.

use indexedset::cursor::Cursor;
use indexedset::{IndexedSet, Rows};

use super::shapes::{Job, Shape, shape};

const PAGE: usize = 20;

/// The removals from hashed keys are smaller. At a million rows their cache misses would outweigh what is measured.
pub const SHAPES: [Shape; 11] = [
    shape("remove the first row, until none is left", 100_000, "rows", |rows| {
        empty(plain(rows), |set| set.remove(set.iter().handles().next()).is_some())
    }),
    shape("remove the first group, until none is left", 100_000, "rows", |rows| {
        empty(plain(rows), |set| {
            let first = set.group_by_id().find_map(|(_, rows)| rows.handles().next());
            set.remove(first).is_some()
        })
    }),
    shape("remove the first group of a `unique` key, until none is left", 100_000, "rows", |rows| {
        empty(plain(rows), |set| {
            let first = set.group_by_serial().find_map(|(_, rows)| rows.handles().next());
            set.remove(first).is_some()
        })
    }),
    shape("remove the last row of an `order_by` set, until none is left", 1_000_000, "rows", |rows| {
        empty(by_key(rows), |set| set.remove(set.iter().handles().next_back()).is_some())
    }),
    shape("read the 10 rows that are left, once for each that was there", 100_000, "rows", read_the_rest),
    shape("page through a set that lost half its rows", 1_000_000, "rows", |rows| {
        let mut set = plain(rows);
        set.retain(|row| row.id % 2 == 0);
        on(set, move |set| assert_eq!(page_through(set.iter()), rows / 2))
    }),
    shape("page through an `order_by` set, half without the key", 1_000_000, "rows", |rows| {
        on(by_key(rows), move |set| assert_eq!(page_through(set.iter()), rows))
    }),
    shape("page through an `order_by` set, with a write after each page", 1_000_000, "rows", |rows| {
        on(by_key(rows), move |set| {
            let mut last = set.iter().handles().next();
            while let Some(shown) = last {
                last = set.iter().after(shown).handles().take(PAGE).last();
                set.remove(shown);
            }
        })
    }),
    shape("page through a `sequenced` set", 1_000_000, "rows", |rows| {
        on(sequence(rows), move |set| assert_eq!(page_through(set.iter()), rows))
    }),
    shape("page through a `sequenced` set by skipping, with a move after each page", 1_000_000, "rows", |rows| {
        on(sequence(rows), move |set| {
            for start in (0..rows).step_by(PAGE) {
                let last = set.iter().handles().skip(start).take(PAGE).last();
                assert!(set.move_to_front(last));
            }
        })
    }),
    shape("highlight 32 words in repeated text", 1_000_000, "bytes", |bytes| {
        on(NoteSet::from_iter([Note { id: 0, text: "0 ".repeat(bytes / 2) }]), move |set| {
            assert_eq!(set.matches(&"0 ".repeat(32), &0).len(), bytes / 2);
        })
    }),
];

#[derive(IndexedSet)]
struct Plain {
    #[index]
    id: u32,
    #[index(unique)]
    serial: u32,
    #[indexed_set(mutable)]
    visits: u32,
}

#[derive(IndexedSet)]
#[indexed_set(order_by = due)]
struct Task {
    #[index(range)]
    due: Option<u32>,
}

#[derive(IndexedSet)]
#[indexed_set(sequenced)]
struct Queued;

#[derive(IndexedSet)]
struct Note {
    #[index(primary)]
    id: u32,
    #[index(fulltext, lenient)]
    text: String,
}

fn plain(rows: usize) -> PlainSet {
    (0..rows as u32).map(|id| Plain { id, serial: id, visits: 0 }).collect()
}

fn by_key(rows: usize) -> TaskSet {
    (0..rows as u32).map(|due| Task { due: (due % 2 == 0).then_some(due) }).collect()
}

fn sequence(rows: usize) -> QueuedSet {
    (0..rows).map(|_| Queued).collect()
}

fn on<Set: 'static>(mut set: Set, work: impl FnOnce(&mut Set) + 'static) -> Job {
    Box::new(move || {
        work(&mut set);
        Box::new(set)
    })
}

fn empty<Set: IndexedSet + 'static>(set: Set, remove_one: fn(&mut Set) -> bool) -> Job {
    on(set, move |set| {
        while remove_one(set) {}
        assert!(set.is_empty());
    })
}

/// Gives the number of rows on all pages.
fn page_through<Row>(all: Rows<'_, Row, impl Cursor>) -> usize {
    let (mut page, mut seen) = (Vec::from_iter(all.clone().handles().take(PAGE)), 0);
    while let Some(&last) = page.last() {
        seen += page.len();
        page = all.clone().after(last).handles().take(PAGE).collect();
    }
    seen
}

fn read_the_rest(rows: usize) -> Job {
    let mut set = plain(rows);
    set.retain(|row| row.id as usize >= rows - 10);
    set.shrink_to_fit();
    on(set, move |set| {
        for _ in 0..rows {
            set.retain(|_| true);
            set.iter_mut_visits().for_each(|visits| *visits += 1);
            assert_eq!((set.iter().filter(|row| row.visits > 0).count(), set.group_by_id().count()), (10, 10));
        }
    })
}
