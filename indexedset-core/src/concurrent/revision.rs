//! Counts the write guards of a shared set, and wakes those who wait for the next one.
//!
//! A writer stores the number and then loads `is_awaited`. A waiter stores `is_awaited` and then loads the number.
//! All four are sequentially consistent, so at least one of the two sees the other's store, and no wake-up is lost.

use super::sync::{AtomicBool, AtomicU64};
use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use event_listener::{Event, EventListener};

#[derive(Default)]
pub(super) struct Revision {
    number: AtomicU64,
    /// Notifying `event` takes a mutex, so a writer does that only if somebody has begun to wait since the last time.
    is_awaited: AtomicBool,
    event: Event,
}

impl Revision {
    #[inline]
    pub(super) fn get(&self) -> u64 {
        self.number.load(SeqCst)
    }

    /// Returns the new number. Only the holder of the write lock calls this, and then calls `wake`.
    #[inline]
    pub(super) fn advance(&self) -> u64 {
        let next = self.number.load(Relaxed) + 1;
        self.number.store(next, SeqCst);
        next
    }

    #[inline]
    pub(super) fn wake(&self) {
        if self.is_awaited.load(SeqCst) && self.is_awaited.swap(false, SeqCst) {
            self.event.notify(usize::MAX);
        }
    }

    /// The number if it is above `seen`, or else a listener that the next `wake` notifies.
    fn above_or_listen(&self, seen: u64) -> Result<u64, EventListener> {
        let above = || Some(self.get()).filter(|&number| number > seen);
        above().map(Ok).unwrap_or_else(|| {
            let listener = self.event.listen();
            self.is_awaited.store(true, SeqCst);
            above().ok_or(listener)
        })
    }

    pub(super) async fn changed(&self, seen: u64) -> u64 {
        loop {
            match self.above_or_listen(seen) {
                Ok(number) => return number,
                Err(listener) => listener.await,
            }
        }
    }

    #[cfg(not(target_family = "wasm"))]
    pub(super) fn wait(&self, seen: u64, timeout: core::time::Duration) -> Option<u64> {
        use event_listener::Listener;
        // A timeout that is too long for the clock, such as `Duration::MAX`, never ends.
        let deadline = std::time::Instant::now().checked_add(timeout);
        loop {
            match (self.above_or_listen(seen), deadline) {
                (Ok(number), _) => return Some(number),
                (Err(listener), Some(deadline)) => listener.wait_deadline(deadline)?,
                (Err(listener), None) => listener.wait(),
            }
        }
    }
}
