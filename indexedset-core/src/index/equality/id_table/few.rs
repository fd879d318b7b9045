//! The form of a table whose ids are all small: their hashes, in place, and a bit for each id.
//!
//! A small set, and a key with few values, so allocate no table, and a look-up follows no pointer.

use crate::index::equality::hashing::ShortHash;
use crate::support::Id;

/// Every id is less than this.
pub(super) const FEW: usize = Bits::BITS as usize;

type Bits = u16;

#[derive(Clone, Default)]
pub(super) struct Few {
    hashes: [u32; FEW],
    present: Bits,
}

impl Few {
    pub(super) fn len(&self) -> usize {
        self.present.count_ones() as usize
    }

    /// A bit for each id that has this hash. Without an early exit the loop is vectorised.
    #[inline(never)]
    fn with_hash(&self, hash: ShortHash) -> Bits {
        let mut bits = 0_u32;
        for id in 0..FEW {
            bits |= if self.hashes[id] == hash.narrow() { 1 << id } else { 0 };
        }
        bits as Bits & self.present
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn find(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        let mut bits = self.with_hash(hash);
        while bits != 0 {
            if matches(bits.trailing_zeros()) {
                return Some(bits.trailing_zeros());
            }
            bits &= bits - 1;
        }
        None
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Id, ShortHash)> {
        (0..FEW as Id).filter_map(|id| Some((id, self.hash_of(id)?)))
    }

    #[inline]
    pub(super) fn hash_of(&self, id: Id) -> Option<ShortHash> {
        let hash = *self.hashes.get(id as usize)?;
        (self.present >> id & 1 == 1).then(|| ShortHash::from_narrow(hash))
    }

    /// Takes an id below `FEW`.
    #[inline]
    pub(super) fn put(&mut self, id: Id, hash: ShortHash) {
        self.hashes[id as usize] = hash.narrow();
        self.present |= 1 << id;
    }

    #[inline]
    pub(super) fn take(&mut self, id: Id) -> Option<ShortHash> {
        let hash = self.hash_of(id)?;
        self.present &= !(1 << id);
        Some(hash)
    }
}
