//! A string in 16 bytes that mostly compares without following a pointer.
//!
//! A text of up to 15 bytes is held inline. A longer one keeps its first 7 bytes inline, which
//! settle most comparisons. A `String` would take 24 bytes, and a cache miss for each comparison.
//!
//! Invariants:
//! 1. A text is `Long` exactly when it has more than `INLINE` bytes.
//! 2. Inline bytes past the text's end are zero.

use alloc::boxed::Box;
use core::cmp::Ordering;

pub(super) const INLINE: usize = 15;
pub(super) const HEAD: usize = 7;

#[derive(Clone)]
#[repr(align(8))]
pub struct CompactText(pub(super) Repr);

#[derive(Clone)]
pub(super) enum Repr {
    Short(Short),
    Long(Long),
}

/// Packed into 15 bytes, which leaves the last one to tell it from a `Short`.
#[repr(C, packed)]
pub(super) struct Long {
    head: Head,
    /// The second box makes the pointer thin, which leaves room for the head.
    whole: Box<Box<str>>,
}

impl Long {
    pub(super) fn new(head: Head, whole: Box<str>) -> Self {
        Self { whole: Box::new(whole), head }
    }

    #[inline]
    #[expect(clippy::explicit_auto_deref, reason = "that would borrow the packed field")]
    pub(super) fn as_str(&self) -> &str {
        &**self.whole
    }
}

impl Clone for Long {
    fn clone(&self) -> Self {
        Self::new(self.head, self.as_str().into())
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Short {
    bytes: [u8; INLINE],
    len: ShortLen,
}

/// A length as an enum, so that the compiler can keep the tag of `Repr` in its unused values.
#[derive(Clone, Copy)]
#[repr(u8)]
#[rustfmt::skip]
enum ShortLen { L0, L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12, L13, L14, L15 }

impl Short {
    /// The inverse of `packed`.
    #[inline]
    pub(super) fn unpack(packed: u128) -> Self {
        use ShortLen::*;
        const LENS: [ShortLen; INLINE + 1] = [L0, L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12, L13, L14, L15];
        let [bytes @ .., len] = packed.to_be_bytes();
        Self { bytes, len: LENS[usize::from(len) % LENS.len()] }
    }

    /// The bytes and then the length, as a number that orders as the text does.
    #[inline]
    pub(super) fn packed(&self) -> u128 {
        // Two overlapping loads. Joining the bytes and the length in memory would read them one by one.
        let (Some(first), Some(last)) = (self.bytes.first_chunk(), self.bytes.last_chunk()) else { unreachable!() };
        let low = (u64::from_be_bytes(*last) << 8) | self.len as u64;
        (u128::from(u64::from_be_bytes(*first)) << 64) | u128::from(low)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Head([u8; HEAD]);

impl Head {
    #[inline]
    pub(super) fn of_packed(packed: u128) -> Self {
        let [head @ .., _] = ((packed >> 64) as u64).to_be_bytes();
        Self(head)
    }

    /// The bytes where `Short::packed` has them.
    #[inline]
    fn packed(&self) -> u128 {
        let (Some(first), Some(last)) = (self.0.first_chunk(), self.0.last_chunk()) else { unreachable!() };
        let (first, last) = (u32::from_be_bytes(*first), u32::from_be_bytes(*last));
        (u128::from(first) << 96) | (u128::from(last) << 72)
    }
}

impl CompactText {
    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Repr::Short(short) => &short.bytes[..short.len as usize],
            Repr::Long(long) => long.as_str().as_bytes(),
        }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Short(_) => str::from_utf8(self.as_bytes()).expect("the bytes came from a `str`"),
            Repr::Long(long) => long.as_str(),
        }
    }

    /// The inline bytes, as `Short::packed` has them, and a mask of the bits that they cover.
    ///
    /// Texts order as these do under both their masks. A tie is final only between short texts.
    #[inline]
    pub(super) fn inline_bits(&self) -> (u128, u128) {
        match &self.0 {
            Repr::Short(short) => (short.packed(), u128::MAX),
            Repr::Long(long) => (long.head.packed(), !(u128::MAX >> (8 * HEAD))),
        }
    }

    #[inline]
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let ((bits, mask), (other_bits, other_mask)) = (self.inline_bits(), other.inline_bits());
        let (bits, other_bits) = (bits & other_mask, other_bits & mask);
        if bits == other_bits && mask & other_mask != u128::MAX {
            self.compare_bytes(other)
        } else {
            bits.cmp(&other_bits)
        }
    }

    #[inline(never)]
    fn compare_bytes(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other.as_bytes())
    }
}
