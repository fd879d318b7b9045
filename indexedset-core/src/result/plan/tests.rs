//! How much work the planner asks of its sides.

use crate::result::and::{And, AndNot};
use crate::result::boxed::Boxed;
use crate::result::chunk::CHUNK;
use crate::result::cursor::Composable;
use crate::result::matcher::Matcher;
use crate::result::order::Order;
use crate::result::testing::{ROWS, SIZE, Spaced, Work, every, stretch, work_of};
use alloc::vec::Vec;

fn and<A: Composable>(order: A, filter: Spaced) -> And<A, Spaced> {
    And::new(order, filter, SIZE)
}

/// The work for the first 20 rows. `filter` must be the side that has just those.
fn first_page(mut rows: impl Composable, mut filter: Spaced) -> Work {
    let (page, work) = work_of(|| Vec::from_iter((0..20).map_while(|_| rows.next())));
    assert!(page.into_iter().eq((0..20).map_while(|_| filter.next())));
    work
}

fn first_page_under(filter: Spaced) -> Work {
    first_page(and(every(1), filter.clone()), filter)
}

#[test]
fn a_page_that_is_near_is_walked_to_and_little_further() {
    for (filter, distance) in [(stretch(0..ROWS / 2), 20), (every(50), 1000), (stretch(900..9000), 920)] {
        let Work { walked, listed, .. } = first_page_under(filter);
        assert!(listed == 0 && walked <= distance + distance.min(CHUNK), "walked {walked}, listed {listed}");
    }
}

#[test]
fn a_filter_whose_rows_come_slowly_is_picked_after_the_first_of_them() {
    let Work { walked, listed, .. } = first_page_under(Spaced { runs: 0..800, ..every(120) });
    assert!(listed == 800 && walked < 120 + CHUNK, "walked {walked}, listed {listed}");
}

#[test]
fn a_narrow_filter_is_picked_at_once_and_only_a_page_is_ordered() {
    assert_eq!(first_page_under(every(5000)), Work { listed: 20, ordered: 20, ..Work::default() });
    let work = first_page_under(every(200));
    assert!(work.listed == 500 && work.walked <= 40 && work.ordered <= 40, "{work:?}");
}

#[test]
fn a_filter_at_the_far_end_costs_at_most_twice_its_rows() {
    let work = first_page_under(stretch(ROWS - 5000..ROWS));
    assert!(work.listed == 5000 && work.walked <= 5000, "{work:?}");
}

#[test]
fn the_narrowest_filter_is_picked_wherever_it_stands() {
    for steps in [[200, 2, 10], [2, 200, 10], [2, 10, 200]] {
        let [a, b, c] = steps.map(every);
        assert_eq!(first_page(and(and(and(every(1), a), b), c), every(200)).listed, 500);
    }
}

#[test]
fn an_order_that_is_dear_to_start_is_not_walked_for_a_smaller_filter() {
    let order = Spaced { start_cost: 5000, ..every(1) };
    assert_eq!(first_page(and(order.clone(), every(50)), every(50)).walked, 0);
    assert_eq!(first_page(and(order, every(2)), every(2)).listed, 0);
}

#[test]
fn a_short_order_is_walked_to_its_end() {
    let work = first_page(and(stretch(0..400), every(200)), Spaced { runs: 0..2, ..every(200) });
    assert_eq!((work.walked, work.listed), (400, 0));
}

#[test]
fn taking_from_both_ends_in_turn_picks_only_a_few_times() {
    let mut rows = and(every(1), every(200));
    let (taken, work) = work_of(|| (0..).map_while(|turn: u32| rows.step(turn % 2 == 1)).count());
    assert!(taken == 500 && work.listed <= 10 * taken, "{taken} rows for {work:?}");
}

#[test]
fn a_filter_that_every_row_passes_is_not_tested_and_does_not_slow_a_skip() {
    let mut rows = and(every(1), every(1));
    let (found, work) = work_of(|| [rows.next(), rows.advance(50_000, false), rows.next()]);
    assert_eq!(found, [Some(0), Some(50_001), Some(50_002)]);
    assert!(work.tested == 0 && work.walked <= 2 * CHUNK, "{work:?}");
}

#[test]
fn a_count_reads_only_the_smallest_side_or_none() {
    let reading = |rows: usize| Work { listed: rows, tested: rows, ..Work::default() };
    let and_not = |order: Spaced, filter: Spaced| work_of(|| AndNot::new(order, filter, SIZE).count());
    assert_eq!(work_of(|| and(every(2), every(1)).count()), (50_000, reading(0)));
    assert_eq!(work_of(|| and(every(1), every(2)).count()), (50_000, reading(0)));
    assert_eq!(and_not(every(1), every(2)), (50_000, reading(0)));
    assert_eq!(work_of(|| and(every(2), every(25)).count()), (2000, reading(4000)));
    assert_eq!(work_of(|| and(every(25), every(2)).count()), (2000, reading(4000)));
    assert_eq!(and_not(every(2), every(25)), (48_000, reading(4000)));
    assert_eq!(and_not(every(25), every(2)), (2000, reading(4000)));
}

#[test]
fn a_conjunction_is_bounded_by_its_narrowest_side_typed_or_boxed() {
    let rows = and(and(every(2), every(200)), every(10));
    assert_eq!((rows.at_most(), Boxed::new(rows.into_plan()).at_most()), (500, 500));
}
