//! The indexes, with one module for each kind of key. Each maps keys to ids, and knows nothing of other indexes.
//!
//! Most hold their own copy of each key and never see a row. Two read rows: `InRow` finds its keys there, and
//! a vector query takes the exact vectors from there.
//!
//! A write calls `plan`, `refine` and `link`. The first two run all user code and change nothing. `link` and `unlink`
//! change the index and run no user code, so they cannot fail. Every index can find an id's entry without
//! its key, so a key that lies cannot keep a removed row in it.

pub(crate) mod equality;
pub(crate) mod interval;
pub(crate) mod ordered;
pub(crate) mod spatial;
pub(crate) mod text;
pub(crate) mod tree;
#[cfg(feature = "vector")]
pub(crate) mod vector;

use crate::key::KeyRef;
use crate::limit::Limit;
use crate::support::Id;
use alloc::vec::Vec;

/// Reads a row's key, if it has one.
pub type Read<Row, Key> = for<'row> fn(&'row Row) -> Option<KeyRef<'row, Key>>;

/// Why an index refuses a key.
#[derive(Clone, Copy, Debug)]
pub enum Cause {
    /// The key is unique, and this id has it.
    Taken(Id),
    Limit(Limit),
}

/// The types of an index. It has no bound on the key, so a struct that holds the index compiles even if a trait is missing.
pub trait Structure {
    type Key;
    /// All that `link` needs to know.
    type Plan;
}

/// The operations that need no key from a row.
pub trait Maintenance {
    /// Starts to load the memory that `unlink` will need. In a large set it is called just before a row is removed.
    #[inline]
    fn prefetch(&self, _id: Id) {}
    /// Removes the entry of `id`, if it has one. The row may be gone or edited. It must not run user code, so the key
    /// that it takes out waits for `drop_removed`.
    fn unlink(&mut self, id: Id);
    /// Opens a level of the undo log. It is called when a transaction or an `insert_overwrite` begins, and levels nest.
    fn begin(&mut self);
    /// Closes the innermost level and keeps its changes. It is called only after `begin`, and must not run user code.
    fn commit(&mut self);
    /// Closes the innermost level and undoes its changes, so that every order is as before. It is called only
    /// after `begin`, possibly while a panic unwinds, and must not run user code.
    fn rollback(&mut self);
    /// Drops the keys that were taken out. It is called at the end of each write, when the set is consistent, and runs user code.
    fn drop_removed(&mut self);
    /// Makes room for this many more ids. It is called between writes, and is only a hint.
    fn reserve(&mut self, additional: usize);
    /// Frees spare memory. It is called only while no undo log is open. It may clone keys, and must change nothing if that panics.
    fn shrink_to_fit(&mut self);
}

/// Gives the key of each id of a bulk load, and is called once for each, in order. It is `dyn` so that the load
/// is compiled once for all row types.
pub type KeySource<'source, 'row, Key> = &'source mut dyn FnMut(Id) -> Option<KeyRef<'row, Key>>;

/// An index that holds its own copy of each key, and at most one key for each id.
pub trait Index: Structure + Maintenance + Clone + Default {
    /// Whether `plan` leaves it to the wiring to refuse a key that has `conflicts` in other rows.
    const UNEQUAL_KEYS_CLASH: bool = false;

    /// The stored key of `id`, if it has one. The wiring calls it to see which items of an `each` key stay, and in checks.
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, Self::Key>>;

    /// Whether this index treats two keys as the same. It is called on the results of `key_of`, and may run user code.
    fn same_key(a: &Self::Key, b: &Self::Key) -> bool;

    /// For each of `keys`, the position of the first one that equals it. The keys need not be in the index.
    /// It is called for a row with many items under `each`, and to compare two sets.
    fn first_equals(&self, keys: &[&Self::Key]) -> Vec<usize>;

    /// The id that has this key, if the index is unique. It is called between writes, as by `upsert`.
    fn owner(&self, _key: &Self::Key) -> Option<Id> {
        None
    }

    /// The ids whose keys clash with this one. It is called before `insert_overwrite`, and under `UNEQUAL_KEYS_CLASH` before `plan`.
    fn conflicts(&self, key: &Self::Key) -> Vec<Id> {
        self.owner(key).into_iter().collect()
    }

    /// Prepares to give `id` this key, and changes nothing. It is the first step of a write, and may run user code.
    /// `id` may have a key already, and `None` means that it has an equal one.
    fn plan(&self, id: Id, key: KeyRef<'_, Self::Key>) -> Result<Option<Self::Plan>, Cause>;

    /// Completes a plan, and may run user code. It is called once after every index has planned, so the memory
    /// that `plan` prefetched has had time to arrive.
    #[inline]
    fn refine(&self, _plan: &mut Self::Plan) {}

    /// Gives `id` the planned key in place of the one it had. It is called after `refine`, and the index has not
    /// changed since `plan`. It must not run user code.
    fn link(&mut self, id: Id, plan: Self::Plan);

    /// All three steps at once, for the items of an `each` key and for batches.
    #[inline]
    fn insert(&mut self, id: Id, key: KeyRef<'_, Self::Key>) -> Result<(), Cause> {
        if let Some(mut plan) = self.plan(id, key)? {
            self.refine(&mut plan);
            self.link(id, plan);
        }
        Ok(())
    }

    /// Adds the ids of a batch, which have no entry yet, up to the first that is refused. After a refusal or a
    /// panic, the caller unlinks them all.
    fn load(&mut self, ids: &[Id], key_of: KeySource<'_, '_, Self::Key>) -> Result<(), (Id, Cause)> {
        for &id in ids {
            let Some(key) = key_of(id) else { continue };
            self.insert(id, key).map_err(|cause| (id, cause))?;
        }
        Ok(())
    }

    /// Under `each`, tells which row an entry is of. It is called just after the entry is linked, and just before it
    /// is unlinked, but not in a rollback. It must run no user code.
    #[inline]
    fn report_owner(&mut self, _entry: Id, _slot: Id, _is_linked: bool) {}

    /// Asserts every invariant, and returns the number of entries. Tests call it between writes.
    fn check(&self) -> usize;
}

/// Implements the operations that a wrapper only passes on to its fields.
macro_rules! forward_maintenance {
    ($($op:ident($($name:ident: $kind:ty)?)),+ => $fields:tt) => {$(
        #[inline]
        fn $op(&mut self $(, $name: $kind)?) {
            $crate::index::forward_maintenance!(@call self, $op, ($($name)?), $fields);
        }
    )+};
    (@call $this:ident, $op:ident, $arguments:tt, [$($field:ident),+]) => {
        $($this.$field.$op $arguments;)+
    };
}
pub(crate) use forward_maintenance;
