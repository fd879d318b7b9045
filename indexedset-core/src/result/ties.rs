//! Which rows of an order *tie*: those that it has no reason to put one before the other. `then_by` orders them.
//!
//! A cursor holds no keys, because it must be `Send` even where they are not `Sync`. So to find equal keys it asks a
//! `KeyComparer`, which reads them from the rows.

use super::matcher::Matcher;
use crate::store::shared::SetRow;
use crate::support::Id;
use alloc::boxed::Box;

/// Rows that tie are always next to each other in an order. The defaults suit an order in which no rows tie.
pub trait Ties {
    /// Whether the order is not promised, so that all rows tie.
    fn is_unordered(&mut self) -> bool {
        false
    }

    /// Whether two rows tie. Each is a row that the cursor has had since `pin` was called, or is that of its last cut.
    /// A row need not tie with itself.
    fn ties(&mut self, _a: Id, _b: Id, _keys: &dyn KeyComparer) -> bool {
        self.is_unordered()
    }

    /// All rows that would tie with `id`, in this cursor or not, if an index has them side by side.
    fn ties_of(&mut self, _id: Id, _keys: &dyn KeyComparer) -> Option<Box<dyn Matcher + '_>> {
        None
    }

    /// Under `each` a row comes at the first of its items that is met, which depends on the end that it is taken
    /// from. This fixes each row at the position that it has from one end. `then_by` calls it before anything else.
    fn pin(&mut self, _back: bool) {}
}

/// Names one index of a set. The macros hand these out, from 1 up.
pub type IndexNumber = u32;

/// The index number of a cursor whose rows all have one key, or that promises no order.
pub(crate) const ALL_TIE: IndexNumber = 0;

/// One key of one row.
#[derive(Clone, Copy)]
pub struct KeyOf<R> {
    pub(crate) row: R,
    /// Under `each`, the position of the item among the row's.
    pub(crate) item: usize,
}

/// A struct that derives `IndexedSet`, with the traits that its keys need. The derive implements it.
///
/// You need it only as a bound, in code that calls [`then_by`](crate::Rows::then_by),
/// [`then_by_key`](crate::Rows::then_by_key) or [`order_by_key`](crate::Rows::order_by_key) on rows of any type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be the row of a set",
    note = "in generic code, add the bound `{Self}: indexedset::SortRow`"
)]
pub trait SortRow: SetRow {
    #[doc(hidden)]
    fn __are_equal(index: IndexNumber, keys: [KeyOf<&Self>; 2]) -> bool;
}

pub trait KeyComparer {
    /// Whether two keys are equal, as that index compares them.
    fn are_equal(&self, index: IndexNumber, keys: [KeyOf<Id>; 2]) -> bool;
}

/// Whether two ids tie in a cursor that is sorted by the keys of `index`.
pub(crate) fn have_equal_keys(index: IndexNumber, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
    index == ALL_TIE || a == b || keys.are_equal(index, [a, b].map(|row| KeyOf { row, item: 0 }))
}

/// A cursor that gives the entries of an index in the order of their keys.
pub trait SortedBy {
    fn set_index(&mut self, index: IndexNumber);
}

/// Tells a cursor which index it is of. Generated code calls this for each query that may give several keys.
#[inline]
pub fn sorted_by<C: SortedBy>(mut cursor: C, index: IndexNumber) -> C {
    cursor.set_index(index);
    cursor
}
