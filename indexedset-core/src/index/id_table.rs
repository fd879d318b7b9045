//! A hash table of ids whose keys are stored elsewhere.
//!
//! A bucket is four bytes, so far more of the table stays in cache than with keys in it.
//!
//! Invariants:
//! 1. An id is in `table` at most once, under `hashes[id]`.
//! 2. `hashes[id]` means nothing for an id that is not in `table`.

use super::Upkeep;
use super::hashing::ShortHash;
use crate::support::journal::Journal;
use crate::support::{Id, cover, grow, preload};
use alloc::vec::Vec;
use hashbrown::HashTable;

#[derive(Clone, Default)]
pub struct IdTable {
    table: HashTable<Id>,
    hashes: Vec<u32>,
    journal: Journal<Step, ()>,
}

enum Step {
    Inserted(Id),
    Removed(Id, ShortHash),
}

impl IdTable {
    #[inline]
    pub(crate) fn find(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        self.table.find(hash.wide(), |&id| matches(id)).copied()
    }

    /// Whether `id` is in the table under this hash.
    #[inline]
    pub(crate) fn holds(&self, id: Id, hash: ShortHash) -> bool {
        self.hashes.get(id as usize) == Some(&hash.narrow()) && self.find(hash, |other| other == id).is_some()
    }

    /// The hash of an id that is in the table.
    pub(crate) fn hash_of(&self, id: Id) -> ShortHash {
        ShortHash::from_narrow(self.hashes[id as usize])
    }

    /// Adds an id that is not in the table.
    #[inline]
    pub(crate) fn insert(&mut self, id: Id, hash: ShortHash) {
        self.put(id, hash);
        self.journal.record(Step::Inserted(id));
    }

    #[inline]
    fn put(&mut self, id: Id, hash: ShortHash) {
        cover(&mut self.hashes, id);
        self.hashes[id as usize] = hash.narrow();
        if self.table.len() == self.table.capacity() {
            self.make_room();
        }
        self.table.insert_unique(hash.wide(), id, hash_in(&self.hashes));
    }

    /// The smallest tables are a few bytes and an allocation each, so this skips most of them.
    #[cold]
    fn make_room(&mut self) {
        const FIRST_CAPACITY: usize = 14;
        let additional = match self.table.len() {
            0 => FIRST_CAPACITY,
            FIRST_CAPACITY => 3 * FIRST_CAPACITY,
            _ => return,
        };
        self.table.reserve(additional, hash_in(&self.hashes));
    }

    #[inline]
    fn take(&mut self, id: Id) -> Option<ShortHash> {
        let hash = ShortHash::from_narrow(*self.hashes.get(id as usize)?);
        self.table.find_entry(hash.wide(), |&other| other == id).ok()?.remove();
        Some(hash)
    }

    /// Asserts the invariants, and gives the number of ids.
    pub(crate) fn check(&self) -> usize {
        let reachable = (0..self.hashes.len() as Id).filter(|&id| self.holds(id, self.hash_of(id))).count();
        assert_eq!(reachable, self.table.len(), "each id is in the table once, under its hash");
        reachable
    }
}

#[inline]
fn hash_in(hashes: &[u32]) -> impl Fn(&Id) -> u64 {
    |&id| ShortHash::from_narrow(hashes[id as usize]).wide()
}

impl Upkeep for IdTable {
    #[inline]
    fn preload(&self, id: Id) {
        preload::item(&self.hashes, id as usize);
    }

    #[inline]
    fn unlink(&mut self, id: Id) {
        if let Some(hash) = self.take(id) {
            self.journal.record(Step::Removed(id, hash));
        }
    }

    fn begin(&mut self) {
        self.journal.begin();
    }

    fn commit(&mut self) {
        self.journal.commit();
    }

    fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Inserted(id) => _ = self.take(id),
                Step::Removed(id, hash) => self.put(id, hash),
            }
        }
    }

    #[inline]
    fn sweep(&mut self) {}

    fn reserve(&mut self, additional: usize) {
        self.table.reserve(additional, hash_in(&self.hashes));
        let missing = (self.table.len() + additional).saturating_sub(self.hashes.len());
        grow(&mut self.hashes, missing);
    }

    fn shrink_to_fit(&mut self) {
        self.table.shrink_to_fit(hash_in(&self.hashes));
        self.hashes.truncate(self.table.iter().max().map_or(0, |&last| last as usize + 1));
        self.hashes.shrink_to_fit();
    }
}
