//! Proof that a set's rows are `Sync`, for generic code that cannot ask for that bound.
//!
//! A boxed result must be `Send` for such rows, and must exist for all others. Only generated code
//! knows the row's type, so it makes the choice.

use super::Store;
use core::marker::PhantomData;

/// A struct that derives `IndexedSet`. The derive implements it.
///
/// You need it only as a bound, in code that calls [`and_where`](crate::Rows::and_where) on rows of any type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be the row of a set",
    note = "in generic code, add the bound `{Self}: indexedset::SetRow`"
)]
pub trait SetRow: Sized {
    #[doc(hidden)]
    fn __shared(store: &Store<Self>) -> Option<&(dyn RowSource<Self> + Sync)>;
}

pub trait RowSource<Row> {
    fn store(&self) -> &Store<Row>;
}

impl<Row> RowSource<Row> for Store<Row> {
    fn store(&self) -> &Self {
        self
    }
}

/// Its inherent `share` exists for rows that are `Sync`. For others the compiler falls back on [`NotSync`].
pub struct IfSync<Row>(PhantomData<Row>);

impl<Row: Sync> IfSync<Row> {
    #[inline]
    pub fn share(store: &Store<Row>) -> Option<&(dyn RowSource<Row> + Sync)> {
        Some(store)
    }
}

pub trait NotSync<Row> {
    #[inline]
    fn share(_store: &Store<Row>) -> Option<&(dyn RowSource<Row> + Sync)> {
        None
    }
}

impl<Row> NotSync<Row> for IfSync<Row> {}
