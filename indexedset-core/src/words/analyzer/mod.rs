//! How a `words` key turns text into terms.

mod split;
#[cfg(feature = "stem")]
pub(crate) mod stem;

use crate::text::class::{Class, class_of};
use crate::text::fold_leniently;
use alloc::borrow::Cow;
use core::ops::Range;

/// A longer word is cut to this many bytes before it becomes a term.
const MAX_WORD_BYTES: usize = 256;

/// Parts a text into words, and gives each word its term. Two words match if they have the same term.
///
/// Rows and queries go through the same analyzer. Each method has the default of [`Plain`], so
/// write only those that should differ. Each must always give the same answer for the same input.
pub trait Analyzer: 'static {
    /// The bytes of each word of `text`, by rising start. Words may overlap.
    ///
    /// A range that cannot slice `text` makes the write or the query panic.
    fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
        split::words(text)
    }

    /// The term of a word. It gets at most the first 256 bytes of the word.
    fn term(word: &str) -> Cow<'_, str> {
        without_silent_chars(fold_leniently(word))
    }

    /// Whether a query ignores this word, as it was typed, unless the query has no other. It is still indexed.
    fn is_stop_word(word: &str) -> bool {
        let _ = word;
        false
    }
}

/// The default analyzer. It parts and folds words as a `lenient` search does, and has no stems or stop words.
///
/// In Chinese, Japanese, Korean, Thai, Lao, Khmer and Burmese, each pair of neighbouring chars is a word.
#[derive(Clone, Copy, Debug)]
pub struct Plain;

impl Analyzer for Plain {}

#[inline]
fn is_silent(c: char) -> bool {
    class_of(c.into()) == Class::Silent
}

fn without_silent_chars(term: Cow<'_, str>) -> Cow<'_, str> {
    if term.contains(is_silent) { term.replace(is_silent, "").into() } else { term }
}

/// The part of the word at `bytes` that its term is made of.
#[inline]
pub(super) fn word_at(text: &str, bytes: Range<usize>) -> &str {
    let word = &text[bytes];
    if word.len() <= MAX_WORD_BYTES {
        return word;
    }
    &word[..(0..=MAX_WORD_BYTES).rfind(|&end| word.is_char_boundary(end)).unwrap_or(0)]
}
