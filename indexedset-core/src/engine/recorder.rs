//! Records each write for a rollback and for the change log.
//!
//! Writes reach this code only through a function pointer, which `transaction`, `track_changes`, `subscribe`
//! and `snapshot` set. So writes need no `Clone` bound, and a program that calls none of those does not compile it.

use super::Engine;
use super::incoming::Incoming;
use super::log::{ChangeLog, Kind};
use crate::store::{Step, Store};
use crate::support::Id;
use alloc::boxed::Box;

pub(super) type Recorder<Row> = fn(&mut Store<Row>, &mut Option<Box<ChangeLog<Row>>>, Progress<'_, Row>);

/// How far a write has come. Recording any of these but `Done` clones rows, and so runs user code.
pub(super) enum Progress<'write, Row> {
    /// The row in this slot is about to be replaced, and returned to the caller.
    Replacing(Id),
    /// The row in this slot is about to be edited in place, or removed.
    Changing(Id),
    /// Every index has accepted a row for this slot.
    Accepted(Id, &'write Incoming<'write, Row>),
    /// Every index has accepted the new rows in these slots.
    Loaded(&'write [Id]),
    /// The row in this slot is about to move to the back of the sequence, or to its front.
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only snapshots need it"))]
    Moving(Id, bool),
    /// The set is about to be emptied or shrunk. The copies for snapshots do not follow that, so that their memory is freed too.
    Rebuilding,
    /// The change to this slot is made. After a removal, the slot is not yet free.
    Done(Kind, Id),
}

fn record<Row: Clone>(store: &mut Store<Row>, log: &mut Option<Box<ChangeLog<Row>>>, progress: Progress<'_, Row>) {
    let log = log.as_mut().expect("a set with a recorder has a log");
    match progress {
        Progress::Done(kind, slot) => {
            log.confirm(kind, store);
            match kind {
                Kind::Inserted => store.journal.record(Step::Inserted(slot)),
                Kind::Removed => store.release_when_sure(slot),
                _ => {}
            }
            return;
        }
        Progress::Accepted(_, Incoming::Edited) => return log.draft_edited_rows(store),
        _ => log.start_write(store),
    }
    if let Progress::Replacing(slot) | Progress::Changing(slot) = progress
        && store.journal.is_open()
    {
        store.journal.record_with(Step::Saved(slot), store.row(slot).clone());
    }
    let mut draft_removal = |slot: Id| log.draft(Kind::Removed, slot, Some(store.row(slot)), None);
    match progress {
        Progress::Changing(slot) => draft_removal(slot),
        Progress::Accepted(slot, &Incoming::Overwriting(row, conflicts)) => {
            conflicts.iter().copied().for_each(draft_removal);
            log.draft(Kind::Inserted, slot, None, Some(row));
        }
        Progress::Accepted(slot, &Incoming::New(row)) => log.draft(Kind::Inserted, slot, None, Some(row)),
        Progress::Accepted(slot, &Incoming::Replacing(row)) => {
            log.draft(Kind::Updated, slot, Some(store.row(slot)), Some(row))
        }
        Progress::Loaded(slots) => {
            slots.iter().for_each(|&slot| log.draft(Kind::Inserted, slot, None, Some(store.row(slot))))
        }
        #[cfg(feature = "std")]
        Progress::Moving(slot, to_back) => log.log_move(slot, to_back),
        #[cfg(feature = "std")]
        Progress::Rebuilding => log.guard.has_snapshots = false,
        _ => {}
    }
}

impl<Row, Fields, Methods> Engine<Row, Fields, Methods> {
    pub(super) fn needs_recorder(&self) -> bool {
        self.store.journal.is_open() || self.log.as_ref().is_some_and(|log| log.has_consumers())
    }

    /// Logs the edits of `mutable` fields that were borrowed. This runs user code.
    pub(super) fn confirm_borrowed(&mut self) {
        if let Some(log) = &mut self.log {
            log.confirm_borrowed(&self.store);
        }
    }
}

impl<Row: Clone, Fields, Methods> Engine<Row, Fields, Methods> {
    pub(super) fn log(&mut self) -> &mut ChangeLog<Row> {
        self.log.get_or_insert_with(|| Box::new(ChangeLog::new(Row::clone)))
    }

    /// Call it when a consumer of the log or a transaction starts or stops. Without either, writes take their shortest path.
    pub(super) fn choose_recorder(&mut self) {
        self.log();
        self.recorder = self.needs_recorder().then_some(record);
    }
}
