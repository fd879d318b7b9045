//! The rows of a set, in a slab with a free list.
//!
//! A row never moves, so indexes can hold its slot. Each slot counts the rows that it has had, and
//! a handle names one of them.
//!
//! Invariants:
//! 1. The free list holds each vacant slot once, but for those that are retired or are held back.
//!    In the copy behind a snapshot, which never chooses a slot, the list is empty.
//! 2. A slot whose generation has run out is retired, and is never used again.
//! 3. A slot vacated inside a transaction is held back until that ends. A rollback can so put the
//!    row back under its old handle, and no handle is ever issued twice.
//! 4. Every slot that was cut off the end had a generation below `first_generation`.

pub(crate) mod entries;
pub(crate) mod into_iter;
pub(crate) mod rows_mut;
pub(crate) mod shared;

use crate::handle::Handle;
use crate::limit::MAX_IDS;
use crate::support::journal::Journal;
use crate::support::prefetch::Addresses;
use crate::support::vacancies::Vacancies;
use crate::support::{Id, MaybeId, NONE};
use alloc::vec::Vec;
use core::mem;

/// A vacant slot with a higher generation is never cut off the end. Every new slot would have to start above it, and
/// would soon run out of generations.
const MAX_FIRST_GENERATION: u32 = 1 << 24;

#[derive(Clone)]
enum Slot<Row> {
    Full {
        generation: u32,
        row: Row,
    },
    /// `generation` is that of the last row.
    Vacant {
        generation: u32,
        next_free: MaybeId,
    },
}

impl<Row> Slot<Row> {
    #[inline]
    fn generation(&self) -> u32 {
        let (Self::Full { generation, .. } | Self::Vacant { generation, .. }) = self;
        *generation
    }

    #[inline]
    fn into_row(self) -> Option<Row> {
        match self {
            Self::Full { row, .. } => Some(row),
            Self::Vacant { .. } => None,
        }
    }
}

pub struct Store<Row> {
    slots: Vec<Slot<Row>>,
    pub(crate) vacancies: Vacancies,
    first_free: MaybeId,
    len: usize,
    first_generation: u32,
    pub(crate) journal: Journal<Step, Row>,
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Inserted(Id),
    /// Logged with the row as it was, before an edit or a removal.
    Saved(Id),
    Vacated(Id),
}

impl Step {
    pub(crate) fn slot(self) -> Id {
        let (Self::Inserted(slot) | Self::Saved(slot) | Self::Vacated(slot)) = self;
        slot
    }
}

#[cold]
fn vacant_slot() -> ! {
    unreachable!("indexes hold only the slots of rows")
}

#[inline]
fn next_slot(first_free: MaybeId, slot_count: Id) -> Option<Id> {
    first_free.get().or(((slot_count as usize) < MAX_IDS).then_some(slot_count))
}

impl<Row> Store<Row> {
    pub(crate) const fn empty() -> Self {
        Self {
            slots: Vec::new(),
            vacancies: Vacancies::new(),
            first_free: MaybeId(NONE),
            len: 0,
            first_generation: 0,
            journal: Journal::EMPTY,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) fn capacity(&self) -> usize {
        self.slots.capacity()
    }

    #[inline]
    pub(crate) fn slot_count(&self) -> Id {
        self.slots.len() as Id
    }

    /// Whether so many slots are vacant that a walk should skip them by `vacancies`, and not read each.
    #[inline]
    pub(crate) fn is_sparse(&self) -> bool {
        self.slots.len() / 8 > self.len
    }

    #[inline]
    pub(crate) fn get(&self, slot: Id) -> Option<&Row> {
        match self.slots.get(slot as usize) {
            Some(Slot::Full { row, .. }) => Some(row),
            _ => None,
        }
    }

    #[inline]
    pub fn row(&self, slot: Id) -> &Row {
        let Slot::Full { row, .. } = &self.slots.as_slice()[slot as usize] else { vacant_slot() };
        row
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, slot: Id) -> &mut Row {
        let Slot::Full { row, .. } = &mut self.slots.as_mut_slice()[slot as usize] else { vacant_slot() };
        row
    }

    #[inline]
    pub fn addresses(&self) -> Addresses {
        Addresses::of(&self.slots)
    }

    /// The handle of the row in a slot, or of the last row that it had.
    #[inline]
    pub(crate) fn handle(&self, slot: Id) -> Handle<Row> {
        Handle::new(slot, self.slots.as_slice()[slot as usize].generation())
    }

    #[inline]
    pub(crate) fn slot_of(&self, handle: Handle<Row>) -> Option<Id> {
        match self.slots.get(handle.slot as usize) {
            Some(Slot::Full { generation, .. }) if *generation == handle.generation => Some(handle.slot),
            _ => None,
        }
    }

    /// The slot for the next row, unless the set is at its limit.
    #[inline]
    pub(crate) fn next_slot(&self) -> Option<Id> {
        next_slot(self.first_free, self.slot_count())
    }

    /// Puts a row into the slot that `next_slot` just gave. The caller logs the insert, if a transaction is open.
    #[inline]
    pub(crate) fn fill(&mut self, slot: Id, row: Row) -> Handle<Row> {
        self.len += 1;
        if slot != self.first_free.0 {
            // A `Vec` would start with four slots, and most sets would soon move them.
            if const { size_of::<Slot<Row>>() <= 64 } && self.slots.capacity() == 0 {
                self.slots.reserve_exact(8);
            }
            self.slots.push(Slot::Full { generation: self.first_generation, row });
            return Handle::new(slot, self.first_generation);
        }
        let place = &mut self.slots.as_mut_slice()[slot as usize];
        let Slot::Vacant { generation, next_free } = *place else { unreachable!("free slots are vacant") };
        let generation = generation + 1;
        self.first_free = next_free;
        self.vacancies.fill(slot);
        *place = Slot::Full { generation, row };
        Handle::new(slot, generation)
    }

    /// Puts a row where another store has it. `forget_free_slots` must follow before a slot is taken from the free list.
    #[cfg(feature = "std")]
    pub(crate) fn fill_at(&mut self, handle: Handle<Row>, row: Row) {
        let (slot, generation) = (handle.slot, handle.generation);
        while self.slot_count() <= slot {
            self.vacancies.vacate(self.slot_count());
            self.slots.push(Slot::Vacant { generation: self.first_generation, next_free: MaybeId(NONE) });
        }
        self.vacancies.fill(slot);
        self.slots[slot as usize] = Slot::Full { generation, row };
        self.len += 1;
    }

    /// Empties the free list, which `fill_at` does not keep. A clone lists the vacant slots anew.
    #[cfg(feature = "std")]
    pub(crate) fn forget_free_slots(&mut self) {
        self.first_free = MaybeId(NONE);
    }

    /// The inverse of `fill`.
    #[inline]
    pub(crate) fn unfill(&mut self, slot: Id) -> Row {
        let row = self.take(slot);
        self.release(slot);
        row
    }

    /// Takes a row out. Its slot is not reused until `release` is called.
    #[inline]
    pub(crate) fn take(&mut self, slot: Id) -> Row {
        self.len -= 1;
        self.vacancies.vacate(slot);
        let place = &mut self.slots.as_mut_slice()[slot as usize];
        // Taking both fields apart lets the compiler copy the row alone, with loads that are aligned.
        let vacant = Slot::Vacant { generation: 0, next_free: MaybeId(NONE) };
        let Slot::Full { generation, row } = mem::replace(place, vacant) else { vacant_slot() };
        *place = Slot::Vacant { generation, next_free: MaybeId(NONE) };
        row
    }

    /// Puts a vacant slot on the free list, unless it is retired.
    #[inline]
    pub(crate) fn release(&mut self, slot: Id) {
        if let Slot::Vacant { generation, next_free } = &mut self.slots.as_mut_slice()[slot as usize]
            && *generation < u32::MAX
        {
            (*next_free, self.first_free) = (self.first_free, MaybeId(slot));
        }
    }

    /// Releases a vacant slot: at once, or inside a transaction when that is committed. There the caller must have
    /// logged its row with `Step::Saved`.
    pub(crate) fn release_when_sure(&mut self, slot: Id) {
        if self.journal.is_open() {
            self.journal.record(Step::Vacated(slot));
        } else {
            self.release(slot);
        }
    }

    /// Lists the vacant slots anew, lowest first. No transaction may be open.
    fn relist_free_slots(&mut self) {
        self.first_free = MaybeId::default();
        (0..self.slot_count()).rev().for_each(|slot| self.release(slot));
    }

    /// Ends the innermost transaction. The outermost one releases the slots that were vacated in it.
    pub(crate) fn commit(&mut self) {
        if self.journal.depth() == 1 {
            for at in 0..self.journal.level().len() {
                if let Step::Vacated(slot) = self.journal.level()[at] {
                    self.release(slot);
                }
            }
        }
        self.journal.commit();
    }

    /// Undoes the innermost transaction. The rows that this displaces wait in the journal to be dropped.
    pub(crate) fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            let displaced = match step {
                Step::Inserted(slot) => Some(self.unfill(slot)),
                Step::Saved(slot) => {
                    let place = &mut self.slots[slot as usize];
                    let saved = Slot::Full { generation: place.generation(), row: self.journal.restore() };
                    let edited = mem::replace(place, saved).into_row();
                    if edited.is_none() {
                        self.len += 1;
                        self.vacancies.fill(slot);
                    }
                    edited
                }
                Step::Vacated(_) => None,
            };
            if let Some(row) = displaced {
                self.journal.discard(row);
            }
        }
    }

    /// Takes every row out. Gives those that need dropping. No transaction may be open.
    pub(crate) fn clear(&mut self) -> Vec<Row> {
        let mut rows = Vec::with_capacity(if mem::needs_drop::<Row>() { self.len } else { 0 });
        for slot in 0..self.slot_count() {
            if self.get(slot).is_some() {
                rows.extend(Some(self.take(slot)).filter(|_| mem::needs_drop::<Row>()));
            }
        }
        self.cut_vacant_end();
        rows
    }

    /// No transaction may be open.
    pub(crate) fn shrink_to_fit(&mut self) {
        self.cut_vacant_end();
        self.slots.shrink_to_fit();
        self.vacancies.shrink_to_fit();
    }

    /// Drops the vacant slots at the end, and makes sure that their handles stay stale.
    fn cut_vacant_end(&mut self) {
        while let Some(&Slot::Vacant { generation: generation @ ..MAX_FIRST_GENERATION, .. }) = self.slots.last() {
            self.first_generation = self.first_generation.max(generation + 1);
            self.slots.pop();
            self.vacancies.fill(self.slot_count());
        }
        self.relist_free_slots();
    }

    /// Makes room for more rows. Gives the number of them that need new slots.
    pub(crate) fn reserve(&mut self, additional: usize) -> usize {
        let new_slots = additional.saturating_sub(self.slots.len() - self.len);
        self.slots.reserve(new_slots);
        new_slots
    }

    /// Asserts the invariants.
    pub(crate) fn check(&self) {
        let vacant = self.slots.iter().filter(|slot| matches!(slot, Slot::Vacant { .. }));
        assert_eq!(self.slots.len() - vacant.clone().count(), self.len, "the length is right");
        let is_marked_rightly = |slot: Id| self.vacancies.is_full(slot) == self.get(slot).is_some();
        assert!((0..self.slot_count()).all(is_marked_rightly), "the vacant slots are marked");
        let reusable = vacant.filter(|slot| slot.generation() < u32::MAX).count();
        let next_free = |&slot: &Id| match self.slots[slot as usize] {
            Slot::Vacant { next_free, .. } => next_free.get(),
            Slot::Full { .. } => panic!("a slot with a row is on the free list"),
        };
        let listed = core::iter::successors(self.first_free.get(), next_free).take(reusable + 1).count();
        assert!(
            listed == reusable || listed == 0 || (listed < reusable && self.journal.is_open()),
            "the free list holds the vacant slots"
        );
    }
}

impl<Row: Clone> Clone for Store<Row> {
    fn clone(&self) -> Self {
        let mut copy =
            Self { slots: self.slots.clone(), vacancies: self.vacancies.clone(), journal: Journal::default(), ..*self };
        if self.journal.is_open() || (self.first_free.get().is_none() && self.len < self.slots.len()) {
            copy.relist_free_slots();
        }
        copy
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(store: &mut Store<u8>, row: u8) -> Handle<u8> {
        store.fill(store.next_slot().unwrap(), row)
    }

    #[test]
    fn a_slot_whose_generation_runs_out_is_never_used_again() {
        let mut store = Store::<u8> { first_generation: u32::MAX - 1, ..Store::empty() };
        let first = add(&mut store, 1);
        store.unfill(first.slot);
        let last = add(&mut store, 2);
        assert_eq!((last.slot, last.generation), (first.slot, u32::MAX));
        store.unfill(last.slot);
        store.shrink_to_fit();
        store.clear();
        store.check();
        assert_ne!(add(&mut store, 3).slot, last.slot);
        assert_eq!((store.slot_of(first), store.slot_of(last)), (None, None));
    }
}
