//! The folding by which rows are found. It is wider than that by which `unique` keys clash.
//!
//! `fold` and `lenient` can never make more texts equal, or a stored set with a `unique` key might no longer load.
//! So each function here applies one of those first, and then folds further.

use super::class::{is_digit, is_trademark, next_possible_gap};
use super::{fold_unique, fold_unique_leniently};
use alloc::borrow::Cow;
use alloc::string::String;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// The form of `text` by which it is found under `ignore_case`, `ignore_accents` or both.
#[inline]
pub fn fold(text: &str, ignore_case: bool, ignore_accents: bool) -> Cow<'_, str> {
    let folded = fold_unique(text, ignore_case, ignore_accents);
    if ignore_accents && !text.is_ascii() { replace_chars(folded, |c| (!is_accent(c)).then_some(c)) } else { folded }
}

/// The form of `text` by which it is found under `lenient`. ASCII that needs no change is borrowed.
#[inline]
pub fn fold_leniently(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { fold_unique_leniently(text) } else { Cow::Owned(fold_in_parts(text)) }
}

/// Compatibility forms turn some symbols into letters or digits, which must not become part of the word beside them.
fn fold_in_parts(text: &str) -> String {
    let fold_part = |part| replace_chars(fold_unique_leniently(part), plain_char);
    let (mut folded, mut start, mut before) = (String::new(), 0, ' ');
    for (at, c) in text.char_indices() {
        if is_trademark(c) || needs_space(before, c) {
            folded.push_str(&fold_part(&text[start..at]));
            folded.push(if is_trademark(c) { c } else { ' ' });
            start = if is_trademark(c) { at + c.len_utf8() } else { at };
        }
        before = c;
    }
    folded + &fold_part(&text[start..])
}

/// So `№5` becomes `no 5`, and `1½` becomes `1 1/2`.
fn needs_space(before: char, c: char) -> bool {
    let is_abbreviation = |c: char| matches!(c, '₨' | '℀' | '℁' | '℅' | '℆' | '№' | '℡' | '℻' | '\u{FDFC}');
    ((is_abbreviation(before) || matches!(before, '℃' | '℉')) && c.is_alphanumeric())
        || (is_abbreviation(c) && before.is_alphanumeric())
        || (!c.is_ascii() && is_digit(before) && c.general_category() == GeneralCategory::OtherNumber)
}

fn replace_chars(text: Cow<'_, str>, replace: impl Fn(char) -> Option<char>) -> Cow<'_, str> {
    if text.chars().all(|c| c.is_ascii() || replace(c) == Some(c)) {
        return text;
    }
    Cow::Owned(text.chars().filter_map(replace).nfc().collect())
}

/// Whether `c` is a mark that sits above, below or beside its letter, or a vowel point of a Semitic script.
///
/// The other combining classes are marks that spell another word, such as Indic vowel signs and Thai tones.
/// So do the vowel signs of Buginese and Tai Viet, though Unicode classes them by their position.
fn is_accent(c: char) -> bool {
    matches!(canonical_combining_class(c), 10..=36 | 200..)
        && !matches!(c, '\u{1A17}' | '\u{1A18}' | '\u{AAB0}'..='\u{AABE}')
}

/// What `lenient` puts in place of a char, if anything.
fn plain_char(c: char) -> Option<char> {
    Some(match c {
        // Arabic, Persian and Urdu keyboards give different code points for kaf, yeh, heh and alef.
        '\u{6A9}' | '\u{6AA}' => '\u{643}',
        '\u{649}' | '\u{6CC}' | '\u{6D2}' => '\u{64A}',
        '\u{629}' | '\u{6BE}' | '\u{6C1}' | '\u{6C3}' | '\u{6D5}' => '\u{647}',
        '\u{671}' => '\u{627}',
        // The Arabic decimal and thousands separators, and the slashes of fractions and of division.
        '\u{66B}' => '.',
        '\u{66C}' => ',',
        '\u{2044}' | '\u{2215}' => '/',
        _ if is_accent(c) || is_invisible(c) => return None,
        _ if is_digit(c) => ascii_digit(c),
        _ => c,
    })
}

/// Whether `c` is a format char, such as a joiner or a direction mark, or a filler that is drawn as nothing.
fn is_invisible(c: char) -> bool {
    let is_known_letter = next_possible_gap(c.into()) != u32::from(c);
    matches!(c, '\u{115F}' | '\u{1160}' | '\u{17B4}' | '\u{17B5}')
        || (!is_known_letter && c.general_category() == GeneralCategory::Format)
}

/// Unicode promises that the digits of each script are a run of ten, from zero up. Some runs adjoin.
fn ascii_digit(digit: char) -> char {
    let digits_before = ('\0'..digit).rev().take_while(|&c| is_digit(c)).count();
    char::from(b'0' + (digits_before % 10) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::class::{Class, class_of};
    use alloc::format;
    use alloc::string::ToString;
    use unicode_properties::GeneralCategoryGroup;

    fn chars_of(is_wanted: impl Fn(char) -> bool) -> impl Iterator<Item = char> {
        ('\u{80}'..'\u{20000}').chain('\u{E0000}'..'\u{E1000}').filter(move |&c| is_wanted(c))
    }

    #[test]
    fn accents_are_dropped_in_every_script() {
        for mark in ['\u{7EB}', '\u{952}', '\u{135F}', '\u{897}', '\u{711}', '\u{816}', '\u{2DE0}', '\u{1E944}'] {
            let text = format!("a{mark}b");
            assert_eq!([fold(&text, false, true), fold_leniently(&text)], ["ab", "ab"], "{mark:?}");
            assert_eq!([fold(&text, true, false), fold_unique(&text, true, true)], [&*text, &*text], "{mark:?}");
        }
        for text in ["हिन्दी", "น้ำดี", "がパ", "≠", "\u{1A00}\u{1A17}", "ཀི"] {
            assert_eq!(fold(text, true, true), text);
        }
    }

    #[test]
    fn every_format_char_is_dropped() {
        for c in chars_of(|c| c.general_category() == GeneralCategory::Format) {
            assert_eq!(fold_leniently(&format!("{c}a{c}b")), "ab", "{c:?}");
        }
    }

    #[test]
    fn the_digits_of_every_script_are_ascii() {
        assert_eq!(fold_leniently("۲۵۰ ٢٫٥ २५० ๒๕๐ 𝟚𝟝𝟘"), "250 2.5 250 250 250");
        let digits: String = chars_of(|c| c.general_category() == GeneralCategory::DecimalNumber).collect();
        assert_eq!(fold_leniently(&digits), "0123456789".repeat(digits.chars().count() / 10));
    }

    #[test]
    fn a_symbol_that_parts_words_still_does_when_folded() {
        let is_symbol = |c: char| c.general_category_group() == GeneralCategoryGroup::Symbol;
        for c in chars_of(|c| is_symbol(c) && class_of(c.into()) == Class::Separator) {
            let folded = fold_leniently(&format!("x{c}")).into_owned();
            assert_ne!(folded.chars().nth(1).map(|c| class_of(c.into())), Some(Class::Letter), "{c:?}");
        }
        assert_eq!(fold_leniently("Zorb™ №5 1½ ½ 10² x² 25㎏"), "zorb™ no 5 1 1/2 1/2 10 2 x2 25kg");
    }

    #[test]
    fn folding_twice_changes_nothing() {
        for c in chars_of(|c| !('\u{3400}'..'\u{A000}').contains(&c)) {
            let folded = fold_leniently(&c.to_string()).into_owned();
            assert_eq!(fold_leniently(&folded), folded, "{c:?}");
        }
    }
}
