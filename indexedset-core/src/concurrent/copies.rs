//! The copies of a shared set from which snapshots are made, and the log of writes by which they catch up.
//!
//! A writer only appends its writes to the log. A thread that wants a snapshot takes a copy that no snapshot holds,
//! or else clones the latest one, and replays the log on it. For that it holds no lock that a writer needs.
//! Persistent indexes would need no copies, but would make every write several times slower.
//!
//! Invariants:
//! 1. `log` is `None` until the first snapshot, and again once the copies cannot catch up. The next snapshot
//!    then clones the set itself, under the read lock.
//! 2. `recent` has every write after the latest copy, up to the log's `revision`.
//! 3. Only the holder of `catching_up` takes `latest` out, and it puts a newer one in or ends the log.
//! 4. No copy is dropped while `log` is locked. That runs user code, and `recycle` locks it too.

use super::revision::Revision;
use super::snapshot::{HeldCopy, Recycle, SetCopy, Snapshot};
use super::sync::{AtomicBool, Mutex, RwLock};
use crate::engine::replay::Redo;
use crate::engine::under_guard::most_redos;
use crate::set::IndexedSet;
use crate::support::prefetch;
use crate::support::unwind::Guard;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::sync::{Arc, Weak};
use alloc::vec::Vec;
use core::any::Any;
use core::mem;
use core::sync::atomic::Ordering::Relaxed;

pub(super) struct Copies<Set: IndexedSet> {
    log: Mutex<Option<Log<Set>>>,
    /// Threads catch up one at a time, so that those who ask together share one copy.
    catching_up: Mutex<()>,
    this: Weak<Self>,
}

struct Log<Set: IndexedSet> {
    revision: u64,
    recent: Vec<Redo<Set::Row>>,
    latest: Option<(Snapshot<Set>, History<Set::Row>)>,
    /// The newest of the older copies that no snapshot holds.
    spare: Option<SetCopy<Set>>,
}

/// The writes up to the latest copy, for the older ones.
struct History<Row> {
    segments: VecDeque<Segment<Row>>,
    /// The number of writes in all segments.
    len: usize,
}

/// The writes between two copies.
struct Segment<Row> {
    start: u64,
    /// It is alive while the copy at `start` is.
    copy: Weak<u64>,
    redos: Vec<Redo<Row>>,
}

impl<Row> History<Row> {
    fn push(&mut self, start: &Arc<u64>, redos: Vec<Redo<Row>>) {
        self.len += redos.len();
        self.segments.push_back(Segment { start: **start, copy: Arc::downgrade(start), redos });
    }

    /// The position of the first segment that a copy at this revision lacks, unless that segment is gone.
    fn position_of(&self, revision: u64) -> Option<usize> {
        self.segments.binary_search_by_key(&revision, |segment| segment.start).ok()
    }

    /// Drops the oldest segments, as far as no copy needs them or they make the history longer than `most`.
    fn trim(&mut self, most: usize) {
        while let Some(oldest) = self.segments.front()
            && (oldest.copy.strong_count() == 0 || self.len > most)
        {
            self.len -= oldest.redos.len();
            self.segments.pop_front();
        }
    }
}

impl<Set: IndexedSet> Log<Set> {
    /// The latest snapshot, if it shows `revision` or a later one.
    fn latest_since(&self, revision: u64) -> Option<Snapshot<Set>> {
        let (latest, _) = self.latest.as_ref()?;
        let shown = if self.recent.is_empty() { self.revision } else { latest.revision };
        (shown >= revision).then(|| Snapshot { held: Arc::clone(&latest.held), revision: shown })
    }
}

impl<Set: IndexedSet<Row: Clone + Send> + Clone + Send + Sync + 'static> Copies<Set> {
    pub(super) fn new() -> Arc<Self> {
        Arc::new_cyclic(|this| Self { log: Mutex::new(None), catching_up: Mutex::new(()), this: this.clone() })
    }

    /// `is_logging` tells the next writer to log its writes.
    pub(super) fn snapshot(&self, lock: &RwLock<Set>, revision: &Revision, is_logging: &AtomicBool) -> Snapshot<Set> {
        let wanted = match &*self.log.lock() {
            Some(log) => match log.latest_since(log.revision) {
                Some(snapshot) => return snapshot,
                None => log.revision,
            },
            None => 0,
        };
        let _turn = self.catching_up.lock();
        // Without the log, the next call starts anew from the set.
        let guard = Guard { state: (), clean_up: |()| self.end_log() };
        let caught_up = self.catch_up(wanted);
        if let Some(snapshot) = caught_up {
            mem::forget(guard);
            return snapshot;
        }
        drop(guard);

        let set = lock.read();
        let mut copy = Set::clone(&set);
        copy.__engine_mut().stop_logging();
        let snapshot = self.share(copy, revision.get());
        let latest = Some((snapshot.clone(), History { segments: VecDeque::new(), len: 0 }));
        *self.log.lock() = Some(Log { revision: snapshot.revision, recent: Vec::new(), latest, spare: None });
        is_logging.store(true, Relaxed);
        snapshot
    }

    fn end_log(&self) {
        let log = self.log.lock().take();
        drop(log);
    }

    fn share(&self, set: Set, revision: u64) -> Snapshot<Set> {
        let copy = Some(SetCopy { set, revision: Arc::new(revision) });
        Snapshot { held: Arc::new(HeldCopy { copy, owner: self.this.clone() }), revision }
    }

    /// A snapshot of `wanted` or of a later revision, if the log can give one. This runs user code.
    fn catch_up(&self, wanted: u64) -> Option<Snapshot<Set>> {
        let mut locked = self.log.lock();
        let log = locked.as_mut()?;
        if let Some(snapshot) = log.latest_since(wanted) {
            return Some(snapshot);
        }
        let (mut latest, mut history) = log.latest.take()?;
        let (revision, recent) = (log.revision, mem::take(&mut log.recent));
        let spare = log
            .spare
            .take_if(|spare| Arc::strong_count(&latest.held) > 1 || history.position_of(*spare.revision).is_none());
        drop(locked);

        history.push(&latest.held.copy.as_ref()?.revision, recent);
        let spare = spare.filter(|spare| history.position_of(*spare.revision).is_some());
        let (mut set, start) = match spare.or_else(|| Arc::get_mut(&mut latest.held)?.copy.take()) {
            Some(copy) => (copy.set, *copy.revision),
            None => (Set::clone(&latest), latest.revision),
        };
        let missing = history.segments.range(history.position_of(start)?..).flat_map(|segment| &segment.redos);
        if !set.__engine_mut().replay(missing) {
            return None;
        }
        // A copy that is further behind than this would take longer to catch up than a clone takes to make.
        history.trim(most_redos(set.len()) / 4);

        let snapshot = self.share(set, revision);
        if let Some(log) = &mut *self.log.lock() {
            log.latest = Some((snapshot.clone(), history));
        }
        Some(snapshot)
    }

    /// Ends a write guard: appends its writes and advances the revision, as one step to any thread that wants a snapshot.
    ///
    /// If the copies can no longer catch up, it returns them, for the writer to drop once it has released the set.
    pub(super) fn publish(
        &self,
        set: &mut Set,
        is_same_set: bool,
        revision: &Revision,
    ) -> Option<Box<dyn Any + Send + Sync>> {
        let mut locked = self.log.lock();
        let number = revision.advance();
        if let Some(log) = &mut *locked
            && is_same_set
            && set.__engine_mut().take_guard_redos(&mut log.recent)
            && log.recent.len() <= most_redos(set.len())
        {
            log.revision = number;
            // Unlocking waits for the store of a redo, so the place of the next ones should be in cache.
            prefetch::item(&log.recent, log.recent.len() + 2);
            return None;
        }
        // The mutex only makes the box `Sync`, which a guard must be.
        Some(Box::new(Mutex::new(locked.take())))
    }
}

impl<Set: IndexedSet<Row: Send> + Send + Sync> Recycle<Set> for Copies<Set> {
    fn recycle(&self, copy: SetCopy<Set>) {
        let mut unwanted = Some(copy);
        if let Some(Log { spare, .. }) = &mut *self.log.lock()
            && spare.as_ref().map(|spare| &spare.revision) < unwanted.as_ref().map(|copy| &copy.revision)
        {
            mem::swap(spare, &mut unwanted);
        }
    }
}
