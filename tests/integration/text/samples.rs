//! Random texts, and queries that nearly match them.

use crate::support::{pick, up_to};
use fastrand::Rng;

/// Few letters, so that texts resemble each other. They are one to four bytes long.
const LETTERS: [char; 16] = ['b', 'b', 'B', 'd', 'e', 'E', 'é', 'É', '\u{301}', 'ß', 's', '北', '🦀', '\0', ' ', '-'];

/// A text of up to `most` chars.
pub fn text(rng: &mut Rng, most: usize) -> String {
    up_to(rng, most, |rng| pick(rng, &LETTERS)).into_iter().collect()
}

/// A key. Many share a start that ends near a length at which the index stores or compares text in another way.
pub fn key(rng: &mut Rng) -> String {
    let start = match rng.u8(..12) {
        0..6 => return text(rng, 8),
        6..11 => "bdebdbbeddebbdeb"[..pick(rng, &[5, 6, 7, 8, 13, 14, 15, 16])].to_owned(),
        _ => "bé北d-ebb".repeat(9),
    };
    start + &text(rng, 2)
}

/// `text` after up to `most` edits.
pub fn misspelt(rng: &mut Rng, text: &str, most: usize) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(..=most) {
        let at = rng.usize(..=letters.len());
        let end = letters.len().min(at + rng.usize(..2));
        letters.splice(at..end, rng.bool().then(|| pick(rng, &LETTERS)));
    }
    letters.into_iter().collect()
}

/// All of `text`, a prefix or a substring.
pub fn part_of(rng: &mut Rng, text: &str) -> String {
    let count = text.chars().count();
    let start = if rng.bool() { 0 } else { rng.usize(..=count / 2) };
    let length = if rng.bool() { count } else { rng.usize(..=count) };
    text.chars().skip(start).take(length).collect()
}
