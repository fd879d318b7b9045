//! Remembers an answer for each distinct word of a text, since stemming a word costs about ten look-ups.

use crate::index::equality::hashing::DefaultHasher;
use hashbrown::HashMap;
use smallvec::SmallVec;

#[derive(Clone)]
pub(super) struct WordCache<Answer>(HashMap<SmallVec<[u8; 16]>, Answer, DefaultHasher>);

impl<Answer: Copy> WordCache<Answer> {
    pub(super) fn new() -> Self {
        Self(HashMap::default())
    }

    #[inline]
    pub(super) fn get_or_insert_with(&mut self, word: &str, find: impl FnOnce() -> Answer) -> Answer {
        if let Some(&answer) = self.0.get(word.as_bytes()) {
            return answer;
        }
        let answer = find();
        self.0.insert(SmallVec::from_slice(word.as_bytes()), answer);
        answer
    }
}
