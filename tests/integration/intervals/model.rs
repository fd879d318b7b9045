//! Random intervals under random writes, beside a scan.

use crate::churn::{check_against_scan, churn};
use crate::support::{for_each_seed, pick, sorted, up_to};
use fastrand::Rng;
use indexedset::{IndexedSet, indexed_methods};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::{Range, RangeBounds, RangeInclusive};

const WIDTH: i32 = 2000;

#[derive(IndexedSet, Clone, Debug, PartialEq)]
struct Job {
    #[index(interval)]
    runs: Range<i32>,
    #[index(interval)]
    closed: Option<RangeInclusive<i32>>,
    #[index(each, interval)]
    pauses: Vec<Range<i32>>,
    #[index]
    shelf: u8,
}

#[derive(IndexedSet, Clone, Debug)]
struct Booking {
    #[index(interval, unique)]
    time: RangeInclusive<i32>,
    extra: Vec<Range<i32>>,
}

#[indexed_methods]
impl Booking {
    #[index(each, interval, unique)]
    fn extras(&self) -> &[Range<i32>] {
        &self.extra
    }
}

/// Mostly short. Some are empty or inverted, and a few very long.
fn random_range(rng: &mut Rng) -> Range<i32> {
    let start = rng.i32(0..WIDTH);
    start..start + if rng.u8(..60) == 0 { rng.i32(0..WIDTH) } else { rng.i32(-1..12) }
}

fn random_job(rng: &mut Rng) -> Job {
    let closed = rng.bool().then(|| random_range(rng)).map(|range| range.start..=range.end);
    Job { runs: random_range(rng), closed, pauses: up_to(rng, 2, random_range), shelf: rng.u8(..20) }
}

/// The points that bounds hold, on a line with one more point between each two integers.
fn points(bounds: &impl RangeBounds<i32>) -> RangeInclusive<i32> {
    let end = |bound: Bound<&i32>, inwards: i32| match bound {
        Included(end) => 2 * end,
        Excluded(end) => 2 * end + inwards,
        Unbounded => -inwards * i32::MAX,
    };
    end(bounds.start_bound(), 1)..=end(bounds.end_bound(), -1)
}

fn overlap(a: &impl RangeBounds<i32>, b: &impl RangeBounds<i32>) -> bool {
    let (a, b) = (points(a), points(b));
    a.start().max(b.start()) <= a.end().min(b.end())
}

fn check_queries(set: &JobSet, rng: &mut Rng) {
    let Range { start, end } = random_range(rng);
    let mut bound = |end: i32| pick(rng, &[Included(end), Included(end), Excluded(end), Excluded(end), Unbounded]);
    let (bounds, shelf) = ((bound(start), bound(end)), set.where_shelf(&(start as u8 % 20)));

    let order =
        check_against_scan(set, set.overlapping_runs(bounds), |job| overlap(&job.runs, &bounds), shelf.clone(), rng);
    assert!(order.iter().map(|&job| (set[job].runs.start, set[job].runs.end)).is_sorted());
    let order =
        check_against_scan(set, set.containing_runs(&start), |job| job.runs.contains(&start), shelf.clone(), rng);
    assert!(order.iter().map(|&job| (set[job].runs.start, set[job].runs.end)).is_sorted());

    let is_closed_on = |job: &Job| job.closed.iter().any(|closed| overlap(closed, &bounds));
    check_against_scan(set, set.overlapping_closed(bounds), is_closed_on, shelf.clone(), rng);
    check_against_scan(
        set,
        set.containing_closed(&end),
        |job| job.closed.iter().any(|it| it.contains(&end)),
        shelf.clone(),
        rng,
    );
    let pauses_in = |job: &Job| job.pauses.iter().any(|pause| overlap(pause, &bounds));
    check_against_scan(set, set.overlapping_pauses(bounds), pauses_in, shelf, rng);
}

#[test]
fn queries_agree_with_a_scan_through_writes_and_rollbacks() {
    for_each_seed(3, |rng| {
        let mut set: JobSet = (0..pick(rng, &[0, 700, 700])).map(|_| random_job(rng)).collect();
        for _ in 0..25 {
            churn(&mut set, rng, random_job);
            check_queries(&set, rng);
            let before: Vec<Job> = set.overlapping_runs(..).cloned().collect();
            let undone = set.transaction(|set| {
                set.extend(up_to(rng, 200, random_job));
                churn(set, rng, random_job);
                check_queries(set, rng);
                Err::<(), ()>(())
            });
            assert!(undone.is_err() && set.overlapping_runs(..).eq(&before));
            check_queries(&set, rng);
        }
        set.shrink_to_fit();
        check_queries(&set.clone(), rng);
    });
}

fn random_booking(rng: &mut Rng) -> Booking {
    let short = |rng: &mut Rng| {
        let start = rng.i32(0..WIDTH);
        start..start + rng.i32(-1..5)
    };
    let time = short(rng);
    Booking { time: time.start..=time.end, extra: up_to(rng, 2, short) }
}

fn clash(a: &Booking, b: &Booking) -> bool {
    overlap(&a.time, &b.time) || a.extra.iter().any(|a| b.extra.iter().any(|b| overlap(a, b)))
}

#[test]
fn a_unique_key_refuses_just_the_rows_that_overlap_another() {
    for_each_seed(2, |rng| {
        let mut set = BookingSet::new();
        for _ in 0..600 {
            let (booking, edited) =
                (random_booking(rng), crate::churn::any_handle(&set, rng).filter(|_| rng.u8(..4) == 0));
            let rivals =
                sorted(set.iter().handles().filter(|&other| Some(other) != edited && clash(&booking, &set[other])));
            match edited {
                Some(edited) => assert_eq!(set.update(edited, |old| *old = booking).is_ok(), rivals.is_empty()),
                None if rng.u8(..8) == 0 => assert_eq!(set.insert_overwrite(booking).len(), rivals.len()),
                None => match set.insert(booking) {
                    Ok(_) => assert_eq!(rivals, []),
                    Err(conflict) => assert!(rivals.contains(&conflict.existing())),
                },
            }
            let batch = up_to(rng, 3, random_booking);
            let is_refused = |at: &usize| set.iter().chain(&batch[..*at]).any(|other| clash(&batch[*at], other));
            let refused = (0..batch.len()).find(is_refused);
            assert_eq!(set.try_extend(batch).err().map(|conflict| conflict.position()), refused);
        }
        indexedset::__private::check_invariants(&set);
    });
}
