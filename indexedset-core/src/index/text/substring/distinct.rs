//! Reports each id once, in memory that follows the size of the answer.

use crate::support::bit_set::BitSet;
use foldhash::fast::FixedState;
use hashbrown::HashSet;

/// Clearing a bit for this many ids costs about as much as hashing one.
const IDS_PER_HASHED_ID: usize = 2048;

/// The ids met so far.
pub(super) enum SeenIds {
    Few(HashSet<u32, FixedState>),
    Many(BitSet),
}

impl SeenIds {
    /// For about `expected` ids, each below `id_bound`.
    pub fn new(expected: usize, id_bound: usize) -> Self {
        if expected < id_bound / IDS_PER_HASHED_ID {
            Self::Few(HashSet::with_capacity_and_hasher(expected, FixedState::default()))
        } else {
            Self::Many(BitSet::with_bound(id_bound))
        }
    }

    /// Whether `id` is new.
    #[inline(always)]
    pub fn insert(&mut self, id: u32) -> bool {
        match self {
            Self::Few(ids) => ids.insert(id),
            Self::Many(ids) => ids.insert(id),
        }
    }
}
