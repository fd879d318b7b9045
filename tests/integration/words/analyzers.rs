//! How texts are parted into words, and which words match.

use super::cases::{bodies, ids};
use indexedset::analyzer::{English, French, German, Plain, Russian, Spanish};
use indexedset::{Analyzer, IndexedSet};
use std::ops::Range;

fn terms<A: Analyzer>(text: &str) -> Vec<String> {
    A::words(text).map(|bytes| A::term(&text[bytes]).into_owned()).collect()
}

#[test]
fn the_default_parts_and_folds_as_a_lenient_search_does() {
    for (text, expected) in [
        ("  Crème-BRÛLÉE, Straße! ", "creme brulee strasse"),
        ("'Don’t' co\u{AD}op snake_case ＵＳＢ", "dont coop snake case usb"),
        ("v1.2.3, 1/2 or 28,73. 4. 5", "v1.2.3 1/2 or 28,73 4 5"),
        ("東京都、猫 iPhoneを買う", "東京 京都 猫 iphone を買 買う"),
        ("ガーデン ｶﾞｰﾃﾞﾝ か\u{3099}ー", "がー ーで でん がー ーで でん がー"),
        ("葛\u{E0100}飾区 ภาษา", "葛飾 飾区 ภา าษ ษา"),
    ] {
        assert_eq!(terms::<Plain>(text).join(" "), expected);
    }
}

#[test]
fn a_word_is_found_inside_text_without_spaces() {
    let set = bodies(&["東京都に住んでいます", "京都の東京駅", "서울에서 만나요", "ฉันชอบภาษาไทยดี"]);
    assert_eq!([ids(set.all_words("東京都")), ids(set.phrase_body("東京都"))], [vec![0, 1], vec![0]]);
    assert_eq!(["住んで", "서울", "ไทย", "ดี"].map(|query| ids(set.all_words(query))), [[0], [2], [3], [3]]);
}

#[test]
fn forms_of_a_word_have_one_stem() {
    assert_eq!(terms::<English>("Libraries boss’s résumés running"), terms::<English>("library boss resume runs"));
    assert_eq!(terms::<German>("Häuser Straßen"), terms::<German>("haus strasse"));
    assert_eq!(terms::<French>("chevaux l’élève"), terms::<French>("cheval eleves"));
    assert_eq!(terms::<Spanish>("canciones"), terms::<Spanish>("Canción"));
    assert_eq!(terms::<Russian>("Новый книги"), terms::<Russian>("новая книга"));
    assert_ne!(terms::<Plain>("libraries"), terms::<Plain>("library"));
}

/// A word is whatever stands between spaces.
struct Codes;

impl Analyzer for Codes {
    fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
        let start_of = |code: &str| code.as_ptr().addr() - text.as_ptr().addr();
        text.split_whitespace().map(move |code| start_of(code)..start_of(code) + code.len())
    }
}

#[test]
fn keys_may_part_a_query_in_different_ways() {
    #[derive(IndexedSet)]
    struct Part<A: Analyzer> {
        #[index(words, analyzer = A)]
        codes: &'static str,
        #[index(words)]
        text: &'static str,
        analyzer: std::marker::PhantomData<A>,
    }
    let part = |(codes, text)| Part::<Codes> { codes, text, analyzer: std::marker::PhantomData };
    let set = PartSet::from_iter([("AB-X c++", "bolt"), ("", "ab x bolt"), ("ab", "bolt c")].map(part));
    assert_eq!(Vec::from_iter(set.all_words("ab-x (bolt)").map(|part| part.text)), ["bolt", "ab x bolt"]);
    assert_eq!(["c++", "c"].map(|query| set.relevant_codes(query).count()), [1, 0]);
}
