//! The indexes, with one module for each kind of key. Each maps keys to ids, and knows nothing of handles, rows or other indexes.
//!
//! A write has two steps. `plan` and `refine` run all user code and change nothing. `link` and `unlink`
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

/// The types of an index. It asks nothing of the key, so a missing trait breaks no struct.
pub trait Structure {
    type Key;
    /// All that `link` needs to know.
    type Plan;
}

/// The operations that need no key from a row.
pub trait Maintenance {
    /// Starts to load the memory that `unlink` will need.
    #[inline]
    fn prefetch(&self, _id: Id) {}
    /// Removes the entry of `id`, if it has one.
    fn unlink(&mut self, id: Id);
    /// Opens a level of the undo log.
    fn begin(&mut self);
    fn commit(&mut self);
    fn rollback(&mut self);
    /// Drops the keys that were removed. This runs user code.
    fn drop_removed(&mut self);
    fn reserve(&mut self, additional: usize);
    /// This may clone keys, and changes nothing if that panics. No undo log may be open.
    fn shrink_to_fit(&mut self);
}

/// Gives the key of each id of a bulk load, asked once and in order. It is `dyn` so that the load
/// is compiled once for all row types.
pub type KeySource<'source, 'row, Key> = &'source mut dyn FnMut(Id) -> Option<KeyRef<'row, Key>>;

/// An index that holds its own copy of each key, and at most one key for each id.
pub trait Index: Structure + Maintenance + Clone + Default {
    /// Whether `plan` leaves it to the wiring to refuse a key that has `conflicts` in other rows.
    const UNEQUAL_KEYS_CLASH: bool = false;

    fn key_of(&self, id: Id) -> Option<KeyRef<'_, Self::Key>>;

    fn same_key(a: &Self::Key, b: &Self::Key) -> bool;

    /// For each of `keys`, the position of the first one that equals it.
    fn first_equals(&self, keys: &[&Self::Key]) -> Vec<usize>;

    /// The id that has this key, if the index is unique.
    fn owner(&self, _key: &Self::Key) -> Option<Id> {
        None
    }

    /// The ids whose keys clash with this one.
    fn conflicts(&self, key: &Self::Key) -> Vec<Id> {
        self.owner(key).into_iter().collect()
    }

    /// Prepares to give `id` this key. `None` means that it has an equal key already.
    fn plan(&self, id: Id, key: KeyRef<'_, Self::Key>) -> Result<Option<Self::Plan>, Cause>;

    /// Completes a plan. It is a step apart so that every index can first ask for the memory it needs.
    #[inline]
    fn refine(&self, _plan: &mut Self::Plan) {}

    /// Gives `id` the planned key in place of the one it had. Nothing may have changed since `plan`.
    fn link(&mut self, id: Id, plan: Self::Plan);

    #[inline]
    fn insert(&mut self, id: Id, key: KeyRef<'_, Self::Key>) -> Result<(), Cause> {
        if let Some(mut plan) = self.plan(id, key)? {
            self.refine(&mut plan);
            self.link(id, plan);
        }
        Ok(())
    }

    /// Adds ids that have no entry yet, up to the first that is refused. The caller undoes a failure.
    fn load(&mut self, ids: &[Id], key_of: KeySource<'_, '_, Self::Key>) -> Result<(), (Id, Cause)> {
        for &id in ids {
            let Some(key) = key_of(id) else { continue };
            self.insert(id, key).map_err(|cause| (id, cause))?;
        }
        Ok(())
    }

    /// Asserts every invariant, and gives the number of entries.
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
