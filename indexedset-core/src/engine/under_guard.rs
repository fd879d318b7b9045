//! Logs the changes that are made under one write guard of a shared set.

use super::Engine;
use super::changes::Change;
use super::log::Consumer;
use crate::support::unwind::ignore_panic;
use alloc::sync::{Arc, Weak};
use alloc::vec::Vec;

/// What a guard holds while it wants the changes.
#[derive(Default)]
pub(crate) struct GuardToken(Arc<()>);

/// The link is weak, because a set can be moved out from under its guard, and must then stop logging for it.
#[derive(Default)]
pub(super) struct GuardLink(Weak<()>);

impl GuardLink {
    pub(super) fn consumers(&self) -> Option<Consumer> {
        (self.0.strong_count() > 0).then_some(Consumer::Subscribers)
    }
}

impl<Row: Clone, Fields, Methods> Engine<Row, Fields, Methods> {
    pub(crate) fn open_guard(&mut self, token: &GuardToken) {
        self.log().start_guard();
        self.log().guard = GuardLink(Arc::downgrade(&token.0));
        self.choose_recorder();
    }

    /// Adds the changes since `open_guard`. If cloning a row panics, `changes` lacks the rows that needed it.
    pub(crate) fn close_guard(&mut self, token: &GuardToken, changes: &mut Vec<Change<Row>>) {
        let link = core::mem::take(&mut self.log().guard);
        self.choose_recorder();
        if link.0.as_ptr() != Arc::as_ptr(&token.0) {
            // Another set has taken the place of the one that the guard began with.
            return changes.extend(self.store.iter().cloned().map(Change::Inserted));
        }
        ignore_panic(|| self.confirm_borrowed());
        self.log().take_for_guard(Consumer::Subscribers, |entry| changes.push(entry.into_change()));
    }
}
