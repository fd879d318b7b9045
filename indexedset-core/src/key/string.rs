//! The shape of a string that is stored in its own type, so that an index can read it from the row.

use super::compare::{KeyEquality, KeyOrder, Natural};
use super::needs::TextKey;
use super::{HashQuery, HashShape, OrdQuery, OrdShape, Shape};
use crate::support::prefetch;
use core::cmp::Ordering;
use core::hash::Hasher;
use core::marker::PhantomData;

/// A key that compares as `str`. Any `AsRef<str>` looks it up.
pub struct Str<Key, Comparer = Natural>(PhantomData<fn() -> (Key, Comparer)>);

impl<Key, Comparer> Shape for Str<Key, Comparer> {
    type Key = Key;
}

impl<Key: Clone + TextKey, Comparer: KeyEquality<str>> HashShape for Str<Key, Comparer> {
    #[inline]
    fn hash<H: Hasher>(key: &Key, state: &mut H) {
        Comparer::hash(key.key_text(), state);
    }

    #[inline]
    fn equal(a: &Key, b: &Key) -> bool {
        Comparer::equal(a.key_text(), b.key_text())
    }

    #[inline]
    fn prefetch(key: &Key) {
        prefetch::item(key.key_text().as_bytes(), 0);
    }
}

impl<Key: Clone + TextKey, Comparer: KeyOrder<str>> OrdShape for Str<Key, Comparer> {
    #[inline]
    fn compare(a: &Key, b: &Key) -> Ordering {
        Comparer::compare(a.key_text(), b.key_text())
    }
}

#[diagnostic::do_not_recommend]
impl<Query: AsRef<str> + ?Sized, Key: TextKey, Comparer: KeyEquality<str>> HashQuery<Str<Key, Comparer>> for Query {
    #[inline]
    fn matcher<H: Hasher>(&self, mut state: H) -> (H, impl Fn(&Key) -> bool) {
        let query = self.as_ref();
        Comparer::hash(query, &mut state);
        (state, move |key| Comparer::equal(key.key_text(), query))
    }
}

#[diagnostic::do_not_recommend]
impl<Query: AsRef<str> + ?Sized, Key: TextKey, Comparer: KeyOrder<str>> OrdQuery<Str<Key, Comparer>> for Query {
    #[inline]
    fn comparer(&self) -> impl Fn(&Key) -> Ordering {
        let query = self.as_ref();
        move |key| Comparer::compare(key.key_text(), query)
    }
}
