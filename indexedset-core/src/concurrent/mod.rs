//! A set that threads share.

mod change_capture;
mod copies;
pub(crate) mod guards;
mod revision;
pub(crate) mod shared;
pub(crate) mod snapshot;
pub(crate) mod subscribers;
mod sync;
#[cfg(test)]
mod tests;

use crate::engine::changes::Change;
use crate::set::IndexedSet;
use alloc::sync::Arc;
use change_capture::ChangeCapture;
use core::fmt;
use core::ops::Deref;
use guards::{ReadGuard, WriteGuard};
use shared::Shared;
use snapshot::Snapshot;
use subscribers::Subscription;

/// A set that threads share: many readers, or one writer. A clone is the same set.
///
/// The guards dereference to the set, so results are never copied. A writer that waits keeps new
/// readers out, so readers cannot starve it. A panic does not poison the lock. What was written
/// before the panic stays; to write all or nothing, use the set's `transaction`.
///
/// A reader that takes long should use a [`snapshot`](Shared::snapshot), so that no writer waits for it. To learn of
/// writes, [`subscribe`](Self::subscribe) to the changed rows, or wait for the next [`revision`](Shared::revision).
/// All methods but `snapshot` and `subscribe` work for any type, such as a struct of several sets.
///
/// The examples on this page use the set of pets that [`IndexedSet`] declares.
///
/// # Deadlocks
///
/// A thread that holds a guard must not wait for another one of the same set:
///
/// | Holding | Calling | Outcome |
/// |---|---|---|
/// | a read guard | [`write`](Self::write) | Always deadlocks |
/// | a write guard | [`read`](Self::read) or [`write`](Self::write) | Always deadlocks |
/// | a read guard | [`read`](Self::read) | Deadlocks if another thread has begun to wait for `write` |
/// | any guard | [`snapshot`](Shared::snapshot) | May deadlock, since that sometimes calls `read` |
/// | any guard | [`replace`](Shared::replace), or waiting for a new revision | Always deadlocks, or times out |
/// | write guards on two sets | dropping one, whose subscriber reads the other | Always deadlocks. Drop the other guard first, or keep both sets in one `Concurrent` |
///
/// A guard lives to the end of its statement, or of the `for` loop that it heads. So
/// `shared.read().len() + shared.read().len()` holds two. Take one guard and use it for all calls.
/// [`try_read`](Self::try_read) and [`try_write`](Self::try_write) never wait.
#[derive(Default)]
pub struct Concurrent<Set> {
    shared: Arc<Shared<Set>>,
}

impl<Set> Concurrent<Set> {
    /// Shares a set.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let writer = shared.clone();
    /// std::thread::spawn(move || writer.write().clear()).join().unwrap();
    /// assert!(shared.read().is_empty());
    /// ```
    pub fn new(set: Set) -> Self {
        Self { shared: Arc::new(Shared::new(set)) }
    }

    /// Waits until no writer holds or awaits the set, and locks it for queries.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let pets = shared.read();
    /// assert_eq!((pets.min_age(), pets.max_age()), (Some(3), Some(5)));
    /// ```
    #[inline]
    pub fn read(&self) -> ReadGuard<'_, Set> {
        ReadGuard::new(self.shared.lock.read())
    }

    /// Waits until nobody holds the set, and locks it for changes.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// shared.write().insert(pet(3, "Kit", 1))?;
    /// assert_eq!(shared.read().len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn write(&self) -> WriteGuard<'_, Set> {
        WriteGuard::new(&self.shared, self.shared.lock.write())
    }

    /// As [`read`](Self::read), but gives `None` where that would wait.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let writing = shared.write();
    /// assert!(shared.try_read().is_none());
    /// drop(writing);
    /// assert!(shared.try_read().is_some());
    /// ```
    #[inline]
    pub fn try_read(&self) -> Option<ReadGuard<'_, Set>> {
        Some(ReadGuard::new(self.shared.lock.try_read()?))
    }

    /// As [`write`](Self::write), but gives `None` where that would wait.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let reading = shared.read();
    /// assert!(shared.try_write().is_none());
    /// drop(reading);
    /// assert!(shared.try_write().is_some());
    /// ```
    #[inline]
    pub fn try_write(&self) -> Option<WriteGuard<'_, Set>> {
        Some(WriteGuard::new(&self.shared, self.shared.lock.try_write()?))
    }

    /// Calls `on_changes` once for each later write guard that changes something, in the order of the writes.
    ///
    /// It gets the changes that stayed, as `take_changes` would list them, and takes none from that log. It runs
    /// after the lock is released, so it may read the set, write to it, or send to a channel. If it panics, the
    /// writer and the other subscribers go on, and it stays subscribed.
    ///
    /// It runs on the writer's thread, as the guard is dropped. But if another writer is calling subscribers just
    /// then, that one makes this call too, and this one does not wait for it.
    ///
    /// To start from a copy of the rows and miss nothing, hold a read guard while you copy them and subscribe.
    /// If a guard assigns another set, as in `*guard = loaded`, the new rows are reported as inserted, and nothing
    /// is reported of the old. Use [`replace`](Shared::replace) for that.
    ///
    /// A write of an equal value is reported like any other. A move within a sequence changes no row, and is not
    /// reported. A view that must follow moves should wait for [`changed`](Shared::changed).
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let (sender, heard) = std::sync::mpsc::channel();
    /// let _subscription = shared.subscribe(move |changes| _ = sender.send(changes.to_vec()));
    /// shared.write().remove(&1);
    /// assert_eq!(heard.recv()?, [Change::Removed(pet(1, "Rex", 3))]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subscribe(&self, on_changes: impl FnMut(&[Change<Set::Row>]) + Send + 'static) -> Subscription
    where
        Set: IndexedSet<Row: Clone + Send + 'static>,
    {
        self.shared
            .capture
            .get_or_init(ChangeCapture::new)
            .subscribers
            .subscribe(ChangeCapture::<Set>::callback(on_changes))
    }

    /// Gives the set back, if no clone of this value is left.
    ///
    /// # Errors
    ///
    /// Gives `self` back, if there is such a clone.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let pets = shared.try_into_inner().expect("there is no clone");
    /// assert_eq!(pets.len(), 2);
    /// ```
    pub fn try_into_inner(self) -> Result<Set, Self> {
        Arc::try_unwrap(self.shared).map(|shared| shared.lock.into_inner()).map_err(|shared| Self { shared })
    }
}

impl<Set> Deref for Concurrent<Set> {
    type Target = Shared<Set>;

    #[inline]
    fn deref(&self) -> &Shared<Set> {
        &self.shared
    }
}

// A path, as in `map(Concurrent::snapshot)`, does not follow `Deref`. These take no `self`, so they hide no method.
#[doc(hidden)]
impl<Set> Concurrent<Set> {
    pub fn replace(this: &Self, set: Set) -> Set {
        this.replace(set)
    }

    pub fn snapshot(this: &Self) -> Snapshot<Set>
    where
        Set: IndexedSet<Row: Clone + Send + 'static> + Clone + Send + Sync + 'static,
    {
        this.snapshot()
    }

    pub fn revision(this: &Self) -> u64 {
        this.revision()
    }

    #[cfg(not(target_family = "wasm"))]
    pub fn wait_for_change(this: &Self, seen: u64, timeout: core::time::Duration) -> Option<u64> {
        this.wait_for_change(seen, timeout)
    }

    pub fn changed(this: &Self, seen: u64) -> impl Future<Output = u64> + Send + use<Set> {
        this.changed(seen)
    }
}

impl<Set> Clone for Concurrent<Set> {
    fn clone(&self) -> Self {
        Self { shared: Arc::clone(&self.shared) }
    }
}

impl<Set> From<Set> for Concurrent<Set> {
    fn from(set: Set) -> Self {
        Self::new(set)
    }
}

impl<Set: fmt::Debug> fmt::Debug for Concurrent<Set> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.try_read() {
            Some(set) => f.debug_tuple("Concurrent").field(&*set).finish(),
            None => f.write_str("Concurrent(<locked>)"),
        }
    }
}
