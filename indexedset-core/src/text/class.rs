//! Tells the chars that make words from those that part them. A *gap* is a char of either kind that is no letter.

use super::utf8::{END, first_code_point, last_code_point};
use core::ops::RangeInclusive;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Class {
    /// Also a digit, a mark, or a symbol beyond ASCII, such as an emoji.
    Letter,
    /// Punctuation or space.
    Separator,
    /// It may be left out of a word: an apostrophe, or a char that is not seen.
    Silent,
    /// The text has no more chars.
    End,
}

/// Code points that are all letters. They spare most text the Unicode tables, and let a walk jump over a script.
const LETTER_RUNS: [RangeInclusive<u32>; 20] = [
    0x30..=0x39,
    0x41..=0x5A,
    0x61..=0x7A,
    0xC0..=0x2B8,
    0x388..=0x559,
    0x5C7..=0x5F2,
    0x620..=0x63F,
    0x641..=0x669,
    0x66E..=0x6D3,
    0x8E3..=0x963,
    0x971..=0x9FC,
    0xAF1..=0xC76,
    0xC85..=0xDF3,
    0xDF5..=0xE4E,
    0x1CD4..=0x1FFF,
    0x3041..=0x309F,
    0x30A1..=0x30FA,
    0x30FC..=0xA4FD,
    0xABEC..=0xFAFF,
    0x1F000..=0xE0000,
];

const ASCII: [Class; 128] = {
    let (mut classes, mut byte) = ([Class::Separator; 128], 0_u8);
    while byte < 128 {
        if byte.is_ascii_alphanumeric() {
            classes[byte as usize] = Class::Letter;
        } else if byte == b'\'' || byte == b'`' {
            classes[byte as usize] = Class::Silent;
        }
        byte += 1;
    }
    classes
};

#[inline]
pub(crate) fn class_of(code: u32) -> Class {
    match ASCII.get(code as usize) {
        Some(&class) => class,
        None if next_possible_gap(code) != code => Class::Letter,
        None => char::from_u32(code).map_or(Class::Letter, look_up),
    }
}

fn look_up(c: char) -> Class {
    use GeneralCategoryGroup::{Punctuation, Separator};
    const ZERO_WIDTH_SPACE: char = '\u{200B}';
    const MINUS: char = '\u{2212}';
    if let Some(&class) = ASCII.get(narrow(c) as usize) {
        class
    } else if is_apostrophe(c) || is_presentational(c) {
        Class::Silent
    } else if c.is_control() || c == ZERO_WIDTH_SPACE || c == MINUS {
        Class::Separator
    } else if c.general_category() == GeneralCategory::Format {
        Class::Silent
    } else if matches!(c.general_category_group(), Punctuation | Separator) {
        Class::Separator
    } else {
        Class::Letter
    }
}

/// The ASCII char for its full-width form. Any other char stays.
pub(crate) fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((c as u32 - '！' as u32) as u8 + b'!') } else { c }
}

/// A code point from `code` on, with no gap before it.
pub(crate) fn next_possible_gap(code: u32) -> u32 {
    let run = LETTER_RUNS.get(LETTER_RUNS.partition_point(|run| *run.end() < code));
    run.filter(|run| run.contains(&code)).map_or(code, |run| run.end() + 1)
}

/// The class of the first char of `text`, and its length in bytes.
#[inline]
pub(crate) fn first_class(text: &[u8]) -> (Class, usize) {
    match text.first() {
        None | Some(&END) => (Class::End, 0),
        Some(_) => {
            let (code, width) = first_code_point(text);
            (class_of(code), width)
        }
    }
}

/// Whether the place `at` is not between two letters.
#[inline]
pub(crate) fn is_boundary(text: &[u8], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    matches!(before.last(), None | Some(&END))
        || class_of(last_code_point(before).0) != Class::Letter
        || first_class(after).0 != Class::Letter
}

/// The place of the first letter from `at` on, or the end of the text.
#[inline]
pub(crate) fn skip_gaps(text: &[u8], mut at: usize) -> usize {
    while let (Class::Separator | Class::Silent, width) = first_class(&text[at..]) {
        at += width;
    }
    at
}

/// Whether the letters of `text` take more than so many bytes.
#[inline]
pub(crate) fn has_more_letters(mut text: &[u8], bytes: usize) -> bool {
    let mut counted = 0;
    while counted <= bytes && counted + text.len() > bytes {
        let (class, width) = first_class(text);
        counted += if class == Class::Letter { width } else { 0 };
        text = &text[width..];
    }
    counted > bytes
}

/// Whether `c` is an apostrophe, or is typed for one.
#[inline]
pub(crate) fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '`' | '´' | 'ʹ' | 'ʻ' | 'ʼ' | 'ʽ' | 'ʾ' | 'ʿ' | 'ˈ' | 'ˊ' | 'ˋ' | '՚' | '׳')
        || matches!(c, '‘' | '’' | '‛' | '′' | '‵' | 'Ꞌ' | 'ꞌ' | '＇' | '｀')
}

/// Whether `c` only steers how the text is drawn or broken into lines.
#[inline]
pub(crate) fn is_presentational(c: char) -> bool {
    const SOFT_HYPHEN: char = '\u{AD}';
    const TATWEEL: char = '\u{640}';
    let is_variation_selector =
        matches!(c, '\u{180B}'..='\u{180D}' | '\u{180F}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}');
    is_variation_selector || c == SOFT_HYPHEN || c == TATWEEL
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runs_hold_only_letters() {
        assert!(LETTER_RUNS.is_sorted_by(|a, b| a.end() < b.start()));
        for c in LETTER_RUNS.into_iter().flatten().filter_map(char::from_u32) {
            assert_eq!(look_up(c), Class::Letter, "{c:?}");
        }
    }

    #[test]
    fn punctuation_of_any_script_separates() {
        for (chars, class) in [
            (" \t-_+$«¿–—…、。・＋،؟।־\u{A0}\u{200B}\u{3000}", Class::Separator),
            ("'`’ʻ´＇\u{AD}\u{200C}\u{FE0F}", Class::Silent),
            ("a0éж北ー๑\u{301}☀€😀", Class::Letter),
        ] {
            chars.chars().for_each(|c| assert_eq!(class_of(c.into()), class, "{c:?}"));
        }
    }
}
