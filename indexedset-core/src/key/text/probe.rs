//! A query text, prepared once for many comparisons with stored keys.

use super::compact::{CompactText, Head, INLINE, Long, Repr, Short};
use alloc::borrow::Cow;
use alloc::string::String;
use core::cmp::Ordering;
use core::hash::Hasher;

pub(crate) struct Probe<'text> {
    /// The first bytes and the length, as `Short::packed` has them. A longer text has length 16.
    packed: u128,
    bytes: Cow<'text, [u8]>,
    /// Whether `bytes` is ASCII that is yet to be lowered. Doing so on the fly saves an allocation.
    lower: bool,
}

/// Reads with loads of fixed size, which need no call and do not stall on a copy.
#[inline]
fn pack(text: &[u8]) -> u128 {
    let inline = &text[..text.len().min(INLINE)];
    let after_end = |width: usize| 8 * (INLINE + 1 - inline.len().max(width));
    let bytes = if let (Some(first), Some(last)) = (inline.first_chunk(), inline.last_chunk()) {
        (u128::from(u64::from_be_bytes(*first)) << 64) | (u128::from(u64::from_be_bytes(*last)) << after_end(8))
    } else if let (Some(first), Some(last)) = (inline.first_chunk(), inline.last_chunk()) {
        (u128::from(u32::from_be_bytes(*first)) << 96) | (u128::from(u32::from_be_bytes(*last)) << after_end(4))
    } else {
        inline.iter().rfold(0, |later, &byte| (later >> 8) | (u128::from(byte) << 120))
    };
    bytes | text.len().min(INLINE + 1) as u128
}

impl<'text> Probe<'text> {
    #[inline]
    pub(crate) fn new(text: Cow<'text, str>) -> Self {
        Self::of_bytes(match text {
            Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
            Cow::Owned(text) => Cow::Owned(text.into_bytes()),
        })
    }

    #[inline]
    pub(crate) fn of_bytes(bytes: Cow<'text, [u8]>) -> Self {
        Self { packed: pack(&bytes), bytes, lower: false }
    }

    #[inline]
    pub(super) fn of_key(key: &'text CompactText) -> Self {
        let bytes = Cow::Borrowed(key.as_bytes());
        match &key.0 {
            Repr::Short(short) => Self { packed: short.packed(), bytes, lower: false },
            Repr::Long(..) => Self::of_bytes(bytes),
        }
    }

    #[inline]
    pub(super) fn lowering_ascii(text: &'text str) -> Self {
        // The length byte is no letter, so it stays as it is.
        let packed = u128::from_be_bytes(pack(text.as_bytes()).to_be_bytes().map(|byte| byte.to_ascii_lowercase()));
        let lower = text.len() > INLINE && text.bytes().any(|byte| byte.is_ascii_uppercase());
        Self { packed, bytes: Cow::Borrowed(text.as_bytes()), lower }
    }

    #[inline]
    fn is_short(&self) -> bool {
        self.bytes.len() <= INLINE
    }

    #[inline]
    pub(super) fn into_key(self) -> CompactText {
        if self.is_short() {
            return CompactText(Repr::Short(Short::unpack(self.packed)));
        }
        let mut whole = String::from_utf8(self.bytes.into_owned()).expect("the bytes came from a `str`");
        if self.lower {
            whole.make_ascii_lowercase();
        }
        CompactText(Repr::Long(Long::new(Head::of_packed(self.packed), whole.into_boxed_str())))
    }

    /// How `key` compares with this text.
    #[inline]
    pub(crate) fn order_of(&self, key: &CompactText) -> Ordering {
        self.order_against(key, self.packed, usize::MAX)
    }

    /// Whether `key` sorts before this text or starts with it.
    #[inline]
    pub(crate) fn reaches(&self, key: &CompactText) -> bool {
        let any_rest = if self.is_short() { u128::MAX >> (8 * self.bytes.len()) } else { 0 };
        self.order_against(key, self.packed | any_rest, self.bytes.len()).is_le()
    }

    /// Compares the key's inline bytes with `packed`, and if that leaves it open, its first `len` bytes with the text.
    #[inline]
    fn order_against(&self, key: &CompactText, packed: u128, len: usize) -> Ordering {
        let (bits, mask) = key.inline_bits();
        if bits == packed & mask && mask != u128::MAX {
            self.order_of_bytes(key, len)
        } else {
            bits.cmp(&(packed & mask))
        }
    }

    #[inline(never)]
    fn order_of_bytes(&self, key: &CompactText, len: usize) -> Ordering {
        let key = key.as_bytes();
        let key = &key[..len.min(key.len())];
        if self.is_short() {
            key.cmp(&self.packed.to_be_bytes()[..self.bytes.len()])
        } else if self.lower {
            key.iter().copied().cmp(self.bytes.iter().map(u8::to_ascii_lowercase))
        } else {
            key.cmp(&self.bytes)
        }
    }

    #[inline]
    pub(super) fn hash<H: Hasher>(&self, state: &mut H) {
        // A hasher may tell one write from two, so lowered text and stored text use the same chunks.
        const CHUNK: usize = 128;
        state.write_u128(self.packed);
        for chunk in self.bytes.get(INLINE..).unwrap_or_default().chunks(CHUNK) {
            if self.lower {
                let lowered = &mut [0; CHUNK][..chunk.len()];
                lowered.copy_from_slice(chunk);
                lowered.make_ascii_lowercase();
                state.write(lowered);
            } else {
                state.write(chunk);
            }
        }
        if !self.is_short() {
            // Keeps the parts of a tuple apart.
            state.write_usize(self.bytes.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::key::text::{Text, TextShape};
    use alloc::vec::Vec;
    use std::hash::DefaultHasher;

    fn hash_of(probe: &Probe<'_>) -> u64 {
        let mut state = DefaultHasher::new();
        probe.hash(&mut state);
        state.finish()
    }

    #[test]
    fn a_stored_text_takes_sixteen_bytes() {
        assert_eq!(size_of::<CompactText>(), 16);
    }

    #[test]
    fn probes_and_keys_compare_as_their_folded_strings_do() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut texts: Vec<String> = Vec::new();
        for shared in [0, 5, 6, 7, 13, 14, 15, 16, 142, 300] {
            for _ in 0..20 {
                let tail =
                    (0..random.usize(..4)).map(|_| ['\0', 'a', 'A', 'b', 'é'][random.usize(..5)]).collect::<String>();
                texts.push(["a", "A"][random.usize(..2)].repeat(shared) + &tail);
            }
        }
        for query in &texts {
            let (probe, wanted) = (Text::<true>::FOLDING.probe(query), query.to_lowercase());
            for text in &texts {
                let (key, folded) = (Text::<true>::store(text), text.to_lowercase());
                assert_eq!(key.as_str(), folded);
                assert_eq!(probe.order_of(&key), folded.cmp(&wanted));
                assert_eq!(key.compare(&Text::<true>::store(query)), folded.cmp(&wanted));
                assert_eq!(probe.reaches(&key), folded < wanted || folded.starts_with(&wanted));
                assert_eq!(hash_of(&probe) == hash_of(&Probe::of_key(&key)), folded == wanted);
            }
        }
    }
}
