//! Splits the text of a query into terms.
//!
//! White space splits it into *tokens*, and punctuation or symbols split a token into *words*. A token with punctuation may also
//! be matched whole, as it was typed, if that takes fewer edits. A *term* is a word or such a whole token.

use super::options::Options;
use super::source::TextSource;
use crate::text::class::{Class, class_of, is_one_word, narrow, words_of};
use crate::text::needle::Needle;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

/// Later words are ignored. The fields of a score have room for this many.
const MAX_WORDS: usize = 32;

/// A token is cut to this many bytes before it is folded.
const MAX_TOKEN_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub(super) struct Query {
    /// The words in the order typed, and then the whole tokens.
    pub(super) terms: Vec<Term>,
    pub(super) word_count: usize,
    pub(super) tokens: Vec<Token>,
    /// Each token that has punctuation, folded for each key. A row ranks higher if it holds the token as typed. A token
    /// with punctuation both inside and around it, as `"a-b"`, is listed a second time without the outer.
    pub(super) punctuated: Vec<Vec<String>>,
    pub(super) any_word: bool,
}

#[derive(Clone)]
pub(super) struct Token {
    /// The places of the token's words in `Query::terms`.
    pub(super) words: Range<usize>,
    /// The place of the whole token there, if it has punctuation.
    pub(super) whole: Option<usize>,
}

/// A term, once for each key, since keys fold differently.
pub(super) type Term = Vec<Folded>;

#[derive(Clone)]
pub(super) struct Folded {
    pub(super) needle: Needle,
    /// The signs that were typed right before and after the word and may be part of a name, as in `c++` or `.net`.
    pub(super) affixes: [String; 2],
}

fn is(class: Class, c: char) -> bool {
    class_of(c.into()) == class
}

/// Quotes, brackets, dashes and the stops of a sentence are no affixes: people type those around any word.
fn is_affix(c: char) -> bool {
    "+#@$%*^~=<>&|_/\\".contains(narrow(c)) || (!c.is_ascii() && is_symbol(c))
}

fn is_symbol(c: char) -> bool {
    is(Class::Separator, c) && c.general_category_group() == GeneralCategoryGroup::Symbol
}

fn affixes_around(token: &str, word: Range<usize>) -> [&str; 2] {
    let (before, after) = (&token[..word.start], &token[word.end..]);
    let bare = match before.strip_suffix(|c| narrow(c) == '.') {
        // The dot of `.net`, but not those of `u.s.a` or `...and`.
        Some(rest) if !rest.ends_with(|c| narrow(c) == '.' || is(Class::Letter, c)) => rest,
        _ => before.trim_end_matches(is_affix),
    };
    [&before[bare.len()..], &after[..after.len() - after.trim_start_matches(is_affix).len()]]
}

fn tokens_of(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace().map(|token| {
        let end = (0..=MAX_TOKEN_BYTES.min(token.len())).rfind(|&end| token.is_char_boundary(end));
        &token[..end.unwrap_or(0)]
    })
}

impl Query {
    pub(super) fn new(text: &str, options: Options, sources: &[TextSource<'_>]) -> Self {
        let term = |typed: &str, affixes: [&str; 2]| -> Term {
            let is_exact = options.exact_numbers && typed.contains(char::is_numeric);
            let folded = |source: &TextSource<'_>| Folded {
                needle: Needle::new(&source.folding.apply(typed), if is_exact { 0 } else { options.max_edits }),
                affixes: affixes.map(|affixes| source.folding.apply(affixes).into_owned()),
            };
            sources.iter().map(folded).collect()
        };
        let mut query = Self { any_word: options.any_word, ..Self::default() };
        let mut wholes: Vec<(usize, Term)> = Vec::new();
        for token in tokens_of(text) {
            let first = query.terms.len();
            if first == MAX_WORDS {
                break;
            }
            for word in words_of(token).take(MAX_WORDS - first) {
                let letters: String = token[word.clone()].chars().filter(|&c| !is(Class::Silent, c)).collect();
                query.terms.push(term(&letters, affixes_around(token, word)));
            }
            let has_gaps = !is_one_word(token);
            let inner = token.trim_matches(|c| !is(Class::Letter, c));
            let has_both_kinds = inner != token && !inner.is_empty() && !is_one_word(inner);
            for typed in [has_gaps.then_some(token), has_both_kinds.then_some(inner)].into_iter().flatten() {
                if query.punctuated.len() < MAX_WORDS {
                    query.punctuated.push(sources.iter().map(|key| key.folding.apply(typed).into_owned()).collect());
                }
            }
            if first < query.terms.len() {
                wholes.extend(has_gaps.then(|| (query.tokens.len(), term(token, [""; 2]))));
                query.tokens.push(Token { words: first..query.terms.len(), whole: None });
            }
        }
        if query.terms.is_empty() {
            // Whoever types nothing but punctuation is looking for that.
            query.terms.extend(tokens_of(text).take(MAX_WORDS).map(|token| term(token, [""; 2])));
            query.tokens.extend((0..query.terms.len()).map(|word| Token { words: word..word + 1, whole: None }));
            query.punctuated.clear();
        }
        query.word_count = query.terms.len();
        for (token, whole) in wholes {
            query.tokens[token].whole = Some(query.terms.len());
            query.terms.push(whole);
        }
        query
    }

    #[inline]
    pub(super) fn needle(&self, term: usize, source: usize) -> &Needle {
        &self.terms[term][source].needle
    }

    /// The term of a word, and that of the whole token which may match in its place.
    pub(super) fn terms_for(&self, word: usize) -> impl Iterator<Item = usize> + use<> {
        [word].into_iter().chain(self.tokens[self.tokens.partition_point(|token| token.words.end <= word)].whole)
    }

    /// The most bytes of letters that the query can match without an edit. A text with more has other words too.
    pub(super) fn letter_bytes(&self, source: usize) -> usize {
        let bytes = |term: usize| self.needle(term, source).as_bytes().len();
        self.tokens
            .iter()
            .map(|token| token.words.clone().map(bytes).sum::<usize>().max(token.whole.map_or(0, bytes)))
            .sum()
    }
}

impl Token {
    pub(super) fn terms(&self) -> impl Iterator<Item = usize> + use<> {
        self.words.clone().chain(self.whole)
    }
}
