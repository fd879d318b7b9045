//! An `Option` under another name, which the macro cannot see and the compiler can.

use core::marker::PhantomData;

/// The type of a key with `optional`. It takes `CHECKED`, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `Option`",
    label = "`optional` says that this type is an `Option` under another name",
    note = "remove `optional`"
)]
pub trait Optional<const CHECKED: bool = true> {
    type Inner;
    const HOLDS: bool = true;
    fn as_option(&self) -> Option<&Self::Inner>;
    fn into_option(self) -> Option<Self::Inner>;
}

#[diagnostic::do_not_recommend]
impl<Inner> Optional for Option<Inner> {
    type Inner = Inner;

    #[inline]
    fn as_option(&self) -> Option<&Inner> {
        self.as_ref()
    }

    #[inline]
    fn into_option(self) -> Self {
        self
    }
}

/// Warns of an `Option` where it is likely to be a mistake. A deprecation is the only warning that a macro can cause.
///
/// Its inherent methods exist for an `Option`. For other types the compiler falls back on [`NotAnOption`].
pub struct KeyType<Key: ?Sized>(PhantomData<Key>);

impl<Key: ?Sized> KeyType<Key> {
    pub const NEW: Self = Self(PhantomData);
}

impl<Inner> KeyType<Option<Inner>> {
    #[deprecated = "this key is an `Option` under another name, so `None` is indexed like any value, and can clash; \
        add `optional` to its `#[index]` to leave `None` out, or add `#[allow(deprecated)]` to keep it so"]
    pub fn without_optional(&self) {}

    #[deprecated = "the ends of this interval are `Option`s, and `None` sorts first, so a row with `Some(from)..None` \
        is not indexed; for an open end use `(Bound<T>, Bound<T>)` or `RangeFrom<T>`, or add `#[allow(deprecated)]`"]
    pub fn as_interval_end(&self) {}
}

pub trait NotAnOption {
    fn without_optional(&self) {}
    fn as_interval_end(&self) {}
}

impl<Key: ?Sized> NotAnOption for KeyType<Key> {}
