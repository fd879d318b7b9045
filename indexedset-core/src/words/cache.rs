//! Remembers an answer for each distinct word of a text, since stemming a word costs about ten look-ups.

use crate::index::equality::hashing::DefaultHasher;
use hashbrown::HashMap;

/// A word with its key in the cache.
pub(super) struct Word<'text> {
    text: &'text str,
    /// The length, and then the bytes. A word too long for that is rare, and is not remembered.
    key: Option<(u64, u64)>,
}

impl<'text> Word<'text> {
    #[inline]
    pub(super) fn new(text: &'text str) -> Self {
        let key = (text.len() < size_of::<u128>()).then(|| {
            let packed = text.bytes().fold(text.len() as u128, |packed, byte| packed << 8 | u128::from(byte));
            (packed as u64, (packed >> 64) as u64)
        });
        Self { text, key }
    }
}

#[derive(Clone)]
pub(super) struct WordCache<Answer>(HashMap<(u64, u64), Answer, DefaultHasher>);

impl<Answer: Copy> WordCache<Answer> {
    pub(super) fn new() -> Self {
        Self(HashMap::default())
    }

    #[inline]
    pub(super) fn get_or_insert_with(&mut self, word: Word<'_>, find: impl FnOnce(&str) -> Answer) -> Answer {
        match word.key {
            Some(key) => *self.0.entry(key).or_insert_with(|| find(word.text)),
            None => find(word.text),
        }
    }
}
