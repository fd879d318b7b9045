//! `derive(PartialEq, Eq)` on a set.

use crate::support::{for_each_seed, implements, sorted, up_to};
use indexedset::{IndexedSet, indexed_methods};
use std::cell::Cell;

#[derive(IndexedSet, Debug, PartialEq, Eq)]
#[indexed_set(derive(PartialEq, Eq))]
struct Ticket(#[index(primary, name = id)] u32);

#[test]
fn the_order_of_inserts_does_not_count() {
    #[derive(Debug, PartialEq, Eq)]
    struct Office(TicketSet);
    let office = |ids: &[u32]| Office(ids.iter().copied().map(Ticket).collect());
    assert_eq!(office(&[1, 2, 3]), office(&[3, 1, 2]));
    assert_ne!(office(&[1, 2, 3]), office(&[3, 1, 4]));
    assert_ne!(office(&[1, 2, 3]), office(&[1, 2]));
}

/// Its key takes no part in its equality.
#[derive(IndexedSet)]
#[indexed_set(derive(PartialEq))]
struct Stamped<Value> {
    #[index(range)]
    stamp: u8,
    value: Value,
}

impl<Value: PartialEq> PartialEq for Stamped<Value> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

#[test]
fn equal_rows_count_as_often_as_they_occur_whatever_their_keys() {
    for_each_seed(300, |rng| {
        let [a, b] = [(); 2].map(|()| up_to(rng, 4, |rng| rng.u8(..2)));
        let [left, right] = [&a, &b]
            .map(|values| StampedSet::from_iter(values.iter().map(|&value| Stamped { stamp: rng.u8(..3), value })));
        assert_eq!(left == right, sorted(a) == sorted(b));
    });
    assert_eq!([implements!(StampedSet<u8>: Eq), implements!(StampedSet<StampedSet<u8>>: PartialEq)], [false, true]);
}

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

#[derive(IndexedSet)]
#[indexed_set(derive(PartialEq))]
struct Square(#[index(name = column)] u32, u32);

#[indexed_methods]
impl Square {
    #[index(each, range)]
    fn line(&self) -> [u32; 1] {
        [self.1]
    }
}

impl PartialEq for Square {
    fn eq(&self, other: &Self) -> bool {
        COMPARISONS.set(COMPARISONS.get() + 1);
        (self.0, self.1) == (other.0, other.1)
    }
}

#[test]
fn keys_that_are_not_unique_keep_the_comparisons_few() {
    let board = || (0..1600).map(|at| Square(at / 40, at % 40));
    assert!(SquareSet::from_iter(board()) == SquareSet::from_iter(board().rev()));
    assert_eq!(COMPARISONS.get(), 2 * 1600);
}
