//! Joins a shared set to its subscribers.
//!
//! A guard has no bound on its type of set, so it gathers changes through function pointers that `subscribe` sets.

use super::subscribers::{Callback, Recipients, Subscribers};
use crate::engine::changes::Change;
use crate::engine::under_guard::GuardToken;
use crate::set::IndexedSet;
use crate::support::unwind::ignore_panic;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;

pub(super) struct ChangeCapture<Set> {
    pub(super) subscribers: Arc<Subscribers>,
    open: fn(&mut Set, &GuardToken),
    close: fn(&mut Set, &GuardToken) -> Option<Box<dyn Any + Send>>,
}

impl<Set: IndexedSet<Row: Clone + Send + 'static>> ChangeCapture<Set> {
    pub(super) fn new() -> Self {
        let close = |set: &mut Set, token: &GuardToken| -> Option<Box<dyn Any + Send>> {
            let mut changes = Vec::new();
            ignore_panic(|| set.__engine_mut().close_guard(token, &mut changes));
            if changes.is_empty() { None } else { Some(Box::new(changes)) }
        };
        Self { subscribers: Arc::default(), open: |set, token| set.__engine_mut().open_guard(token), close }
    }

    pub(super) fn callback(mut on_changes: impl FnMut(&[Change<Set::Row>]) + Send + 'static) -> Callback {
        Box::new(move |changes| on_changes(changes.downcast_ref::<Vec<_>>().expect("subscribers listen to one set")))
    }
}

/// Carries the changes of one write guard to the subscribers. Dropping it delivers them, so it must outlive the lock.
pub(super) struct Dispatch<'shared, Set> {
    capture: &'shared ChangeCapture<Set>,
    token: GuardToken,
    recipients: Recipients,
    is_queued: bool,
}

impl<'shared, Set> Dispatch<'shared, Set> {
    #[inline(never)]
    pub(super) fn open(capture: &'shared ChangeCapture<Set>, set: &mut Set) -> Self {
        let token = GuardToken::default();
        (capture.open)(set, &token);
        Self { capture, token, recipients: capture.subscribers.recipients(), is_queued: false }
    }

    #[inline(never)]
    pub(super) fn close(&mut self, set: &mut Set) {
        if let Some(changes) = (self.capture.close)(set, &self.token) {
            self.capture.subscribers.enqueue(changes, self.recipients);
            self.is_queued = true;
        }
    }
}

impl<Set> Drop for Dispatch<'_, Set> {
    fn drop(&mut self) {
        if self.is_queued {
            self.capture.subscribers.deliver();
        }
    }
}
