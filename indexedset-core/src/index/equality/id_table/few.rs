//! The form of a table whose ids are all small: the hash of each id, in place.
//!
//! A small set, and a key with few values, so allocate no table, and a look-up follows no pointer.

use crate::index::equality::hashing::ShortHash;
use crate::support::Id;

/// Every id is less than this.
pub(super) const FEW: usize = 16;

const LOW_BITS: u64 = u64::from_ne_bytes([0x01; 8]);
const HIGH_BITS: u64 = u64::from_ne_bytes([0x80; 8]);

#[derive(Clone, Default)]
pub(super) struct Few {
    /// A byte for each id: its tag, or zero if it is absent. They are written as words, because a load of a word
    /// would stall on the store of one byte.
    tags: [u64; FEW / 8],
    hashes: [u32; FEW],
}

/// Seven bits of a hash, under a one.
#[inline]
fn tag_of(hash: ShortHash) -> u64 {
    u64::from(hash.narrow() >> 24 | 0x80)
}

impl Few {
    pub(super) fn len(&self) -> usize {
        self.tags.iter().map(|tags| (tags & HIGH_BITS).count_ones() as usize).sum()
    }

    /// A bit for each id that has the tag of this hash, and perhaps for a few other present ones.
    /// It is too long to copy into every look-up.
    #[inline(never)]
    fn candidates(&self, hash: ShortHash) -> u128 {
        let [low, high] = self.tags;
        let splat = tag_of(hash) * LOW_BITS;
        let zero_bytes = |word: u64| u128::from(word.wrapping_sub(LOW_BITS) & !word & HIGH_BITS);
        zero_bytes(low ^ splat) | zero_bytes(high ^ splat) << 64
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn find(&self, hash: ShortHash, matches: impl Fn(Id) -> bool) -> Option<Id> {
        let mut candidates = self.candidates(hash);
        while candidates != 0 {
            let id = candidates.trailing_zeros() / 8;
            if self.hashes[id as usize % FEW] == hash.narrow() && matches(id) {
                return Some(id);
            }
            candidates &= candidates - 1;
        }
        None
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Id, ShortHash)> {
        (0..FEW as Id).filter_map(|id| Some((id, self.hash_of(id)?)))
    }

    #[inline]
    pub(super) fn hash_of(&self, id: Id) -> Option<ShortHash> {
        let hash = *self.hashes.get(id as usize)?;
        (self.tags[id as usize / 8] >> (id % 8 * 8) & 0x80 != 0).then(|| ShortHash::from_narrow(hash))
    }

    /// Takes an absent id below `FEW`.
    #[inline]
    pub(super) fn put(&mut self, id: Id, hash: ShortHash) {
        self.hashes[id as usize] = hash.narrow();
        self.tags[id as usize / 8] |= tag_of(hash) << (id % 8 * 8);
    }

    #[inline]
    pub(super) fn take(&mut self, id: Id) -> Option<ShortHash> {
        let hash = self.hash_of(id)?;
        self.tags[id as usize / 8] &= !(0xFF << (id % 8 * 8));
        Some(hash)
    }
}
