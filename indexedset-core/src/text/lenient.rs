//! The folding of `lenient`: all that `ignore_case` and `ignore_accents` do, and what else a keyboard may hide.
//!
//! `unique` keys clash by this folding, so it must never make more texts equal. Add those to `wide`.

use super::class::{is_apostrophe, is_presentational};
use super::fold_unique;
use alloc::borrow::Cow;
use alloc::string::String;
use unicode_normalization::UnicodeNormalization;

/// The form of `text` that a `unique, lenient` key stores and compares. ASCII that needs no change is borrowed.
#[inline]
pub fn fold_unique_leniently(text: &str) -> Cow<'_, str> {
    // Starting from this fold keeps alike all that it makes alike.
    let folded = fold_unique(text, true, true);
    if folded.is_ascii() && !folded.contains('`') { folded } else { Cow::Owned(fold_further(&folded)) }
}

fn fold_further(folded: &str) -> String {
    // Apostrophes go first, since `´` decomposes into a space and an accent.
    let plain: String = folded.chars().map(|c| if is_apostrophe(c) { '\'' } else { c }).nfkd().collect();
    let mut letters = String::with_capacity(plain.len());
    // Compatibility forms such as `℡` bring capitals and accents back.
    fold_unique(&plain, true, true).nfd().for_each(|c| push_plainly(c, &mut letters));
    letters.nfc().collect()
}

fn push_plainly(c: char, letters: &mut String) {
    const KATAKANA_OVER_HIRAGANA: u32 = 'ア' as u32 - 'あ' as u32;
    match c {
        'æ' => letters.push_str("ae"),
        'œ' => letters.push_str("oe"),
        'þ' => letters.push_str("th"),
        'ð' => letters.push('d'),
        'ァ'..='ヶ' | 'ヽ' | 'ヾ' => letters.extend(char::from_u32(u32::from(c) - KATAKANA_OVER_HIRAGANA)),
        _ if is_apostrophe(c) => letters.push('\''),
        _ if is_presentational(c) => {}
        _ => match hangul_keys(c) {
            Some(keys) => letters.push_str(keys),
            None => letters.push(c),
        },
    }
}

/// The keys that are pressed for one part of a Hangul syllable.
///
/// A consonant is the same at the end of a syllable as at the start of the next, since it moves
/// there when a vowel is typed. These letters stand alone, so NFC does not join them again.
fn hangul_keys(c: char) -> Option<&'static str> {
    const INITIALS: [&str; 19] = [
        "ㄱ", "ㄲ", "ㄴ", "ㄷ", "ㄸ", "ㄹ", "ㅁ", "ㅂ", "ㅃ", "ㅅ", "ㅆ", "ㅇ", "ㅈ", "ㅉ", "ㅊ", "ㅋ", "ㅌ", "ㅍ",
        "ㅎ",
    ];
    const VOWELS: [&str; 21] = [
        "ㅏ", "ㅐ", "ㅑ", "ㅒ", "ㅓ", "ㅔ", "ㅕ", "ㅖ", "ㅗ", "ㅗㅏ", "ㅗㅐ", "ㅗㅣ", "ㅛ", "ㅜ", "ㅜㅓ", "ㅜㅔ",
        "ㅜㅣ", "ㅠ", "ㅡ", "ㅡㅣ", "ㅣ",
    ];
    const FINALS: [&str; 27] = [
        "ㄱ", "ㄲ", "ㄱㅅ", "ㄴ", "ㄴㅈ", "ㄴㅎ", "ㄷ", "ㄹ", "ㄹㄱ", "ㄹㅁ", "ㄹㅂ", "ㄹㅅ", "ㄹㅌ", "ㄹㅍ", "ㄹㅎ",
        "ㅁ", "ㅂ", "ㅂㅅ", "ㅅ", "ㅆ", "ㅇ", "ㅈ", "ㅊ", "ㅋ", "ㅌ", "ㅍ", "ㅎ",
    ];
    Some(match c as usize {
        code @ 0x1100..=0x1112 => INITIALS[code - 0x1100],
        code @ 0x1161..=0x1175 => VOWELS[code - 0x1161],
        code @ 0x11A8..=0x11C2 => FINALS[code - 0x11A8],
        // What `ㅀ` and `ㅄ` decompose into when they stand alone.
        0x111A => "ㄹㅎ",
        0x1121 => "ㅂㅅ",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    #[test]
    fn makes_alike_what_people_cannot_tell_apart() {
        for (text, folded) in [
            ("ＵＳＢ－Ｃ ℡ ① x² ﬁ", "usb-c tel 1 x2 fi"),
            ("Ærø cœur Ĳssel Þór Garður ǣ", "aero coeur ijssel thor gardur ae"),
            ("I’m Hawaiʻi O`Neil l´eau ŉ", "i'm hawai'i o'neil l'eau 'n"),
            ("O`Neil", "o'neil"),
            ("ガーデン ｶﾞｰﾃﾞﾝ", "がーでん がーでん"),
            ("☀\u{FE0F} co\u{AD}op كتـــاب", "☀ coop كتاب"),
            ("닭 왜 ㄳ ㅀ", "ㄷㅏㄹㄱ ㅇㅗㅐ ㄱㅅ ㄹㅎ"),
        ] {
            assert_eq!(fold_unique_leniently(text), folded);
        }
    }

    #[test]
    fn every_char_folds_for_good_and_as_its_other_forms_do() {
        for c in ('\0'..'\u{3400}')
            .chain('\u{A000}'..'\u{AD00}')
            .chain('\u{F900}'..'\u{10000}')
            .chain('\u{1D400}'..'\u{1D800}')
        {
            let text = c.to_string();
            let folded = fold_unique_leniently(&text);
            assert_eq!(fold_unique_leniently(&folded), folded, "{c:?}");
            assert_eq!(fold_unique_leniently(&fold_unique(&text, true, true)), folded, "{c:?}");
            assert_eq!(fold_unique_leniently(&text.nfd().collect::<String>()), folded, "{c:?}");
        }
    }
}
