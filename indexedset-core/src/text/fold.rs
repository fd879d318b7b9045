//! Folds text, so that spellings which should match become equal strings.
//!
//! `unique` keys clash by this folding, so it must never make more texts equal. Add those to `wide`.
//!
//! The steps are canonical decomposition, full case folding, accent dropping and NFC. Decomposing
//! first puts marks in canonical order before case folding turns the Greek iota subscript into a
//! letter. Folding case before dropping accents keeps `ᾳ` equal to its upper case, `ΑΙ`.

use alloc::borrow::Cow;
use alloc::string::String;

use unicase::UniCase;
use unicode_normalization::UnicodeNormalization;

/// The form of `text` that a `unique` key stores and compares under the given options.
///
/// With neither option that is `text` itself, and with either it is in NFC. ASCII that needs no
/// change is borrowed. Costs O(n), and O(n log n) in the length of a run of combining marks.
#[inline]
pub fn fold_unique(text: &str, ignore_case: bool, ignore_accents: bool) -> Cow<'_, str> {
    if !ignore_case && !ignore_accents {
        Cow::Borrowed(text)
    } else if !text.is_ascii() {
        Cow::Owned(fold_unicode(text, ignore_case, ignore_accents))
    } else if ignore_case && text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(text.to_ascii_lowercase())
    } else {
        Cow::Borrowed(text)
    }
}

fn fold_unicode(text: &str, ignore_case: bool, ignore_accents: bool) -> String {
    let mut decomposed = String::with_capacity(text.len());
    decomposed.extend(text.nfd());
    if ignore_case {
        decomposed = UniCase::unicode(decomposed).to_folded_case();
    }
    let mut folded = String::with_capacity(text.len());
    if ignore_accents {
        let letters = decomposed.chars().filter(|&c| !is_accent(c));
        folded.extend(letters.map(without_stroke).nfc());
    } else {
        folded.extend(decomposed.nfc());
    }
    folded
}

/// Whether `c` is a mark that people leave out when they type a word.
///
/// The general marks count in any script, so Cyrillic `ё` and `й` become `е` and `и`. Marks that
/// spell a different word or symbol are not listed: Indic and Thai vowels, kana voicing marks,
/// variation selectors, the keycap, and U+0338, which is the slash of `≠`.
fn is_accent(c: char) -> bool {
    matches!(
        c,
        // General diacritics.
        '\u{0300}'..='\u{0337}'
        | '\u{0339}'..='\u{036F}'
        | '\u{1AB0}'..='\u{1AFF}'
        | '\u{1DC0}'..='\u{1DFF}'
        | '\u{FE20}'..='\u{FE2F}'
        // Church Slavonic titlo and breathings.
        | '\u{0483}'..='\u{0487}'
        // Hebrew cantillation and points. The gaps are punctuation.
        | '\u{0591}'..='\u{05BD}'
        | '\u{05BF}'
        | '\u{05C1}'..='\u{05C2}'
        | '\u{05C4}'..='\u{05C5}'
        | '\u{05C7}'
        | '\u{FB1E}'
        // Arabic vowel marks, hamza and madda on a carrier, and Quranic marks.
        | '\u{0610}'..='\u{061A}'
        | '\u{064B}'..='\u{065F}'
        | '\u{0670}'
        | '\u{06D6}'..='\u{06DC}'
        | '\u{06DF}'..='\u{06E4}'
        | '\u{06E7}'..='\u{06E8}'
        | '\u{06EA}'..='\u{06ED}'
        | '\u{0898}'..='\u{089F}'
        | '\u{08CA}'..='\u{08E1}'
        | '\u{08E3}'..='\u{08FF}'
        // Syriac vowel points.
        | '\u{0730}'..='\u{074A}'
    )
}

/// The plain letter under a stroke, bar or middle dot, which Unicode does not decompose.
///
/// The dotless `ı` is here because its upper case is the plain `I`.
fn without_stroke(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    match c {
        'ⱥ' => 'a',
        'Ⱥ' => 'A',
        'ƀ' => 'b',
        'Ƀ' => 'B',
        'ȼ' | 'ꞓ' => 'c',
        'Ȼ' | 'Ꞓ' => 'C',
        'đ' => 'd',
        'Đ' => 'D',
        'ɇ' => 'e',
        'Ɇ' => 'E',
        'ꞙ' => 'f',
        'Ꞙ' => 'F',
        'ǥ' | 'ꞡ' => 'g',
        'Ǥ' | 'Ꞡ' => 'G',
        'ħ' => 'h',
        'Ħ' => 'H',
        'ɨ' | 'ı' => 'i',
        'Ɨ' => 'I',
        'ɉ' => 'j',
        'Ɉ' => 'J',
        'ꝁ' | 'ꝃ' | 'ꝅ' | 'ꞣ' => 'k',
        'Ꝁ' | 'Ꝃ' | 'Ꝅ' | 'Ꞣ' => 'K',
        'ł' | 'ŀ' | 'ƚ' | 'ⱡ' | 'ꝉ' => 'l',
        'Ł' | 'Ŀ' | 'Ƚ' | 'Ⱡ' | 'Ꝉ' => 'L',
        'ꞥ' => 'n',
        'Ꞥ' => 'N',
        'ø' | 'ɵ' | 'ꝋ' => 'o',
        'Ø' | 'Ɵ' | 'Ꝋ' => 'O',
        'ᵽ' | 'ꝑ' => 'p',
        'Ᵽ' | 'Ꝑ' => 'P',
        'ꝗ' | 'ꝙ' => 'q',
        'Ꝗ' | 'Ꝙ' => 'Q',
        'ɍ' | 'ꞧ' => 'r',
        'Ɍ' | 'Ꞧ' => 'R',
        'ꞩ' => 's',
        'Ꞩ' => 'S',
        'ŧ' | 'ⱦ' => 't',
        'Ŧ' | 'Ⱦ' => 'T',
        'ʉ' | 'ꞹ' => 'u',
        'Ʉ' | 'Ꞹ' => 'U',
        'ꝟ' => 'v',
        'Ꝟ' => 'V',
        'ɏ' => 'y',
        'Ɏ' => 'Y',
        'ƶ' => 'z',
        'Ƶ' => 'Z',
        _ => c,
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use unicode_normalization::is_nfc;

    use super::*;

    const OPTIONS: [(bool, bool); 3] = [(true, false), (false, true), (true, true)];

    #[test]
    fn borrows_what_needs_no_change() {
        assert!(matches!(fold_unique("E\u{301}", false, false), Cow::Borrowed("E\u{301}")));
        assert!(matches!(fold_unique("Ann", false, true), Cow::Borrowed("Ann")));
        assert!(matches!(fold_unique("ann\0", true, true), Cow::Borrowed("ann\0")));
        assert_eq!(fold_unique("ANN", true, false), "ann");
    }

    #[test]
    fn folds_case_in_full() {
        for (text, folded) in [
            ("Straße STRAẞE", "strasse strasse"),
            ("ΟΔΟΣ οδος", "οδοσ οδοσ"),
            ("İı", "i\u{307}ı"),
            ("ᾼ", "αι"),
            ("α\u{345}\u{301}", "άι"),
            ("ﬁ E\u{301}", "fi é"),
        ] {
            assert_eq!(fold_unique(text, true, false), folded);
        }
    }

    #[test]
    fn drops_accents() {
        for (text, folded) in [
            ("Zürich Łódź Tromsø Ǿ", "Zurich Lodz Tromso O"),
            ("Đà Nẵng Ħamrun İzmir Iğdır", "Da Nang Hamrun Izmir Igdir"),
            ("ᾄδω ёлка й", "αδω елка и"),
            ("שָׁלוֹם", "שלום"),
            ("مُحَمَّد", "محمد"),
            ("\u{301}", ""),
        ] {
            assert_eq!(fold_unique(text, false, true), folded);
        }
    }

    #[test]
    fn keeps_marks_that_are_not_accents() {
        for text in ["हिन्दी", "น้ำดี", "がパ", "한글", "≠", "1\u{FE0F}\u{20E3}", "👩‍👧"]
        {
            assert_eq!(fold_unique(text, true, true), text);
        }
    }

    /// A newer compiler may know a pair of cases that `unicase` does not. It then folds neither.
    fn may_be_newer_than_the_folding(c: char) -> bool {
        let mut cases = c.to_uppercase().chain(c.to_lowercase()).map(String::from);
        char::UNICODE_VERSION > (17, 0, 0) && cases.all(|case| UniCase::unicode(&case).to_folded_case() == case)
    }

    #[test]
    fn accents_are_dropped_just_as_the_manual_says() {
        let are_alike = |a: &str, b: &str, case: bool, accents: bool| {
            fold_unique(a, case, accents) == fold_unique(b, case, accents)
        };
        assert_eq!(fold_unique("æœþð й", true, true), "æœþð и");
        assert_eq!([false, true].map(|case| are_alike("τῷ", "τω", case, true)), [true, false]);
        for (case, accents) in OPTIONS {
            assert_eq!(are_alike("İstanbul IŞIK", "istanbul ışık", case, accents), case && accents);
        }
    }

    #[test]
    fn every_spelling_of_every_char_folds_alike() {
        for c in '\0'..=char::MAX {
            let mut decomposes = false;
            unicode_normalization::char::decompose_canonical(c, |part| decomposes |= part != c);
            if !decomposes && !c.is_lowercase() && !c.is_uppercase() {
                continue;
            }
            let composed = c.to_string();
            let decomposed: String = composed.nfd().collect();
            for (case, accents) in OPTIONS {
                let folded = fold_unique(&composed, case, accents);
                assert!(is_nfc(&folded), "{c:?}");
                assert_eq!(fold_unique(&decomposed, case, accents), folded, "{c:?}");
                assert_eq!(fold_unique(&folded, case, accents), folded, "{c:?}");
                // Case folding keeps the dotless i apart from its upper case, by definition.
                if case && (accents || c != 'ı') && !may_be_newer_than_the_folding(c) {
                    for recased in [composed.to_uppercase(), decomposed.to_lowercase()] {
                        assert_eq!(fold_unique(&recased, case, accents), folded, "{c:?}");
                    }
                }
            }
        }
    }

    #[test]
    fn orders_a_long_run_of_marks() {
        let mixed = "\u{301}\u{323}".repeat(20_000);
        let ordered = "\u{323}".repeat(20_000) + &"\u{301}".repeat(20_000);
        assert!(fold_unique(&mixed, true, false) == ordered);
        assert_eq!(fold_unique(&mixed, true, true), "");
    }
}
