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

/// Ones in each of some little-endian bytes that follows the first END, and so belongs to another text.
#[inline]
fn past_end(bytes: u128) -> u128 {
    // The lowest bit of `ends` is the highest of that END.
    let ends = (!bytes).wrapping_sub(LOW_BITS) & bytes & HIGH_BITS;
    ends ^ ends.wrapping_neg()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u128);

impl Key {
    /// The key of the suffix at `position`, whose bytes begin `window`.
    #[inline]
    pub fn new(window: &[u8; WINDOW], position: u32) -> Self {
        let bytes = u128::from_le_bytes(*window);
        Self((bytes | past_end(bytes)).swap_bytes()).at(position)
    }

    #[inline]
    pub fn position(self) -> u32 {
        self.0 as u32
    }

    /// As `<`, for a choice that must not become a branch, which a search mispredicts half of the time.
    ///
    /// The compiler branches on `<` of two `u128`. So this takes the borrow of a subtraction from its top bits.
    #[inline]
    pub fn precedes(self, other: Self) -> bool {
        let high = |bits: u128| (bits >> 64) as i64;
        let (a, b, difference) = (high(self.0), high(other.0), high(self.0.wrapping_sub(other.0)));
        (!a & b) | (!(a ^ b) & difference) < 0
    }

    /// The same bytes at another position.
    #[inline]
    pub fn at(self, position: u32) -> Self {
        Self(self.0 & !POSITION_BITS | u128::from(position))
    }
}

/// The key of a suffix, prepared for comparing with many others.
#[derive(Clone, Copy)]
pub struct Target {
    pub key: Key,
    /// Ones past the end of the key's text.
    padding: u128,
}

impl Target {
    #[inline]
    pub fn new(key: Key) -> Self {
        Self { key, padding: past_end(key.0.swap_bytes()).swap_bytes() }
    }

    /// Whether the suffix at `position`, whose bytes begin `window`, has a lesser key.
    ///
    /// What follows its end matters only if the target ends at the same place, so the target's padding will do.
    #[inline]
    pub fn follows(&self, window: &[u8; WINDOW], position: u32) -> bool {
        Key(u128::from_be_bytes(*window) | self.padding).at(position).precedes(self.key)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_comparison_agrees_with_the_order_of_keys() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut byte = || [0, 1, 0x7F, 0x7F, 0x80, 0xBF, END][random.usize(..7)];
            let (window, mut other): ([u8; WINDOW], [u8; WINDOW]) =
                (core::array::from_fn(|_| byte()), core::array::from_fn(|_| byte()));
            let shared = random.usize(..=WINDOW);
            other[..shared].copy_from_slice(&window[..shared]);
            let [position, other_position] = [(); 2].map(|()| [0, 0xFF, 0xFF00, 1 << 31][random.usize(..4)]);
            let (key, other_key) = (Key::new(&window, position), Key::new(&other, other_position));
            assert_eq!(key.precedes(other_key), key < other_key);
            assert_eq!(Target::new(other_key).follows(&window, position), key < other_key, "{window:?} {other:?}");
        }
    }
}
