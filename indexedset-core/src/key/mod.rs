//! How keys are stored, hashed and ordered, and which arguments can look them up.
//!
//! The macro picks a *shape* for each key from its type as written. A shape is a type without
//! values. Indexes are generic over the shape and not over the row, so sets share their code.

pub(crate) mod borrow;
pub(crate) mod bounds;
pub(crate) mod compare;
pub(crate) mod needs;
pub(crate) mod number;
pub(crate) mod operand;
pub(crate) mod optional;
pub(crate) mod string;
pub(crate) mod text;
pub(crate) mod tuple;
pub(crate) mod value;

use crate::support::{Id, sort};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::Hasher;
use core::ops::Deref;

/// A way to store keys. It asks nothing of the key, so a missing trait breaks no type.
pub trait Shape {
    /// What an index keeps of a key.
    type Key;
    /// Whether the order is our own, and so is known to be an order.
    const TRUSTED: bool = false;
}

/// A shape that hash indexes can hold.
pub trait HashShape: Shape<Key: Clone> {
    /// Called when a key is written. `HashQuery::matcher` must feed the same data for an equal query.
    fn hash<H: Hasher>(key: &Self::Key, state: &mut H);
    /// It may run user code, so an index calls it only while it plans a write or answers a query.
    fn equal(a: &Self::Key, b: &Self::Key) -> bool;
    /// Starts to load what the key has on the heap.
    #[inline]
    fn prefetch(_key: &Self::Key) {}
}

/// A shape that ordered indexes can hold.
pub trait OrdShape: Shape<Key: Clone> {
    /// It may run user code, so an index calls it only while it plans a write or answers a query. Unless the shape is
    /// `TRUSTED`, the answers may be inconsistent.
    fn compare(a: &Self::Key, b: &Self::Key) -> Ordering;

    #[inline]
    fn is_less(a: &Self::Key, b: &Self::Key) -> bool {
        Self::compare(a, b).is_lt()
    }

    /// Whether the key is a float that is no number, or has such a part.
    #[inline]
    fn has_nan(_key: &Self::Key) -> bool {
        false
    }

    /// Called for a bulk load. Sorts by key, and keeps equal keys in their order.
    fn sort(entries: &mut Vec<(Self::Key, Id)>) {
        if Self::TRUSTED {
            entries.sort_by(|a, b| Self::compare(&a.0, &b.0));
        } else {
            sort::merge_sort(entries, &|a, b| Self::is_less(&a.0, &b.0));
        }
    }
}

/// A borrowed form of a key in a hash index: `u32` for a `u32` key, `str` for a `String` key.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot look up this key",
    label = "not the key's type, nor a borrowed form of it",
    note = "pass a reference to the key, as `HashMap::get` takes it; for an `Option<K>` key, pass `&K`"
)]
pub trait HashQuery<S: Shape> {
    /// Hashes `self` as its key would be hashed, and gives a test for that key.
    #[doc(hidden)]
    fn matcher<H: Hasher>(&self, state: H) -> (H, impl Fn(&S::Key) -> bool);

    /// Asked before a look-up, with all `count` keys. `true` means that the query is too long to equal any, and need not be folded.
    #[doc(hidden)]
    #[inline]
    fn is_longer_than<'key>(&self, _count: usize, _keys: impl Iterator<Item = &'key S::Key>) -> bool
    where
        S::Key: 'key,
    {
        false
    }
}

/// A borrowed form of a key in an ordered index: `u32` for a `u32` key, `str` for a `String` key.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot look up this key",
    label = "not the key's type, nor a borrowed form of it",
    note = "pass a reference to the key, as `BTreeMap::get` takes it; for an `Option<K>` key, pass `&K`"
)]
pub trait OrdQuery<S: Shape> {
    /// Gives a function that tells how a stored key compares with `self`.
    #[doc(hidden)]
    fn comparer(&self) -> impl Fn(&S::Key) -> Ordering;

    /// Asked before a look-up, with all `count` keys. `true` means that the query is too long to equal any, and need not be folded.
    #[doc(hidden)]
    #[inline]
    fn is_longer_than<'key>(&self, _count: usize, _keys: impl Iterator<Item = &'key S::Key>) -> bool
    where
        S::Key: 'key,
    {
        false
    }
}

/// A key as read from a row: in the row, or made from it. It is cloned only to be stored.
pub enum KeyRef<'row, Key> {
    Borrowed(&'row Key),
    Owned(Key),
}

impl<Key: Clone> KeyRef<'_, Key> {
    #[inline]
    pub(crate) fn into_owned(self) -> Key {
        match self {
            Self::Borrowed(key) => key.clone(),
            Self::Owned(key) => key,
        }
    }
}

impl<Key> Deref for KeyRef<'_, Key> {
    type Target = Key;

    #[inline]
    fn deref(&self) -> &Key {
        match self {
            Self::Borrowed(key) => key,
            Self::Owned(key) => key,
        }
    }
}
