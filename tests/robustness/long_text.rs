//! The memory that a long query or a long text takes while it is searched.

use crate::allocator::peak_bytes_in;
use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Note {
    #[index(fulltext, lenient)]
    #[index(name = hashed, lenient)]
    #[index(name = unique, unique, lenient)]
    text: String,
}

fn note(text: &str) -> NoteSet {
    NoteSet::from_iter([Note { text: text.to_owned() }])
}

#[test]
fn highlighting_takes_memory_for_the_text_and_not_for_each_word() {
    let set = note(&"0,".repeat(10_000));
    let handle = set.iter().handles().next().unwrap();
    let peak_for = |words: usize| peak_bytes_in(|| assert!(!set.matches(&"0 ".repeat(words), handle).is_empty()));
    assert!(peak_for(32) < 40 * 20_000, "{} bytes", peak_for(32));
    let set = note(&"0 ".repeat(10_000));
    let peak = peak_bytes_in(|| assert_eq!(set.matches(&"0 ".repeat(32), handle).len(), 10_000));
    assert!(peak < 80 * 20_000, "{peak} bytes");
}

#[test]
fn a_query_that_folds_to_more_than_any_key_is_not_folded_whole() {
    let (set, query) = (note("short"), "\u{FDFA}".repeat(3_000_000));
    let peak = peak_bytes_in(|| {
        assert_eq!([set.contains_text(&query).len(), set.starts_with_text(&query).len()], [0; 2]);
        assert_eq!([set.fuzzy_contains_text(&query, 2).len(), set.fuzzy_starts_with_text(&query, 2).len()], [0; 2]);
        assert_eq!([set.where_text(&query).len(), set.where_hashed(&query).len()], [0; 2]);
        assert!(set.get_unique(&query).is_none() && set.ranked(&query).next().is_none());
    });
    assert!(peak < 1 << 20, "{peak} bytes");
}

#[test]
fn a_long_query_that_folds_to_a_key_still_finds_it() {
    let marks = "a".to_owned() + &"\u{301}".repeat(9000);
    let kana = "か\u{3099}".repeat(3000);
    for (text, query) in [("a", &marks), (&"が".repeat(3000), &kana), (&kana, &kana)] {
        let set = note(text);
        let found = [set.contains_text(query).len(), set.starts_with_text(query).len(), set.where_text(query).len()];
        assert_eq!((found, set.where_hashed(query).len(), set.where_unique(query).len()), ([1; 3], 1, 1));
    }
    assert_eq!(note("a").fuzzy_contains_text(&"é".repeat(5000), 5000).len(), 1);
}
