//! The changes under one write guard, for the subscribers of a shared set. It is a log apart from that of `take_changes`.

use super::Engine;
use super::changes::{Change, ChangeLog};
use alloc::sync::{Arc, Weak};
use alloc::vec::Vec;

/// What a guard holds while it waits for its changes.
#[derive(Default)]
pub(crate) struct Ticket(Arc<()>);

pub(super) struct Feed<Row> {
    pub(super) log: ChangeLog<Row>,
    /// A set can be moved out from under its guard. It must not go on logging for nobody.
    ticket: Weak<()>,
}

impl<Row> Feed<Row> {
    pub(super) fn is_awaited(&self) -> bool {
        self.ticket.strong_count() > 0
    }
}

impl<Row: Clone, Fields, Methods> Engine<Row, Fields, Methods> {
    pub(crate) fn open_feed(&mut self, ticket: &Ticket) {
        let mut feed = Feed { log: ChangeLog::EMPTY, ticket: Arc::downgrade(&ticket.0) };
        feed.log.switch(true);
        let abandoned = self.history.logs().feed.replace(feed);
        self.choose_recorder();
        drop(abandoned);
    }

    /// Adds the changes since `open_feed`. If cloning a row panics, `changes` has those up to there.
    pub(crate) fn close_feed(&mut self, ticket: &Ticket, changes: &mut Vec<Change<Row>>) {
        let feed = self.history.logs().feed.take();
        self.choose_recorder();
        let Some(Feed { mut log, .. }) = feed.filter(|feed| feed.ticket.as_ptr() == Arc::as_ptr(&ticket.0)) else {
            // Another set has taken the place of the one that the guard began with.
            return changes.extend(self.store.iter().cloned().map(Change::Inserted));
        };
        *changes = log.take();
        log.settle(&self.store, Row::clone);
        changes.append(&mut log.take());
    }
}
