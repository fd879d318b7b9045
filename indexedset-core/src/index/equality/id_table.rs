//! A hash table of ids whose keys are stored elsewhere.
//!
//! A bucket is four bytes, so far more of the table stays in cache than would with keys in it. Each id's hash is
//! stored too, so growing the table and removing an id run no user code.
//!
//! Invariants:
//! 1. An id is in `table` at most once, under `hashes[id]`.
//! 2. `hashes[id]` means nothing for an id that is not in `table`.

use super::hashing::ShortHash;
use crate::index::{Maintenance, forward_maintenance};
use crate::result::all::AllRows;
use crate::result::group_by::Grouped;
use crate::result::one::AtMostOne;
use crate::result::plan::owned::OwnedMatcher;
use crate::result::predicate::IdsWhere;
use crate::support::journal::Journal;
use crate::support::vacancies::Vacancies;
use crate::support::{Id, NONE, cover, grow, prefetch};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use hashbrown::HashTable;

/// The least capacity. Each smaller table would cost an allocation, to save a few bytes.
const FIRST_CAPACITY: usize = 8;

#[derive(Default)]
pub struct IdTable {
    table: HashTable<Id>,
    hashes: Vec<u32>,
    /// The address of bucket 0. Only prefetching uses it, so a wrong one costs time and nothing else.
    origin: usize,
    journal: Journal<Step, ()>,
}

enum Step {
    Inserted(Id),
    Removed(Id, ShortHash),
}

impl IdTable {
    /// The id that passes `matches`, among those that may have this hash.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn find(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        // The table reads a bucket only once its tag has arrived. This makes the two cache misses overlap.
        prefetch::address(self.home_of(hash));
        self.table.find(hash.wide(), |&id| matches(id)).copied()
    }

    /// As `find`, for a test so large that the compiler would leave it as a call inside the table's loop.
    /// The first candidate is nearly always the last, so it is tested outside.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn find_by_large_test(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        let first = self.find(hash, |_| true)?;
        if matches(first) { Some(first) } else { self.find_other(hash, first, matches) }
    }

    #[cold]
    #[inline(never)]
    fn find_other(&self, hash: ShortHash, refused: Id, matches: impl Fn(Id) -> bool) -> Option<Id> {
        self.find(hash, |id| id != refused && matches(id))
    }

    /// As `find`, for a key that is likely to be new. The stored hashes keep nearly all false candidates from `matches`.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn find_clash(&self, hash: ShortHash, matches: &dyn Fn(Id) -> bool) -> Option<Id> {
        self.find(hash, |id| self.hash_of(id) == hash && matches(id))
    }

    /// The address of the first bucket that a hash may take. The table lays its buckets out backwards.
    #[inline]
    fn home_of(&self, hash: ShortHash) -> usize {
        let bucket = hash.wide() as usize & (self.table.num_buckets() - 1);
        self.origin.wrapping_sub(bucket * size_of::<Id>())
    }

    fn find_origin(&mut self) {
        if let Some(bucket) = self.table.iter_buckets().next()
            && let Some(id) = self.table.get_bucket(bucket)
        {
            self.origin = origin_of(bucket, id);
        }
    }

    /// Whether `id` is in the table under this hash.
    #[inline]
    pub(crate) fn holds(&self, id: Id, hash: ShortHash) -> bool {
        self.hashes.get(id as usize) == Some(&hash.narrow()) && self.find(hash, |other| other == id).is_some()
    }

    /// The hash of an id that is in the table.
    #[inline]
    pub(crate) fn hash_of(&self, id: Id) -> ShortHash {
        ShortHash::from_narrow(self.hashes[id as usize])
    }

    /// Adds an id that is not in the table. Inlining it into the writes of each set would add a fifth to their build time.
    #[inline(never)]
    pub(crate) fn insert(&mut self, id: Id, hash: ShortHash) {
        self.put(id, hash);
        self.journal.record(Step::Inserted(id));
    }

    #[cfg_attr(for_speed, inline(always))]
    fn put(&mut self, id: Id, hash: ShortHash) {
        if id as usize >= self.hashes.len() {
            self.make_room_for(id);
        }
        self.hashes[id as usize] = hash.narrow();
        let entry = self.table.insert_unique(hash.wide(), id, hash_in(&self.hashes));
        self.origin = origin_of(entry.bucket_index(), entry.get());
    }

    #[cold]
    fn make_room_for(&mut self, id: Id) {
        cover(&mut self.hashes, id);
        if self.table.capacity() == 0 {
            self.table = HashTable::with_capacity(FIRST_CAPACITY);
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn take(&mut self, id: Id) -> Option<ShortHash> {
        let hash = ShortHash::from_narrow(*self.hashes.get(id as usize)?);
        prefetch::address(self.home_of(hash));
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

impl Maintenance for IdTable {
    #[inline]
    fn prefetch(&self, id: Id) {
        prefetch::item(&self.hashes, id as usize);
    }

    #[inline(never)]
    fn unlink(&mut self, id: Id) {
        if let Some(hash) = self.take(id) {
            self.journal.record(Step::Removed(id, hash));
        }
    }

    forward_maintenance!(begin(), commit() => [journal]);

    fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Inserted(id) => _ = self.take(id),
                Step::Removed(id, hash) => self.put(id, hash),
            }
        }
    }

    #[inline]
    fn drop_removed(&mut self) {}

    #[inline(never)]
    fn reserve(&mut self, additional: usize) {
        self.table.reserve(additional, hash_in(&self.hashes));
        self.find_origin();
        let missing = (self.table.len() + additional).saturating_sub(self.hashes.len());
        grow(&mut self.hashes, missing);
    }

    fn shrink_to_fit(&mut self) {
        self.table.shrink_to_fit(hash_in(&self.hashes));
        self.find_origin();
        self.hashes.truncate(self.table.iter().max().map_or(0, |&last| last as usize + 1));
        self.hashes.shrink_to_fit();
    }
}

/// Under a unique key each id is a group by itself, and is its own number.
impl<'set> Grouped<'set> for &'set IdTable {
    type Group = AtMostOne;
    const LOOKUP_COST: usize = 8;

    fn number_bound(self) -> u32 {
        self.hashes.len() as u32
    }

    fn number_of(self, id: Id) -> u32 {
        if id < self.number_bound() && self.holds(id, self.hash_of(id)) { id } else { NONE }
    }

    fn group_at(self, number: u32) -> (AtMostOne, Range<u32>) {
        (AtMostOne((self.number_of(number) != NONE).then_some(number)), number..number + 1)
    }

    fn unused_numbers(self, unused_ids: impl FnOnce() -> Option<&'set Vacancies>) -> Option<&'set Vacancies> {
        unused_ids()
    }

    fn members(self, all: AllRows<'set, ()>) -> Box<dyn OwnedMatcher + 'set> {
        Box::new(IdsWhere { all, test: move |id| self.number_of(id) != NONE })
    }
}

impl Clone for IdTable {
    fn clone(&self) -> Self {
        let mut copy = Self { table: self.table.clone(), hashes: self.hashes.clone(), ..Self::default() };
        copy.find_origin();
        copy
    }
}

#[inline]
fn hash_in(hashes: &[u32]) -> impl Fn(&Id) -> u64 {
    |&id| ShortHash::from_narrow(hashes[id as usize]).wide()
}

#[inline]
fn origin_of(bucket: usize, stored: &Id) -> usize {
    core::ptr::from_ref(stored).addr().wrapping_add(bucket * size_of::<Id>())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The hint depends on a layout that the table does not promise.
    #[test]
    fn most_ids_are_at_the_address_that_is_prefetched() {
        let assert_hints_hold = |ids: &IdTable| {
            let is_at_home = |id: &&Id| core::ptr::from_ref(*id).addr() == ids.home_of(ids.hash_of(**id));
            assert!(ids.table.iter().filter(is_at_home).count() > ids.table.len() / 2);
        };
        let (mut random, mut ids) = (fastrand::Rng::with_seed(1), IdTable::default());
        (0..1000).for_each(|id| ids.put(id, ShortHash::from_narrow(random.u32(..))));
        assert_hints_hold(&ids);
        assert_hints_hold(&ids.clone());
        ids.reserve(10_000);
        assert_hints_hold(&ids);
        ids.shrink_to_fit();
        assert_hints_hold(&ids);
    }

    /// There are so few hashes that most are shared.
    #[test]
    fn a_table_agrees_with_a_list_of_hashes() {
        type Model = [Option<ShortHash>; 20];
        for seed in 0..20 {
            let (mut random, mut table, mut model) =
                (fastrand::Rng::with_seed(seed), IdTable::default(), Model::default());
            let hashes: [ShortHash; 5] =
                core::array::from_fn(|at| ShortHash::from_narrow(random.u32(..) * (at as u32 % 2)));
            let mut saved: Vec<Model> = Vec::new();
            for _ in 0..400 {
                let id = random.usize(..model.len());
                match random.u32(..20) {
                    0 => {
                        table.begin();
                        saved.push(model);
                    }
                    1..=3 if !saved.is_empty() => {
                        table.rollback();
                        model = saved.pop().unwrap();
                    }
                    4..=6 if saved.is_empty() => table.shrink_to_fit(),
                    7 => table.reserve(random.usize(..6)),
                    _ if model[id].is_some() => {
                        table.unlink(id as Id);
                        model[id] = None;
                    }
                    _ => table.insert(id as Id, *model[id].insert(hashes[random.usize(..hashes.len())])),
                }
                assert_eq!(table.check(), model.iter().flatten().count());
                for ((id, stored), hash) in (0..).zip(model).flat_map(|entry| hashes.map(|hash| (entry, hash))) {
                    let is_held = stored == Some(hash);
                    assert_eq!(table.holds(id, hash), is_held);
                    let matches = |other: Id| other == id && model[other as usize] == Some(hash);
                    assert_eq!(table.find_clash(hash, &matches), is_held.then_some(id));
                    assert_eq!(table.find(hash, matches), is_held.then_some(id));
                    assert_eq!(table.find_by_large_test(hash, matches), is_held.then_some(id));
                    assert!(!is_held || table.hash_of(id) == hash);
                }
            }
        }
    }
}
