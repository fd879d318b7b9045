//! Queries that nobody would type.

use super::{found, notes};
use indexedset::{IndexedSet, Search};

#[test]
fn a_blank_query_finds_nothing() {
    assert_eq!(["", " ", "\t\n\u{3000}"].map(|query| found(&["", "a b"], query).len()), [0; 3]);
}

#[test]
fn a_query_of_only_punctuation_is_looked_for_as_it_is() {
    let texts = ["a + b", "smile :-)", "plain"];
    assert_eq!(["+", ":-)", "?!", ".*"].map(|query| found(&texts, query).join("|")), ["a + b", "smile :-)", "", ""]);
}

#[test]
fn words_after_the_first_32_are_ignored() {
    let with_missing_word_after = |words: usize| found(&["fox"], &("fox ".repeat(words) + "zebra")).len();
    assert_eq!([31, 32, 10_000].map(with_missing_word_after), [0, 1, 1]);
}

#[test]
fn a_word_counts_by_its_first_64_chars() {
    let text = "é".repeat(64);
    assert_eq!(found(&[&text], &(text.clone() + "zzzz")).len(), 1);
    assert_eq!(found(&[&text], &("é".repeat(60) + "zzzz")).len(), 0);
}

#[test]
fn a_megabyte_of_anything_gets_an_answer() {
    let set = notes(&["red fox", "aaa"]);
    for (part, rows) in [("a", 0), ("!", 0), ("! ", 0), (" ", 0), ("'", 0), ("fox ", 1), ("fox,", 1), ("한", 0)] {
        let search = Search::new(part.repeat((1 << 20) / part.len())).any_word();
        assert_eq!(set.ranked(&search).count(), rows, "{part:?}");
        let highlighted = set.iter().handles().filter(|&handle| !set.matches(&search, handle).is_empty());
        assert_eq!(highlighted.count(), rows, "{part:?}");
    }
}

#[test]
fn an_edit_between_two_swapped_letters_is_one_too_many_for_a_count_too() {
    #[derive(IndexedSet)]
    struct Name {
        #[index(prefix)]
        text: String,
    }
    let set = NameSet::from_iter(["acbdefghi", "abdefghi"].map(|text| Name { text: text.into() }));
    for query in ["badefghi", "badefghi!"] {
        assert_eq!(Vec::from_iter(set.ranked(query).map(|name| &name.text)), ["abdefghi"]);
        assert_eq!(set.ranked(query).count(), 1);
    }
}
