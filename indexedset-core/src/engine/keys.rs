//! The trait through which generated code lends its indexes to the engine.

use crate::aggregate::cell::Event;
use crate::index::tree::run::InOrder;
use crate::order::slot_list::SlotList;
use crate::search::{RowTexts, TextSource};
use crate::store::Store;
use crate::support::Id;
use crate::wiring::index_op::IndexOp;
use crate::wiring::key_copy::Changed;
use crate::wiring::visitor::IndexVisitor;
use crate::wiring::{Load, Refusal, Write};
use alloc::vec::Vec;

/// The indexes and aggregates of a struct's fields, or those of its methods.
///
/// Each method passes one call on to every index, with the function that reads that index's key.
pub trait Keys<Row>: Sized {
    type KeyCopies;
    /// Where these are false, the calls that they guard are not compiled.
    const HAS_KEYS: bool = true;
    const HAS_AGGREGATES: bool = false;

    fn new() -> Self;
    fn duplicate(&self, store: &Store<Row>) -> Self;
    fn copy_keys(row: &Row) -> Self::KeyCopies;
    fn changed(before: &Self::KeyCopies, after: &Self::KeyCopies) -> Changed;

    fn plan(&mut self, _write: &Write<'_, Row>, _changed: Changed) -> Result<(), Refusal> {
        Ok(())
    }

    fn load(&mut self, _load: &mut Load<'_, Row>) {}

    #[inline]
    fn for_each_index<C: IndexOp>(&mut self, _op: C) {}

    #[inline]
    fn update_aggregates(&mut self, _event: Event<'_, Row>) {}

    /// The row in the set that has the same primary key as `row`.
    #[inline]
    fn primary_owner(&self, _store: &Store<Row>, _row: &Row) -> Option<Id> {
        None
    }

    /// The rows of the `range` key of this name, if it can give the set its order.
    #[inline]
    fn order_of(&self, _key: &str) -> Option<InOrder<'_>> {
        None
    }

    #[inline]
    fn sequence(&self) -> Option<&SlotList> {
        None
    }

    fn text_sources<'set>(&'set self, _sources: &mut Vec<TextSource<'set>>) {}

    /// The same keys' texts in one row, as it spells them.
    fn texts(_row: &Row, _texts: &mut RowTexts) {}

    fn answer<Q: IndexVisitor<Row>>(&self, _visitor: &mut Q) {}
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
