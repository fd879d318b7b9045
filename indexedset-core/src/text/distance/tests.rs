use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Occurrences, Pattern, Start, diagonals};
use crate::text::testing::{misspell, plain_prefix_distance, plain_substring_distance, random_text, seeds};

fn assert_agrees(query: &str, text: &str) {
    let pattern = Pattern::new(query);
    let prefix = plain_prefix_distance(query, text);
    let substring = plain_substring_distance(query, text);
    let near = |least: usize| [0, 1, least.saturating_sub(1), least, least + 1, usize::MAX];
    for max in near(prefix) {
        let found = pattern.prefix_distance(text.as_bytes(), max);
        assert_eq!(found, (prefix <= max).then_some(prefix), "{query:?} {text:?} {max}");
    }
    for max in near(substring) {
        let found = pattern.substring_distance(text.as_bytes(), max);
        assert_eq!(found, (substring <= max).then_some(substring), "{query:?} {text:?} {max}");
    }
}

#[test]
fn unrelated_texts_agree_with_the_table() {
    for (mut rng, alphabet) in seeds(100) {
        for (query_chars, text_chars) in [(0, 3), (3, 0), (5, 9), (12, 12), (70, 90), (260, 200)] {
            let query = random_text(&mut rng, &alphabet, query_chars);
            assert_agrees(&query, &random_text(&mut rng, &alphabet, text_chars));
        }
    }
}

#[test]
fn near_matches_agree_with_the_table() {
    for (mut rng, alphabet) in seeds(60) {
        for (chars, edits, margin) in [(9, 2, 3), (70, 4, 0), (300, 5, 2), (300, 90, 150)] {
            let query = random_text(&mut rng, &alphabet, chars);
            let before = random_text(&mut rng, &alphabet, margin);
            let after = random_text(&mut rng, &alphabet, margin);
            let middle = misspell(&mut rng, &alphabet, &query, edits);
            assert_agrees(&query, &format!("{before}{middle}{after}"));
        }
    }
}

#[test]
fn queries_that_end_at_a_block_boundary() {
    for (mut rng, alphabet) in seeds(10) {
        for chars in [63, 64, 65, 127, 128, 129] {
            let query: String = (0..chars).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
            assert_agrees(&query, &misspell(&mut rng, &alphabet, &query, 3));
            assert_agrees(&query, &"z".repeat(150));
        }
    }
}

fn code_points(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

#[test]
fn savings_agree_with_the_table() {
    for (mut rng, alphabet) in seeds(500) {
        let query = random_text(&mut rng, &alphabet, 30);
        let text = random_text(&mut rng, &alphabet, 12);
        let occurrences = Occurrences::new(&code_points(&query));
        let distance = |start| occurrences.distance(text.as_bytes(), start);
        assert_eq!(distance(Start::Fixed), plain_prefix_distance(&query, &text));
        assert_eq!(distance(Start::Free), plain_substring_distance(&query, &text));
    }
}

#[test]
fn diagonals_agree_with_the_table_on_periodic_text() {
    for (mut rng, alphabet) in seeds(300) {
        let period = random_text(&mut rng, &alphabet, 3) + "a";
        let [query, text] =
            [rng.usize(10..40), rng.usize(..60)].map(|times| misspell(&mut rng, &alphabet, &period.repeat(times), 4));
        let least = plain_substring_distance(&query, &text);
        let (query, text) = (code_points(&query), code_points(&text));
        for max in [0, least.saturating_sub(1), least, least + 3] {
            let max = max.min(query.len() - 1);
            let found = diagonals::substring_distance(&query, &text, max);
            assert_eq!(found, (least <= max).then_some(least), "{query:?} {text:?} {max}");
        }
    }
}

#[test]
fn huge_queries_agree_with_the_table() {
    for (mut rng, alphabet) in seeds(2) {
        let query = random_text(&mut rng, &alphabet, 100) + &"ab".repeat(520);
        assert_agrees(&query, &random_text(&mut rng, &alphabet, 7));
        assert_agrees(&query, &misspell(&mut rng, &alphabet, &format!("zz{query}"), 4));
    }
}
