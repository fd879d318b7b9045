//! The trait through which the engine reaches the indexes that generated code declares.

use crate::aggregate::cell::Event;
use crate::index::tree::run::InOrder;
use crate::order::keyless::KeylessRows;
use crate::order::slot_list::SlotList;
use crate::result::ties::{IndexNumber, KeyOf};
use crate::search::{RowTexts, TextSource};
use crate::store::Store;
use crate::support::Id;
use crate::wiring::key_copy::Changed;
use crate::wiring::visit::IndexVisitor;
use crate::wiring::visit_mut::IndexVisitorMut;
use crate::words::key::WordKey;
use alloc::vec::Vec;

/// The indexes and aggregates of a struct's fields, or those of its methods. The macros implement it.
///
/// Work on every index goes through `visit` or `visit_mut`. The other methods serve the few keys that have a
/// special role, and their defaults suit a struct that has no such key.
pub trait Keys<Row>: Sized {
    /// A cheap copy of each key that has one. See `wiring::key_copy`.
    type KeyCopies;
    /// Where one of these is false, the engine's calls that test it are not compiled.
    const HAS_KEYS: bool = true;
    const HAS_AGGREGATES: bool = false;
    const HAS_PRIMARY: bool = false;
    const HAS_ORDER_BY: bool = false;

    /// Empty indexes and aggregates, for a new or cleared set.
    fn new() -> Self;

    /// A copy for a clone of the set. `store` has the rows, from which the aggregates are computed anew.
    fn duplicate(&self, store: &Store<Row>) -> Self;

    /// Copies a row's keys. It is called before and after each edit, and runs key methods.
    fn copy_keys(row: &Row) -> Self::KeyCopies;

    /// The keys that may differ between two results of `copy_keys`. A key without a copy is always among them.
    fn changed(before: &Self::KeyCopies, after: &Self::KeyCopies) -> Changed;

    /// Shows each index to `visitor`, in the order of declaration. It is called between writes.
    fn visit(&self, _visitor: &mut impl IndexVisitor<Row>) {}

    /// As `visit`, for a visitor that changes the indexes. It is called once for each step of a write.
    #[inline]
    fn visit_mut(&mut self, _visitor: &mut impl IndexVisitorMut<Row>) {}

    /// Passes `event` to each aggregate. It runs user code, so it is called before a write changes any index.
    #[inline]
    fn update_aggregates(&mut self, _event: Event<'_, Row>) {}

    /// The slot of the row that has the same primary key as `row`, if that key is among these. `upsert` and `apply` call it.
    #[inline]
    fn primary_owner(&self, _store: &Store<Row>, _row: &Row) -> Option<Id> {
        None
    }

    /// The rows in the order of the `range` key of this name, if it is among these. `iter` calls it under `order_by`.
    #[inline]
    fn order_of(&self, _key: &str) -> Option<InOrder<'_>> {
        None
    }

    /// The sequence of a `sequenced` set. It is called to move a row.
    #[inline]
    fn sequence_mut(&mut self) -> Option<&mut SlotList> {
        None
    }

    /// Under `order_by`, the name of that key and the rows that lack it. The fields' keys hold these, even for a method.
    #[inline]
    fn keyless(&self) -> Option<(&'static str, &KeylessRows)> {
        None
    }

    #[inline]
    fn keyless_mut(&mut self) -> Option<&mut KeylessRows> {
        None
    }

    /// Whether two rows have an equal key in the sorted index of this number. It is `false` if that is not among these.
    /// `then_by` calls it.
    #[inline]
    fn are_equal(_index: IndexNumber, _keys: [KeyOf<&Row>; 2]) -> bool {
        false
    }

    /// Adds the index of each key that ranked search reads. It is called once for each search.
    fn text_sources<'set>(&'set self, _sources: &mut Vec<TextSource<'set>>) {}

    /// Adds the unfolded texts that `row` has under those same keys, in the same order. `matches` calls it.
    fn texts(_row: &Row, _texts: &mut RowTexts) {}

    /// Adds each `words` key whose weight is not 0. It is called once for each query that looks in them all.
    fn word_keys<'set>(&'set self, _keys: &mut Vec<WordKey<'set, Row>>) {}
}

/// The method keys of a struct without an `#[indexed_methods]` block.
pub struct NoKeys;

impl<Row> Keys<Row> for NoKeys {
    type KeyCopies = ();
    const HAS_KEYS: bool = false;

    fn new() -> Self {
        Self
    }

    fn duplicate(&self, _store: &Store<Row>) -> Self {
        Self
    }

    #[inline]
    fn copy_keys(_row: &Row) {}

    #[inline]
    fn changed((): &(), (): &()) -> Changed {
        0
    }
}
