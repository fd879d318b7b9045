//! The guards of a shared set.

use super::change_capture::Dispatch;
use super::revision::Revision;
use super::shared::Shared;
use super::sync::{RwLockReadGuard, RwLockWriteGuard};
use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

/// Makes a guard `Sync` but not `Send`, even if another crate enables the feature `send_guard` of `parking_lot`.
type NotSend = PhantomData<std::sync::MutexGuard<'static, ()>>;

/// Gives access to a shared set for queries. Writers wait until it is dropped.
#[must_use = "the lock is released when the guard is dropped"]
pub struct ReadGuard<'lock, Set> {
    set: RwLockReadGuard<'lock, Set>,
    not_send: NotSend,
}

impl<'lock, Set> ReadGuard<'lock, Set> {
    #[inline]
    pub(super) fn new(set: RwLockReadGuard<'lock, Set>) -> Self {
        Self { set, not_send: PhantomData }
    }
}

/// Gives access to a shared set for changes. Everyone else who wants a guard waits until it is dropped.
#[must_use = "the lock is released when the guard is dropped"]
pub struct WriteGuard<'lock, Set> {
    set: RwLockWriteGuard<'lock, Set>,
    /// Fields are dropped in order, so this is dropped after the lock is released.
    notifier: Notifier<'lock, Set>,
    not_send: NotSend,
}

impl<'lock, Set> WriteGuard<'lock, Set> {
    #[inline]
    pub(super) fn new(shared: &'lock Shared<Set>, mut set: RwLockWriteGuard<'lock, Set>) -> Self {
        Self { notifier: Notifier::open(shared, &mut set), set, not_send: PhantomData }
    }
}

impl<Set> Drop for WriteGuard<'_, Set> {
    #[inline]
    fn drop(&mut self) {
        self.notifier.close(&mut self.set, None);
    }
}

/// Tells others of one write. `open` and `close` are called while the set is locked. Dropping it then wakes
/// those who wait, and calls the subscribers.
pub(super) struct Notifier<'shared, Set> {
    revision: &'shared Revision,
    dispatch: Option<Dispatch<'shared, Set>>,
}

impl<'shared, Set> Notifier<'shared, Set> {
    #[inline]
    pub(super) fn open(shared: &'shared Shared<Set>, set: &mut Set) -> Self {
        Self {
            revision: &shared.revision,
            dispatch: shared.capture.get().and_then(|capture| Dispatch::open(capture, set)),
        }
    }

    #[inline]
    pub(super) fn close(&mut self, set: &mut Set, replaced: Option<&Set>) {
        match &mut self.dispatch {
            Some(dispatch) => dispatch.close(set, replaced, self.revision),
            None => _ = self.revision.advance(),
        }
    }
}

impl<Set> Drop for Notifier<'_, Set> {
    #[inline]
    fn drop(&mut self) {
        self.revision.wake();
    }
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
