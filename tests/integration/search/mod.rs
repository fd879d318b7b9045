//! Ranked search.

mod highlights;
mod limits;
mod model;
mod numbers;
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

/// Asserts that `first` is the best row for a query and needs no edit, whichever of the two was inserted first.
#[track_caller]
fn assert_first_without_edit(query: &str, first: &str, other: &str) {
    for set in [notes(&[first, other]), notes(&[other, first])] {
        assert_eq!(set.search(query, 1).first().map(|hit| (hit.row.text.as_str(), hit.edits)), Some((first, 0)));
    }
}

/// Asserts that a query finds just these texts and in this order, also if they were inserted the other way round.
#[track_caller]
fn assert_ranked(query: &(impl SearchQuery + ?Sized), texts: &[&str]) {
    let reversed: Vec<&str> = texts.iter().rev().copied().collect();
    assert_eq!(found(texts, query), texts);
    assert_eq!(found(&reversed, query), texts);
}
