//! Cheap copies of keys, taken before an edit to see afterwards which ones it left alone.
//!
//! A snapshot may say "changed" for a key that is the same: the index then compares with its own
//! copy. Numbers are their own snapshot.

/// A bit for each key that an edit may have changed. Keys without a snapshot share the highest.
pub type Changed = u32;

const CAPACITY: usize = 32;

/// A copy of a short text. The copy of a longer one equals nothing.
pub struct TextSnapshot {
    len: usize,
    /// The first half of the capacity and the last. They overlap in a text that is shorter.
    halves: [u128; 2],
}

impl TextSnapshot {
    /// Reads with loads of fixed size, which need no call and no loop.
    #[inline]
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let halves = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [u128::from_ne_bytes(*first), u128::from_ne_bytes(*last)]
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [u64::from_ne_bytes(*first).into(), u64::from_ne_bytes(*last).into()]
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            [u32::from_ne_bytes(*first).into(), u32::from_ne_bytes(*last).into()]
        } else {
            [bytes.iter().fold(0, |bits, &byte| (bits << 8) | u128::from(byte)), 0]
        };
        Self { len: bytes.len(), halves }
    }
}

impl PartialEq for TextSnapshot {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.len <= CAPACITY && self.halves == other.halves
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_sees_a_change_at_every_place() {
        for len in 0..40 {
            let text = "a".repeat(len);
            assert_eq!(TextSnapshot::of(&text) == TextSnapshot::of(&text), len <= CAPACITY);
            assert!(TextSnapshot::of(&text) != TextSnapshot::of(&"a".repeat(len + 1)));
            for at in 0..len {
                let mut edited = text.clone();
                edited.replace_range(at..=at, "b");
                assert!(TextSnapshot::of(&text) != TextSnapshot::of(&edited), "place {at} of {len}");
            }
        }
    }
}
