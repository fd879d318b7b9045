//! The trait of every set. Its methods are written here once, and not generated.

use crate::engine::Engine;
use crate::engine::keys::Keys;
use crate::handle::At;
use crate::result::rows::Rows;
use crate::search::matches::{Match, matches};
use crate::search::options::SearchQuery;
use crate::search::ranked::Ranked;
use crate::store::shared::SetRow;
use alloc::vec::Vec;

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

    /// Gives every row that `search` would find, best first. `query` is a string or a [`Search`](crate::Search).
    ///
    /// Rows are found as they are taken, and counting them ranks none. The result combines like
    /// any other, and has [`hits`](Rows::hits). Under a narrow filter only the filter's rows are read.
    fn ranked(&self, query: &(impl SearchQuery + ?Sized)) -> Rows<'_, Self::Row, Ranked<'_>>
    where
        Self: Searchable,
    {
        self.__engine().ranked(query)
    }

    /// Tells where a query matches in one row, for highlighting: by key, then by position, and never overlapping.
    ///
    /// Each word is marked wherever it matches best: with the fewest edits, and then as a whole word.
    /// The list is empty if the row does not match, or is gone.
    fn matches(&self, query: &(impl SearchQuery + ?Sized), at: impl At<Self, Self::Row>) -> Vec<Match>
    where
        Self: Searchable,
    {
        let engine = self.__engine();
        let slot = at.slot_in(self, &engine.store);
        slot.map_or_else(Vec::new, |slot| matches(engine.text_sources(), &engine.texts(slot), query))
    }
}

/// A set that has a `fulltext` or `prefix` key. The derive implements it.
///
/// You need it only as a bound, in code that searches any set.
#[diagnostic::on_unimplemented(
    message = "a search needs a text key, and `{Self}` is not known to have one",
    note = "in generic code, add the bound `{Self}: indexedset::Searchable`"
)]
pub trait Searchable {}
