//! Brings a copy of a set up to date, by making the set's writes again in the same order.
//!
//! The same order gives the same order of ties. Each write names its slot, since the copy never saw the
//! writes that were refused or rolled back, and so would choose other slots and generations.

use super::Engine;
use super::deferred::Displaced;
use super::incoming::Incoming;
use super::keys::Keys;
use super::log::Kind;
use super::write::ALL_KEYS;
use crate::handle::Handle;
use crate::support::Id;

/// One write that stayed. Unlike a `Change`, it has the row's place, and not its old form.
pub(crate) enum Redo<Row> {
    Insert(Handle<Row>, Row),
    Update(Id, Row),
    Remove(Id),
    Move { slot: Id, to_back: bool },
}

impl<Row: Clone, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    /// Returns `false` if an index refuses a row, which only a key that lies can cause. The copy must then be
    /// dropped, as it must after a panic.
    pub(crate) fn replay<'log>(&mut self, redos: impl Iterator<Item = &'log Redo<Row>>) -> bool
    where
        Row: 'log,
    {
        // The set may have judged its unique keys only at the end of several writes.
        let mut displaced = Displaced::new();
        for redo in redos {
            match *redo {
                Redo::Insert(handle, ref row) => {
                    if self.index_displacing(handle.slot, &Incoming::New(row), ALL_KEYS, &mut displaced).is_some() {
                        return false;
                    }
                    self.store.fill_at(handle, row.clone());
                    self.finish(Kind::Inserted, handle.slot);
                }
                Redo::Update(slot, ref row) => {
                    if self.put_displacing(Some(slot), row.clone(), &mut displaced).is_err() {
                        return false;
                    }
                }
                Redo::Remove(slot) => self.remove_displaced(slot, &mut displaced),
                Redo::Move { slot, to_back } => _ = self.move_to_end(Some(slot), to_back),
            }
        }
        self.store.forget_free_slots();
        self.restore_displaced(displaced).is_ok()
    }
}
