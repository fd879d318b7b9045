//! A snapshot, and the copy of a set that it points to.

use alloc::sync::{Arc, Weak};
use core::fmt;
use core::ops::Deref;

/// A shared set as it was at one revision. See [`snapshot`](super::Shared::snapshot).
///
/// It dereferences to the set, holds no lock, and never changes. Cloning it costs O(1).
/// For a set of your own that you can change, write `(*snapshot).clone()`.
pub struct Snapshot<Set> {
    pub(super) held: Arc<HeldCopy<Set>>,
    pub(super) revision: u64,
}

impl<Set> Snapshot<Set> {
    /// The [revision](super::Shared::revision) that this shows. Pass it to `changed` to wait for a newer one.
    #[must_use]
    pub fn revision(&self) -> u64 {
        self.revision
    }
}

impl<Set> Clone for Snapshot<Set> {
    #[inline]
    fn clone(&self) -> Self {
        Self { held: Arc::clone(&self.held), revision: self.revision }
    }
}

impl<Set> Deref for Snapshot<Set> {
    type Target = Set;

    #[inline]
    fn deref(&self) -> &Set {
        &self.held.copy.as_ref().expect("only the last owner takes the copy").set
    }
}

impl<Set: fmt::Debug> fmt::Debug for Snapshot<Set> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").field("revision", &self.revision).field("set", &**self).finish()
    }
}

pub(super) struct SetCopy<Set> {
    pub(super) set: Set,
    /// The revision to which it was brought. The history keeps the writes after that while this `Arc` lives.
    pub(super) revision: Arc<u64>,
}

/// A copy that snapshots share. When the last of them is dropped, the copy goes back to be used again.
pub(super) struct HeldCopy<Set> {
    pub(super) copy: Option<SetCopy<Set>>,
    pub(super) owner: Weak<dyn Recycle<Set>>,
}

/// Hides the bounds of the copies' owner from `Snapshot`.
pub(super) trait Recycle<Set>: Send + Sync {
    /// Takes a copy that no snapshot holds any more. It is called on the thread that dropped the last one.
    fn recycle(&self, copy: SetCopy<Set>);
}

impl<Set> Drop for HeldCopy<Set> {
    fn drop(&mut self) {
        if let (Some(copy), Some(owner)) = (self.copy.take(), self.owner.upgrade()) {
            owner.recycle(copy);
        }
    }
}
