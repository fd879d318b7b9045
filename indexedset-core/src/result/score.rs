//! Results whose rows have a score, of which more is better.

use super::best_first::Rank;
use super::cursor::ExactCursor;
use super::distance::DistanceCursor;
use super::rows::{Rows, iterate_slots};
use crate::store::Store;
use crate::support::Id;
use core::cmp::Reverse;
use core::fmt;
use core::iter::FusedIterator;

/// A cursor whose rows have a score, so that its result has [`with_score`](Rows::with_score).
///
/// A score is a distance in reverse, so whatever keeps a result's distances keeps its scores.
#[diagnostic::on_unimplemented(
    message = "this result has no scores",
    label = "only `relevant` and `fuse_ranks` give scores"
)]
pub trait ScoreCursor: DistanceCursor<Distance = Reverse<f32>> {}

impl<C: DistanceCursor<Distance = Reverse<f32>>> ScoreCursor for C {}

/// The rank of a row whose score is not negative. The bits of such floats have the order of their values.
#[inline]
pub(crate) fn rank(score: f32, id: Id) -> Rank {
    Rank::from(!score.to_bits()) << Id::BITS | Rank::from(id)
}

#[inline]
pub(crate) fn score_of(rank: Rank) -> f32 {
    f32::from_bits(!((rank >> Id::BITS) as u32))
}

impl<'set, Row, C: ScoreCursor> Rows<'set, Row, C> {
    /// Gives each row of [`relevant`](crate::IndexedSet::relevant) or [`fuse_ranks`](Self::fuse_ranks) with its score.
    ///
    /// The scores are still there after `and`, `and_not`, `and_where`, `after`, `before` and `rev`, and those change none.
    pub fn with_score(self) -> WithScore<'set, Row, C> {
        WithScore { store: self.store, cursor: self.cursor }
    }
}

/// The rows of a result with their scores. See [`Rows::with_score`].
#[must_use = "a query does nothing but give its rows"]
pub struct WithScore<'set, Row, C> {
    store: &'set Store<Row>,
    cursor: C,
}

iterate_slots!(WithScore, ScoreCursor, (f32, &'set Row), |store, cursor, slot| {
    (cursor.distance_of(slot).0, store.row(slot))
});
