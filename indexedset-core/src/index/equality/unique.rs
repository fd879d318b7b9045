//! A hash index with at most one id for each key, and its own copy of the keys.
//!
//! It serves the unique keys that no row holds as they are compared: computed, folded or `each` keys.
//!
//! Invariants:
//! 1. An id is in `table` exactly when `keys[id]` is a key, and under that key's hash.
//! 2. No two keys are equal.

use super::hashing::{self, SetHasher, ShortHash};
use super::id_table::IdTable;
use crate::index::{Cause, Index, Maintenance, Structure};
use crate::key::operand::HashOperand;
use crate::key::{HashQuery, HashShape, KeyRef, Shape};
use crate::result::one::AtMostOne;
use crate::result::union::AnyOf;
use crate::support::journal::Journal;
use crate::support::{Id, cover, trim};
use alloc::vec::Vec;
use core::hash::BuildHasher;

pub struct Unique<S: Shape, H> {
    hasher: H,
    table: IdTable,
    keys: Vec<Option<S::Key>>,
    journal: Journal<Step, S::Key>,
}

enum Step {
    Stored(Id),
    Removed(Id),
}

impl<S: Shape, H> Unique<S, H> {
    #[inline]
    fn find(&self, hash: ShortHash, matches: impl Fn(&S::Key) -> bool) -> Option<Id> {
        self.table.find(hash, |id| self.keys[id as usize].as_ref().is_some_and(&matches))
    }

    #[inline]
    pub fn equal<Q: HashQuery<S> + ?Sized>(&self, query: &Q) -> AtMostOne
    where
        H: BuildHasher,
    {
        if query.is_longer_than(self.keys.len(), self.keys.iter().flatten()) {
            return AtMostOne(None);
        }
        let (hash, matches) = ShortHash::of_query(&self.hasher, query);
        AtMostOne(self.find(hash, matches))
    }

    #[inline]
    pub(super) fn find_operand<Form>(&self, operand: &impl HashOperand<S, Form>) -> Option<Id>
    where
        H: BuildHasher,
    {
        let (hash, matches) = ShortHash::of_operand(&self.hasher, operand);
        self.find(hash, matches)
    }

    pub fn any_of<Form>(&self, keys: impl IntoIterator<Item: HashOperand<S, Form>>) -> AnyOf<AtMostOne>
    where
        H: BuildHasher,
    {
        AnyOf::new(keys.into_iter().map(|key| AtMostOne(self.find_operand(&key))))
    }

    /// The id that has this key, and the key's hash.
    #[inline]
    pub(super) fn find_key(&self, key: &S::Key) -> (Option<Id>, ShortHash)
    where
        S: HashShape,
        H: BuildHasher,
    {
        let hash = ShortHash::of_key::<S>(&self.hasher, key);
        (self.find(hash, |other| S::equal(other, key)), hash)
    }

    /// Numbers the ids from zero, in their old order. No undo log may be open.
    pub(super) fn compact(&mut self) {
        let mut table = IdTable::default();
        for (new_id, old) in (0..).zip(self.ids()) {
            table.insert(new_id, self.table.hash_of(old));
        }
        self.table = table;
        self.keys.retain(Option::is_some);
        self.shrink_to_fit();
    }

    /// The ids that have a key, lowest first.
    pub(super) fn ids(&self) -> impl Iterator<Item = Id> + Clone {
        (0..).zip(&self.keys).filter(|(_, key)| key.is_some()).map(|(id, _)| id)
    }

    pub fn groups(&self) -> &IdTable {
        &self.table
    }
}

impl<S: Shape, H> Structure for Unique<S, H> {
    type Key = S::Key;
    type Plan = (S::Key, ShortHash);
}

impl<S: HashShape, H: SetHasher> Index for Unique<S, H> {
    #[inline]
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, S::Key>> {
        self.keys.get(id as usize)?.as_ref().map(KeyRef::Borrowed)
    }

    #[inline]
    fn same_key(a: &S::Key, b: &S::Key) -> bool {
        S::equal(a, b)
    }

    fn first_equals(&self, keys: &[&S::Key]) -> Vec<usize> {
        hashing::first_equals::<S>(&self.hasher, keys)
    }

    #[inline]
    fn owner(&self, key: &S::Key) -> Option<Id> {
        self.find_key(key).0
    }

    #[inline]
    fn plan(&self, id: Id, key: KeyRef<'_, S::Key>) -> Result<Option<Self::Plan>, Cause> {
        if self.key_of(id).is_some_and(|old| S::equal(&old, &key)) {
            return Ok(None);
        }
        match self.find_key(&key) {
            (Some(owner), _) if owner != id => Err(Cause::Taken(owner)),
            (_, hash) => Ok(Some((key.into_owned(), hash))),
        }
    }

    #[inline]
    fn link(&mut self, id: Id, (key, hash): Self::Plan) {
        self.unlink(id);
        self.table.insert(id, hash);
        cover(&mut self.keys, id);
        self.keys[id as usize] = Some(key);
        self.journal.record(Step::Stored(id));
    }

    fn check(&self) -> usize {
        let mut len = 0;
        for (id, key) in (0..).zip(&self.keys).filter_map(|(id, key)| Some((id, key.as_ref()?))) {
            assert_eq!(self.find_key(key).0, Some(id), "a unique key finds its own id");
            len += 1;
        }
        assert_eq!(self.table.check(), len, "the table holds only ids that have a key");
        len
    }
}

impl<S: Shape, H> Maintenance for Unique<S, H> {
    #[inline]
    fn unlink(&mut self, id: Id) {
        if let Some(key) = self.keys.get_mut(id as usize).and_then(Option::take) {
            self.table.unlink(id);
            self.journal.record_with(Step::Removed(id), key);
        }
    }

    crate::index::forward_maintenance!(begin(), commit() => [table, journal]);
    crate::index::forward_maintenance!(drop_removed() => [journal]);
    crate::index::forward_maintenance!(reserve(additional: usize) => [table]);

    fn rollback(&mut self) {
        self.table.rollback();
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Stored(id) => {
                    let key = self.keys[id as usize].take().expect("the logged key is still stored");
                    self.journal.discard(key);
                }
                Step::Removed(id) => self.keys[id as usize] = Some(self.journal.restore()),
            }
        }
    }

    fn shrink_to_fit(&mut self) {
        self.table.shrink_to_fit();
        trim(&mut self.keys, Option::is_some);
    }
}

impl<S: Shape, H: Default> Default for Unique<S, H> {
    fn default() -> Self {
        Self { hasher: H::default(), table: IdTable::default(), keys: Vec::new(), journal: Journal::default() }
    }
}

impl<S: HashShape, H: Clone> Clone for Unique<S, H> {
    fn clone(&self) -> Self {
        Self {
            hasher: self.hasher.clone(),
            table: self.table.clone(),
            keys: self.keys.clone(),
            journal: Journal::default(),
        }
    }
}
