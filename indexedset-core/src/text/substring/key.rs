//! The order of suffixes: by their first [`DEPTH`] bytes, then by position.
//!
//! Both fit one `u128`, so a comparison costs the same however repetitive the text is, and no two
//! suffixes are equal. A suffix shorter than the depth is padded with [`END`].

pub use crate::text::utf8::END;

/// The leading bytes of a suffix that decide its place.
pub const DEPTH: usize = 12;

/// The bytes read to make a key.
pub const WINDOW: usize = size_of::<u128>();

const LOW_BITS: u128 = u128::from_ne_bytes([0x01; WINDOW]);
const HIGH_BITS: u128 = u128::from_ne_bytes([0x80; WINDOW]);
const POSITION_BITS: u128 = u32::MAX as u128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u128);

impl Key {
    /// The key of the suffix at `position`, whose bytes begin `window`.
    #[inline]
    pub fn new(window: &[u8; WINDOW], position: u32) -> Self {
        let bytes = u128::from_le_bytes(*window);
        // The lowest bit of `ends` is in the first END. What follows it belongs to another text.
        let ends = (!bytes).wrapping_sub(LOW_BITS) & bytes & HIGH_BITS;
        let padded = bytes | ends | ends.wrapping_neg();
        Self(padded.swap_bytes()).at(position)
    }

    #[inline]
    pub fn position(self) -> u32 {
        self.0 as u32
    }

    /// The same bytes at another position.
    #[inline]
    pub fn at(self, position: u32) -> Self {
        Self(self.0 & !POSITION_BITS | u128::from(position))
    }
}

/// Up to [`DEPTH`] bytes, standing for all the suffixes that begin with them.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    bytes: u128,
    len: usize,
}

impl Prefix {
    /// The start of `bytes`, cut at the depth.
    #[inline]
    pub fn new(bytes: &[u8]) -> Self {
        Self::default().then(bytes)
    }

    /// This prefix followed by `bytes`, cut at the depth.
    #[inline]
    pub fn then(mut self, bytes: &[u8]) -> Self {
        for &byte in bytes.iter().take(DEPTH - self.len) {
            self.len += 1;
            self.bytes |= u128::from(byte) << (8 * (WINDOW - self.len));
        }
        self
    }

    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// No suffix with this prefix is less, and every other suffix before them is.
    #[inline]
    pub fn lower_bound(self) -> Key {
        Key(self.bytes)
    }

    /// Every suffix with this prefix is less, and no other suffix after them is.
    #[inline]
    pub fn upper_bound(self) -> Key {
        Key(self.bytes | u128::MAX >> (8 * self.len))
    }
}
