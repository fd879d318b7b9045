//! The rows of a search, each with its handle and edits.

use crate::handle::Handle;
use crate::result::cursor::ExactCursor;
use crate::result::distance::DistanceCursor;
use crate::result::rows::{Rows, iterate_slots};
use crate::store::Store;
use core::fmt;
use core::iter::FusedIterator;

/// One row that a search found.
#[non_exhaustive]
pub struct Hit<'set, Row> {
    /// The row.
    pub row: &'set Row,
    /// Its handle.
    pub handle: Handle<Row>,
    /// The edits that all words of the query needed, added up.
    pub edits: usize,
}

impl<Row> Clone for Hit<'_, Row> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Row> Copy for Hit<'_, Row> {}

impl<Row: fmt::Debug> fmt::Debug for Hit<'_, Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hit").field("row", self.row).field("handle", &self.handle).field("edits", &self.edits).finish()
    }
}

/// A cursor whose distances are edits, so that its result has [`hits`](Rows::hits).
pub trait HitCursor: DistanceCursor<Distance = usize> {}

impl<C: DistanceCursor<Distance = usize>> HitCursor for C {}

impl<'set, Row, C: HitCursor> Rows<'set, Row, C> {
    /// Gives each row of a ranked or fuzzy query as a [`Hit`], with its handle and its edits.
    ///
    /// It is still there after `and`, `and_not`, `and_where`, `after`, `before` and `rev`.
    pub fn hits(self) -> Hits<'set, Row, C> {
        Hits { store: self.store, cursor: self.cursor }
    }
}

/// The rows of a query as [`Hit`]s. See [`Rows::hits`].
#[must_use = "a query does nothing but give its rows"]
pub struct Hits<'set, Row, C> {
    store: &'set Store<Row>,
    cursor: C,
}

iterate_slots!(Hits, HitCursor, Hit<'set, Row>, |store, cursor, slot| {
    Hit { row: store.row(slot), handle: store.handle(slot), edits: cursor.distance_of(slot) }
});
