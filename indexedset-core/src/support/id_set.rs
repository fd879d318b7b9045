//! A set of ids whose memory follows its size: a hash set while they are few, and else a bit set.

use super::Id;
use super::bit_set::BitSet;
use foldhash::fast::FixedState;
use hashbrown::HashSet;

/// Clearing a bit for this many ids costs about as much as hashing one.
const IDS_PER_HASHED_ID: usize = 2048;

#[derive(Clone)]
pub(crate) enum IdSet {
    Few(HashSet<Id, FixedState>),
    Many(BitSet),
}

impl IdSet {
    /// An empty set for about `expected` ids, each below `id_bound`.
    pub(crate) fn new(expected: usize, id_bound: usize) -> Self {
        if expected < id_bound / IDS_PER_HASHED_ID {
            Self::Few(HashSet::with_capacity_and_hasher(expected, FixedState::default()))
        } else {
            Self::Many(BitSet::with_bound(id_bound))
        }
    }

    /// Adds an id, and tells whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, id: Id) -> bool {
        match self {
            Self::Few(ids) => ids.insert(id),
            Self::Many(ids) => ids.insert(id),
        }
    }

    #[inline]
    pub(crate) fn contains(&self, id: Id) -> bool {
        match self {
            Self::Few(ids) => ids.contains(&id),
            Self::Many(ids) => ids.contains(id),
        }
    }

    /// Switches to a bit set, if the set has grown so far that `new` would choose one.
    #[inline]
    pub(crate) fn adapt(&mut self, id_bound: usize) {
        if let Self::Few(ids) = self
            && ids.len() >= id_bound / IDS_PER_HASHED_ID
        {
            let mut bits = BitSet::with_bound(id_bound);
            ids.iter().for_each(|&id| _ = bits.insert(id));
            *self = Self::Many(bits);
        }
    }
}
