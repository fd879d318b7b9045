//! The ways to point at one row: a handle, or a primary key.

use crate::handle::Handle;
use crate::key::{HashQuery, KeyRef, OrdQuery, Shape};
use crate::store::Store;
use crate::support::Id;
use core::hash::BuildHasher;
use foldhash::fast::FixedState;

/// Points at one row of a `Set`: a [`Handle`], or a reference to a primary key in any borrowed form.
///
/// `get`, `contains`, `remove`, `update`, `modify` and `set[..]` take it. An `Option` of a handle does too, and
/// `None` finds no row. So any unique key can point at one, as in `set.remove(set.locate_login("ann"))`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not point at a row of `{Set}`",
    label = "expected a `Handle<{Row}>`, or a reference to a primary key",
    note = "a primary key is passed by reference, as in `set.get(&7)`, and is declared with `#[index(primary)]`"
)]
pub trait At<Set, Row> {
    #[doc(hidden)]
    fn slot_in(self, set: &Set, store: &Store<Row>) -> Option<Id>;
}

impl<Set, Row> At<Set, Row> for Handle<Row> {
    #[inline]
    fn slot_in(self, _set: &Set, store: &Store<Row>) -> Option<Id> {
        store.slot_of(self)
    }
}

impl<Set, Row> At<Set, Row> for Option<Handle<Row>> {
    #[inline]
    fn slot_in(self, _set: &Set, store: &Store<Row>) -> Option<Id> {
        store.slot_of(self?)
    }
}

#[diagnostic::do_not_recommend]
impl<Set: Primary<Query, Row>, Row, Query: ?Sized> At<Set, Row> for &Query {
    #[cfg_attr(for_speed, inline(always))]
    fn slot_in(self, set: &Set, _store: &Store<Row>) -> Option<Id> {
        set.primary_slot(self)
    }
}

/// A set whose primary key `Query` can look up. The derive implements it.
///
/// You need it only as a bound, in code that looks rows up by key in any set.
#[diagnostic::on_unimplemented(
    message = "`{Query}` cannot look up a primary key of `{Self}`",
    label = "expected a reference to the primary key, in any borrowed form",
    note = "a primary key is declared with `#[index(primary)]`"
)]
pub trait Primary<Query: ?Sized, Row> {
    #[doc(hidden)]
    fn primary_slot(&self, query: &Query) -> Option<Id>;

    #[doc(hidden)]
    fn is_primary_of(query: &Query, row: &Row) -> bool;
}

/// Whether a query would find a key in a hash index.
#[inline]
pub fn hash_finds<S: Shape, Query: HashQuery<S> + ?Sized>(query: &Query, key: Option<KeyRef<'_, S::Key>>) -> bool {
    let (_, matches) = query.matcher(FixedState::default().build_hasher());
    key.is_some_and(|key| matches(&key))
}

/// Whether a query would find a key in an ordered index.
#[inline]
pub fn order_finds<S: Shape, Query: OrdQuery<S> + ?Sized>(query: &Query, key: Option<KeyRef<'_, S::Key>>) -> bool {
    key.is_some_and(|key| query.comparer()(&key).is_eq())
}

/// The row for `set[..]`.
#[inline]
#[track_caller]
pub fn expect_row<'set, Row>(row: Option<&'set Row>, set: &'static str) -> &'set Row {
    match row {
        Some(row) => row,
        None => panic!("this `{set}` has no row with that handle or primary key"),
    }
}
