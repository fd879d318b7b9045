//! Hands the changes of each write guard to the subscribers, and to the copies for snapshots.
//!
//! A guard has no bound on its type of set, so it gathers changes through function pointers that the first
//! `subscribe` or `snapshot` sets. A trait object would do too, but then a shared set could not outlive what its rows borrow.

use super::copies::Copies;
use super::revision::Revision;
use super::subscribers::{Callback, Recipients, Subscribers};
use super::sync::AtomicBool;
use crate::engine::changes::Change;
use crate::engine::under_guard::GuardCounter;
use crate::set::IndexedSet;
use crate::support::unwind::ignore_panic;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::OnceLock;

type Erased = dyn Any + Send + Sync;

/// `Copies::publish`, for copies whose type is erased.
type Publish<Set> = fn(&Erased, &mut Set, bool, &Revision) -> Option<Box<Erased>>;

pub(super) struct ChangeCapture<Set> {
    pub(super) subscribers: Arc<Subscribers>,
    copies: OnceLock<(Arc<Erased>, Publish<Set>)>,
    /// Whether the copies want the writes of the next guard. It changes only while the set is locked.
    pub(super) is_logging: AtomicBool,
    guards: GuardCounter,
    open: fn(&mut Set, &Dispatch<'_, Set>),
    close: fn(&mut Set, &mut Dispatch<'_, Set>, Option<&Set>, &Revision),
}

impl<Set: IndexedSet<Row: Clone + Send + 'static>> ChangeCapture<Set> {
    pub(super) fn new() -> Self {
        Self {
            subscribers: Arc::default(),
            copies: OnceLock::new(),
            is_logging: AtomicBool::new(false),
            guards: GuardCounter::default(),
            open: |set, Dispatch { capture, recipients, is_logging, .. }| {
                set.__engine_mut().open_guard(&capture.guards, recipients.is_some(), *is_logging);
            },
            close: Self::close,
        }
    }

    pub(super) fn callback(mut on_changes: impl FnMut(&[Change<Set::Row>]) + Send + 'static) -> Callback {
        Box::new(move |changes| on_changes(changes.downcast_ref::<Vec<_>>().expect("subscribers listen to one set")))
    }

    pub(super) fn copies(&self) -> &Copies<Set>
    where
        Set: Clone + Send + Sync + 'static,
    {
        fn typed<Set: IndexedSet + 'static>(copies: &Erased) -> &Copies<Set> {
            copies.downcast_ref().expect("the copies are of this set")
        }
        let publish: Publish<Set> =
            |copies, set, is_same_set, revision| typed(copies).publish(set, is_same_set, revision);
        typed(&*self.copies.get_or_init(|| (Copies::<Set>::new(), publish)).0)
    }

    fn close(set: &mut Set, dispatch: &mut Dispatch<'_, Set>, replaced: Option<&Set>, revision: &Revision) {
        let capture = dispatch.capture;
        let is_same_set = set.__engine_mut().is_under(&capture.guards);
        if let Some(recipients) = dispatch.recipients {
            let mut changes = Vec::new();
            if is_same_set {
                set.__engine_mut().take_guard_changes(&mut changes);
            } else {
                let removed = replaced.into_iter().flat_map(Set::iter).cloned().map(Change::Removed);
                ignore_panic(|| changes.extend(removed.chain(set.iter().cloned().map(Change::Inserted))));
            }
            dispatch.is_queued = !changes.is_empty();
            if dispatch.is_queued {
                capture.subscribers.enqueue(Box::new(changes), recipients);
            }
        }
        match capture.copies.get().filter(|_| dispatch.is_logging) {
            Some((copies, publish)) => dispatch.outdated = publish(&**copies, set, is_same_set, revision),
            None => _ = revision.advance(),
        }
        if dispatch.outdated.is_some() {
            capture.is_logging.store(false, Relaxed);
        }
        capture.guards.end_guard();
        ignore_panic(|| set.__engine_mut().close_guard());
    }
}

/// The work of one write guard for the subscribers and the copies. Dropping it runs user code, so it must outlive the lock.
pub(super) struct Dispatch<'shared, Set> {
    capture: &'shared ChangeCapture<Set>,
    recipients: Option<Recipients>,
    is_logging: bool,
    is_queued: bool,
    /// The copies, if they can no longer catch up.
    outdated: Option<Box<Erased>>,
}

impl<'shared, Set> Dispatch<'shared, Set> {
    /// Returns `None` if nobody wants the guard's changes.
    #[inline(never)]
    pub(super) fn open(capture: &'shared ChangeCapture<Set>, set: &mut Set) -> Option<Self> {
        let (recipients, is_logging) = (capture.subscribers.recipients(), capture.is_logging.load(Relaxed));
        (recipients.is_some() || is_logging).then(|| {
            let dispatch = Self { capture, recipients, is_logging, is_queued: false, outdated: None };
            (capture.open)(set, &dispatch);
            dispatch
        })
    }

    /// Takes the changes and advances the revision. `replaced` is the old set, if the guard is that of `replace`.
    pub(super) fn close(&mut self, set: &mut Set, replaced: Option<&Set>, revision: &Revision) {
        (self.capture.close)(set, self, replaced, revision);
    }
}

impl<Set> Drop for Dispatch<'_, Set> {
    fn drop(&mut self) {
        if self.is_queued {
            self.capture.subscribers.deliver();
        }
        if let Some(outdated) = self.outdated.take() {
            ignore_panic(|| drop(outdated));
        }
    }
}
