//! A service with one writer, three slow readers, and an async task that waits for changes.
//!
//! The readers work on snapshots, so the writer never waits for a report.

use indexedset::{Concurrent, IndexedSet};
use std::thread;
use std::time::{Duration, Instant};

#[derive(IndexedSet, Clone)]
struct Order {
    #[index(primary)]
    id: u32,
    #[index(range)]
    #[aggregate(sum)]
    cents: u32,
}

const ORDERS: usize = 500;

/// Returns the time that the slowest write took.
fn take_orders(orders: &Concurrent<OrderSet>) -> Duration {
    let write = |id: u32| {
        thread::sleep(Duration::from_millis(1));
        let start = Instant::now();
        orders.write().insert(Order { id, cents: id * 7919 % 10_000 }).expect("the id is new");
        start.elapsed()
    };
    (0..ORDERS as u32).map(write).max().unwrap_or_default()
}

fn write_reports(reader: usize, orders: &Concurrent<OrderSet>) {
    loop {
        let snapshot = orders.snapshot();
        let total = snapshot.sum_cents();
        thread::sleep(Duration::from_millis(200));
        // However long the report takes, all its queries see the same rows.
        assert_eq!(snapshot.order_by_cents().map(|order| u64::from(order.cents)).sum::<u64>(), total);
        println!("reader {reader}: {} orders worth {total} cents at revision {}", snapshot.len(), snapshot.revision());
        if snapshot.len() == ORDERS {
            return;
        }
    }
}

/// Runs its query again after each change, and prints the answer if that is new.
async fn follow_largest(orders: Concurrent<OrderSet>) {
    let mut shown = None;
    loop {
        let snapshot = orders.snapshot();
        if let Some(cents) = snapshot.max_cents().filter(|&cents| Some(cents) != shown) {
            println!("live: the largest order is now {cents} cents");
            shown = Some(cents);
        }
        if snapshot.len() == ORDERS {
            return;
        }
        orders.changed(snapshot.revision()).await;
    }
}

fn main() {
    let orders = &Concurrent::new(OrderSet::new());
    let slowest = thread::scope(|scope| {
        for reader in 1..=3 {
            scope.spawn(move || write_reports(reader, orders));
        }
        // Any runtime will do, as in `tokio::spawn(follow_largest(orders.clone()))`.
        scope.spawn(|| pollster::block_on(follow_largest(orders.clone())));
        take_orders(orders)
    });
    println!("the slowest of {ORDERS} writes took {slowest:?}");
}
