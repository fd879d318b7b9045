//! What all clones of a `Concurrent` share, with the methods for snapshots and revisions.

use super::change_capture::ChangeCapture;
use super::guards::Notifier;
use super::revision::Revision;
use super::snapshot::Snapshot;
use super::sync::RwLock;
use crate::set::IndexedSet;
use alloc::sync::Arc;
use core::{fmt, mem};
use std::sync::OnceLock;

/// The snapshots and revisions of a [`Concurrent`](super::Concurrent), which dereferences to this. Call these methods on that.
///
/// They are on a type of their own so that, if you have given `Concurrent` a method of the same name by a trait, yours takes precedence.
#[derive(Default)]
pub struct Shared<Set> {
    pub(super) lock: RwLock<Set>,
    pub(super) revision: Arc<Revision>,
    /// The first `subscribe` or `snapshot` sets it.
    pub(super) capture: OnceLock<ChangeCapture<Set>>,
}

impl<Set> Shared<Set> {
    pub(super) fn new(set: Set) -> Self {
        Self { lock: RwLock::new(set), revision: Arc::default(), capture: OnceLock::new() }
    }

    /// Puts another set in, and gives the old one.
    ///
    /// Subscribers hear, in one call, of the old rows as removed and of the new ones as inserted. So a mirror
    /// stays right, which it does not after `*guard = set`.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let old = shared.replace(PetSet::from_iter([pet(3, "Kit", 1)]));
    /// assert_eq!((old.len(), shared.read().len()), (2, 1));
    /// ```
    pub fn replace(&self, set: Set) -> Set {
        let mut locked = self.lock.write();
        let mut notifier = Notifier::open(self, &mut locked);
        let old = mem::replace(&mut *locked, set);
        notifier.close(&mut locked, Some(&old));
        drop(locked);
        old
    }

    /// The set as the last write guard left it. The snapshot never changes, and holding it delays nobody.
    ///
    /// It has the set's rows, handles, aggregates and promised orders, but not its change log. Use it for
    /// a reader that is slow, or that awaits. [`read`](super::Concurrent::read) is cheaper for a short query.
    ///
    /// # Costs
    ///
    /// Snapshots are copies of the set. Once one was taken, each write also clones its row into a log. This call then
    /// makes those writes again, on the caller's thread, on a copy that no snapshot holds any more. If every
    /// copy is held, it first clones one of them. No writer waits for any of that. After no write, it costs O(1).
    /// Threads that call it together catch up one at a time, and share the copy.
    ///
    /// **Writers do wait for a clone of the set itself**, which this call makes under the read lock:
    ///
    /// - the first time;
    /// - after `clear`, `drain`, `shrink_to_fit`, [`replace`](Self::replace) or an assignment of the whole set;
    /// - after more writes without a snapshot than the set has rows, or than 1,024 if that is more;
    /// - after a panic in your code while a copy caught up. That panic reaches only the caller of this method.
    ///
    /// In each case but the first, the log and the copies that no snapshot holds have been freed, and writes are
    /// no longer logged. So a program that stops taking snapshots gets its memory and its speed back.
    ///
    /// Memory is one copy of the set for each revision that is held, at most two spare copies, and a log of at most 1.25 rows
    /// for each row of the set, or 1,280 rows if that is more.
    /// An open guard has a log of its own, with at most three times as many rows as the set.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let before = shared.snapshot();
    /// shared.write().remove(&1);
    /// assert_eq!((before.min_age(), shared.snapshot().min_age()), (Some(3), Some(5)));
    /// ```
    pub fn snapshot(&self) -> Snapshot<Set>
    where
        Set: IndexedSet<Row: Clone + Send + 'static> + Clone + Send + Sync + 'static,
    {
        let Self { lock, revision, capture } = self;
        let capture = capture.get_or_init(ChangeCapture::new);
        capture.copies().snapshot(lock, revision, &capture.is_logging)
    }

    /// A number that starts at 0, and rises as each write guard is dropped, whether or not it changed anything.
    ///
    /// It takes no lock. While you hold a read guard, it is the revision of what that guard shows.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let seen = shared.revision();
    /// shared.write().remove(&1);
    /// assert!(shared.revision() > seen);
    /// ```
    #[inline]
    #[must_use]
    pub fn revision(&self) -> u64 {
        self.revision.get()
    }

    /// Blocks until the [`revision`](Self::revision) is above `seen`, and gives it. Gives `None` after `timeout`.
    ///
    /// Take `seen` before you read the set, or from a snapshot, and you miss no write. This method does not exist on wasm.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// let shared = Concurrent::new(pets);
    /// let (seen, writer) = (shared.revision(), shared.clone());
    /// std::thread::spawn(move || writer.write().clear());
    /// assert!(shared.wait_for_change(seen, std::time::Duration::from_secs(60)).is_some());
    /// assert!(shared.read().is_empty());
    /// ```
    #[cfg(not(target_family = "wasm"))]
    #[must_use = "`None` means that nothing has changed"]
    pub fn wait_for_change(&self, seen: u64, timeout: core::time::Duration) -> Option<u64> {
        self.revision.wait(seen, timeout)
    }

    /// Completes when the [`revision`](Self::revision) is above `seen`, and gives it.
    ///
    /// The future works on any runtime, and may be dropped at any time. It does not borrow the set or keep it
    /// alive, and never completes if the set is dropped first.
    ///
    /// # Examples
    ///
    #[doc = include_str!("../example_set.md")]
    /// async fn until_empty(shared: Concurrent<PetSet>) {
    ///     let mut seen = shared.revision();
    ///     while !shared.read().is_empty() {
    ///         seen = shared.changed(seen).await;
    ///     }
    /// }
    /// ```
    pub fn changed(&self, seen: u64) -> impl Future<Output = u64> + Send + use<Set> {
        let revision = Arc::clone(&self.revision);
        async move { revision.changed(seen).await }
    }
}

impl<Set> fmt::Debug for Shared<Set> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shared").field("revision", &self.revision()).finish_non_exhaustive()
    }
}
