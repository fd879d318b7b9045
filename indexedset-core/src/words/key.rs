//! A `words` key as queries see it, whatever its analyzer and hasher.

use super::analyzer::Analyzer;
use super::inverted::{InvertedIndex, TermId};
use super::wiring::{ReadTexts, Words};
use crate::index::equality::hashing::SetHasher;
use alloc::vec::Vec;
use core::ops::Range;

/// The analyzer and the index of one key.
pub trait WordIndex {
    /// Hands `take` the bytes of each of the first `limit` words of `text`.
    fn words(&self, text: &str, limit: usize, take: &mut dyn FnMut(Range<usize>));

    fn is_stop_word(&self, word: &str) -> bool;

    /// The term of a word, if the index knows it.
    fn term_of(&self, word: &str) -> Option<TermId>;

    fn inverted(&self) -> &InvertedIndex;
}

impl<A: Analyzer, H: SetHasher> WordIndex for Words<A, H> {
    fn words(&self, text: &str, limit: usize, take: &mut dyn FnMut(Range<usize>)) {
        A::words(text).take(limit).for_each(take);
    }

    fn is_stop_word(&self, word: &str) -> bool {
        A::is_stop_word(word)
    }

    fn term_of(&self, word: &str) -> Option<TermId> {
        self.find_term(&A::term(word))
    }

    fn inverted(&self) -> &InvertedIndex {
        &self.inverted
    }
}

/// One of the keys in which a query looks.
#[derive(Clone, Copy)]
pub struct Field<'set> {
    pub index: &'set dyn WordIndex,
    pub weight: u32,
}

/// A key with the way to its texts. Generated code lists these.
pub struct WordKey<'set, Row> {
    pub name: &'static str,
    pub field: Field<'set>,
    pub read: ReadTexts<Row>,
}

pub(crate) fn fields<'set, Row>(keys: &[WordKey<'set, Row>]) -> Vec<Field<'set>> {
    keys.iter().map(|key| key.field).collect()
}
