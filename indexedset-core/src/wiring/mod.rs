//! Joins an index to the rows: it reads a row's keys, and holds the index's plan until the write is sure.
//!
//! This layer is generic over the row, so it stays thin.

pub(crate) mod each;
pub(crate) mod in_row;
pub(crate) mod index_op;
pub(crate) mod key_copy;
pub(crate) mod single;
pub(crate) mod visitor;

use crate::index::{Cause, Maintenance};
use crate::key::KeyRef;
use crate::limit::LimitExceeded;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;
use index_op::IndexOp;
use visitor::{Classified, IndexVisitor};

/// Reads the items of a row's `each` key.
pub type ReadEach<Row, Key> = for<'row> fn(&'row Row, &mut Vec<KeyRef<'row, Key>>);

/// One row that is about to be indexed.
pub struct Write<'write, Row> {
    pub(crate) store: &'write Store<Row>,
    pub(crate) row: &'write Row,
    pub(crate) slot: Id,
    /// Whether the slot has no row in the indexes yet.
    pub(crate) is_new: bool,
}

/// Which key refuses a row, and why.
#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    pub(crate) key: &'static str,
    pub(crate) cause: Cause,
}

impl Refusal {
    #[inline]
    fn of(key: &'static str, outcome: Result<(), Cause>) -> Result<(), Self> {
        outcome.map_err(|cause| Self { key, cause })
    }

    /// The slot of the row that has the key. Past a limit there is none, and this panics.
    #[track_caller]
    pub(crate) fn owner(self) -> Id {
        match self.cause {
            Cause::Taken(owner) => owner,
            Cause::Limit(limit) => LimitExceeded { key: Some(self.key), limit }.panic(),
        }
    }
}

/// A batch of rows that are in the store and are about to be indexed.
pub struct Load<'load, Row> {
    pub(crate) store: &'load Store<Row>,
    /// The batch, or its rows before the refused one. A later key can only refuse an earlier row.
    pub(crate) slots: &'load [Id],
    pub(crate) refusal: Option<Refusal>,
}

impl<Row> Load<'_, Row> {
    fn report(&mut self, key: &'static str, outcome: Result<(), (Id, Cause)>) {
        if let Err((refused, cause)) = outcome {
            let position = self.slots.iter().position(|&slot| slot == refused).expect("the row is in the batch");
            (self.slots, self.refusal) = (&self.slots[..position], Some(Refusal { key, cause }));
        }
    }
}

/// The type of the function that reads an index's keys. It asks nothing of the key.
pub trait Reads {
    type Reader<Row>;
}

/// The rest of a write, for an index that has planned it.
pub trait Staged: Maintenance {
    /// Completes the plan, if there is one. This runs user code.
    #[inline]
    fn refine(&mut self) {}

    /// Carries out the plan, if there is one. No user code runs.
    fn apply(&mut self, slot: Id);

    /// Forgets the plan, if there is one. No user code runs.
    fn abandon(&mut self);
}

/// Loads a batch by single writes, up to the first that is refused.
fn one_by_one<W: Staged>(
    wired: &mut W,
    slots: &[Id],
    mut plan: impl FnMut(&mut W, Id) -> Result<(), Cause>,
) -> Result<(), (Id, Cause)> {
    /// A panic must leave no plan behind, since a batch is undone by unlinking alone.
    struct Abandoning<'wired, W: Staged>(&'wired mut W);

    impl<W: Staged> Drop for Abandoning<'_, W> {
        fn drop(&mut self) {
            self.0.abandon();
        }
    }

    let guard = Abandoning(wired);
    for &slot in slots {
        plan(guard.0, slot).map_err(|cause| (slot, cause))?;
        guard.0.refine();
        guard.0.apply(slot);
    }
    Ok(())
}

/// An index with what joins it to the rows.
///
/// For `CHECKED`, generated code passes a constant whose value is `true`, and whose body asks for
/// the key's traits. If one is missing, that is the only error: the compiler says nothing about a
/// bound that mentions a broken constant. For that, each impl is marked `do_not_recommend`.
pub trait Wired<const CHECKED: bool = true>: Reads + Sized {
    fn new() -> Self;

    fn duplicate(&self) -> Self;

    /// Reads a row's keys, and begins a plan. Either `apply` or `abandon` must follow, even after a panic.
    fn plan<Row>(&mut self, write: &Write<'_, Row>, name: &'static str, read: Self::Reader<Row>)
    -> Result<(), Refusal>;

    /// Indexes a batch. After a refusal or a panic, the caller unlinks all its slots.
    fn load<Row>(&mut self, load: &mut Load<'_, Row>, name: &'static str, read: Self::Reader<Row>);

    /// The row in the set that has the same key as `row`, if the key can be a primary one.
    fn owner_of_key<Row>(&self, _store: &Store<Row>, _row: &Row, _read: Self::Reader<Row>) -> Option<Id> {
        None
    }

    /// Adds the slots of the rows that would refuse `row` under this key.
    fn conflicts<Row>(&self, store: &Store<Row>, row: &Row, read: Self::Reader<Row>, found: &mut Vec<Id>) {
        found.extend(self.owner_of_key(store, row, read));
    }

    /// Tells which keys of some rows are equal. The rows need not be in the set.
    fn classify<Row>(&self, rows: &[&Row], read: Self::Reader<Row>) -> Vec<Classified>;

    /// Asserts that the index is sound, and that it holds exactly the keys of the rows.
    fn check<Row>(&self, store: &Store<Row>, read: Self::Reader<Row>);

    fn for_each_index<C: IndexOp>(&mut self, op: C);

    fn answer<Row, Q: IndexVisitor<Row>>(&self, visitor: &mut Q, read: Self::Reader<Row>);
}
