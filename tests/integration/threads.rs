//! One set shared between threads.

use crate::account::{bank, ids};
use crate::support::{panic_on_purpose, survive_panic};
use indexedset::__private::check_invariants;
use indexedset::Concurrent;
use std::sync::Barrier;
use std::thread;

#[test]
fn readers_never_see_half_a_transfer() {
    const TRANSFERS: i32 = 300;
    let (shared, start) = (Concurrent::new(bank()), Barrier::new(4));
    thread::scope(|scope| {
        let writers = [1, 2].map(|payer| {
            let (shared, start) = (shared.clone(), &start);
            scope.spawn(move || {
                start.wait();
                for _ in 0..TRANSFERS {
                    let mut set = shared.write();
                    set.update(&payer, |row| row.balance -= 1).unwrap();
                    // Gives readers their chance while the money is in neither account.
                    thread::yield_now();
                    set.update(&3, |row| row.balance += 1).unwrap();
                }
            })
        });
        for writer in writers {
            let (shared, start) = (&shared, &start);
            scope.spawn(move || {
                start.wait();
                while !writer.is_finished() {
                    let set = shared.read();
                    assert_eq!((set.sum_balance(), set.order_by_balance().map(|row| row.balance).sum()), (50, 50));
                }
            });
        }
    });
    assert_eq!(shared.read()[&3].balance, 30 + 2 * TRANSFERS);
    check_invariants(&*shared.read());
}

#[test]
fn readers_share_the_set_and_a_writer_has_it_alone() {
    let shared = Concurrent::new(bank());
    let available = || {
        let can_read = shared.try_read().is_some();
        (can_read, shared.try_write().is_some())
    };
    let reading = shared.read();
    assert_eq!(available(), (true, false));
    drop(reading);
    let writing = shared.write();
    assert_eq!(available(), (false, false));
    drop(writing);
    assert_eq!(available(), (true, true));
}

#[test]
fn a_waiting_writer_goes_before_new_readers() {
    let shared = Concurrent::new(bank());
    thread::scope(|scope| {
        let reading = shared.read();
        scope.spawn(|| shared.write().clear());
        // This ends only if the writer, who waits for `reading`, turns new readers away.
        while shared.try_read().is_some() {
            thread::yield_now();
        }
        assert_eq!(reading.len(), 3);
        drop(reading);
        assert_eq!(shared.read().len(), 0);
    });
}

#[test]
fn a_panic_does_not_poison_the_set() {
    let shared = Concurrent::new(bank());
    survive_panic(|| {
        let mut set = shared.write();
        set.remove(&1);
        panic_on_purpose()
    });
    shared.write().remove(&2);
    assert_eq!(ids(shared.read().iter()), [3]);
}

#[test]
fn the_last_clone_gives_the_set_back() {
    let shared = Concurrent::new(bank());
    let other = shared.clone();
    let shared = shared.try_into_inner().unwrap_err();
    drop(other);
    assert_eq!(shared.try_into_inner().unwrap().len(), 3);
}
