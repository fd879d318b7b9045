//! One aggregate state for each value of another key.
//!
//! Invariant: a group exists exactly while it has values, so memory follows the rows.

use super::{Aggregate, Sign};
use crate::index::equality::hashing::{SetHasher, ShortHash};
use crate::key::{HashQuery, HashShape, KeyRef, Shape};
use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::mem;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

pub struct ByGroup<S: Shape, H, State> {
    hasher: H,
    groups: HashTable<Group<S::Key, State>>,
    empty: fn() -> State,
}

struct Group<Key, State> {
    key: Key,
    hash: ShortHash,
    values: u32,
    state: State,
}

impl<S: Shape, H, State> ByGroup<S, H, State> {
    pub fn new(empty: fn() -> State) -> Self
    where
        H: SetHasher,
    {
        Self { hasher: H::default(), groups: HashTable::new(), empty }
    }

    #[inline]
    pub fn get<Q: HashQuery<S> + ?Sized>(&self, query: &Q) -> Option<&State>
    where
        H: BuildHasher,
    {
        let (hash, matches) = ShortHash::of_query(&self.hasher, query);
        Some(&self.groups.find(hash.wide(), |group| matches(&group.key))?.state)
    }

    #[inline]
    pub fn count<Value: ?Sized>(&mut self, key: KeyRef<'_, S::Key>, value: &Value, sign: Sign)
    where
        S: HashShape,
        H: BuildHasher,
        State: Aggregate<Value>,
    {
        let hash = ShortHash::of_key::<S>(&self.hasher, &key);
        let entry = self.groups.entry(hash.wide(), |group| S::equal(&group.key, &key), |group| group.hash.wide());
        match (entry, sign) {
            (entry, Sign::Add) => {
                let group = entry
                    .or_insert_with(|| Group { key: key.into_owned(), hash, values: 0, state: (self.empty)() })
                    .into_mut();
                group.values = group.values.saturating_add(1);
                group.state.add(value);
            }
            (Entry::Occupied(mut entry), Sign::Remove) => {
                let group = entry.get_mut();
                group.values -= 1;
                group.state.remove(value);
                if group.values == 0 {
                    entry.remove();
                }
            }
            // The key has changed behind the set's back.
            (Entry::Vacant(_), Sign::Remove) => {}
        }
    }
}

impl<S: Shape, H, State> Drop for ByGroup<S, H, State> {
    fn drop(&mut self) {
        // After a `Drop` that panics, a hash table leaks its other items. A `Vec` goes on dropping them.
        if mem::needs_drop::<Group<S::Key, State>>() {
            drop(self.groups.drain().collect::<Vec<_>>());
        }
    }
}
