//! The memory that snapshots take, and when it is given back.

use crate::allocator::{Meter, allocations_in, peak_bytes_in};
use indexedset::{Concurrent, IndexedSet};

#[derive(IndexedSet, Clone)]
struct Gauge {
    #[index(primary)]
    id: u32,
    #[index(range)]
    level: u32,
    reading: u64,
}

const ROWS: u32 = 5000;

/// A shared set, and the bytes of one copy of it.
fn gauges() -> (Concurrent<GaugeSet>, isize) {
    let meter = Meter::start();
    (Concurrent::new((0..ROWS).map(|id| Gauge { id, level: id, reading: 0 }).collect()), meter.bytes())
}

fn write(set: &mut GaugeSet, step: u32) {
    set.modify(&(step % ROWS), |gauge| gauge.reading += 1).unwrap();
}

#[test]
fn a_program_that_takes_no_snapshot_allocates_nothing_for_them() {
    let (shared, _) = gauges();
    assert_eq!(allocations_in(|| (0..100).for_each(|step| write(&mut shared.write(), step))), 0);
}

#[test]
fn at_most_two_copies_stay_when_no_snapshot_is_held() {
    let ((shared, copy), meter) = (gauges(), Meter::start());
    let edit_and_take = |step| {
        write(&mut shared.write(), step);
        shared.snapshot()
    };
    let held = Vec::from_iter((0..6).map(edit_and_take));
    assert!(meter.bytes() > 5 * copy);
    drop(held);
    assert!(meter.bytes() < 2 * copy + copy / 10, "{} bytes, and {copy} in a copy", meter.bytes());

    // Those two then take turns, so nothing is cloned.
    let mut last = None;
    let peak = peak_bytes_in(|| (0..50).for_each(|step| last = Some(edit_and_take(step))));
    assert!(peak < copy / 10, "{peak} bytes");
}

#[test]
fn a_snapshot_that_is_held_for_long_does_not_make_the_log_grow() {
    let ((shared, copy), meter) = (gauges(), Meter::start());
    let _held = shared.snapshot();
    for step in 0..4 * ROWS {
        write(&mut shared.write(), step);
        if step % 100 == 0 {
            drop(shared.snapshot());
        }
    }
    assert!(meter.bytes() < 2 * copy + copy / 2, "{} bytes, and {copy} in a copy", meter.bytes());
}

#[test]
fn the_copies_and_the_log_go_once_snapshots_are_no_longer_taken() {
    let ((shared, copy), meter) = (gauges(), Meter::start());
    drop(shared.snapshot());
    (0..=ROWS).for_each(|step| write(&mut shared.write(), step));
    assert!(meter.bytes() < copy / 50, "{} bytes", meter.bytes());
    assert_eq!(allocations_in(|| write(&mut shared.write(), 0)), 0);
    assert_eq!(shared.snapshot()[&0].reading, 3);
}

#[test]
fn the_log_is_bounded_under_one_guard_too() {
    let [short, long] = [5, 20].map(|rounds| {
        let (shared, _) = gauges();
        drop(shared.snapshot());
        let mut set = shared.write();
        let peak = peak_bytes_in(|| (0..rounds * ROWS).for_each(|step| write(&mut set, step)));
        drop(set);
        assert_eq!(shared.snapshot()[&0].reading, u64::from(rounds));
        peak
    });
    assert_eq!(short, long);
}
