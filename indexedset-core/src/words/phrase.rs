//! The rows that have some words next to each other and in order.
//!
//! The index gives the rows that have all the words. Their texts are then read as the planner asks for them.

use super::all_words::intersect;
use super::analyzer::{Analyzer, word_at};
use super::cache::{Word, WordCache};
use super::key::Field;
use super::query::parse_with_stop_words;
use super::wiring::{ReadTexts, Words};
use crate::index::equality::hashing::{DefaultHasher, SetHasher};
use crate::result::cursor::Cursor;
use crate::result::listed::Listed;
use crate::result::rows::Rows;
use crate::store::Store;
use crate::store::shared::SetRow;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use hashbrown::HashMap;

impl<A: Analyzer, H: SetHasher> Words<A, H> {
    pub fn phrase<'set, Row: SetRow>(
        &self,
        store: &'set Store<Row>,
        read: ReadTexts<Row>,
        text: &str,
    ) -> Rows<'set, Row, impl Cursor + use<'set, A, H, Row>> {
        let field = Field { index: self, weight: 1 };
        let candidates = intersect(&[field], parse_with_stop_words(&field, text));
        let phrase = Phrase::new::<A>(if candidates.is_empty() { "" } else { text });
        Rows::new(store, Listed::new(candidates)).and_where(move |row| {
            // The index is enough for a single word.
            let mut is_found = phrase.pattern.len() == 1;
            read(row, &mut |_, text| is_found = is_found || phrase.is_in::<A>(text));
            is_found
        })
    }
}

/// Finds a phrase by the method of Knuth, Morris and Pratt, which reads each word of a text once.
#[derive(Clone)]
struct Phrase {
    /// A number for each distinct term of the phrase.
    numbers: HashMap<String, usize, DefaultHasher>,
    pattern: Vec<usize>,
    /// For a match of `n + 1` words, the longest shorter match that ends with the same word.
    fallbacks: Vec<usize>,
    cache: RefCell<WordCache<Option<usize>>>,
}

impl Phrase {
    fn new<A: Analyzer>(text: &str) -> Self {
        let (mut numbers, mut cache) = (HashMap::default(), WordCache::new());
        let pattern = Vec::from_iter(A::words(text).map(|bytes| word_at(text, bytes)).filter_map(|word| {
            let next = numbers.len();
            cache.get_or_insert_with(Word::new(word), |word| {
                Some(*numbers.entry(A::term(word).into_owned()).or_insert(next))
            })
        }));
        let mut phrase = Self { numbers, fallbacks: vec![0; pattern.len()], pattern, cache: RefCell::new(cache) };
        for at in 1..phrase.pattern.len() {
            phrase.fallbacks[at] = phrase.advance(phrase.fallbacks[at - 1], phrase.pattern[at]);
        }
        phrase
    }

    /// How many words of the phrase match, if `matched` did and `term` comes next.
    fn advance(&self, mut matched: usize, term: usize) -> usize {
        while matched > 0 && self.pattern[matched] != term {
            matched = self.fallbacks[matched - 1];
        }
        matched + usize::from(self.pattern[matched] == term)
    }

    fn is_in<A: Analyzer>(&self, text: &str) -> bool {
        let (mut cache, mut matched) = (self.cache.borrow_mut(), 0);
        A::words(text).map(|bytes| word_at(text, bytes)).any(|word| {
            let term = cache.get_or_insert_with(Word::new(word), |word| self.numbers.get(&*A::term(word)).copied());
            matched = term.map_or(0, |term| self.advance(matched, term));
            matched == self.pattern.len()
        })
    }
}
