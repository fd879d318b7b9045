//! Explores the interleavings of writers, snapshots and waiters with `shuttle`. A lost wake-up shows as a deadlock.

use super::Concurrent;
use crate::engine::Engine;
use crate::engine::keys::{Keys, NoKeys};
use crate::set::IndexedSet;
use crate::store::Store;
use crate::store::shared::{RowSource, SetRow};
use shuttle::future::block_on;
use shuttle::scheduler::{PctScheduler, RandomScheduler};
use shuttle::{Config, Runner, thread};

/// Its `Clone` lets other threads run, so they meet every state of a guard or of a copy that catches up.
struct Number(u64);

impl Clone for Number {
    fn clone(&self) -> Self {
        thread::yield_now();
        Self(self.0)
    }
}

impl SetRow for Number {
    fn __shared(store: &Store<Self>) -> Option<&(dyn RowSource<Self> + Sync)> {
        Some(store)
    }
}

#[derive(Clone, Default)]
struct Numbers(Engine<Number, NoKeys, NoKeys>);

impl IndexedSet for Numbers {
    type Row = Number;

    fn __engine(&self) -> &Engine<Number, impl Keys<Number>, impl Keys<Number>> {
        &self.0
    }

    fn __engine_mut(&mut self) -> &mut Engine<Number, impl Keys<Number>, impl Keys<Number>> {
        &mut self.0
    }
}

fn explore(test: fn()) {
    Runner::new(RandomScheduler::new_from_seed(1, 2000), Config::new()).run(test);
    Runner::new(PctScheduler::new_from_seed(1, 3, 2000), Config::new()).run(test);
}

/// Each guard inserts two rows, and the second one also makes the copies start anew. So revision `n` has `2 * n` rows.
fn spawn_writer(shared: &Concurrent<Numbers>, guards: u64) -> thread::JoinHandle<()> {
    let shared = shared.clone();
    thread::spawn(move || {
        for guard in 0..guards {
            let mut set = shared.write();
            set.insert(Number(guard)).unwrap();
            if guard == 1 {
                set.0.shrink_to_fit();
            }
            set.insert(Number(guard)).unwrap();
        }
    })
}

#[test]
fn a_snapshot_has_whole_guards_and_is_never_stale() {
    explore(|| {
        let shared = Concurrent::new(Numbers::default());
        let writer = spawn_writer(&shared, 5);
        let readers = [true, false].map(|holds_the_last| {
            let shared = shared.clone();
            thread::spawn(move || {
                let mut held = None;
                for _ in 0..4 {
                    let (before, snapshot, after) = (shared.revision(), shared.snapshot(), shared.revision());
                    assert!((before..=after).contains(&snapshot.revision()));
                    for snapshot in held.iter().chain([&snapshot]) {
                        assert_eq!(snapshot.len() as u64, 2 * snapshot.revision());
                    }
                    held = holds_the_last.then_some(snapshot);
                }
            })
        });
        readers.into_iter().chain([writer]).for_each(|thread| thread.join().unwrap());
        assert_eq!(shared.snapshot().len(), 10);
    });
}

#[test]
fn no_waiter_misses_the_last_write() {
    explore(|| {
        let shared = Concurrent::new(Numbers::default());
        let writers = [1, 2].map(|guards| spawn_writer(&shared, guards));
        let waiters = [true, false].map(|takes_snapshots| {
            let shared = shared.clone();
            thread::spawn(move || {
                let mut seen = 0;
                while seen < 3 {
                    seen = block_on(shared.changed(seen));
                    let len = if takes_snapshots { shared.snapshot().len() } else { shared.read().len() };
                    assert!(len as u64 >= 2 * seen);
                }
            })
        });
        waiters.into_iter().chain(writers).for_each(|thread| thread.join().unwrap());
    });
}
