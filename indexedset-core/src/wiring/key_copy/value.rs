//! The cheap copy of a key whose type the macro does not know. The traits of that type decide how it is copied.
//!
//! Generated code calls a method of [`KeyCopier`]. Where the bounds of that method's impl do not hold, the
//! compiler follows `Deref` to the next way to copy the key. The last way makes no copy.

use super::text::TextCopy;
use crate::key::compare::{KeyEquality, KeyOrder, Natural};
use core::borrow::Borrow;
use core::marker::PhantomData;
use core::ops::Deref;

/// A larger key costs more to copy than to find in its index.
const LARGEST_COPY: usize = 256;

pub enum ValueCopy<Key> {
    /// The key, and the function that compares it, so that comparing two copies needs no bound.
    Copy(Key, fn(&Key, &Key) -> bool),
    Bytes(TextCopy),
    None,
}

impl<Key> PartialEq for ValueCopy<Key> {
    #[cfg_attr(for_speed, inline(always))]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Copy(before, is_same), Self::Copy(after, _)) => is_same(before, after),
            (Self::Bytes(before), Self::Bytes(after)) => before == after,
            _ => false,
        }
    }
}

/// How a key's indexes compare it: by a comparer's equality, by its order, or by both.
pub struct KeyComparison<Comparer, const HASHES: bool, const ORDERS: bool>(PhantomData<Comparer>);

pub trait KeyComparisons<Key> {
    fn is_same(a: &Key, b: &Key) -> bool;
}

impl<Key, Comparer: KeyEquality<Key>> KeyComparisons<Key> for KeyComparison<Comparer, true, false> {
    #[inline]
    fn is_same(a: &Key, b: &Key) -> bool {
        Comparer::equal(a, b)
    }
}

impl<Key, Comparer: KeyOrder<Key>> KeyComparisons<Key> for KeyComparison<Comparer, false, true> {
    #[inline]
    fn is_same(a: &Key, b: &Key) -> bool {
        Comparer::compare(a, b).is_eq()
    }
}

impl<Key, Comparer: KeyEquality<Key> + KeyOrder<Key>> KeyComparisons<Key> for KeyComparison<Comparer, true, true> {
    #[inline]
    fn is_same(a: &Key, b: &Key) -> bool {
        Comparer::equal(a, b) && Comparer::compare(a, b).is_eq()
    }
}

/// Copies a `Key`. `WAY` counts the ways that did not apply.
pub struct KeyCopier<Key: ?Sized, Comparison, const WAY: u8 = 0>(PhantomData<fn(&Key) -> Comparison>);

impl<Key: ?Sized, Comparison> KeyCopier<Key, Comparison> {
    pub const NEW: Self = Self(PhantomData);
}

macro_rules! next_way {
    ($($way:literal => $next:literal),*) => {$(
        impl<Key: ?Sized, Comparison> Deref for KeyCopier<Key, Comparison, $way> {
            type Target = KeyCopier<Key, Comparison, $next>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &KeyCopier(PhantomData)
            }
        }
    )*};
}

next_way!(0 => 1, 1 => 2, 2 => 3, 3 => 4);

impl<Key: Copy, Comparison: KeyComparisons<Key>> KeyCopier<Key, Comparison, 0> {
    #[inline]
    pub fn makes_copies(&self) -> bool {
        size_of::<Key>() <= LARGEST_COPY
    }

    #[inline]
    pub fn copy_key(&self, key: &Key) -> ValueCopy<Key> {
        if self.makes_copies() { ValueCopy::Copy(*key, Comparison::is_same) } else { ValueCopy::None }
    }
}

/// `Borrow` promises that the key compares as its borrowed form does. A comparer makes no such promise.
macro_rules! by_bytes {
    ($way:literal, $form:ty, |$key:ident| $bytes:expr) => {
        impl<Key: Borrow<$form> + ?Sized, const HASHES: bool, const ORDERS: bool>
            KeyCopier<Key, KeyComparison<Natural, HASHES, ORDERS>, $way>
        {
            #[inline]
            pub fn makes_copies(&self) -> bool {
                true
            }

            #[cfg_attr(for_speed, inline(always))]
            pub fn copy_key<Owned>(&self, key: &Key) -> ValueCopy<Owned> {
                let $key: &$form = key.borrow();
                ValueCopy::Bytes(TextCopy::of_bytes($bytes))
            }
        }
    };
}

by_bytes!(1, str, |text| text.as_bytes());
by_bytes!(2, [u8], |bytes| bytes);
#[cfg(feature = "std")]
by_bytes!(3, std::path::Path, |path| path.as_os_str().as_encoded_bytes());

impl<Key: ?Sized, Comparison> KeyCopier<Key, Comparison, 4> {
    #[inline]
    pub fn makes_copies(&self) -> bool {
        false
    }

    #[inline]
    pub fn copy_key<Owned>(&self, _key: &Key) -> ValueCopy<Owned> {
        ValueCopy::None
    }
}
