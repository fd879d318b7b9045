//! Reads a key that a method gives as `&T`, where the macro cannot tell `T` from a form such as `Path`.

use super::KeyRef;
use core::marker::PhantomData;

/// Its inherent `key_ref` exists for a type that is its own owned form. For others the compiler falls back on [`NotClone`].
pub struct IfClone<Key: ?Sized>(PhantomData<Key>);

impl<Key: Clone> IfClone<Key> {
    #[inline]
    pub fn key_ref(key: &Key, _to_owned: fn(&Key) -> Key) -> KeyRef<'_, Key> {
        KeyRef::Borrowed(key)
    }
}

pub trait NotClone<Key: ?Sized> {
    #[inline]
    fn key_ref<Owned>(key: &Key, to_owned: fn(&Key) -> Owned) -> KeyRef<'_, Owned> {
        KeyRef::Owned(to_owned(key))
    }
}

impl<Key: ?Sized> NotClone<Key> for IfClone<Key> {}
