//! The order of the rows, one rule at a time.

use super::{assert_ranked, found};
use indexedset::{IndexedSet, Search};

#[derive(IndexedSet, Default)]
struct Book {
    #[index(fulltext, weight = 3)]
    title: String,
    #[index(fulltext)]
    blurb: String,
    #[index(fulltext, weight = 0)]
    remark: String,
}

fn book(title: &str, blurb: &str) -> Book {
    Book { title: title.to_owned(), blurb: blurb.to_owned(), ..Book::default() }
}

#[test]
fn all_words_come_before_some() {
    let texts = ["the rad fox jumps", "red fox jumpz", "red fox", "fox"];
    assert_eq!(found(&texts, "red fox jumps"), ["red fox jumpz"]);
    assert_ranked(&Search::new("red fox jumps").any_word(), &["red fox jumpz", "red fox", "fox"]);
    assert!(found(&["cat"], &Search::new("red fox").any_word()).is_empty());
}

#[test]
fn fewer_edits_come_first() {
    assert_ranked("surround", &["unsurrounded by anything", "surrouns", "sarrouns"]);
}

#[test]
fn the_whole_text_then_whole_words_then_starts_then_insides() {
    assert_ranked("car", &["Car", "Car hire", "Carpet", "Oscar", "Scarf"]);
    assert_ranked("tea", &["Green tea", "Teak"]);
    assert_ranked("serounded", &["surrounded", "rounded"]);
}

#[test]
fn a_word_that_is_typed_twice_is_wanted_twice() {
    assert_ranked("baden baden", &["Baden-Baden", "Baden"]);
    assert_ranked("baden", &["Baden", "Baden-Baden"]);
}

#[test]
fn punctuation_that_is_typed_counts_in_favour() {
    for (query, first) in [("c++", "Learn C++ in a week"), ("c#", "Learn C# in a week"), (".net", "Learn .NET now")] {
        let texts = ["C", "Net", "Learn C", "Learn C++ in a week", "Learn C# in a week", "Learn .NET now"];
        assert_eq!(found(&texts, query)[0], first);
    }
    assert_ranked("a-b", &["a-b", "a b"]);
    assert_ranked("\"a-b\",", &["a-b", "a b"]);
    assert_ranked("c", &["C", "C++ notes"]);
}

#[test]
fn likely_typos_come_before_odd_ones() {
    assert_ranked("acount", &["account", "amount"]);
    assert_ranked("form", &["from", "foam", "norm"]);
}

#[test]
fn words_near_each_other_and_in_order_come_first() {
    assert_ranked("red fox", &["a very old red fox", "the red old fox", "a fox red", "red a b c d fox"]);
}

#[test]
fn weight_comes_after_fit_and_before_length() {
    let rows = [book("a very tall lamp", "1"), book("2", "a lamp"), book("3", "a tall lamp"), book("lamps", "4")];
    let set = BookSet::from_iter(rows.into_iter().rev());
    let titles: Vec<&str> = set.ranked("lamp").map(|book| book.title.as_str()).collect();
    assert_eq!(titles, ["a very tall lamp", "2", "3", "lamps"]);
}

#[test]
fn a_key_of_weight_zero_is_left_out_but_keeps_its_queries() {
    let set = BookSet::from_iter([Book { remark: "signed".to_owned(), ..book("atlas", "") }]);
    assert_eq!(["atlas", "signed", "atlas signed"].map(|query| set.search(query, 10).len()), [1, 0, 0]);
    assert_eq!(set.contains_remark("signed").len(), 1);
}
