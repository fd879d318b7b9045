//! The trait of every set. Its methods are written here once, and not generated.

use crate::engine::Engine;
use crate::engine::keys::Keys;
use crate::store::shared::SetRow;

/// What every generated set can do. The derive of the same name implements it, and one `use` imports both.
///
/// A method of your own on a set takes precedence over one of these with the same name and kind of `self`.
pub trait IndexedSet: Sized {
    /// The struct that derives `IndexedSet`.
    type Row: SetRow;

    #[doc(hidden)]
    fn __engine(&self) -> &Engine<Self::Row, impl Keys<Self::Row>, impl Keys<Self::Row>>;

    #[doc(hidden)]
    fn __engine_mut(&mut self) -> &mut Engine<Self::Row, impl Keys<Self::Row>, impl Keys<Self::Row>>;
}

/// A set that has a `fulltext` or `prefix` key. The derive implements it.
///
/// You need it only as a bound, in code that searches any set.
#[diagnostic::on_unimplemented(
    message = "a search needs a text key, and `{Self}` is not known to have one",
    note = "in generic code, add the bound `{Self}: indexedset::Searchable`"
)]
pub trait Searchable {}
