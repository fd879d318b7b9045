//! Text as people type it.

use super::{assert_first_without_edit, assert_ranked, found};
use indexedset::{IndexedSet, Search};

#[derive(IndexedSet)]
struct Plain {
    #[index(fulltext)]
    text: String,
}

#[derive(IndexedSet)]
struct Started {
    #[index(prefix)]
    text: String,
}

/// Asserts that each query finds its text with so many edits under `lenient`.
#[track_caller]
fn assert_found_leniently(edits: usize, cases: &[(&str, &str)]) {
    for &(text, query) in cases {
        assert_eq!(super::notes(&[text]).search(query, 1).first().map(|hit| hit.edits), Some(edits), "{query:?}");
    }
}

/// The same, and on keys that fold nothing.
#[track_caller]
fn assert_found_on_any_key(edits: usize, cases: &[(&str, &str)]) {
    assert_found_leniently(edits, cases);
    for &(text, query) in cases {
        let plain = PlainSet::from_iter([Plain { text: text.to_owned() }]);
        assert_eq!(plain.search(query, 1).first().map(|hit| hit.edits), Some(edits), "fulltext: {query:?}");
        let started = StartedSet::from_iter([Started { text: text.to_owned() }]);
        assert_eq!(started.search(query, 1).first().map(|hit| hit.edits), Some(edits), "prefix: {query:?}");
    }
}

#[test]
fn a_swap_is_one_edit() {
    assert_found_on_any_key(1, &[("garden", "gadren"), ("checks", "chekcs"), ("form", "ofrm"), ("form", "fomr")]);
    assert_found_on_any_key(1, &[("москва", "мосвка")]);
    assert_found_on_any_key(2, &[("surrounded", "usrroudned")]);
}

#[test]
fn punctuation_of_any_script_parts_words() {
    assert_found_on_any_key(0, &[("Ann Li", "Li, Ann"), ("Red Fox", "Red - Fox"), ("Fox", "(Fox)")]);
    assert_found_on_any_key(
        0,
        &[("Lyon", "\"Lyon\","), ("Lyon", "«Lyon»"), ("Lyon", "¿Lyon?"), ("東京", "「東京」。")],
    );
    assert_found_on_any_key(0, &[("दिल्ली", "दिल्ली।"), ("مصر", "مصر،"), ("Baden-Baden", "Baden Baden")]);
    assert_found_leniently(0, &[("Red Fox", "(fox)"), ("São Bento do Sul", "sao-bento-do-sul")]);
}

#[test]
fn symbols_part_words_as_punctuation_does() {
    for symbol in "™®©℠℡№°€₨﷼×★→😀฿℃".chars() {
        assert_first_without_edit("zorb racing", &format!("Zorb{symbol} Racing"), "Zorba Racing");
        assert_first_without_edit("racing", &format!("Zorb{symbol}Racing"), "Tracing");
        let (marked, query) = (format!("Ivo{symbol} Kart"), format!("Ivo{symbol}Kart"));
        assert_found_on_any_key(0, &[("Ivo Kart", &marked), ("Ivo Kart", &query), (&marked, &marked)]);
    }
    assert_ranked("zorb™", &["Zorb™ Racing", "Zorb"]);
    assert_ranked("😀", &["a 😀"]);
    assert_found_leniently(0, &[("25kg", "25㎏"), ("Дом №5", "дом 5"), ("No 5", "№5")]);
}

#[test]
fn lenient_folds_the_keyboards_and_digits_of_other_scripts() {
    for (a, b) in
        [("\u{6a9}\u{6cc}\u{6a9}", "\u{643}\u{64a}\u{643}"), ("۲۵۰", "250"), ("٢٥٠", "२५०"), ("مدرسة", "مدرسه")]
    {
        assert_found_leniently(0, &[(a, b), (b, a)]);
    }
}

#[test]
fn apostrophes_are_alike_and_may_be_left_out() {
    assert_found_on_any_key(0, &[("I'm home", "I’m"), ("I'm home", "Im home"), ("I’m home", "I`m home")]);
    assert_found_on_any_key(0, &[("Im home", "I'm home"), ("Hawaiʻi", "Hawaii"), ("’s-Gravenhage", "s Gravenhage")]);
    assert_ranked("qing'an", &["Qing’an", "Jing'an"]);
    assert_ranked("marib", &["Ma'rib", "Maribor"]);
}

#[test]
fn words_may_be_joined_or_split() {
    assert_found_on_any_key(0, &[("U.S.A.", "USA"), ("USA", "U.S.A."), ("note book", "notebook")]);
    assert_found_on_any_key(0, &[("notebook", "note book"), ("e-mail", "email"), ("email", "e-mail")]);
    assert_ranked("redwing", &["Red Wing", "Redding"]);
    assert_ranked("note book", &["note book", "notebook", "a note on a book"]);
}

#[test]
fn lenient_folds_what_keyboards_spell_differently() {
    assert_found_leniently(0, &[("USB", "ＵＳＢ"), ("cœur", "coeur"), ("coeur", "CŒUR"), ("sun ☀", "☀\u{fe0f}")]);
    assert_found_leniently(0, &[("Þórshöfn", "thorshofn"), ("カメラ", "かめら"), ("ｶﾒﾗ", "カメラ"), ("ﬁsh", "fish")]);
}

#[test]
fn each_step_of_typing_hangul_finds_the_word() {
    assert_found_leniently(0, &["ㅅ", "사", "산", "산ㅊ", "산채", "산책"].map(|typed| ("산책", typed)));
    // The first consonant of a syllable is shown at the end of the one before, until its vowel is typed.
    assert_found_leniently(0, &["사", "삭", "사고", "사과"].map(|typed| ("사과", typed)));
}

#[test]
fn text_without_spaces_is_found_by_any_part() {
    assert_found_leniently(0, &[("我爱北京天安门", "北京"), ("東京都庁舎", "都庁"), ("ภาษาไทยง่ายนิดเดียว", "ไทย")]);
}

#[test]
fn longer_words_may_have_more_edits() {
    let set = super::notes(&["abcdefghij"]);
    let edits = |query| set.search(query, 1).first().map(|hit| hit.edits);
    assert_eq!(["abc", "aXc", "aXcd", "aXcdeXg"].map(edits), [Some(0), None, Some(1), None]);
    assert_eq!(["aXcdeXgh", "aXcXeXghij", "aXcd fXhi"].map(edits), [Some(2), None, Some(2)]);
}

#[test]
fn max_edits_caps_each_word() {
    let texts = ["surrounded garden"];
    let counts = [0, 1, 2, 9].map(|most| found(&texts, &Search::new("serounded gadren").max_edits(most)).len());
    assert_eq!(counts, [0, 0, 1, 1]);
    assert_eq!(found(&texts, &Search::new("surounded gadren").max_edits(1)), texts);
}

#[test]
fn exact_numbers_allows_no_edit_in_a_word_with_a_digit() {
    let texts = ["Invoice 4711", "Part AB12X"];
    let count = |query: &str| [Search::new(query), Search::new(query).exact_numbers()].map(|q| found(&texts, &q).len());
    assert_eq!(["4712", "#4712", "ab12y", "４７１２"].map(count), [[1, 0]; 4]);
    assert_eq!(["4711", "invioce 4711"].map(count), [[1, 1]; 2]);
}
