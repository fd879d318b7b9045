//! A hash index in which many ids may share a key.
//!
//! It is a unique index from keys to group numbers, and the members of each group. A key is
//! stored once, however many rows have it.
//!
//! Invariant: a group has a key exactly when it has members.

mod bitmaps;
pub(crate) mod in_group;
mod members;

use super::hashing::{SetHasher, ShortHash};
use super::unique::Unique;
use crate::index::{Cause, Index, Maintenance, Structure};
use crate::key::operand::HashOperand;
use crate::key::{HashQuery, HashShape, KeyRef, Shape};
use crate::result::group_by::Grouped;
use crate::result::union::AnyOf;
use crate::support::{Id, prefetch};
use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::mem;
use in_group::InGroup;
use members::Members;

pub struct Groups<S: Shape, H> {
    keys: Unique<S, H>,
    members: Members,
}

pub enum Destination<Key> {
    Existing(u32),
    New(Key, ShortHash),
}

impl<S: Shape, H> Groups<S, H> {
    #[inline]
    pub fn equal<Q: HashQuery<S> + ?Sized>(&self, query: &Q) -> InGroup<'_>
    where
        H: BuildHasher,
    {
        InGroup::new(&self.members, self.keys.equal(query).0)
    }

    pub fn any_of<Form>(&self, keys: impl IntoIterator<Item: HashOperand<S, Form>>) -> AnyOf<InGroup<'_>>
    where
        H: BuildHasher,
    {
        AnyOf::new(keys.into_iter().map(|key| InGroup::new(&self.members, self.keys.find_operand(&key))))
    }

    pub fn groups(&self) -> impl Grouped<'_, Group = InGroup<'_>> {
        &self.members
    }
}

impl<S: Shape, H> Structure for Groups<S, H> {
    type Key = S::Key;
    type Plan = Destination<S::Key>;
}

impl<S: HashShape, H: SetHasher> Index for Groups<S, H> {
    #[inline]
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, S::Key>> {
        self.keys.key_of(self.members.group_of(id)?)
    }

    #[inline]
    fn same_key(a: &S::Key, b: &S::Key) -> bool {
        S::equal(a, b)
    }

    fn first_equals(&self, keys: &[&S::Key]) -> Vec<usize> {
        self.keys.first_equals(keys)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn plan(&self, id: Id, key: KeyRef<'_, S::Key>) -> Result<Option<Self::Plan>, Cause> {
        // An edit has already compared its copies of a small key. A long one is cheaper to compare than to hash.
        if const { mem::needs_drop::<S::Key>() } && self.key_of(id).is_some_and(|old| S::equal(&old, &key)) {
            return Ok(None);
        }
        Ok(match self.keys.find_key(&key) {
            (Some(group), _) if self.members.group_of(id) == Some(group) => None,
            (Some(group), _) => {
                if self.members.places.len() >= prefetch::LEAST_LEN {
                    self.members.prefetch_end(group);
                }
                Some(Destination::Existing(group))
            }
            (None, hash) => Some(Destination::New(key.into_owned(), hash)),
        })
    }

    #[cfg_attr(for_speed, inline(always))]
    fn link(&mut self, id: Id, destination: Self::Plan) {
        self.unlink(id);
        let group = match destination {
            Destination::Existing(group) => group,
            Destination::New(key, hash) => {
                let group = self.members.next_group();
                self.keys.link(group, (key, hash));
                group
            }
        };
        self.members.join(id, group);
    }

    #[inline]
    fn report_owner(&mut self, entry: Id, slot: Id, is_linked: bool) {
        if let Some(group) = self.members.group_of(entry) {
            self.members.bitmaps.update(group, slot, is_linked, true);
        }
    }

    fn check(&self) -> usize {
        self.keys.check();
        let len = self.members.check();
        let sizes = self.keys.ids().map(|group| self.members.ids_in(Some(group)).len());
        assert!(sizes.clone().all(|size| size > 0), "a key has members");
        assert_eq!(sizes.sum::<usize>(), len, "members have a key");
        len
    }
}

impl<S: Shape, H> Maintenance for Groups<S, H> {
    #[inline]
    fn prefetch(&self, id: Id) {
        self.members.prefetch(id);
    }

    #[inline]
    fn unlink(&mut self, id: Id) {
        if let Some(emptied) = self.members.leave(id) {
            self.keys.unlink(emptied);
        }
    }

    crate::index::forward_maintenance!(begin(), commit(), rollback() => [keys, members]);
    crate::index::forward_maintenance!(drop_removed() => [keys]);
    crate::index::forward_maintenance!(reserve(additional: usize) => [members]);

    fn shrink_to_fit(&mut self) {
        self.members.compact();
        self.keys.compact();
    }
}

impl<S: Shape, H: Default> Default for Groups<S, H> {
    fn default() -> Self {
        Self { keys: Unique::default(), members: Members::default() }
    }
}

impl<S: HashShape, H: Clone> Clone for Groups<S, H> {
    fn clone(&self) -> Self {
        Self { keys: self.keys.clone(), members: self.members.clone() }
    }
}
