//! Results whose rows have a distance from the query.

use super::and::{And, AndNot, Condition};
use super::backwards::Backwards;
use super::cursor::{Cursor, ExactCursor};
use super::listed::Nearest;
use super::rows::{Rows, iterate_slots};
use crate::store::Store;
use crate::support::Id;
use core::fmt;
use core::iter::FusedIterator;

/// A cursor whose rows have a distance, so that its result has [`with_distance`](Rows::with_distance).
pub trait DistanceCursor: Cursor {
    /// The type of the distance.
    type Distance;

    /// The distance of an id that this cursor has given.
    #[doc(hidden)]
    fn distance_of(&mut self, id: Id) -> Self::Distance;
}

impl DistanceCursor for Nearest {
    type Distance = usize;

    fn distance_of(&mut self, id: Id) -> usize {
        self.edits_of(id)
    }
}

macro_rules! as_its_order {
    ($([$($generics:tt)*] $cursor:ty, $($order:tt).+;)*) => {$(
        impl<A: DistanceCursor, $($generics)*> DistanceCursor for $cursor {
            type Distance = A::Distance;

            #[inline]
            fn distance_of(&mut self, id: Id) -> A::Distance {
                self$(.$order)+.distance_of(id)
            }
        }
    )*};
}

as_its_order! {
    [] Backwards<A>, 0;
    [B: Condition] And<A, B>, left;
    [B: Cursor] AndNot<A, B>, 0 .left;
}

impl<'set, Row, C: DistanceCursor> Rows<'set, Row, C> {
    /// Gives each row with its distance from the query. For a fuzzy query that is the number of edits.
    ///
    /// The distances are still there after `and`, `and_not`, `and_where`, `after`, `before` and `rev`.
    pub fn with_distance(self) -> WithDistance<'set, Row, C> {
        WithDistance { store: self.store, cursor: self.cursor }
    }
}

/// The rows of a query with their distances. See [`Rows::with_distance`].
#[must_use = "a query does nothing but give its rows"]
pub struct WithDistance<'set, Row, C = Nearest> {
    store: &'set Store<Row>,
    cursor: C,
}

iterate_slots!(WithDistance, DistanceCursor, (C::Distance, &'set Row), |store, cursor, slot| {
    (cursor.distance_of(slot), store.row(slot))
});
