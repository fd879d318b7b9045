//! Joins an index to the rows: it reads a row's keys, and holds the index's plan until the write is sure to succeed.
//!
//! This layer is compiled for each row type, so it stays thin.

pub(crate) mod each;
pub(crate) mod in_row;
pub(crate) mod key_copy;
pub(crate) mod single;
pub(crate) mod visit;
pub(crate) mod visit_mut;

use crate::index::{Cause, Maintenance};
use crate::key::KeyRef;
use crate::limit::LimitExceeded;
use crate::result::ties::KeyOf;
use crate::store::Store;
use crate::support::Id;
use crate::support::unwind::Guard;
use alloc::vec::Vec;
use visit::Classified;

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
pub(crate) struct Refusal {
    pub(crate) key: &'static str,
    pub(crate) cause: Cause,
}

impl Refusal {
    /// The slot of the row that has the key. If the cause is a limit there is no such row, and this panics.
    #[track_caller]
    pub(crate) fn owner(self) -> Id {
        match self.cause {
            Cause::Taken(owner) => owner,
            Cause::Limit(limit) => LimitExceeded { key: Some(self.key), limit }.panic(),
        }
    }
}

/// The type of the function that reads an index's keys. It has no bound on the key, so it exists even if a trait is missing.
pub trait Reads {
    type Reader<Row>;
}

/// The steps of a write that follow `Wired::plan`.
pub trait Staged: Maintenance {
    /// Whether `refine` and `apply` must be called. If this is always true, they are also called without a plan.
    #[inline]
    fn has_work(&self) -> bool {
        true
    }

    /// Completes the plan. It is called once every index has accepted the row, and may run user code.
    #[inline]
    fn refine(&mut self) {}

    /// Carries out the plan for the row in `slot`. It is called after `refine`, when the write can no longer fail.
    /// The index has not changed since `plan`. It must not run user code.
    fn apply(&mut self, slot: Id);

    /// Forgets the plan. It is called in place of `apply` after a refusal or a panic, even one in this
    /// index's own `plan`, and also without a plan. It must not run user code.
    fn abandon(&mut self);
}

/// Loads a batch by single writes, up to the first that is refused.
fn one_by_one<W: Staged>(
    wired: &mut W,
    slots: &[Id],
    mut plan: impl FnMut(&mut W, Id) -> Result<(), Cause>,
) -> Result<(), (Id, Cause)> {
    // A refusal or a panic must leave no plan behind, since a batch is undone by unlinking alone.
    let guard = Guard { state: wired, clean_up: |wired| wired.abandon() };
    for &slot in slots {
        plan(guard.state, slot).map_err(|cause| (slot, cause))?;
        if guard.state.has_work() {
            guard.state.refine();
            guard.state.apply(slot);
        }
    }
    Ok(())
}

/// An index together with what joins it to the rows. Every method that takes `read` may run user code.
///
/// For `CHECKED`, generated code passes a constant whose value is `true`, and whose body requires
/// the key's traits. If one is missing, that is the only error: the compiler says nothing about a
/// bound that mentions a broken constant. For that to work, each impl is marked `do_not_recommend`.
pub trait Wired<const CHECKED: bool = true>: Reads + Sized {
    /// An empty index, for a new or cleared set. It must not allocate.
    fn new() -> Self;

    /// A copy for a clone of the set. It is called between writes, and the copy is outside every transaction.
    fn duplicate(&self) -> Self;

    /// Returns `self`. As a supertrait, `Staged` would report a missing trait of the key a second time.
    fn staged(&mut self) -> &mut impl Staged;

    /// Begins a write: reads the row's keys and finds their places. It is called for a new row, and for an edit
    /// that may have changed this key. The old key may already be gone from the row in the store.
    /// Either `apply` or `abandon` follows, even after a panic.
    fn plan<Row>(&mut self, write: &Write<'_, Row>, read: Self::Reader<Row>) -> Result<(), Cause>;

    /// Indexes a batch of new rows, which are already in the store. The error names the first row that it refuses.
    /// After a refusal or a panic, the engine unlinks every slot of the batch.
    fn load<Row>(&mut self, store: &Store<Row>, slots: &[Id], read: Self::Reader<Row>) -> Result<(), (Id, Cause)>;

    /// The row in the set that has the same key as `row`. It is called between writes, for the primary key.
    fn owner_of_key<Row>(&self, _store: &Store<Row>, _row: &Row, _read: Self::Reader<Row>) -> Option<Id> {
        None
    }

    /// Starts to load what the row's key has on the heap, if the index can reach that without computing the key.
    #[inline]
    fn prefetch_key<Row>(&self, _row: &Row, _read: Self::Reader<Row>) {}

    /// Adds the slots of the rows that clash with `row` on this key. It is called between writes.
    fn conflicts<Row>(&self, store: &Store<Row>, row: &Row, read: Self::Reader<Row>, found: &mut Vec<Id>) {
        found.extend(self.owner_of_key(store, row, read));
    }

    /// Whether two keys of rows are equal. It is called only for an index that is sorted by its keys.
    fn are_equal<Row>(_keys: [KeyOf<&Row>; 2], _read: Self::Reader<Row>) -> bool {
        false
    }

    /// Tells which keys of `rows` are equal, for comparing two sets. The rows need not be in this set.
    fn classify<Row>(&self, rows: &[&Row], read: Self::Reader<Row>) -> Vec<Classified>;

    /// Asserts that the index is sound, and that it holds exactly the keys of the rows. Tests call it between writes.
    fn check<Row>(&self, store: &Store<Row>, read: Self::Reader<Row>);
}
