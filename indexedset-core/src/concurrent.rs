//! A set that threads share.

use alloc::sync::Arc;
use core::fmt;
use core::ops::{Deref, DerefMut};
use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};

/// A set that threads share: many readers, or one writer. A clone is the same set.
///
/// The guards dereference to the set, so results are never copied. A writer that waits keeps new
/// readers out, so readers cannot starve it. A panic does not poison the lock. What was written
/// before the panic stays; to write all or nothing, use the set's `transaction`.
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
    lock: Arc<RwLock<Set>>,
}

impl<Set> Concurrent<Set> {
    /// Shares a set.
    pub fn new(set: Set) -> Self {
        Self { lock: Arc::new(RwLock::new(set)) }
    }

    /// Waits until no writer holds or awaits the set, and lends it for queries.
    #[inline]
    pub fn read(&self) -> ReadGuard<'_, Set> {
        ReadGuard(self.lock.read())
    }

    /// Waits until nobody holds the set, and lends it for changes.
    #[inline]
    pub fn write(&self) -> WriteGuard<'_, Set> {
        WriteGuard(self.lock.write())
    }

    /// As [`read`](Self::read), but gives `None` where that would wait.
    #[inline]
    pub fn try_read(&self) -> Option<ReadGuard<'_, Set>> {
        self.lock.try_read().map(ReadGuard)
    }

    /// As [`write`](Self::write), but gives `None` where that would wait.
    #[inline]
    pub fn try_write(&self) -> Option<WriteGuard<'_, Set>> {
        self.lock.try_write().map(WriteGuard)
    }

    /// Gives the set back, if no clone of this value is left.
    ///
    /// # Errors
    ///
    /// Gives `self` back, if there is such a clone.
    pub fn try_into_inner(self) -> Result<Set, Self> {
        Arc::try_unwrap(self.lock).map(RwLock::into_inner).map_err(|lock| Self { lock })
    }
}

impl<Set> Clone for Concurrent<Set> {
    fn clone(&self) -> Self {
        Self { lock: Arc::clone(&self.lock) }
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

macro_rules! guard {
    ($(#[$doc:meta])* $name:ident($inner:ident)) => {
        $(#[$doc])*
        #[must_use = "the lock is released when the guard is dropped"]
        pub struct $name<'lock, Set>($inner<'lock, Set>);

        impl<Set> Deref for $name<'_, Set> {
            type Target = Set;

            #[inline]
            fn deref(&self) -> &Set {
                &self.0
            }
        }

        impl<Set: fmt::Debug> fmt::Debug for $name<'_, Set> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Set::fmt(self, f)
            }
        }
    };
}

guard! {
    /// Lends a shared set for queries. Writers wait until it is dropped.
    ReadGuard(RwLockReadGuard)
}

guard! {
    /// Lends a shared set for changes. Everyone else waits until it is dropped.
    WriteGuard(RwLockWriteGuard)
}

impl<Set> DerefMut for WriteGuard<'_, Set> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Set {
        &mut self.0
    }
}
