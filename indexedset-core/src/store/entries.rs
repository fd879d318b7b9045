//! Numbers the keys of an `each` index, and knows which row has which.
//!
//! An *entry* is one distinct key of one row. An index sees only entries, each with one key, so
//! every kind of index works under `each` unchanged.
//!
//! Invariants, between writes:
//! 1. A row's list has an entry for each item, in the row's order. Equal items share an entry.
//! 2. `owners[entry]` is the slot whose list holds the entry. `free` holds all other entries.

use crate::limit::MAX_IDS;
use crate::support::free_list::FreeList;
use crate::support::journal::Journal;
use crate::support::{Id, MaybeId, cover, grow, trim};
use alloc::vec::Vec;
use core::mem;
use foldhash::fast::FixedState;
use hashbrown::HashSet;
use smallvec::SmallVec;

pub(crate) type List = SmallVec<[Id; 4]>;

#[derive(Clone, Default)]
pub struct Entries {
    owners: Vec<MaybeId>,
    pub(crate) free: FreeList,
    lists: Vec<List>,
    /// The sum of the lengths of `lists`. It exceeds the number of entries only if some row repeats an item.
    items: usize,
    journal: Journal<Step, ()>,
}

enum Step {
    Allocated(Id),
    Freed { entry: Id, slot: Id },
    Listed { slot: Id, old: List },
}

impl Entries {
    /// The slot of the row that has an entry.
    #[inline]
    pub(crate) fn owner(&self, entry: Id) -> Id {
        self.owners[entry as usize].0
    }

    /// A row's entries, one for each of its items.
    #[inline]
    pub(crate) fn of_row(&self, slot: Id) -> &[Id] {
        self.lists.get(slot as usize).map_or(&[], |list| list)
    }

    /// The rows of a chunk of entries, in the same order.
    #[inline]
    pub(crate) fn owners_of<'a>(&self, entries: &[Id], scratch: &'a mut [Id]) -> &'a [Id] {
        scratch.iter_mut().zip(entries).for_each(|(slot, &entry)| *slot = self.owner(entry));
        &scratch[..entries.len()]
    }

    /// Fills `list` with the entries of a chunk of rows, each once.
    pub(crate) fn list_distinct(&self, slots: &[Id], list: &mut Vec<Id>) {
        // Finding all lists before any is read lets the cache misses overlap.
        let lists: SmallVec<[&[Id]; 64]> = slots.iter().map(|&slot| self.of_row(slot)).collect();
        list.clear();
        lists.into_iter().flatten().for_each(|&entry| list.push(entry));
        if self.items > self.owners.len() - self.free.numbers().len() {
            list.sort_unstable();
            list.dedup();
        }
    }

    /// Every slot that has an entry is below this.
    #[inline]
    pub(crate) fn slot_bound(&self) -> Id {
        self.lists.len() as Id
    }

    /// A new entry for a row, unless there are too many.
    pub(crate) fn allocate(&mut self, slot: Id) -> Option<Id> {
        let entry = self.free.pop().or((self.owners.len() < MAX_IDS).then_some(self.owners.len() as Id))?;
        if entry as usize == self.owners.len() {
            grow(&mut self.owners, 1);
            self.owners.push(MaybeId::default());
        }
        self.owners[entry as usize] = MaybeId(slot);
        self.journal.record(Step::Allocated(entry));
        Some(entry)
    }

    /// Frees an entry. Tells whether it was in use, since a list may hold it twice.
    pub(crate) fn release(&mut self, entry: Id) -> bool {
        let Some(slot) = mem::take(&mut self.owners[entry as usize]).get() else { return false };
        self.free.push(entry);
        self.journal.record(Step::Freed { entry, slot });
        true
    }

    pub(crate) fn set_list(&mut self, slot: Id, list: List) {
        cover(&mut self.lists, slot);
        let old = self.replace_list(slot, list);
        self.journal.record(Step::Listed { slot, old });
    }

    fn replace_list(&mut self, slot: Id, list: List) -> List {
        self.items += list.len();
        let old = mem::replace(&mut self.lists[slot as usize], list);
        self.items -= old.len();
        old
    }

    pub(crate) fn begin(&mut self) {
        self.journal.begin();
    }

    pub(crate) fn commit(&mut self) {
        self.journal.commit();
    }

    pub(crate) fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Allocated(entry) => {
                    self.owners[entry as usize] = MaybeId::default();
                    self.free.push(entry);
                }
                Step::Freed { entry, slot } => {
                    self.free.pop();
                    self.owners[entry as usize] = MaybeId(slot);
                }
                Step::Listed { slot, old } => _ = self.replace_list(slot, old),
            }
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        trim(&mut self.lists, |list| !list.is_empty());
        trim(&mut self.owners, |owner| owner.get().is_some());
        self.free.truncate(self.owners.len());
    }

    /// Asserts the invariants, and gives the number of entries.
    pub(crate) fn check(&self) -> usize {
        let mut used: HashSet<Id, FixedState> = HashSet::default();
        for (slot, list) in (0..).zip(&self.lists) {
            assert!(list.iter().all(|&entry| self.owner(entry) == slot), "an entry knows its row");
            used.extend(list);
        }
        assert_eq!(self.items, self.lists.iter().map(List::len).sum(), "the items are counted");
        let mut free = self.free.numbers().to_vec();
        free.sort_unstable();
        assert!(
            (0..self.owners.len() as Id).filter(|entry| !used.contains(entry)).eq(free),
            "unlisted entries are free"
        );
        used.len()
    }
}
