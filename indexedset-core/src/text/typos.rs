//! What each kind of typo costs: the likelier, the less. Among words that need as many edits, the cheapest comes first.
//!
//! The numbers were tuned on the tuning half of the search benchmark's data.

use super::class::{Class, class_of};

/// Words were joined or split.
pub(crate) const JOIN: u32 = 1;
pub(super) const SWAP: u32 = 1;
/// On top of the edit itself.
pub(super) const AT_FIRST_LETTER: u32 = 4;

/// Latin letters that sound alike.
const ALIKE: [&[u8]; 7] = [b"ckq", b"csz", b"dt", b"bp", b"fv", b"gj", b"mn"];

fn is_among(letters: &[u8], code: u32) -> bool {
    u8::try_from(code).is_ok_and(|byte| letters.contains(&byte.to_ascii_lowercase()))
}

fn is_vowel(code: u32) -> bool {
    is_among(b"aeiouy", code)
}

/// `before` is the char that was typed before this one.
pub(super) fn added(typed: u32, before: Option<u32>) -> u32 {
    if before == Some(typed) { 3 } else { 6 }
}

pub(super) fn left_out(meant: u32, before: Option<u32>) -> u32 {
    if before == Some(meant) || class_of(meant) != Class::Letter {
        1
    } else if is_vowel(meant) {
        3
    } else {
        4
    }
}

pub(super) fn replaced(typed: u32, meant: u32) -> u32 {
    if is_vowel(typed) && is_vowel(meant) {
        4
    } else if ALIKE.iter().any(|letters| is_among(letters, typed) && is_among(letters, meant)) {
        5
    } else {
        7
    }
}
