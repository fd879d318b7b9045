//! `matches`.

use super::notes;
use indexedset::{IndexedSet, Search};

/// The text with each match in brackets.
fn marked(text: &str, query: &str) -> String {
    let (set, mut marked) = (notes(&[text]), text.to_owned());
    for found in set.matches(query, set.iter().handles().next().unwrap()).iter().rev() {
        marked.insert(found.bytes.end, ']');
        marked.insert(found.bytes.start, '[');
    }
    marked
}

#[test]
fn matches_are_ranges_of_the_text_as_the_row_spells_it() {
    assert_eq!(marked("São Bento do Sul", "sul sao"), "[São] Bento do [Sul]");
    assert_eq!(marked("Le cœur", "coeur"), "Le [cœur]");
    assert_eq!(marked("Große Straße", "strasse"), "Große [Straße]");
    assert_eq!(marked("ＵＳＢ cable", "usb"), "[ＵＳＢ] cable");
    assert_eq!(marked("cafe\u{301} noir", "cafe"), "[cafe\u{301}] noir");
    assert_eq!(marked("산책", "산ㅊ"), "[산책]");
    assert_eq!(marked("Дом№5 ۲٫۵", "5 2.5"), "Дом№[5] [۲٫۵]");
    assert_eq!(marked("\u{feff}Zorb™ 1½", "zorb 1/2"), "\u{feff}[Zorb]™ 1[½]");
}

#[test]
fn matches_cover_typos_joins_and_marks() {
    assert_eq!(marked("The garden gate", "gadren"), "The [garden] gate");
    assert_eq!(marked("Red Wing shoes", "redwing"), "[Red Wing] shoes");
    assert_eq!(marked("C or C++", "c++"), "C or [C++]");
}

#[test]
fn of_equally_near_matches_whole_words_are_taken() {
    assert_eq!(marked("Carpet for a car", "car"), "Carpet for a [car]");
    assert_eq!(marked("tea for tea time", "tea"), "[tea] for [tea] time");
    assert_eq!(marked("the gardens", "gardenz"), "the [gardens]");
}

#[test]
fn matches_never_overlap() {
    assert_eq!(marked("notebook", "noteb ebook"), "[notebook]");
}

#[test]
fn matches_name_their_key_and_item_and_are_empty_if_the_row_does_not_match() {
    #[derive(IndexedSet)]
    struct Post {
        #[index(primary)]
        id: u32,
        #[index(prefix)]
        title: Option<String>,
        #[index(each, fulltext, lenient)]
        tags: Vec<String>,
    }
    let tags = ["red", "blue", "Dark Red"].map(String::from).to_vec();
    let set = PostSet::from_iter([Post { id: 7, title: Some("red".to_owned()), tags }]);
    let found: Vec<_> = set.matches("red", &7).into_iter().map(|found| (found.key, found.item, found.bytes)).collect();
    assert_eq!(found, [("title", 0, 0..3), ("tags", 0, 0..3), ("tags", 2, 5..8)]);
    assert_eq!([set.matches("red green", &7), set.matches("red", &8)], [[], []]);
    assert_eq!(set.matches(&Search::new("green blue").any_word(), &7).len(), 1);
}
