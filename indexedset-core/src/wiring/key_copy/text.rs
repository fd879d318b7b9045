//! The cheap copy of a text, or of other bytes.

use core::hint::select_unpredictable;

const BLOCK: usize = 16;
const CAPACITY: usize = 4 * BLOCK;

type Block = [u64; 2];

/// A copy of a short text. The copy of a longer one equals nothing.
///
/// It is read by loads of fixed size, which overlap as far as they must, and need no call and no loop.
pub struct TextCopy {
    len: usize,
    /// A text that is shorter than a block.
    short: Block,
    /// Any other text.
    blocks: [Block; 4],
}

/// The block that ends at `end`, or at the end of the text. A text that is shorter than a block gives zeros.
///
/// It has no branch. So where an edit cannot have changed the text, the compiler sees that the blocks of both copies
/// are equal, and reads neither.
#[cfg_attr(for_speed, inline(always))]
fn block_before(end: usize, text: &[u8]) -> Block {
    let text = select_unpredictable(text.len() >= BLOCK, text, &[0; BLOCK]);
    let (end, mut bytes) = (end.min(text.len()), [0; BLOCK]);
    bytes.copy_from_slice(&text[end - BLOCK..end]);
    let bits = u128::from_ne_bytes(bytes);
    [bits as u64, (bits >> 64) as u64]
}

/// Doing this without branches too would slow by a quarter the edits that the compiler cannot see through.
#[cfg_attr(for_speed, inline(always))]
fn short_block(text: &[u8]) -> Block {
    if text.len() >= BLOCK {
        [0; 2]
    } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
        [u64::from_ne_bytes(*first), u64::from_ne_bytes(*last)]
    } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
        [u32::from_ne_bytes(*first).into(), u32::from_ne_bytes(*last).into()]
    } else if let (Some(&first), Some(&last)) = (text.first(), text.last()) {
        [u64::from(first) | u64::from(text[text.len() / 2]) << 8, last.into()]
    } else {
        [0; 2]
    }
}

#[cfg_attr(for_speed, inline(always))]
fn difference(a: Block, b: Block) -> u64 {
    (a[0] ^ b[0]) | (a[1] ^ b[1])
}

/// For `bits == 0` the compiler would test each block by itself, and gather the answers by slow vector instructions.
#[cfg_attr(for_speed, inline(always))]
fn is_zero(bits: u64) -> bool {
    bits as u32 | (bits >> 32) as u32 == 0
}

impl TextCopy {
    #[cfg_attr(for_speed, inline(always))]
    pub fn of(text: &str) -> Self {
        Self::of_bytes(text.as_bytes())
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn of_bytes(text: &[u8]) -> Self {
        let block = |end: usize| block_before(end, text);
        let short = short_block(text);
        let blocks = [block(BLOCK), block(2 * BLOCK), block(3 * BLOCK), block(usize::MAX)];
        Self { len: text.len(), short, blocks }
    }
}

impl PartialEq for TextCopy {
    #[cfg_attr(for_speed, inline(always))]
    fn eq(&self, other: &Self) -> bool {
        let block = |at: usize| difference(self.blocks[at], other.blocks[at]);
        self.len == other.len
            && match self.len {
                0..BLOCK => difference(self.short, other.short) == 0,
                BLOCK..=CAPACITY => is_zero(block(0) | block(1) | block(2) | block(3)),
                _ => false,
            }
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
