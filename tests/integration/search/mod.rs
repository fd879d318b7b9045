//! Ranked search.

mod highlights;
mod limits;
mod model;
mod ranking;
mod typing;

use indexedset::IndexedSet;
use indexedset::query::SearchQuery;

/// The one text key that a search box needs.
#[derive(IndexedSet)]
struct Note {
    #[index(fulltext, lenient)]
    text: String,
}

fn notes(texts: &[&str]) -> NoteSet {
    texts.iter().map(|&text| Note { text: text.to_owned() }).collect()
}

/// Those of `texts` that a query finds, best first.
fn found(texts: &[&str], query: &(impl SearchQuery + ?Sized)) -> Vec<String> {
    notes(texts).ranked(query).map(|note| note.text.clone()).collect()
}

/// Asserts that a query finds just these texts and in this order, also if they were inserted the other way round.
#[track_caller]
fn assert_ranked(query: &(impl SearchQuery + ?Sized), texts: &[&str]) {
    let reversed: Vec<&str> = texts.iter().rev().copied().collect();
    assert_eq!(found(texts, query), texts);
    assert_eq!(found(&reversed, query), texts);
}
