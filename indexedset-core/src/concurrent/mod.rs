//! A set that threads share.

mod change_capture;
pub(crate) mod subscribers;

use crate::engine::changes::Change;
use crate::set::IndexedSet;
use alloc::sync::Arc;
use change_capture::{ChangeCapture, Dispatch};
use core::fmt;
use core::ops::{Deref, DerefMut};
use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::sync::OnceLock;
use subscribers::Subscription;

/// A set that threads share: many readers, or one writer. A clone is the same set.
///
/// The guards dereference to the set, so results are never copied. A writer that waits keeps new
/// readers out, so readers cannot starve it. A panic does not poison the lock. What was written
/// before the panic stays; to write all or nothing, use the set's `transaction`.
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
///
/// A guard lives to the end of its statement, or of the `for` loop that it heads. So
/// `shared.read().len() + shared.read().len()` holds two. Take one guard and use it for all calls.
/// [`try_read`](Self::try_read) and [`try_write`](Self::try_write) never wait.
#[derive(Default)]
pub struct Concurrent<Set> {
    shared: Arc<Shared<Set>>,
}

#[derive(Default)]
struct Shared<Set> {
    lock: RwLock<Set>,
    /// The first `subscribe` sets it.
    capture: OnceLock<ChangeCapture<Set>>,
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
        Self { shared: Arc::new(Shared { lock: RwLock::new(set), capture: OnceLock::new() }) }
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
        ReadGuard { set: self.shared.lock.read() }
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
        self.guard(self.shared.lock.write())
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
        Some(ReadGuard { set: self.shared.lock.try_read()? })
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
        Some(self.guard(self.shared.lock.try_write()?))
    }

    #[inline]
    fn guard<'lock>(&'lock self, mut set: RwLockWriteGuard<'lock, Set>) -> WriteGuard<'lock, Set> {
        let capture = self.shared.capture.get().filter(|capture| capture.subscribers.has_subscribers());
        WriteGuard { dispatch: capture.map(|capture| Dispatch::open(capture, &mut set)), set }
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
    /// is reported of the old. Use `clear` and `extend` for that.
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

/// Gives access to a shared set for queries. Writers wait until it is dropped.
#[must_use = "the lock is released when the guard is dropped"]
pub struct ReadGuard<'lock, Set> {
    set: RwLockReadGuard<'lock, Set>,
}

/// Gives access to a shared set for changes. Everyone else waits until it is dropped.
#[must_use = "the lock is released when the guard is dropped"]
pub struct WriteGuard<'lock, Set> {
    set: RwLockWriteGuard<'lock, Set>,
    /// Fields are dropped in order, so subscribers run after the lock is released.
    dispatch: Option<Dispatch<'lock, Set>>,
}

macro_rules! deref_to_set {
    ($($guard:ident),*) => {$(
        impl<Set> Deref for $guard<'_, Set> {
            type Target = Set;

            #[inline]
            fn deref(&self) -> &Set {
                &self.set
            }
        }

        impl<Set: fmt::Debug> fmt::Debug for $guard<'_, Set> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Set::fmt(self, f)
            }
        }
    )*};
}

deref_to_set!(ReadGuard, WriteGuard);

impl<Set> DerefMut for WriteGuard<'_, Set> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Set {
        &mut self.set
    }
}

impl<Set> Drop for WriteGuard<'_, Set> {
    #[inline]
    fn drop(&mut self) {
        if let Some(dispatch) = &mut self.dispatch {
            dispatch.close(&mut self.set);
        }
    }
}
