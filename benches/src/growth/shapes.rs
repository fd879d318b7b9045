//! Inputs that make a careless index quadratic.

use std::any::Any;

use fastrand::Rng;
use indexedset::IndexedSet;

use crate::items::{DISTINCT, shuffled};

/// The work to measure. It asserts its answers, and returns what should be dropped off the clock.
pub type Job = Box<dyn FnOnce() -> Box<dyn Any>>;

pub struct Shape {
    pub work: &'static str,
    /// The larger of the two sizes, and what it counts.
    pub size: usize,
    pub unit: &'static str,
    pub prepare: fn(usize) -> Job,
}

pub const fn shape(work: &'static str, size: usize, unit: &'static str, prepare: fn(usize) -> Job) -> Shape {
    Shape { work, size, unit, prepare }
}

pub const SHAPES: [Shape; 8] = [
    shape("sorted keys", 1_000_000, "rows", |rows| insert_keys((0..rows as u32).collect())),
    shape("reversed keys", 1_000_000, "rows", |rows| insert_keys((0..rows as u32).rev().collect())),
    shape("all-equal keys", 1_000_000, "rows", |rows| insert_keys(vec![7; rows])),
    shape("one row with many `each` keys", 100_000, "keys", many_keys_in_a_row),
    shape("one repeated text", 1_000_000, "bytes", one_repeated_text),
    shape("many equal texts", 100_000, "rows", equal_texts),
    shape("long query that matches", 1_000_000, "bytes", long_matching_query),
    shape("long query on short texts", 1_000_000, "bytes", long_query_on_short_texts),
];

#[derive(Clone, Debug, IndexedSet)]
struct Keyed {
    #[index]
    hashed: u32,
    #[index(range)]
    ordered: u32,
}

fn insert_keys(keys: Vec<u32>) -> Job {
    Box::new(move || {
        let mut set = KeyedSet::new();
        for &key in &keys {
            set.insert(Keyed { hashed: key, ordered: key }).expect(DISTINCT);
        }
        assert_eq!(set.order_by_ordered().len(), keys.len());
        Box::new(set)
    })
}

#[derive(Clone, Debug, IndexedSet)]
struct Tagged {
    #[index(each)]
    #[index(each, range, name = ordered_tags)]
    tags: Vec<u32>,
}

/// Inserts the row, finds it, edits one of its keys and removes it.
fn many_keys_in_a_row(keys: usize) -> Job {
    let tags = shuffled(keys);
    Box::new(move || {
        let mut set = TaggedSet::new();
        let handle = set.insert(Tagged { tags }).expect(DISTINCT);
        assert_eq!(set.order_by_ordered_tags().count(), 1);
        set.modify(handle, |row| row.tags[0] = u32::MAX).expect("the row exists");
        assert_eq!(set.where_tags(&u32::MAX).count(), 1);
        let row = set.remove(handle).expect("the row exists");
        Box::new((set, row))
    })
}

#[derive(Clone, Debug, IndexedSet)]
struct Page {
    #[index(fulltext)]
    text: String,
}

/// Inserts the texts singly, finds them all by `query`, and removes them again.
fn pass_through(texts: Vec<String>, query: &'static str) -> Job {
    Box::new(move || {
        let mut set = PageSet::new();
        let handles: Vec<_> = texts.into_iter().map(|text| set.insert(Page { text }).expect(DISTINCT)).collect();
        assert_eq!(set.contains_text(query).count(), handles.len());
        for handle in handles {
            set.remove(handle).expect("the row exists");
        }
        Box::new(set)
    })
}

fn one_repeated_text(bytes: usize) -> Job {
    pass_through(vec!["ab".repeat(bytes / 2)], "babab")
}

fn equal_texts(rows: usize) -> Job {
    pass_through(vec!["the same old text".to_owned(); rows], "same old")
}

/// Repeated text, in which every other place starts a long near miss.
fn long_matching_query(bytes: usize) -> Job {
    let query = "ab".repeat(bytes / 2) + "c";
    let set = PageSet::try_from_iter([Page { text: "ab".repeat(bytes / 2) + &query }]).expect(DISTINCT);
    Box::new(move || {
        assert_eq!(set.contains_text(&query).count(), 1);
        Box::new((set, query))
    })
}

/// Every kind of text query.
fn long_query_on_short_texts(bytes: usize) -> Job {
    let mut rng = Rng::with_seed(7);
    let set = PageSet::try_from_iter((0..10_000).map(|_| Page { text: letters(&mut rng, 12) })).expect(DISTINCT);
    let query = letters(&mut rng, bytes);
    Box::new(move || {
        let found = [
            set.contains_text(&query).count(),
            set.starts_with_text(&query).count(),
            set.fuzzy_contains_text(&query, 2).count(),
            set.fuzzy_starts_with_text(&query, 2).count(),
            set.search(&query, 10).len(),
        ];
        assert_eq!(found, [0; 5]);
        Box::new((set, query))
    })
}

pub fn letters(rng: &mut Rng, count: usize) -> String {
    (0..count).map(|_| rng.lowercase()).collect()
}
