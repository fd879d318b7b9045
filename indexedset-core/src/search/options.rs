//! A query of ranked search, with its options.

use alloc::string::String;

/// A query for [`ranked`](crate::IndexedSet::ranked) and [`matches`](crate::IndexedSet::matches), with options.
///
/// Without options it means the same as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Search {
    text: String,
    options: Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) max_edits: usize,
    pub(super) any_word: bool,
    pub(super) exact_numbers: bool,
}

impl Options {
    const DEFAULT: Self = Self { max_edits: usize::MAX, any_word: false, exact_numbers: false };
}

impl Search {
    /// Takes text as it was typed. Nothing in it is an operator or a pattern.
    pub fn new(text: impl AsRef<str>) -> Self {
        Self { text: text.as_ref().into(), options: Options::DEFAULT }
    }

    /// Allows each word no more than so many edits. It never allows more than a word's length does.
    pub fn max_edits(mut self, edits: usize) -> Self {
        self.options.max_edits = edits;
        self
    }

    /// Also keeps the rows that lack some words, after those that have all. The more a row has, the sooner it comes.
    pub fn any_word(mut self) -> Self {
        self.options.any_word = true;
        self
    }

    /// Allows no edit in a word with a digit, so that `4712` does not find `4711`.
    pub fn exact_numbers(mut self) -> Self {
        self.options.exact_numbers = true;
        self
    }
}

/// What a ranked search takes: any string, or a [`Search`].
#[diagnostic::on_unimplemented(message = "`{Self}` is not a query", label = "expected a string, or a `Search`")]
pub trait SearchQuery {
    #[doc(hidden)]
    fn text_and_options(&self) -> (&str, Options);
}

#[diagnostic::do_not_recommend]
impl<Text: AsRef<str> + ?Sized> SearchQuery for Text {
    fn text_and_options(&self) -> (&str, Options) {
        (self.as_ref(), Options::DEFAULT)
    }
}

impl SearchQuery for Search {
    fn text_and_options(&self) -> (&str, Options) {
        (&self.text, self.options)
    }
}
