//! Joins a shared set to its subscribers. A guard has no bound on its set, so it gathers changes through pointers that `subscribe` sets.

use super::subscribers::{Audience, Callback, Subscribers};
use crate::engine::changes::Change;
use crate::engine::feed::Ticket;
use crate::set::IndexedSet;
use crate::support::unwind::ignore_panic;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;

pub(super) struct ChangeCapture<Set> {
    pub(super) subscribers: Arc<Subscribers>,
    open: fn(&mut Set, &Ticket),
    close: fn(&mut Set, &Ticket) -> Option<Box<dyn Any + Send>>,
}

impl<Set: IndexedSet<Row: Clone + Send + 'static>> ChangeCapture<Set> {
    pub(super) fn new() -> Self {
        let close = |set: &mut Set, ticket: &Ticket| -> Option<Box<dyn Any + Send>> {
            let mut changes = Vec::new();
            ignore_panic(|| set.__engine_mut().close_feed(ticket, &mut changes));
            if changes.is_empty() { None } else { Some(Box::new(changes)) }
        };
        Self { subscribers: Arc::default(), open: |set, ticket| set.__engine_mut().open_feed(ticket), close }
    }

    pub(super) fn callback(mut on_changes: impl FnMut(&[Change<Set::Row>]) + Send + 'static) -> Callback {
        Box::new(move |changes| on_changes(changes.downcast_ref::<Vec<_>>().expect("a subscribers serves one set")))
    }
}

/// The changes of one write guard, on their way. Dropping it delivers them, so it must outlive the lock.
pub(super) struct Dispatch<'shared, Set> {
    capture: &'shared ChangeCapture<Set>,
    ticket: Ticket,
    audience: Audience,
    is_queued: bool,
}

impl<'shared, Set> Dispatch<'shared, Set> {
    #[inline(never)]
    pub(super) fn open(capture: &'shared ChangeCapture<Set>, set: &mut Set) -> Self {
        let ticket = Ticket::default();
        (capture.open)(set, &ticket);
        Self { capture, ticket, audience: capture.subscribers.audience(), is_queued: false }
    }

    #[inline(never)]
    pub(super) fn close(&mut self, set: &mut Set) {
        if let Some(changes) = (self.capture.close)(set, &self.ticket) {
            self.capture.subscribers.enqueue(changes, self.audience);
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
