//! Parts a query into words, and finds each word's term in each key.

use super::analyzer::word_at;
use super::forward::TermId;
use super::key::Field;
use super::postings::Postings;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;
use smallvec::SmallVec;

/// Later words of a query are ignored.
const MAX_WORDS: usize = 1024;

/// One word of a query: its term in each key that has it, by the key's position. It is empty if no row has the word.
pub(super) type QueryWord = SmallVec<[FieldTerm; 2]>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FieldTerm {
    pub(super) field: usize,
    pub(super) term: TermId,
}

impl FieldTerm {
    pub(super) fn postings<'set>(self, fields: &[Field<'set>]) -> &'set Postings {
        fields[self.field].index.inverted().postings(self.term).expect("a query keeps only terms that rows have")
    }
}

/// A word as one analyzer sees it.
struct Token<'query> {
    bytes: Range<usize>,
    term: Cow<'query, str>,
    is_stop_word: bool,
}

fn tokens<'query>(field: &Field<'_>, query: &'query str) -> Vec<Token<'query>> {
    let (index, mut tokens) = (field.index, Vec::new());
    index.words(query, MAX_WORDS, &mut |bytes| {
        let word = word_at(query, bytes.clone());
        tokens.push(Token { bytes, term: index.term(word), is_stop_word: index.is_stop_word(word) });
    });
    tokens
}

/// The token of an analyzer that stands for these bytes. Analyzers may part a query in different ways, so this is the last
/// that begins with them or before them, or else the first that begins inside them.
fn token_at<'tokens>(tokens: &'tokens [Token<'_>], bytes: &Range<usize>) -> Option<&'tokens Token<'tokens>> {
    let last_before = tokens.partition_point(|token| token.bytes.start <= bytes.start).saturating_sub(1);
    tokens[last_before..].iter().take(2).find(|token| token.bytes.start < bytes.end && bytes.start < token.bytes.end)
}

/// The distinct words of a query, in no particular order. Stop words are left out, unless it has no other.
pub(super) fn parse(fields: &[Field<'_>], query: &str) -> Vec<QueryWord> {
    // The first key with each analyzer has the tokens for all of them.
    let first_like =
        |at: usize| (0..at).find(|&first| fields[first].index.analyzer() == fields[at].index.analyzer()).unwrap_or(at);
    let tokens_of = |at: usize| if first_like(at) == at { tokens(&fields[at], query) } else { Vec::new() };
    let by_field = Vec::from_iter((0..fields.len()).map(tokens_of));
    let (mut words, mut stop_words) = (Vec::new(), Vec::new());
    for Token { bytes, .. } in by_field.iter().flatten() {
        let (mut word, mut is_stop_word) = (QueryWord::new(), false);
        for (field, Field { index, .. }) in fields.iter().enumerate() {
            let Some(token) = token_at(&by_field[first_like(field)], bytes) else { continue };
            word.extend(index.term_id(&token.term).map(|term| FieldTerm { field, term }));
            is_stop_word |= token.is_stop_word;
        }
        if is_stop_word { &mut stop_words } else { &mut words }.push(word);
    }
    distinct(if words.is_empty() { stop_words } else { words })
}

/// The distinct words of a query in one key, stop words too.
pub(super) fn parse_with_stop_words(field: &Field<'_>, query: &str) -> Vec<QueryWord> {
    let word_of = |token: Token<'_>| {
        QueryWord::from_iter(field.index.term_id(&token.term).map(|term| FieldTerm { field: 0, term }))
    };
    distinct(tokens(field, query).into_iter().map(word_of).collect())
}

fn distinct(mut words: Vec<QueryWord>) -> Vec<QueryWord> {
    words.sort_unstable();
    words.dedup();
    words
}
