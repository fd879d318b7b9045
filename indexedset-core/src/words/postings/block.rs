//! Up to 128 postings of one term, each packed into the same few bytes.
//!
//! A posting is stored as its id's offset from `base`, above its count less one. Gaps of varying width would be
//! about a third smaller. But a fixed width can be searched and edited in place, and a query mostly searches.
//!
//! Invariants:
//! 1. Ids rise, and none is below `base`. The block is not empty.
//! 2. No posting has a count above `max_count`, unless that is saturated, or a spacing below `min_spacing`.

use super::Posting;
use crate::support::Id;
use alloc::vec::Vec;
use core::num::NonZeroU8;
use smallvec::SmallVec;

pub(super) const MAX_LEN: usize = 128;

/// A spacing is stored in these fractions of a word.
const SPACING_STEPS: u64 = 8;

#[derive(Clone)]
pub(crate) struct Block {
    pub(super) base: Id,
    /// A posting's *spacing* is its row's length over its count. With `max_count`, the least one bounds the
    /// block's scores, whatever the mean length becomes.
    min_spacing: u16,
    max_count: u8,
    /// The bytes of one posting.
    width: NonZeroU8,
    bytes: SmallVec<[u8; 16]>,
}

fn spacing(posting: Posting, lengths: &[u32]) -> u16 {
    (u64::from(lengths[posting.id as usize]) * SPACING_STEPS / u64::from(posting.count)).try_into().unwrap_or(u16::MAX)
}

fn saturated(count: u32) -> u8 {
    count.try_into().unwrap_or(u8::MAX)
}

/// The low bits of a packed posting that hold its count.
#[inline]
fn count_bits(max_count: u8) -> u32 {
    if max_count == u8::MAX { u32::BITS } else { u8::BITS - (max_count - 1).leading_zeros() }
}

fn width_of(packed: u64) -> NonZeroU8 {
    NonZeroU8::MIN.saturating_add((packed | 1).ilog2() as u8 / 8)
}

impl Block {
    /// Takes one posting or more, by rising id. `lengths` has the number of words of each row.
    pub(super) fn of(postings: &[Posting], lengths: &[u32]) -> Self {
        let (mut min_spacing, mut max_count) = (u16::MAX, 1);
        for &posting in postings {
            min_spacing = min_spacing.min(spacing(posting, lengths));
            max_count = max_count.max(saturated(posting.count));
        }
        let mut block =
            Self { base: postings[0].id, min_spacing, max_count, width: NonZeroU8::MIN, bytes: SmallVec::new() };
        block.width = width_of(block.pack(postings[postings.len() - 1]));
        // The first posting has no offset, but its count may be the widest value.
        block.width = block.width.max(width_of(block.pack(postings[0])));
        block.bytes.reserve_exact(postings.len() * block.width());
        for &posting in postings {
            block.bytes.extend_from_slice(&block.pack(posting).to_le_bytes()[..block.width()]);
        }
        block
    }

    #[inline]
    fn width(&self) -> usize {
        self.width.get().into()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        (self.bytes.len() as u32 / u32::from(self.width.get())) as usize
    }

    #[inline]
    fn pack(&self, posting: Posting) -> u64 {
        u64::from(posting.id - self.base) << count_bits(self.max_count) | u64::from(posting.count - 1)
    }

    /// Gives a function from a position to the posting there. What all postings share is worked out once.
    #[inline]
    fn reader(&self) -> impl Fn(usize) -> Posting {
        let (bytes, base, width, count_bits) = (&*self.bytes, self.base, self.width(), count_bits(self.max_count));
        let mask = u64::MAX >> (64 - 8 * width);
        move |at| {
            let rest = &bytes[at * width..];
            let packed = mask
                & match rest.first_chunk() {
                    Some(&eight) => u64::from_le_bytes(eight),
                    None => rest[..width].iter().rfold(0, |packed, &byte| packed << 8 | u64::from(byte)),
                };
            Posting { id: base + (packed >> count_bits) as Id, count: (packed & ((1 << count_bits) - 1)) as u32 + 1 }
        }
    }

    #[inline]
    pub(super) fn get(&self, at: usize) -> Posting {
        self.reader()(at)
    }

    /// The position of the first posting whose id is `id` or more.
    #[inline]
    pub(super) fn position(&self, id: Id) -> usize {
        if id <= self.base {
            return 0;
        }
        let (read, mut start, mut len) = (self.reader(), 0, self.len());
        while len > 1 {
            let half = len / 2;
            start = core::hint::select_unpredictable(read(start + half).id < id, start + half, start);
            len -= half;
        }
        start + usize::from(read(start).id < id)
    }

    /// The postings from `id` on.
    #[inline]
    pub(crate) fn postings_from(&self, id: Id) -> impl Iterator<Item = Posting> {
        (self.position(id)..self.len()).map(self.reader())
    }

    pub(super) fn last_id(&self) -> Id {
        self.get(self.len() - 1).id
    }

    pub(super) fn to_vec(&self) -> Vec<Posting> {
        self.postings_from(0).collect()
    }

    /// A count that no posting exceeds, and a spacing, in words, that none is below.
    #[inline]
    pub(crate) fn extremes(&self) -> (f32, f32) {
        let max_count = if self.max_count == u8::MAX { f32::INFINITY } else { self.max_count.into() };
        (max_count, f32::from(self.min_spacing) / SPACING_STEPS as f32)
    }

    pub(super) fn insert(&mut self, posting: Posting, lengths: &[u32]) {
        let at = if posting.id > self.last_id() { self.len() } else { self.position(posting.id) };
        let max_count = self.max_count.max(saturated(posting.count));
        let fits = posting.id >= self.base
            && count_bits(max_count) == count_bits(self.max_count)
            && width_of(self.pack(posting)) <= self.width;
        if fits {
            self.bytes.insert_from_slice(at * self.width(), &self.pack(posting).to_le_bytes()[..self.width()]);
            (self.max_count, self.min_spacing) = (max_count, self.min_spacing.min(spacing(posting, lengths)));
        } else {
            let mut postings = self.to_vec();
            postings.insert(at, posting);
            *self = Self::of(&postings, lengths);
        }
    }

    /// Removes the posting of `id`, and gives its count. If that was the only one, the caller drops the block.
    pub(super) fn remove(&mut self, id: Id, lengths: &[u32]) -> u32 {
        let (at, width) = (self.position(id), self.width());
        let posting = self.get(at);
        debug_assert_eq!(posting.id, id);
        self.bytes.drain(at * width..(at + 1) * width);
        // Packing the rest anew keeps the bound on their scores tight.
        if !self.bytes.is_empty() && spacing(posting, lengths) == self.min_spacing {
            *self = Self::of(&self.to_vec(), lengths);
        }
        posting.count
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
    }

    pub(super) fn check(&self, lengths: &[u32]) {
        assert!((1..=MAX_LEN).contains(&self.len()), "a block is neither empty nor too full");
        let is_within = |it: Posting| saturated(it.count) <= self.max_count && spacing(it, lengths) >= self.min_spacing;
        assert!(self.postings_from(0).all(is_within), "a block's extremes hold for each posting");
    }
}
