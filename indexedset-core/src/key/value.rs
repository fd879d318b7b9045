//! The shape of a key that only its own traits, or a comparer, can compare.

use super::compare::{KeyEquality, KeyOrder, Natural};
use super::{HashQuery, HashShape, OrdQuery, OrdShape, Shape};
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::hash::Hasher;
use core::marker::PhantomData;

/// A key of any type, stored as it is.
pub struct Value<Key, Comparer = Natural>(PhantomData<fn() -> (Key, Comparer)>);

impl<Key, Comparer> Shape for Value<Key, Comparer> {
    type Key = Key;
}

impl<Key: Clone, Comparer: KeyEquality<Key>> HashShape for Value<Key, Comparer> {
    #[inline]
    fn hash<H: Hasher>(key: &Key, state: &mut H) {
        Comparer::hash(key, state);
    }

    #[inline]
    fn equal(a: &Key, b: &Key) -> bool {
        Comparer::equal(a, b)
    }
}

impl<Key: Clone, Comparer: KeyOrder<Key>> OrdShape for Value<Key, Comparer> {
    #[inline]
    fn compare(a: &Key, b: &Key) -> Ordering {
        Comparer::compare(a, b)
    }
}

#[diagnostic::do_not_recommend]
impl<Query: ?Sized, Key: Borrow<Query>, Comparer: KeyEquality<Query>> HashQuery<Value<Key, Comparer>> for Query {
    #[inline]
    fn matcher<H: Hasher>(&self, mut state: H) -> (H, impl Fn(&Key) -> bool) {
        Comparer::hash(self, &mut state);
        (state, move |key| Comparer::equal(key.borrow(), self))
    }
}

#[diagnostic::do_not_recommend]
impl<Query: ?Sized, Key: Borrow<Query>, Comparer: KeyOrder<Query>> OrdQuery<Value<Key, Comparer>> for Query {
    #[inline]
    fn comparer(&self) -> impl Fn(&Key) -> Ordering {
        move |key| Comparer::compare(key.borrow(), self)
    }
}
