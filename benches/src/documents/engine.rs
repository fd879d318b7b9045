//! What each contestant can do. All stem English, and give the title twice the weight of the body.

use indexedset::Analyzer;
use indexedset::analyzer::English;

use super::corpus::Corpus;

pub const LIMIT: usize = 10;

/// A document is on the shelf of its position modulo this, so 1% are on each.
pub const SHELVES: usize = 100;

/// Indexes a corpus, ready to be searched.
pub type Load = for<'text> fn(&'text Corpus) -> Box<dyn Engine<'text> + 'text>;

/// A document is known by its position in the corpus.
pub trait Engine<'text> {
    /// The best documents that have any word of the query.
    fn best(&mut self, query: &str) -> Vec<usize>;

    /// The same among those on one shelf, if the contestant has such a filter.
    fn best_on_shelf(&mut self, _query: &str, _shelf: usize) -> Option<Vec<usize>> {
        None
    }

    /// Changes a document, so that the next search sees it.
    fn replace(&mut self, document: usize, title: &'text str, body: &'text str);

    /// The size of the index, without the text.
    fn index_bytes(&self, corpus: &Corpus) -> f64;
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

pub fn without_stop_words(text: &str) -> impl Iterator<Item = &str> {
    words(text).filter(|word| !English::is_stop_word(word))
}
