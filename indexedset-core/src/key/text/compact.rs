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
    /// It lies where a `Short` has the same bytes, so reading either needs no branch.
    pub(super) head: Head,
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
        let mut all = [self.len as u8; INLINE + 1];
        all[..INLINE].copy_from_slice(&self.bytes);
        u128::from_be_bytes(all)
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

    #[inline]
    pub(super) fn rank(self) -> u64 {
        let mut all = [0; HEAD + 1];
        all[..HEAD].copy_from_slice(&self.0);
        u64::from_be_bytes(all)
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

    #[inline]
    fn head(&self) -> Head {
        match &self.0 {
            Repr::Short(short) => Head(core::array::from_fn(|at| short.bytes[at])),
            Repr::Long(long) => long.head,
        }
    }

    #[inline]
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Short(a), Repr::Short(b)) => a.packed().cmp(&b.packed()),
            _ => self.head().rank().cmp(&other.head().rank()).then_with(|| self.as_bytes().cmp(other.as_bytes())),
        }
    }
}
