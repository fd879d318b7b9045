//! Texts that are long, repeated or not ASCII.

use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Sign {
    #[index(name = start, prefix)]
    #[index(name = text, fulltext, ignore_accents)]
    text: String,
}

fn signs(texts: &[&str]) -> SignSet {
    texts.iter().map(|&text| Sign { text: text.to_owned() }).collect()
}

fn distances(set: &SignSet, query: &str, most: usize) -> Vec<usize> {
    set.fuzzy_starts_with_start(query, most).with_distance().map(|found| found.0).collect()
}

#[test]
fn distance_counts_chars_and_not_bytes() {
    let set = signs(&["北口の図書館"]);
    assert_eq!(["北口の図書館", "北口の図書室"].map(|query| distances(&set, query, 1)), [[0], [1]]);
}

#[test]
fn a_long_query_takes_any_distance() {
    let set = signs(&["electroencephalography"]);
    assert_eq!([3, 4, 50].map(|most| distances(&set, "elektroenzephalografy", most)), [vec![], vec![4], vec![4]]);
}

#[test]
fn a_match_may_lie_far_into_a_text() {
    let set = signs(&[&(".".repeat(5000) + "walnut")]);
    assert_eq!((set.contains_text("walnut").len(), set.fuzzy_contains_text("walnot", 1).len()), (1, 1));
}

#[test]
fn a_query_may_have_some_of_the_accents() {
    let set = signs(&["crème brûlée"]);
    for query in ["brulee", "brûlee"] {
        assert!(set.contains_text(query).map(|sign| &sign.text).eq(["crème brûlée"]));
    }
}

#[test]
fn an_exact_match_in_a_long_text_beats_a_near_one_in_a_short_text() {
    let set = signs(&["lump", "old brass lamp stand"]);
    let hits: Vec<_> = set.search("lamp", 10).iter().map(|hit| (hit.row.text.as_str(), hit.edits)).collect();
    assert_eq!(hits, [("old brass lamp stand", 0), ("lump", 1)]);
}

#[test]
fn removing_one_of_two_equal_texts_keeps_the_other() {
    let mut set = signs(&["fern", "fern", "ferns"]);
    set.remove(set.where_text("fern").handles().next().unwrap());
    let counts = [set.where_text("fern").len(), set.starts_with_text("fern").len(), set.contains_text("ern").len()];
    assert_eq!(counts, [1, 2, 2]);
}
