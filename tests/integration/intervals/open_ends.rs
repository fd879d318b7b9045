//! Intervals that may have no start or no end.

use crate::support::{for_each_seed, pick};
use fastrand::Rng;
use indexedset::__private::check_invariants;
use indexedset::{IndexedSet, indexed_methods};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::{RangeBounds, RangeFrom};

type Period = (Bound<f64>, Bound<f64>);

#[derive(IndexedSet, Clone, Debug)]
struct Lease {
    #[index(interval)]
    period: (Bound<f64>, Bound<f64>),
}

#[derive(IndexedSet, Clone, Debug)]
struct Booking {
    #[index(interval, unique)]
    period: (Bound<f64>, Bound<f64>),
}

fn random_period(rng: &mut Rng) -> Period {
    let mut bound = || {
        let value = f64::from(rng.u8(..12));
        pick(rng, &[Included(value), Included(value), Excluded(value), Excluded(value), Unbounded])
    };
    (bound(), bound())
}

/// Every end is a whole number, so two periods that overlap share one of these points.
fn overlap(a: &Period, b: &Period) -> bool {
    (-1..24).map(|half| f64::from(half) / 2.0).any(|point| a.contains(&point) && b.contains(&point))
}

#[test]
fn queries_agree_with_a_scan() {
    for_each_seed(3, |rng| {
        let mut set: LeaseSet = (0..300).map(|_| Lease { period: random_period(rng) }).collect();
        for _ in 0..100 {
            set.remove(set.iter().handles().nth(rng.usize(..set.len())));
            set.insert(Lease { period: random_period(rng) }).unwrap();
            let (query, point) = (random_period(rng), f64::from(rng.u8(..24)) / 2.0);
            let overlapping = set.iter().handles().filter(|&handle| overlap(&set[handle].period, &query));
            assert!(set.iter().and(set.overlapping_period(query)).handles().eq(overlapping), "{query:?}");
            let containing = set.iter().handles().filter(|&handle| set[handle].period.contains(&point));
            assert!(set.iter().and(set.containing_period(&point)).handles().eq(containing), "{point}");
        }
        check_invariants(&set);
    });
}

#[test]
fn unique_refuses_just_the_periods_that_overlap() {
    for_each_seed(40, |rng| {
        let mut set = BookingSet::new();
        for period in (0..10).map(|_| random_period(rng)) {
            let is_taken = set.iter().any(|booking| overlap(&booking.period, &period));
            assert_eq!(set.insert(Booking { period }).is_err(), is_taken, "{period:?} in {set:?}");
        }
    });
}

#[test]
fn no_start_comes_first_and_no_end_last() {
    let periods = [
        (Unbounded, Included(1.0)),
        (Included(1.0), Excluded(2.0)),
        (Included(1.0), Included(2.0)),
        (Included(1.0), Unbounded),
        (Excluded(1.0), Included(2.0)),
    ];
    let not_indexed = [(Included(f64::NAN), Unbounded), (Excluded(1.0), Included(1.0))];
    let set: LeaseSet = periods.iter().rev().chain(&not_indexed).map(|&period| Lease { period }).collect();
    assert!(set.overlapping_period(..).map(|lease| lease.period).eq(periods));
    assert_eq!(set.iter().and_not(set.overlapping_period(..)).count(), not_indexed.len());
}

#[test]
fn open_ends_go_with_each_option_and_borrowed_text() {
    type Days = (Bound<u32>, Bound<u32>);
    #[derive(IndexedSet)]
    struct Shelf {
        #[index(interval)]
        since: Option<RangeFrom<u32>>,
        #[index(interval, each)]
        closed: Vec<Days>,
        first: String,
    }
    #[indexed_methods]
    impl Shelf {
        #[index(interval)]
        fn authors(&self) -> (Bound<&str>, Bound<&str>) {
            (Included(&self.first), Unbounded)
        }
    }
    let closed = vec![(Unbounded, Excluded(3)), (Excluded(9), Unbounded)];
    let set = ShelfSet::from_iter([Shelf { since: Some(5..), closed, first: "M".to_owned() }]);
    assert_eq!([4, 5, u32::MAX].map(|day| set.containing_since(&day).len()), [0, 1, 1]);
    assert_eq!([0, 3, 9, 10].map(|day| set.containing_closed(&day).count()), [1, 0, 0, 1]);
    assert_eq!([set.containing_authors("Zola").len(), set.overlapping_authors("A".."M").len()], [1, 0]);
}
