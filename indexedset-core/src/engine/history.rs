//! What a write leaves behind for a rollback and for the change log.
//!
//! Writes reach this code only through a pointer, which `transaction` and `track_changes` set. So
//! writes need no `Clone`, and a program that calls neither does not compile it.

use super::Engine;
use super::changes::{ChangeLog, Kind};
use super::write::Incoming;
use crate::store::{Step, Store};
use crate::support::Id;
use alloc::boxed::Box;

/// A set's change log. It is a null pointer until it is first needed.
#[derive(Clone)]
pub(super) struct History<Row>(pub(super) Option<Box<ChangeLog<Row>>>);

impl<Row> History<Row> {
    pub(super) const EMPTY: Self = Self(None);

    pub(super) fn log(&mut self) -> &mut ChangeLog<Row> {
        self.0.get_or_insert_with(|| Box::new(ChangeLog::EMPTY))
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
    Accepted(Id, Incoming<'write, Row>),
    /// The new rows in these slots have passed every key.
    Loaded(&'write [Id]),
    /// The change to this slot is made. After a removal, the slot is not yet free.
    Done(Kind, Id),
}

fn record<Row: Clone>(store: &mut Store<Row>, history: &mut History<Row>, note: Note<'_, Row>) {
    let log = history.log();
    if let Note::Exchanging(slot) | Note::Changing(slot) = note
        && store.journal.is_open()
    {
        store.journal.record_with(Step::Saved(slot), store.row(slot).clone());
    }
    match note {
        Note::Exchanging(_) => {}
        Note::Changing(slot) => log.draft([store.row(slot)]),
        Note::Accepted(_, Incoming::New(row)) => log.draft([row]),
        Note::Accepted(_, Incoming::Ousting(row, rivals)) => {
            log.draft(rivals.iter().map(|&rival| store.row(rival)).chain([row]));
        }
        Note::Accepted(slot, Incoming::Replacing(row)) => log.draft([store.row(slot), row]),
        Note::Accepted(slot, Incoming::Edited) => log.add_to_draft(store.row(slot)),
        Note::Loaded(slots) => log.draft(slots.iter().map(|&slot| store.row(slot))),
        Note::Done(kind, slot) => {
            log.confirm(kind);
            match kind {
                Kind::Inserted => store.journal.record(Step::Inserted(slot)),
                Kind::Updated => {}
                Kind::Removed => store.release_when_sure(slot),
            }
        }
    }
}

impl<Row: Clone, Fields, Methods> Engine<Row, Fields, Methods> {
    /// Call it when the log or a transaction starts or stops. Without either, writes take their shortest path.
    pub(super) fn choose_recorder(&mut self) {
        let is_needed = self.history.log().is_on() || self.store.journal.is_open();
        self.recorder = is_needed.then_some(record);
    }
}
