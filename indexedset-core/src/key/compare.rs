//! The traits behind `compare = Type`, and the comparers that ship with the crate.

use super::number::Numeric;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

/// An order for a `range` key, chosen with `compare = Type`.
///
/// Keys that compare as `Equal` are one key. Implement it for the key's type, but for `str` when
/// the key is a `String` or another standard string type. A key that is `unique` too also needs
/// [`KeyEquality`], and the two must agree, unless it has `no_hash`.
#[diagnostic::on_unimplemented(
    message = "`{Key}` cannot be in a `range` or `interval` key, because it has no order",
    label = "the index keeps this key sorted",
    note = "derive or implement `Ord` for `{Key}`, or name a type that implements `KeyOrder<{Key}>` \
        with `compare = ...`",
    note = "for an alias of a float, write `compare = FloatOrder`; to reverse a float, `compare = Reversed<FloatOrder>`"
)]
pub trait KeyOrder<Key: ?Sized> {
    /// Tells whether `a` comes before `b`, after it, or is the same key.
    fn compare(a: &Key, b: &Key) -> Ordering;
}

/// Equality and a hash for a plain, `unique` or `primary` key, chosen with `compare = Type`.
///
/// Implement it for the key's type, but for `str` when the key is a `String` or another standard
/// string type.
#[diagnostic::on_unimplemented(
    message = "`{Key}` cannot be a plain or `unique` key, because it lacks `Hash` or `Eq`",
    label = "this key is kept in a hash table",
    note = "derive or implement `Hash` and `Eq` for `{Key}`, or name a type that implements \
        `KeyEquality<{Key}>` with `compare = ...`",
    note = "a key that has `Ord` can do without both, as `#[index(range)]` or `#[index(unique, range, no_hash)]`"
)]
pub trait KeyEquality<Key: ?Sized> {
    /// Tells whether `a` and `b` are the same key.
    fn equal(a: &Key, b: &Key) -> bool;

    /// Feeds `key` to `state`. Equal keys must feed the same data.
    fn hash<H: Hasher>(key: &Key, state: &mut H);
}

/// The key's own `Ord`, `Eq` and `Hash`. This is the default comparer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Natural;

#[diagnostic::do_not_recommend]
impl<Key: Ord + ?Sized> KeyOrder<Key> for Natural {
    #[inline]
    fn compare(a: &Key, b: &Key) -> Ordering {
        a.cmp(b)
    }
}

#[diagnostic::do_not_recommend]
impl<Key: Hash + Eq + ?Sized> KeyEquality<Key> for Natural {
    #[inline]
    fn equal(a: &Key, b: &Key) -> bool {
        a == b
    }

    #[inline]
    fn hash<H: Hasher>(key: &Key, state: &mut H) {
        key.hash(state);
    }
}

/// The order that `f32` and `f64` keys have by default: `-0.0` equals `0.0`, and NaN equals NaN
/// and sorts last.
///
/// Name it to build on it, as in `compare = Reversed<FloatOrder>`, or to index an alias of a float.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FloatOrder;

impl<Key: Numeric> KeyOrder<Key> for FloatOrder {
    #[inline]
    fn compare(a: &Key, b: &Key) -> Ordering {
        a.rank().cmp(&b.rank())
    }
}

impl<Key: Numeric> KeyEquality<Key> for FloatOrder {
    #[inline]
    fn equal(a: &Key, b: &Key) -> bool {
        a.rank() == b.rank()
    }

    #[inline]
    fn hash<H: Hasher>(key: &Key, state: &mut H) {
        key.rank().hash(state);
    }
}

/// The opposite of another comparer's order, with the same equality.
///
/// Every query follows it: `min_k` gives the greatest value, and a range runs from high to low, as
/// in `9..=3`. Equal keys still come in the order in which their rows got them. Floats are not
/// `Ord`, so they take `Reversed<FloatOrder>`.
#[derive(Clone, Copy, Debug)]
pub struct Reversed<Comparer = Natural>(PhantomData<Comparer>);

impl<Key: ?Sized, Comparer: KeyOrder<Key>> KeyOrder<Key> for Reversed<Comparer> {
    #[inline]
    fn compare(a: &Key, b: &Key) -> Ordering {
        Comparer::compare(b, a)
    }
}

impl<Key: ?Sized, Comparer: KeyEquality<Key>> KeyEquality<Key> for Reversed<Comparer> {
    #[inline]
    fn equal(a: &Key, b: &Key) -> bool {
        Comparer::equal(a, b)
    }

    #[inline]
    fn hash<H: Hasher>(key: &Key, state: &mut H) {
        Comparer::hash(key, state);
    }
}
