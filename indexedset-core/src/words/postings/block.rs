//! Up to 128 postings of one term, each packed into the same few bytes.
//!
//! A posting is stored as its id's offset from `base`, above its count less one. Gaps of varying width would be
//! smaller. But a fixed width can be searched and edited in place, and a query mostly searches.
//!
//! Invariants:
//! 1. Ids rise, and none is below `base`.
//! 2. `bound` holds for each posting.

use super::Posting;
use super::bound::{Lengths, ScoreBound};
use crate::support::Id;
use crate::support::prefetch;
use alloc::vec::Vec;
use core::num::NonZeroU8;
use smallvec::SmallVec;

pub(super) const MAX_LEN: usize = 128;

#[derive(Clone)]
pub(crate) struct Block {
    pub(super) base: Id,
    pub(crate) bound: ScoreBound,
    /// The bytes of one posting, which are 1 to 4 or 8, and how many of its low bits hold the count.
    width: NonZeroU8,
    count_bits: u8,
    bytes: SmallVec<[u8; 16]>,
}

fn bits_of(number: u32) -> u8 {
    (u32::BITS - number.leading_zeros()) as u8
}

/// The postings of a block, with their width as a constant. That makes the loops over them about twice as fast.
struct Packed<'block, const WIDTH: usize> {
    items: &'block [[u8; WIDTH]],
    base: Id,
    count_bits: u8,
}

/// Evaluates `$body` with the block's `Packed`.
macro_rules! with_packed {
    ($block:expr, |$packed:ident| $body:expr) => {
        with_packed!($block, $packed, $body, 1 => 1, 2 => 2, 3 => 3, 4 => 4, _ => 8)
    };
    ($block:expr, $packed:ident, $body:expr, $($pattern:pat => $width:literal),*) => {
        match $block.width.get() {$(
            $pattern => {
                let (items, base, count_bits) = ($block.bytes.as_chunks().0, $block.base, $block.count_bits);
                let $packed = Packed::<$width> { items, base, count_bits };
                $body
            }
        )*}
    };
}

impl<const WIDTH: usize> Packed<'_, WIDTH> {
    #[inline]
    fn number(item: &[u8; WIDTH]) -> u64 {
        let mut bytes = [0; 8];
        bytes[..WIDTH].copy_from_slice(item);
        u64::from_le_bytes(bytes)
    }

    #[inline]
    fn unpack(&self, item: &[u8; WIDTH]) -> Posting {
        let number = Self::number(item);
        let (offset, count) = (number >> self.count_bits, number & ((1 << self.count_bits) - 1));
        Posting { id: self.base + offset as Id, count: count as u32 + 1 }
    }

    #[inline]
    fn get(&self, at: usize) -> Option<Posting> {
        self.items.get(at).map(|item| self.unpack(item))
    }

    #[inline]
    fn position(&self, id: Id) -> usize {
        let least = u64::from(id.saturating_sub(self.base)) << self.count_bits;
        self.items.partition_point(|item| Self::number(item) < least)
    }

    #[inline]
    fn read(&self, start: usize, end_id: Id, mut take: impl FnMut(Posting)) -> Option<(usize, Posting)> {
        for (at, item) in (start..).zip(&self.items[start..]) {
            let posting = self.unpack(item);
            if posting.id >= end_id {
                return Some((at, posting));
            }
            take(posting);
        }
        None
    }

    /// It looks up the fewer in the more.
    #[inline]
    fn find_each(&self, ids: &[Id], mut take: impl FnMut(usize, Posting)) {
        if ids.len() < self.items.len() {
            for (at, &id) in ids.iter().enumerate() {
                if let Some(posting) = self.get(self.position(id)).filter(|posting| posting.id == id) {
                    take(at, posting);
                }
            }
        } else {
            for posting in self.items.iter().map(|item| self.unpack(item)) {
                if let Ok(at) = ids.binary_search(&posting.id) {
                    take(at, posting);
                }
            }
        }
    }
}

impl Default for Block {
    fn default() -> Self {
        Self { base: 0, bound: ScoreBound::new(1.0), width: NonZeroU8::MIN, count_bits: 0, bytes: SmallVec::new() }
    }
}

impl Block {
    /// Takes one posting or more, by rising id.
    pub(super) fn of(postings: &[Posting], lengths: Lengths<'_>) -> Self {
        let (base, last) = (postings[0].id, postings[postings.len() - 1].id);
        let count_bits = bits_of(postings.iter().fold(0, |bits, posting| bits | (posting.count - 1)));
        let needed = (bits_of(last - base) + count_bits).div_ceil(8);
        let width = NonZeroU8::new(if needed > 4 { 8 } else { needed }).unwrap_or(NonZeroU8::MIN);
        let bytes = SmallVec::from_elem(0, postings.len() * usize::from(width.get()));
        let mut block = Self { base, bound: ScoreBound::new(lengths.mean), width, count_bits, bytes };
        for (at, &posting) in postings.iter().enumerate() {
            block.write(at, posting, lengths);
        }
        block
    }

    #[inline]
    fn width(&self) -> usize {
        self.width.get().into()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        with_packed!(self, |packed| packed.items.len())
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Stores a posting that fits, at a position that has room.
    #[inline]
    fn write(&mut self, at: usize, posting: Posting, lengths: Lengths<'_>) {
        let packed = u64::from(posting.id - self.base) << self.count_bits | u64::from(posting.count - 1);
        let width = self.width();
        self.bytes[at * width..][..width].iter_mut().zip(packed.to_le_bytes()).for_each(|(to, byte)| *to = byte);
        self.bound.include(posting, lengths);
    }

    #[inline]
    pub(super) fn get(&self, at: usize) -> Option<Posting> {
        with_packed!(self, |packed| packed.get(at))
    }

    /// The position of the first posting whose id is `id` or more.
    pub(super) fn position(&self, id: Id) -> usize {
        with_packed!(self, |packed| packed.position(id))
    }

    /// Hands `take` the postings from position `start` on whose ids are below `end_id`. Gives the next, with its position.
    #[inline]
    pub(super) fn read(&self, start: usize, end_id: Id, take: impl FnMut(Posting)) -> Option<(usize, Posting)> {
        with_packed!(self, |packed| packed.read(start, end_id, take))
    }

    /// Hands `take` each posting of `ids`, which rise, after its position there.
    #[inline]
    pub(super) fn find_each(&self, ids: &[Id], take: impl FnMut(usize, Posting)) {
        with_packed!(self, |packed| packed.find_each(ids, take));
    }

    pub(super) fn last_id(&self) -> Id {
        self.get(self.len() - 1).expect("the block is not empty").id
    }

    pub(super) fn to_vec(&self) -> Vec<Posting> {
        with_packed!(self, |packed| packed.items.iter().map(|item| packed.unpack(item)).collect())
    }

    #[inline]
    pub(super) fn prefetch(&self) {
        prefetch::start_of(&self.bytes);
    }

    /// Packs the postings anew, with no spare room and with a bound for today's mean length.
    pub(super) fn repack(&mut self, lengths: Lengths<'_>) {
        *self = Self::of(&self.to_vec(), lengths);
    }

    /// Adds a posting to a block that is not empty.
    pub(super) fn insert(&mut self, posting: Posting, lengths: Lengths<'_>) {
        let at = if posting.id > self.last_id() { self.len() } else { self.position(posting.id) };
        let fits = posting.id >= self.base
            && bits_of(posting.count - 1) <= self.count_bits
            && bits_of(posting.id - self.base) + self.count_bits <= 8 * self.width.get();
        if fits {
            self.bytes.insert_from_slice(at * self.width(), &[0; 8][..self.width()]);
            self.write(at, posting, lengths);
        } else {
            let mut postings = self.to_vec();
            postings.insert(at, posting);
            *self = Self::of(&postings, lengths);
        }
    }

    /// Removes the posting of `id`, and gives its count.
    pub(super) fn remove(&mut self, id: Id, lengths: Lengths<'_>) -> u32 {
        let (at, width) = (self.position(id), self.width());
        let posting = self.get(at).expect("the block has the id");
        debug_assert_eq!(posting.id, id);
        self.bytes.drain(at * width..(at + 1) * width);
        if !self.is_empty() && self.bound.rests_on(posting, lengths) {
            self.repack(lengths);
        }
        posting.count
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
    }

    pub(super) fn check(&self, lengths: Lengths<'_>) {
        assert!((1..=MAX_LEN).contains(&self.len()), "a block is neither empty nor too full");
        assert!(self.to_vec().into_iter().all(|it| self.bound.holds_for(it, lengths)), "a bound holds for its block");
    }
}
