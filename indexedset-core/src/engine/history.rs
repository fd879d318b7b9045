//! What a write leaves behind for a rollback and for the change log.
//!
//! Writes reach this code only through a pointer, which `transaction`, `track_changes` and `subscribe` set. So
//! writes need no `Clone`, and a program that calls none of them does not compile it.

use super::Engine;
use super::changes::{ChangeLog, Kind};
use super::incoming::Incoming;
use crate::store::{Step, Store};
use crate::support::Id;
use alloc::boxed::Box;

/// A set's logs. It is a null pointer until they are first needed.
pub(super) struct History<Row>(pub(super) Option<Box<Logs<Row>>>);

pub(super) struct Logs<Row> {
    /// For `take_changes`.
    pub(super) kept: ChangeLog<Row>,
    #[cfg(feature = "std")]
    pub(super) feed: Option<super::feed::Feed<Row>>,
    /// The rows' `clone`, for the calls that cannot ask for that bound.
    pub(super) copy: fn(&Row) -> Row,
}

impl<Row> Logs<Row> {
    fn around(kept: ChangeLog<Row>, copy: fn(&Row) -> Row) -> Box<Self> {
        Box::new(Self {
            kept,
            #[cfg(feature = "std")]
            feed: None,
            copy,
        })
    }

    pub(super) fn each(&mut self, mut call: impl FnMut(&mut ChangeLog<Row>)) {
        call(&mut self.kept);
        #[cfg(feature = "std")]
        if let Some(feed) = self.feed.as_mut().filter(|feed| feed.is_awaited()) {
            call(&mut feed.log);
        }
    }
}

impl<Row> History<Row> {
    pub(super) const EMPTY: Self = Self(None);

    pub(super) fn logs(&mut self) -> &mut Logs<Row>
    where
        Row: Clone,
    {
        self.0.get_or_insert_with(|| Logs::around(ChangeLog::EMPTY, Row::clone))
    }

    /// Logs the edits of `mutable` fields that were lent. It must come before any other change to a row or a log.
    pub(super) fn settle(&mut self, store: &Store<Row>) {
        if let Some(logs) = &mut self.0 {
            let copy = logs.copy;
            logs.each(|log| log.settle(store, copy));
        }
    }
}

/// A copy of a set has no subscribers.
impl<Row: Clone> Clone for History<Row> {
    fn clone(&self) -> Self {
        Self(self.0.as_ref().map(|logs| Logs::around(logs.kept.clone(), logs.copy)))
    }
}

pub(super) type Recorder<Row> = fn(&mut Store<Row>, &mut History<Row>, Note<'_, Row>);

/// A moment of a write. All but `Done` copy rows, and so run user code.
pub(super) enum Note<'write, Row> {
    /// The row in this slot is about to be given away in exchange for another.
    Exchanging(Id),
    /// The row in this slot is about to be edited in place, or removed.
    Changing(Id),
    /// A row for this slot has passed every key.
    Accepted(Id, &'write Incoming<'write, Row>),
    /// The new rows in these slots have passed every key.
    Loaded(&'write [Id]),
    /// The change to this slot is made. After a removal, the slot is not yet free.
    Done(Kind, Id),
}

fn record<Row: Clone>(store: &mut Store<Row>, history: &mut History<Row>, note: Note<'_, Row>) {
    if let Note::Done(kind, slot) = note {
        history.logs().each(|log| log.confirm(kind));
        return match kind {
            Kind::Inserted => store.journal.record(Step::Inserted(slot)),
            Kind::Updated => {}
            Kind::Removed => store.release_when_sure(slot),
        };
    }
    history.settle(store);
    if let Note::Exchanging(slot) | Note::Changing(slot) = note
        && store.journal.is_open()
    {
        store.journal.record_with(Step::Saved(slot), store.row(slot).clone());
    }
    history.logs().each(|log| match note {
        Note::Exchanging(_) | Note::Done(..) => {}
        Note::Changing(slot) => log.draft([store.row(slot)]),
        Note::Accepted(_, &Incoming::New(row)) => log.draft([row]),
        Note::Accepted(_, &Incoming::Overwriting(row, conflicts)) => {
            log.draft(conflicts.iter().map(|&conflict| store.row(conflict)).chain([row]));
        }
        Note::Accepted(slot, &Incoming::Replacing(row)) => log.draft([store.row(slot), row]),
        Note::Accepted(slot, &Incoming::Edited) => log.add_to_draft(store.row(slot)),
        Note::Loaded(slots) => log.draft(slots.iter().map(|&slot| store.row(slot))),
    });
}

impl<Row: Clone, Fields, Methods> Engine<Row, Fields, Methods> {
    /// Call it when a log or a transaction starts or stops. Without either, writes take their shortest path.
    pub(super) fn choose_recorder(&mut self) {
        let mut is_needed = self.store.journal.is_open();
        self.history.logs().each(|log| is_needed |= log.is_on());
        self.recorder = is_needed.then_some(record);
    }
}
