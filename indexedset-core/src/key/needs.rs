//! What each kind of key asks of its type, as traits whose errors are in our own words.
//!
//! They take `CHECKED`, for the reason that `Wired` gives. Its value is their own `HOLDS`.

use alloc::borrow::ToOwned;

/// A key that an index can keep a copy of.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a key, because it is not `Clone`",
    label = "an index keeps a copy of this key",
    note = "derive or implement `Clone` for `{Self}`"
)]
pub trait OwnedKey<const CHECKED: bool = true> {
    const HOLDS: bool = true;
    fn copy_key(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<Key: Clone> OwnedKey for Key {
    #[inline]
    fn copy_key(&self) -> Self {
        self.clone()
    }
}

/// What a key method returns a reference to, and an index can keep an owned form of.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a key, because it is neither `Clone` nor `ToOwned`",
    label = "an index keeps a copy of this key",
    note = "derive or implement `Clone` for `{Self}`"
)]
pub trait BorrowedKey<const CHECKED: bool = true> {
    type Owned;
    const HOLDS: bool = true;
    fn own_key(&self) -> Self::Owned;
}

#[diagnostic::do_not_recommend]
impl<Key: ToOwned + ?Sized> BorrowedKey for Key {
    type Owned = Key::Owned;

    #[inline]
    fn own_key(&self) -> Key::Owned {
        self.to_owned()
    }
}

/// A key that is text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not text",
    label = "`prefix`, `fulltext`, `words`, `lenient`, `ignore_case` and `ignore_accents` need a text key",
    note = "remove the text option, or implement `AsRef<str>` for `{Self}`; for a collection of texts, add `each`"
)]
pub trait TextKey<const CHECKED: bool = true> {
    const HOLDS: bool = true;
    fn key_text(&self) -> &str;
}

#[diagnostic::do_not_recommend]
impl<Key: AsRef<str> + ?Sized> TextKey for Key {
    #[inline]
    fn key_text(&self) -> &str {
        self.as_ref()
    }
}

/// A collection, unknown to the macro, whose items are read by reference.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection of keys",
    label = "`each` makes a key of each item of a collection",
    note = "remove `each`, or implement `IntoIterator` for `&{Self}` with references as items",
    note = "for a map, put `each` on a method that returns its `keys()` or `values()`"
)]
pub trait Collection<const CHECKED: bool = true> {
    type Item;
    const HOLDS: bool = true;
    fn key_items(&self) -> impl Iterator<Item = &Self::Item>;
}

#[diagnostic::do_not_recommend]
impl<Items: ?Sized, Item> Collection for Items
where
    for<'a> &'a Items: IntoIterator<Item = &'a Item>,
{
    type Item = Item;

    #[inline]
    fn key_items(&self) -> impl Iterator<Item = &Item> {
        self.into_iter()
    }
}

/// A collection or iterator, unknown to the macro, that a key method returns by value.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection or an iterator",
    label = "`each` makes a key of each item that this method gives",
    note = "remove `each`, or return a collection or `impl Iterator<Item = ...>`"
)]
pub trait Sequence<const CHECKED: bool = true> {
    type Item;
    const HOLDS: bool = true;
    fn into_key_items(self) -> impl Iterator<Item = Self::Item>;
}

#[diagnostic::do_not_recommend]
impl<Items: IntoIterator> Sequence for Items {
    type Item = Items::Item;

    #[inline]
    fn into_key_items(self) -> impl Iterator<Item = Items::Item> {
        self.into_iter()
    }
}
