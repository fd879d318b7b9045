//! Hands the changes of each write guard to the subscribers, in order. It knows no type of row.
//!
//! The writer that finds nobody delivering does so, for itself and for all that come meanwhile. No writer waits
//! for a subscriber that runs on another thread, and no lock is held while one runs. So a subscriber may write.

use crate::support::unwind::ignore_panic;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::sync::{Arc, Weak};
use core::any::Any;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{fmt, mem};
use parking_lot::{Mutex, MutexGuard};

pub(super) type Callback = Box<dyn FnMut(&dyn Any) + Send>;

/// The subscribers that existed when a guard was taken: those whose number is below this one.
#[derive(Clone, Copy)]
pub(super) struct Recipients(u64);

#[derive(Default)]
pub(super) struct Subscribers {
    /// The length of `subscribers`, for writers to read without the mutex.
    count: AtomicUsize,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// A callback is taken out while it runs.
    subscribers: BTreeMap<u64, Option<Callback>>,
    next_number: u64,
    queue: VecDeque<(Box<dyn Any + Send>, Recipients)>,
    /// How many at the front of the queue are from guards that have released the set.
    ready: usize,
    is_delivering: bool,
}

impl Subscribers {
    pub(super) fn subscribe(self: &Arc<Self>, callback: Callback) -> Subscription {
        let mut state = self.state.lock();
        let number = state.next_number;
        state.next_number += 1;
        state.subscribers.insert(number, Some(callback));
        self.count.store(state.subscribers.len(), Ordering::Release);
        Subscription { subscribers: Arc::downgrade(self), number }
    }

    /// The subscribers that there are now, if any.
    #[inline]
    pub(super) fn recipients(&self) -> Option<Recipients> {
        (self.count.load(Ordering::Acquire) > 0).then(|| Recipients(self.state.lock().next_number))
    }

    /// Call it while the set is locked, which fixes the order. `deliver` must follow once it is released.
    pub(super) fn enqueue(&self, changes: Box<dyn Any + Send>, recipients: Recipients) {
        self.state.lock().queue.push_back((changes, recipients));
    }

    pub(super) fn deliver(&self) {
        let mut state = self.state.lock();
        state.ready += 1;
        if mem::replace(&mut state.is_delivering, true) {
            return;
        }
        while let Some(ready) = state.ready.checked_sub(1) {
            state.ready = ready;
            let (changes, recipients) = state.queue.pop_front().expect("what is ready is in the queue");
            call_each(&mut state, &*changes, recipients);
            MutexGuard::unlocked(&mut state, || ignore_panic(|| drop(changes)));
        }
        state.is_delivering = false;
    }
}

fn call_each(state: &mut MutexGuard<'_, State>, changes: &dyn Any, Recipients(end): Recipients) {
    let mut start = 0;
    while let Some((&number, place)) = state.subscribers.range_mut(start..end).next() {
        let mut callback = place.take().expect("one thread delivers at a time");
        MutexGuard::unlocked(state, || ignore_panic(|| callback(changes)));
        match state.subscribers.get_mut(&number) {
            Some(place) => *place = Some(callback),
            None => MutexGuard::unlocked(state, || ignore_panic(|| drop(callback))),
        }
        start = number + 1;
    }
}

/// Keeps a closure subscribed to a shared set. See [`Concurrent::subscribe`](super::Concurrent::subscribe).
///
/// Once it is dropped no new call begins. It does not wait for one that has begun on another thread.
#[must_use = "dropping this ends the subscription"]
pub struct Subscription {
    subscribers: Weak<Subscribers>,
    number: u64,
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let Some(subscribers) = self.subscribers.upgrade() else { return };
        let mut state = subscribers.state.lock();
        let callback = state.subscribers.remove(&self.number);
        subscribers.count.store(state.subscribers.len(), Ordering::Release);
        // The closure may own another subscription.
        drop(state);
        drop(callback);
    }
}

impl fmt::Debug for Subscription {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subscription").finish_non_exhaustive()
    }
}
