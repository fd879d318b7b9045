//! Which spellings count as equal under `ignore_case` and `ignore_accents`.

use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Town {
    #[index(name = exact, fulltext)]
    #[index(name = caseless, fulltext, ignore_case)]
    #[index(name = plain, fulltext, ignore_accents)]
    #[index(name = hashed, ignore_case, ignore_accents)]
    #[index(name = sorted, range, ignore_case, ignore_accents)]
    name: String,
}

fn towns<const N: usize>(names: [&str; N]) -> TownSet {
    names.into_iter().map(|name| Town { name: name.to_owned() }).collect()
}

/// Asserts, in both directions, whether two spellings are equal: as they are, without case, and without accents.
#[track_caller]
fn assert_equal_under(a: &str, b: &str, expected: [bool; 3]) {
    for (stored, query) in [(a, b), (b, a)] {
        let set = towns([stored]);
        let found = [set.where_exact(query).len(), set.where_caseless(query).len(), set.where_plain(query).len()];
        assert_eq!(found, expected.map(usize::from), "{query} against {stored}");
        let under_both = usize::from(expected.contains(&true));
        assert_eq!([set.where_hashed(query).len(), set.where_sorted(query).len()], [under_both; 2]);
    }
}

#[test]
fn case_is_folded_in_full() {
    for (a, b) in [("STRASSE", "Straße"), ("οδοσ", "ΟΔΟΣ"), ("οδος", "ΟΔΟΣ"), ("ﬁsh", "FISH")] {
        assert_equal_under(a, b, [false, true, false]);
    }
}

#[test]
fn diacritics_and_strokes_are_dropped() {
    for (a, b) in [("Zurich", "Zürich"), ("Lodz", "Łódź"), ("Tromso", "Tromsø")] {
        assert_equal_under(a, b, [false, false, true]);
    }
}

#[test]
fn hebrew_points_and_arabic_vowel_marks_are_dropped() {
    assert_equal_under("שלום", "ש\u{5b8}\u{5c1}לו\u{5b9}ם", [false, false, true]);
    assert_equal_under("كتب", "ك\u{64e}ت\u{64e}ب\u{64e}", [false, false, true]);
}

#[test]
fn indic_vowel_signs_and_kana_voicing_marks_stay() {
    for (a, b) in [("कल", "कुल"), ("कल", "काल"), ("かき", "がき"), ("はん", "は\u{309a}ん")]
    {
        assert_equal_under(a, b, [false; 3]);
    }
}

#[test]
fn composed_equals_decomposed_under_either_option_only() {
    let marks_in_either_order = ("e\u{323}\u{302}", "e\u{302}\u{323}");
    for (a, b) in [("é", "e\u{301}"), ("が", "か\u{3099}"), ("한", "\u{1112}\u{1161}\u{11ab}"), marks_in_either_order]
    {
        assert_equal_under(a, b, [false, true, true]);
    }
}

#[test]
fn distance_is_measured_after_folding() {
    let set = towns(["Straße"]);
    let distance = |query| set.fuzzy_starts_with_caseless(query, 9).with_distance().next().unwrap().0;
    assert_eq!([distance("STRASSE"), distance("strase")], [0, 1]);
    assert_eq!(set.contains_caseless("SS").len(), 1);
}

#[test]
fn ranges_fold_their_bounds_and_keys_come_back_as_spelled() {
    let set = towns(["Zürich", "bern", "Århus", "Łódź"]);
    let names: Vec<&str> = set.range_sorted("Á".."M").map(|town| town.name.as_str()).collect();
    assert_eq!(names, ["Århus", "bern", "Łódź"]);
    assert_eq!((set.min_sorted().unwrap(), set.max_sorted().unwrap()), ("Århus".to_owned(), "Zürich".to_owned()));
}

#[test]
fn a_unique_key_refuses_another_spelling() {
    #[derive(IndexedSet)]
    struct User {
        #[index(primary, ignore_case)]
        login: &'static str,
    }
    let mut set = UserSet::new();
    set.insert(User { login: "ann" }).unwrap();
    assert_eq!(set.insert(User { login: "ANN" }).unwrap_err().index(), "login");
    set.modify("aNN", |user| user.login = "Ann").unwrap();
    assert_eq!(set["ann"].login, "Ann");
}

/// Pairs that `lenient` finds by each other, and that are still two `unique` keys.
const WIDER_THAN_UNIQUE: [(&str, &str); 6] = [
    ("\u{6a9}\u{6cc}\u{6a9}", "\u{643}\u{64a}\u{643}"),
    ("۲۵۰", "250"),
    ("ab", "a\u{200b}b"),
    ("cd", "\u{feff}c\u{200d}d\u{200f}"),
    ("\u{7ca}", "\u{7ca}\u{7eb}"),
    ("अ", "अ\u{952}"),
];

#[test]
fn wider_folding_finds_rows_and_makes_none_clash() {
    #[derive(IndexedSet)]
    struct Name {
        #[index(primary, fulltext, lenient)]
        #[index(name = sorted, unique, range, no_hash, lenient)]
        #[index(name = accents, unique, ignore_accents)]
        #[index(name = alike, lenient)]
        text: &'static str,
    }
    for (a, b) in WIDER_THAN_UNIQUE {
        let set = NameSet::try_from_iter([Name { text: a }, Name { text: b }]).ok().unwrap();
        for text in [a, b] {
            let own = [set.get(text), set.get_sorted(text), set.get_accents(text)];
            assert_eq!(own.map(|row| row.unwrap().text), [text; 3]);
            let found = [set.where_alike(text).len(), set.contains_text(text).len(), set.ranked(text).count()];
            assert_eq!((found, set.where_any_alike([text]).len()), ([2; 3], 2), "{text:?}");
        }
    }
}
