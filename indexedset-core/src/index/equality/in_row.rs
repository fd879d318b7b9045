//! The index of a unique key that is a field. It reads keys from the rows, and keeps no copy.
//!
//! Invariant: `table` holds the slot of each row that has the key, under that key's hash.

use crate::index::equality::hashing::{SetHasher, ShortHash};
use crate::index::equality::id_table::IdTable;
use crate::index::{Cause, Maintenance, Read, forward_maintenance};
use crate::key::operand::HashOperand;
use crate::key::{HashQuery, HashShape, KeyRef, Shape};
use crate::result::one::AtMostOne;
use crate::result::union::AnyOf;
use crate::store::Store;
use crate::support::Id;
use core::hash::BuildHasher;
use core::marker::PhantomData;
use core::mem;

pub struct InRow<S, H> {
    pub(crate) hasher: H,
    pub(crate) table: IdTable,
    pub(crate) plan: Plan,
    pub(crate) shape: PhantomData<S>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Plan {
    pub(crate) unlink: bool,
    /// The narrow form of the key's hash.
    pub(crate) link: Option<u32>,
}

/// Reads the key of the row in a slot. Writes take it as `dyn`, and so are compiled once for all row types.
pub(crate) trait KeyOfSlot<Key> {
    fn key_of(&self, slot: Id) -> Option<KeyRef<'_, Key>>;
}

/// The rows, and the function that reads their key. Unlike a closure, this puts just one function into its vtable.
pub(crate) struct RowKeys<'row, Row, Key>(pub(crate) &'row Store<Row>, pub(crate) Read<Row, Key>);

impl<Row, Key> KeyOfSlot<Key> for RowKeys<'_, Row, Key> {
    #[cfg_attr(for_speed, inline(always))]
    fn key_of(&self, slot: Id) -> Option<KeyRef<'_, Key>> {
        (self.1)(self.0.row(slot))
    }
}

impl<S: Shape, H> InRow<S, H> {
    #[cfg_attr(for_speed, inline(always))]
    fn find(
        &self,
        (hash, matches): (ShortHash, impl Fn(&S::Key) -> bool),
        rows: &(impl KeyOfSlot<S::Key> + ?Sized),
    ) -> AtMostOne {
        // A reader may make a key that needs dropping. Until the reader is inlined, that makes the test large.
        AtMostOne(if const { mem::needs_drop::<S::Key>() } {
            self.table.find_by_large_test(
                hash,
                #[inline(always)]
                |slot| match rows.key_of(slot) {
                    Some(key) => matches(&key),
                    None => false,
                },
            )
        } else {
            self.table.find(hash, |slot| rows.key_of(slot).is_some_and(|key| matches(&key)))
        })
    }

    #[cfg_attr(for_speed, inline(always))]
    pub fn equal<Row, Q: HashQuery<S> + ?Sized>(
        &self,
        query: &Q,
        store: &Store<Row>,
        read: Read<Row, S::Key>,
    ) -> AtMostOne
    where
        H: BuildHasher,
    {
        let rows = &RowKeys(store, read);
        // A debug build would otherwise spend much of its time on one probe loop for each row type.
        #[cfg(not(for_speed))]
        let rows: &dyn KeyOfSlot<S::Key> = rows;
        self.find(ShortHash::of_query(&self.hasher, query), rows)
    }

    pub fn any_of<Row, Form>(
        &self,
        keys: impl IntoIterator<Item: HashOperand<S, Form>>,
        store: &Store<Row>,
        read: Read<Row, S::Key>,
    ) -> AnyOf<AtMostOne>
    where
        H: BuildHasher,
    {
        let rows = RowKeys(store, read);
        AnyOf::new(keys.into_iter().map(|key| self.find(ShortHash::of_operand(&self.hasher, &key), &rows)))
    }

    pub fn groups(&self) -> &IdTable {
        &self.table
    }
}

impl<S: HashShape, H: SetHasher> InRow<S, H> {
    /// The hash of a key for the row in `slot`, unless another row has that key.
    #[inline]
    pub(crate) fn hash_if_free(
        &self,
        slot: Option<Id>,
        key: &S::Key,
        rows: &dyn KeyOfSlot<S::Key>,
    ) -> Result<ShortHash, Id> {
        let hash = ShortHash::of_key::<S>(&self.hasher, key);
        let has_key = |other: Id| Some(other) != slot && rows.key_of(other).is_some_and(|other| S::equal(&other, key));
        self.table.find_clash(hash, &has_key).map_or(Ok(hash), Err)
    }

    #[inline]
    pub(crate) fn plan_key(
        &mut self,
        slot: Id,
        is_new: bool,
        key: Option<&S::Key>,
        rows: &dyn KeyOfSlot<S::Key>,
    ) -> Result<(), Cause> {
        let link = key.map(|key| self.hash_if_free(Some(slot), key, rows)).transpose().map_err(Cause::Taken)?;
        // The old key may be gone from the row. But if the hash is the same, so is the entry.
        if is_new || link.is_none_or(|hash| !self.table.holds(slot, hash)) {
            self.plan = Plan { unlink: !is_new, link: link.map(ShortHash::narrow) };
        }
        Ok(())
    }

    pub(crate) fn load_keys(&mut self, slots: &[Id], rows: &dyn KeyOfSlot<S::Key>) -> Result<(), (Id, Cause)> {
        self.table.reserve(slots.len());
        for &slot in slots {
            let Some(key) = rows.key_of(slot) else { continue };
            let hash = self.hash_if_free(None, &key, rows).map_err(|owner| (slot, Cause::Taken(owner)))?;
            self.table.insert(slot, hash);
        }
        Ok(())
    }
}

impl<S, H> Maintenance for InRow<S, H> {
    #[inline]
    fn prefetch(&self, id: Id) {
        self.table.prefetch(id);
    }

    forward_maintenance!(unlink(slot: Id), begin(), commit(), rollback() => [table]);
    forward_maintenance!(drop_removed(), reserve(additional: usize), shrink_to_fit() => [table]);
}
