//! Tells the chars that make words from those that part them. A *gap* is a char of either kind that is no letter.

use super::utf8::{END, first_code_point, last_code_point};
use core::mem;
use core::ops::{Range, RangeInclusive};
use unicode_normalization::char::decompose_compatible;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Class {
    /// Also a digit, a mark, or a symbol that is a form of letters, such as `Ⓐ` or `㎏`.
    Letter,
    /// Punctuation, a symbol or a space. Within a number it parts nothing: see `joins_digits`.
    Separator,
    /// It may be left out of a word: an apostrophe, or a char that is not seen.
    Silent,
    /// The text has no more chars.
    End,
}

/// Code points that are all letters. They spare most text the Unicode tables, and let a walk jump over a script.
const LETTER_RUNS: [RangeInclusive<u32>; 29] = [
    0x30..=0x39,
    0x41..=0x5A,
    0x61..=0x7A,
    0xC0..=0xD6,
    0xD8..=0xF6,
    0xF8..=0x2B8,
    0x388..=0x3F5,
    0x3F7..=0x481,
    0x483..=0x559,
    0x5C7..=0x5F2,
    0x620..=0x63F,
    0x641..=0x669,
    0x66E..=0x6D3,
    0x8E3..=0x963,
    0x971..=0x9F1,
    0xAF2..=0xB6F,
    0xB71..=0xBF2,
    0xBFB..=0xC76,
    0xC85..=0xD4E,
    0xDF5..=0xE3E,
    0xE40..=0xE4E,
    0x1CD4..=0x1FBC,
    0x3041..=0x309A,
    0x30A1..=0x30FA,
    0x30FC..=0x318F,
    0x3400..=0x4DBF,
    0x4E00..=0xA48F,
    0xABEC..=0xFAFF,
    0x20000..=0xE0000,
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
    use GeneralCategoryGroup::{Punctuation, Separator, Symbol};
    const ZERO_WIDTH_SPACE: char = '\u{200B}';
    if let Some(&class) = ASCII.get(narrow(c) as usize) {
        class
    } else if is_apostrophe(c) || is_presentational(c) {
        Class::Silent
    } else if c.is_control() || c == ZERO_WIDTH_SPACE {
        Class::Separator
    } else if c.general_category() == GeneralCategory::Format {
        Class::Silent
    } else {
        match c.general_category_group() {
            Symbol if is_form_of_letters(c) => Class::Letter,
            Punctuation | Separator | Symbol => Class::Separator,
            _ => Class::Letter,
        }
    }
}

/// Whether a symbol is an enclosed or squared letter or word, or a radical. Signs such as `№` and `™` are not.
fn is_form_of_letters(symbol: char) -> bool {
    let mut has_letter = false;
    decompose_compatible(symbol, |part| has_letter |= part.is_alphanumeric());
    has_letter && symbol >= '①' && symbol != '\u{FDFC}' && !is_trademark(symbol)
}

/// Whether `c` is a raised sign that follows a name, and whose compatibility form is letters.
pub(super) fn is_trademark(c: char) -> bool {
    matches!(c, '™' | '℠' | '\u{1F16A}'..='\u{1F16C}')
}

/// Whether `c` is a decimal digit of any script.
#[inline]
pub(super) fn is_digit(c: char) -> bool {
    c.is_ascii_digit() || (!c.is_ascii() && c.is_numeric() && c.general_category() == GeneralCategory::DecimalNumber)
}

/// Whether the char at `at` is a `.`, `,`, `/` or `:`, in any script's form, between two digits. It is then part of a number.
#[inline]
pub(crate) fn joins_digits(text: &[u8], at: usize) -> bool {
    let may_be_digit = |byte: &u8| byte.is_ascii_digit() || !byte.is_ascii();
    text.get(at.wrapping_sub(1)).is_some_and(may_be_digit) && is_joiner_between_digits(text, at)
}

#[inline(never)]
fn is_joiner_between_digits(text: &[u8], at: usize) -> bool {
    let is_digit = |(code, _): (u32, usize)| char::from_u32(code).is_some_and(is_digit);
    let (before, rest) = text.split_at(at);
    if matches!(before.last(), None | Some(&END)) || matches!(rest.first(), None | Some(&END)) {
        return false;
    }
    let (code, width) = first_code_point(rest);
    let joiner = char::from_u32(code).map(narrow);
    matches!(joiner, Some('.' | ',' | '/' | ':' | '\u{66B}' | '\u{66C}' | '\u{2044}' | '\u{2215}'))
        && is_digit(last_code_point(before))
        && rest.get(width).is_some_and(|&byte| byte != END && is_digit(first_code_point(&rest[width..])))
}

/// The bytes of each word of `text`: a run without separators that has a letter. It may hold silent chars.
pub(crate) fn words_of(text: &str) -> impl Iterator<Item = Range<usize>> {
    let parts_words =
        |&(at, c): &(usize, char)| class_of(c.into()) == Class::Separator && !joins_digits(text.as_bytes(), at);
    let mut start = 0;
    let separators = text.char_indices().filter(parts_words).chain([(text.len(), ' ')]);
    separators
        .map(move |(at, c)| mem::replace(&mut start, at + c.len_utf8())..at)
        .filter(|run| text[run.clone()].contains(|c: char| class_of(c.into()) == Class::Letter))
}

/// Whether `text` is not empty and has no gap.
pub(crate) fn is_one_word(text: &str) -> bool {
    !text.is_empty()
        && text.char_indices().all(|(at, c)| class_of(c.into()) == Class::Letter || joins_digits(text.as_bytes(), at))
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
        Some(&byte) if byte.is_ascii() => (ASCII[usize::from(byte)], 1),
        None | Some(&END) => (Class::End, 0),
        Some(_) => first_class_beyond_ascii(text),
    }
}

/// It is kept apart so that `first_class` is small enough to be inlined.
#[inline(never)]
fn first_class_beyond_ascii(text: &[u8]) -> (Class, usize) {
    let (code, width) = first_code_point(text);
    (class_of(code), width)
}

/// Whether the place `at` is at the edge of a word or outside any: not between two letters, nor within a number.
#[inline]
pub(crate) fn is_boundary(text: &[u8], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    if matches!(before.last(), None | Some(&END)) {
        return true;
    }
    let (code, width) = last_code_point(before);
    if class_of(code) != Class::Letter {
        return !joins_digits(text, at - width);
    }
    first_class(after).0 != Class::Letter && !joins_digits(text, at)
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
    fn digits_around_a_joiner_are_one_word() {
        let text = "v1.2 3,4/5:6 7. 8 a.9 ۲٫۵ ２．５ 1..2 3-4";
        let words = ["v1.2", "3,4/5:6", "7", "8", "a", "9", "۲٫۵", "２．５", "1", "2", "3", "4"];
        assert!(words_of(text).map(|word| &text[word]).eq(words));
        let edges: alloc::vec::Vec<usize> = words_of(text).flat_map(|word| [word.start, word.end]).collect();
        for (at, _) in text.char_indices().filter(|&(at, _)| words_of(text).any(|word| word.contains(&at))) {
            assert_eq!(is_boundary(text.as_bytes(), at), edges.contains(&at), "at {at}");
        }
    }

    #[test]
    fn punctuation_of_any_script_separates() {
        for (chars, class) in [
            (" \t-_+$«¿–—…、。・＋،؟।־\u{A0}\u{200B}\u{3000}™®©℠№°×☀€฿😀", Class::Separator),
            ("'`’ʻ´＇\u{AD}\u{200C}\u{FE0F}", Class::Silent),
            ("a0éж北ー๑\u{301}Ⓐ㎏⼀", Class::Letter),
        ] {
            chars.chars().for_each(|c| assert_eq!(class_of(c.into()), class, "{c:?}"));
        }
    }
}
