//! The form of a table that takes any id. A bucket is four bytes, so far more of it stays in cache than with keys.
//!
//! Invariants:
//! 1. An id is in `table` at most once, under `hashes[id]`.
//! 2. `hashes[id]` means nothing for an id that is not in `table`.

use crate::index::equality::hashing::ShortHash;
use crate::support::{Id, cover, grow, prefetch};
use alloc::vec::Vec;
use hashbrown::HashTable;

#[derive(Default)]
pub(super) struct Many {
    table: HashTable<Id>,
    hashes: Vec<u32>,
    /// The address of bucket 0. It only serves hints, so a wrong one costs time and nothing else.
    origin: usize,
}

impl Clone for Many {
    fn clone(&self) -> Self {
        let mut copy = Self { table: self.table.clone(), hashes: self.hashes.clone(), origin: 0 };
        copy.find_origin();
        copy
    }
}

impl Many {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn find(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        // The table reads a bucket only once its tag has arrived. This makes the two cache misses overlap.
        prefetch::address(self.home_of(hash));
        self.table.find(hash.wide(), |&id| matches(id)).copied()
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

    #[inline]
    pub(super) fn holds(&self, id: Id, hash: ShortHash) -> bool {
        self.hashes.get(id as usize) == Some(&hash.narrow()) && self.find(hash, |other| other == id).is_some()
    }

    /// The hash of an id that is in the table.
    #[inline]
    pub(super) fn hash_of(&self, id: Id) -> ShortHash {
        ShortHash::from_narrow(self.hashes[id as usize])
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Id, ShortHash)> {
        self.table.iter().map(|&id| (id, self.hash_of(id)))
    }

    /// One more than the greatest id.
    pub(super) fn id_bound(&self) -> usize {
        self.table.iter().max().map_or(0, |&last| last as usize + 1)
    }

    #[inline]
    pub(super) fn put(&mut self, id: Id, hash: ShortHash) {
        cover(&mut self.hashes, id);
        self.hashes[id as usize] = hash.narrow();
        let entry = self.table.insert_unique(hash.wide(), id, hash_in(&self.hashes));
        self.origin = origin_of(entry.bucket_index(), entry.get());
    }

    #[inline]
    pub(super) fn take(&mut self, id: Id) -> Option<ShortHash> {
        let hash = ShortHash::from_narrow(*self.hashes.get(id as usize)?);
        self.table.find_entry(hash.wide(), |&other| other == id).ok()?.remove();
        Some(hash)
    }

    #[inline]
    pub(super) fn prefetch(&self, id: Id) {
        prefetch::item(&self.hashes, id as usize);
    }

    pub(super) fn reserve(&mut self, additional: usize) {
        self.table.reserve(additional, hash_in(&self.hashes));
        self.find_origin();
        let missing = (self.table.len() + additional).saturating_sub(self.hashes.len());
        grow(&mut self.hashes, missing);
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.table.shrink_to_fit(hash_in(&self.hashes));
        self.find_origin();
        self.hashes.truncate(self.id_bound());
        self.hashes.shrink_to_fit();
    }

    /// Asserts the invariants, and gives the number of ids.
    pub(super) fn check(&self) -> usize {
        let reachable = (0..self.hashes.len() as Id).filter(|&id| self.holds(id, self.hash_of(id))).count();
        assert_eq!(reachable, self.table.len(), "each id is in the table once, under its hash");
        reachable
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
        let assert_hints_hold = |many: &Many| {
            let is_at_home = |id: &&Id| core::ptr::from_ref(*id).addr() == many.home_of(many.hash_of(**id));
            assert!(many.table.iter().filter(is_at_home).count() > many.table.len() / 2);
        };
        let (mut random, mut many) = (fastrand::Rng::with_seed(1), Many::default());
        (0..1000).for_each(|id| many.put(id, ShortHash::from_narrow(random.u32(..))));
        assert_hints_hold(&many);
        assert_hints_hold(&many.clone());
        many.reserve(10_000);
        assert_hints_hold(&many);
        many.shrink_to_fit();
        assert_hints_hold(&many);
    }
}
