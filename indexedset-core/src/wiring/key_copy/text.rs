//! The cheap copy of a text, or of other bytes.

const CAPACITY: usize = 64;

/// A copy of a short text. The copy of a longer one equals nothing.
pub struct TextCopy {
    len: usize,
    /// The blocks overlap if the text is shorter than 64 bytes.
    blocks: [u128; 4],
}

impl TextCopy {
    #[cfg_attr(for_speed, inline(always))]
    pub fn of(text: &str) -> Self {
        Self::of_bytes(text.as_bytes())
    }

    /// Reads with loads of fixed size, which need no call and no loop.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn of_bytes(text: &[u8]) -> Self {
        let blocks = if let Some(last) = text.len().checked_sub(16) {
            // A branch on the length here would keep the compiler from seeing that two copies of one text are equal.
            let block = |at: usize| text[at.min(last)..].first_chunk().map_or(0, |block| u128::from_ne_bytes(*block));
            [block(0), block(16), block(32), block(last)]
        } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
            [u64::from_ne_bytes(*first).into(), u64::from_ne_bytes(*last).into(), 0, 0]
        } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
            [u32::from_ne_bytes(*first).into(), u32::from_ne_bytes(*last).into(), 0, 0]
        } else if let (Some(&first), Some(&last)) = (text.first(), text.last()) {
            [first.into(), text[text.len() / 2].into(), last.into(), 0]
        } else {
            [0; 4]
        };
        Self { len: text.len(), blocks }
    }
}

impl PartialEq for TextCopy {
    #[cfg_attr(for_speed, inline(always))]
    fn eq(&self, other: &Self) -> bool {
        let difference = |at: usize| self.blocks[at] ^ other.blocks[at];
        self.len == other.len
            && self.len <= CAPACITY
            && difference(0) | difference(1) | difference(2) | difference(3) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_shows_a_change_at_every_place() {
        for len in 0..CAPACITY + 8 {
            let text = "a".repeat(len);
            assert_eq!(TextCopy::of(&text) == TextCopy::of(&text), len <= CAPACITY);
            assert!(TextCopy::of(&text) != TextCopy::of(&"a".repeat(len + 1)));
            for at in 0..len {
                let mut edited = text.clone();
                edited.replace_range(at..=at, "b");
                assert!(TextCopy::of(&text) != TextCopy::of(&edited), "place {at} of {len}");
            }
        }
    }
}
