//! Skewed sets, as large as a debug build loads quickly. The benchmarks measure what they cost.

use indexedset::{IndexedSet, KeyOrder};
use std::cell::Cell;
use std::cmp::Ordering;

const ROWS: u32 = 100_000;

#[test]
fn rows_that_share_one_key_keep_their_order_through_removals() {
    #[derive(IndexedSet)]
    struct Job {
        #[index(range)]
        priority: u8,
    }
    let mut set: JobSet = (0..ROWS).map(|_| Job { priority: 1 }).collect();
    let handles: Vec<_> = set.iter().handles().collect();
    handles.iter().step_by(2).for_each(|&handle| _ = set.remove(handle));
    assert!(set.where_priority(&1).handles().eq(handles.into_iter().skip(1).step_by(2)));
}

#[test]
fn a_key_with_two_values_counts_its_rows() {
    #[derive(IndexedSet)]
    struct Ticket {
        #[index]
        open: bool,
    }
    let set: TicketSet = (0..ROWS).map(|number| Ticket { open: number % 10 > 0 }).collect();
    assert_eq!((set.where_open(&true).count(), set.where_open(&false).count()), (90_000, 10_000));
}

#[test]
fn a_late_page_of_a_skewed_compound_key_is_in_order() {
    #[derive(IndexedSet)]
    struct Entry {
        #[index(range)]
        k: (bool, u32),
    }
    let set: EntrySet = (0..ROWS).rev().map(|number| Entry { k: (number >= 5, number) }).collect();
    assert!(set.order_by_k().skip(80_000).take(10).map(|entry| entry.k.1).eq(80_000..80_010));
}

#[test]
fn a_huge_and_a_tiny_result_combine_in_the_order_of_the_left() {
    #[derive(IndexedSet)]
    struct Line {
        #[index(range)]
        number: u32,
    }
    let set: LineSet = (0..ROWS).map(|number| Line { number }).collect();
    let (huge, tiny) = (set.order_by_descending_number(), set.range_number(500..503));
    assert!(huge.clone().and(tiny.clone()).map(|line| line.number).eq([502, 501, 500]));
    assert!(tiny.and(huge).map(|line| line.number).eq([500, 501, 502]));
}

#[test]
fn a_substring_that_recurs_gives_each_row_once() {
    #[derive(IndexedSet)]
    struct Strand {
        #[index(fulltext)]
        t: String,
    }
    let set: StrandSet = (0..1000).map(|_| Strand { t: "ab".repeat(200) }).collect();
    assert_eq!(["a", "ba"].map(|query| set.contains_t(query).count()), [1000; 2]);
}

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

struct Counted;

impl KeyOrder<u32> for Counted {
    fn compare(a: &u32, b: &u32) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        a.cmp(b)
    }
}

#[test]
fn an_edit_that_no_key_reads_leaves_the_row_in_its_place() {
    #[derive(IndexedSet, Clone)]
    struct Page {
        #[index(range, compare = Counted)]
        chapter: u32,
        #[index(fulltext)]
        heading: String,
        views: u32,
    }
    let page = |number| Page { chapter: number % 7, heading: format!("p{}", number % 50), views: 0 };
    let mut set: PageSet = (0..ROWS / 10).map(page).collect();
    let orders = |set: &PageSet| -> Vec<_> {
        set.order_by_chapter().handles().chain(set.starts_with_heading("p").handles()).collect()
    };
    let before = orders(&set);

    COMPARISONS.set(0);
    set.update(before[3000], |page| page.views += 1).unwrap();
    assert!(COMPARISONS.get() <= 1, "the new key is compared with the old one, and the tree is not searched");
    assert_eq!(set[before[3000]].views, 1);
    assert!(orders(&set) == before);
}
