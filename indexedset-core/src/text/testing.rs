//! Plain oracles and random text for the tests of this module.

use alloc::string::String;
use alloc::vec::Vec;

use fastrand::Rng;

/// Few letters, so that matches are common, in every UTF-8 width.
const ALPHABETS: [&str; 5] = ["ab", "abcdefgh", "a\0é\u{301}北😀", "北口図書館\u{10FFFF}", "aaaaaaaaaaaб"];

/// Generators for `count` seeds, times `INDEXEDSET_TEST_SCALE`, each with an alphabet.
pub fn seeds(count: u64) -> impl Iterator<Item = (Rng, Vec<char>)> {
    let scale: u64 =
        std::env::var("INDEXEDSET_TEST_SCALE").map_or(1, |scale| scale.parse().expect("the scale is an integer"));
    let alphabets = ALPHABETS.iter().cycle();
    (0..count * scale).zip(alphabets).map(|(seed, alphabet)| (Rng::with_seed(seed), alphabet.chars().collect()))
}

/// A text of at most `longest` chars.
pub fn random_text(rng: &mut Rng, alphabet: &[char], longest: usize) -> String {
    (0..rng.usize(..=longest)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

/// `text` after at most `edits` random edits or swaps.
pub fn misspell(rng: &mut Rng, alphabet: &[char], text: &str, edits: usize) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(..=edits) {
        let at = rng.usize(..=chars.len());
        let end = chars.len().min(at + rng.usize(..2));
        let letter = rng.bool().then(|| alphabet[rng.usize(..alphabet.len())]);
        if at + 1 < chars.len() && rng.usize(..3) == 0 {
            chars.swap(at, at + 1);
        } else {
            chars.splice(at..end, letter);
        }
    }
    chars.into_iter().collect()
}

/// The least distance from `query` to a prefix of `text`, by the full table.
pub fn plain_prefix_distance(query: &str, text: &str) -> usize {
    least_in_last_row(query, text, 1)
}

/// The least distance from `query` to a substring of `text`, by the full table.
pub fn plain_substring_distance(query: &str, text: &str) -> usize {
    least_in_last_row(query, text, 0)
}

/// The least distance from `query` to a prefix of `text`, where a swap of neighbours is one edit.
pub fn plain_distance_with_swaps(query: &str, text: &str) -> usize {
    let (query, text): (Vec<char>, Vec<char>) = (query.chars().collect(), text.chars().collect());
    let mut table: Vec<Vec<usize>> = (0..=query.len()).map(|row| (row..=row + text.len()).collect()).collect();
    for row in 1..=query.len() {
        for column in 1..=text.len() {
            let replaced = table[row - 1][column - 1] + usize::from(query[row - 1] != text[column - 1]);
            table[row][column] = replaced.min(table[row - 1][column] + 1).min(table[row][column - 1] + 1);
            if row > 1 && column > 1 && query[row - 2..row] == [text[column - 1], text[column - 2]] {
                table[row][column] = table[row][column].min(table[row - 2][column - 2] + 1);
            }
        }
    }
    table[query.len()].iter().copied().min().expect("the table has a column")
}

fn least_in_last_row(query: &str, text: &str, skip_cost: usize) -> usize {
    let query: Vec<char> = query.chars().collect();
    let mut column: Vec<usize> = (0..=query.len()).collect();
    let mut least = query.len();
    for c in text.chars() {
        let mut diagonal = column[0];
        column[0] += skip_cost;
        for row in 1..=query.len() {
            let replaced = diagonal + usize::from(query[row - 1] != c);
            diagonal = column[row];
            column[row] = replaced.min(diagonal + 1).min(column[row - 1] + 1);
        }
        least = least.min(column[query.len()]);
    }
    least
}
