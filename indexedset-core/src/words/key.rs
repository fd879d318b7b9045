//! A `words` key as queries see it, whatever its analyzer and hasher.

use super::analyzer::Analyzer;
use super::forward::TermId;
use super::inverted::InvertedIndex;
use super::wiring::{ReadTexts, Words};
use crate::index::equality::hashing::SetHasher;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::any::TypeId;
use core::ops::Range;

/// The analyzer and the index of one key.
pub trait WordIndex {
    /// Hands `take` the bytes of each of the first `limit` words of `text`.
    fn words(&self, text: &str, limit: usize, take: &mut dyn FnMut(Range<usize>));

    fn is_stop_word(&self, word: &str) -> bool;

    fn term<'word>(&self, word: &'word str) -> Cow<'word, str>;

    /// Keys with the same analyzer can share the work on a query.
    fn analyzer(&self) -> TypeId;

    /// The number of a term, if some row has it.
    fn term_id(&self, term: &str) -> Option<TermId>;

    fn inverted(&self) -> &InvertedIndex;
}

impl<A: Analyzer, H: SetHasher> WordIndex for Words<A, H> {
    fn words(&self, text: &str, limit: usize, take: &mut dyn FnMut(Range<usize>)) {
        A::words(text).take(limit).for_each(take);
    }

    fn is_stop_word(&self, word: &str) -> bool {
        A::is_stop_word(word)
    }

    fn term<'word>(&self, word: &'word str) -> Cow<'word, str> {
        A::term(word)
    }

    fn analyzer(&self) -> TypeId {
        TypeId::of::<A>()
    }

    fn term_id(&self, term: &str) -> Option<TermId> {
        self.find_term(term).filter(|&term| self.inverted.postings(term).is_some())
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
