//! Reports each id once, in memory that follows the size of the answer.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashTable;

/// Clearing a bit for this many ids costs about as much as hashing one.
const IDS_PER_HASHED_ID: usize = 2048;

/// The ids met so far.
pub enum SeenIds {
    Few(HashTable<u32>),
    Many(Vec<u64>),
}

impl SeenIds {
    /// For about `expected` ids, each below `id_bound`.
    pub fn new(expected: usize, id_bound: usize) -> Self {
        if expected < id_bound / IDS_PER_HASHED_ID {
            Self::Few(HashTable::with_capacity(expected))
        } else {
            Self::Many(vec![0; id_bound.div_ceil(64)])
        }
    }

    /// Whether `id` is new.
    #[inline(always)]
    pub fn insert(&mut self, id: u32) -> bool {
        match self {
            Self::Few(table) => insert_hashed(table, id),
            Self::Many(words) => {
                let (word, bit) = (&mut words[id as usize / 64], 1 << (id % 64));
                let is_new = *word & bit == 0;
                *word |= bit;
                is_new
            }
        }
    }
}

fn insert_hashed(table: &mut HashTable<u32>, id: u32) -> bool {
    let is_new = table.find(hash(&id), |&seen| seen == id).is_none();
    if is_new {
        table.insert_unique(hash(&id), id, hash);
    }
    is_new
}

/// The table reads both ends of a hash, so the well-mixed high half is folded into the low one.
#[inline]
fn hash(id: &u32) -> u64 {
    let product = u64::from(*id).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ product >> 32
}
