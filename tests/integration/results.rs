//! What queries take, and the traits and lifetimes of what they give.

use crate::account::{Account, ann, bank, bob, cyd, ids};
use crate::support::{implements, panic_message, sorted};
use indexedset::cursor::{And, InGroup, InOrder, Listed, Or};
use indexedset::{IndexedSet, Rows};
use std::cell::Cell;
use std::iter::FusedIterator;
use std::ops::Bound::{Excluded, Included};

#[test]
fn a_result_outlives_its_argument() {
    let set = bank();
    let (equal, any, range, start, part, near, hits) = {
        let (name, balance) = (String::from("bob"), Box::new(30));
        (
            set.where_owner(&name),
            set.where_any_owner([&name]),
            set.range_balance(..&*balance),
            set.starts_with_owner(&name),
            set.contains_owner(&name),
            set.fuzzy_contains_owner(&name, 1),
            set.search(&name, 1),
        )
    };
    assert_eq!(ids(equal.and(any).and(range).and(start).and(part).and(near)), [2]);
    assert_eq!(*hits[0].row, bob());
}

#[test]
fn results_of_two_sets_do_not_combine() {
    let set = bank();
    let copy = set.clone();
    for message in [
        panic_message(|| set.iter().and(copy.iter())),
        panic_message(|| set.where_id(&9).or(copy.where_id(&9))),
        panic_message(|| set.iter().or(set.iter()).and_not(copy.contains_owner("a"))),
    ] {
        assert!(message.contains("two different sets"), "{message}");
    }
}

#[test]
fn a_result_is_clone_and_fused_for_any_row_and_send_when_rows_are_sync() {
    struct Bare;
    type Nested = And<InOrder<'static>, Or<InGroup<'static>, Listed>>;
    let found = [
        implements!(Rows<'static, Bare, Nested>: Clone + FusedIterator + DoubleEndedIterator + Send),
        implements!(Rows<'static, Cell<u8>, Nested>: Send),
    ];
    assert_eq!(found, [true, false]);
}

#[test]
fn bounds_may_be_values_or_borrowed() {
    #[derive(IndexedSet)]
    struct Visit {
        #[index(range)]
        room: String,
        #[index(range)]
        slot: (String, u32, f32),
    }
    let visit = |(room, hour): (&str, u32)| Visit { room: room.to_owned(), slot: (room.to_owned(), hour, 0.0) };
    let set = VisitSet::from_iter([("a", 9), ("a", 12), ("b", 9), ("c", 9)].map(visit));
    let (from, to) = (String::from("b"), String::from("d"));
    assert_eq!(set.range_room("a".."c").len(), 3);
    assert_eq!(set.range_room(&from..&to).len(), 2);
    assert_eq!(set.range_room((Excluded("a"), Included("b"))).len(), 1);
    assert_eq!(set.range_slot(("a", 9, -0.0)..("a", 12, 0.0)).len(), 1);
    assert_eq!(set.starts_with_slot(&("a", 12)).len(), 1);
    assert_eq!(set.where_slot(&("b", 9, -0.0)).len(), 1);
}

#[test]
fn empty_and_inverted_ranges_give_nothing() {
    let (mut set, low, high) = (bank(), 10, 30);
    let counts = [
        set.range_balance(low..low).len(),
        set.range_balance(high..=low).len(),
        set.range_balance((Excluded(low), Excluded(low))).len(),
        set.remove_range_balance(high..low).len(),
    ];
    assert_eq!((counts, set.len()), ([0; 4], 3));
}

#[test]
fn distances_stay_with_their_rows_from_either_end() {
    let set = bank();
    let mut found = set.fuzzy_starts_with_owner("bod", 3).with_distance();
    assert_eq!(found.len(), 3);
    assert_eq!(found.next_back(), Some((3, &ann())));
    assert_eq!(found.clone().nth(1), Some((2, &cyd())));
    assert_eq!(found.next(), Some((1, &bob())));
    assert_eq!((found.len(), found.nth(1), found.next_back()), (1, None, None));
}

#[test]
fn groups_come_from_either_end() {
    let set = bank();
    let groups: Vec<_> = set.group_by_balance().rev().map(|(balance, rows)| (balance, ids(rows))).collect();
    assert_eq!(groups, [(30, vec![3]), (10, vec![1, 2])]);
    assert_eq!(sorted(set.group_by_id().map(|group| group.0)), [1, 2, 3]);
}

#[test]
fn a_result_prints_the_rows_that_it_has_left() {
    let set = bank();
    let mut rows = set.order_by_balance();
    rows.next();
    let left: [Account; 2] = [bob(), cyd()];
    assert_eq!(format!("{rows:?}"), format!("{left:?}"));
}

#[test]
fn an_and_meets_each_row_at_its_nearest_key_from_both_ends() {
    #[derive(IndexedSet)]
    struct Shirt {
        #[index(primary)]
        id: u32,
        #[index(each, range)]
        sizes: Vec<u32>,
    }
    let others = (4..100).map(|id| (id, vec![id]));
    let rows = [(1, vec![1]), (2, vec![2, 9]), (3, vec![3])].into_iter().chain(others);
    let set: ShirtSet = rows.map(|(id, sizes)| Shirt { id, sizes }).collect();
    let mut both = set.order_by_sizes().and(set.where_any_id([1, 2, 3]));
    let met = [both.next(), both.next_back(), both.next(), both.next_back()];
    assert_eq!(met.map(|shirt| shirt.map(|shirt| shirt.id)), [Some(1), Some(2), Some(3), None]);
}

#[test]
fn under_each_the_last_row_ends_the_walk_from_the_front() {
    #[derive(indexedset::IndexedSet)]
    struct Marks(#[index(each, range, name = mark)] &'static [u8]);

    let set = MarksSet::from_iter([Marks(&[1, 9]), Marks(&[5])]);
    assert_eq!(set.order_by_mark().last().unwrap().0, [5]);
    assert_eq!(set.order_by_mark().next_back().unwrap().0, [1, 9]);
}
