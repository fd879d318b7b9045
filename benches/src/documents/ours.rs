//! Our contestant.

use indexedset::IndexedSet;
use indexedset::analyzer::English;

use super::corpus::Corpus;
use super::engine::{Engine, LIMIT, SHELVES};
use crate::heap;

#[derive(IndexedSet)]
struct Article<'text> {
    #[index(primary)]
    id: usize,
    #[index(words, analyzer = English, weight = 2)]
    title: &'text str,
    #[index(words, analyzer = English)]
    body: &'text str,
    #[index]
    shelf: usize,
}

/// The same row without its `words` keys, whose set is taken off the size of ours.
#[derive(IndexedSet)]
struct Bare<'text> {
    #[index(primary)]
    id: usize,
    _texts: [&'text str; 2],
    #[index]
    shelf: usize,
}

pub fn load<'text>(corpus: &'text Corpus) -> Box<dyn Engine<'text> + 'text> {
    let articles = corpus.documents.iter().enumerate();
    let articles = articles.map(|(id, it)| Article { id, title: &it.title, body: &it.body, shelf: id % SHELVES });
    Box::new(ArticleSet::from_iter(articles))
}

impl<'text> Engine<'text> for ArticleSet<'text> {
    fn best(&mut self, query: &str) -> Vec<usize> {
        self.relevant(query).take(LIMIT).map(|article| article.id).collect()
    }

    fn best_on_shelf(&mut self, query: &str, shelf: usize) -> Option<Vec<usize>> {
        Some(self.relevant(query).and(self.where_shelf(&shelf)).take(LIMIT).map(|article| article.id).collect())
    }

    fn replace(&mut self, document: usize, title: &'text str, body: &'text str) {
        assert!(self.modify(&document, |article| (article.title, article.body) = (title, body)).is_ok());
    }

    fn index_bytes(&self, corpus: &Corpus) -> f64 {
        let bare = (0..corpus.documents.len()).map(|id| Bare { id, _texts: [""; 2], shelf: id % SHELVES });
        heap::measure(|| load(corpus)).1.kept - heap::measure(|| BareSet::from_iter(bare)).1.kept
    }
}
