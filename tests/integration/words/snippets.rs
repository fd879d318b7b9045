//! The stretch of text that is shown for a hit.

use super::cases::{ArticleSet, articles, bodies};
use crate::support::{for_each_seed, pick, up_to};
use indexedset::analyzer::English;
use indexedset::{Analyzer, IndexedSet};

/// The snippet of the first row, with its marks in brackets.
fn shown(set: &ArticleSet, query: &str, max_chars: usize) -> Option<String> {
    let snippet = set.snippet(query, &0, max_chars)?;
    let mut text = if snippet.key == "title" { &set[&0].title } else { &set[&0].body }[..snippet.bytes.end].to_owned();
    for mark in snippet.marks.into_iter().rev() {
        text.insert(mark.end, ']');
        text.insert(mark.start, '[');
    }
    Some(text.split_off(snippet.bytes.start))
}

#[test]
fn it_shows_most_of_the_query_and_rare_words_first() {
    let body = "Cats, cats and cats sleep all day. Only the lynx hunts. At dusk a cat meets a dog.";
    let set = articles(&[("“Élan”, a lynx", body), ("", "cat dog"), ("", "cat dog"), ("", "cat")]);
    for (query, max_chars, expected) in [
        ("the cat and the dog", 26, Some("At dusk a [cat] meets a [dog].")),
        ("cat hunting", 16, Some("lynx [hunts]. At")),
        ("cat", 20, Some("[Cats], [cats] and [cats]")),
        ("elan lynx", usize::MAX, Some("“[Élan]”, a [lynx]")),
        ("elan", 4, Some("[Élan]")),
        ("elan", 3, None),
        ("otter", 50, None),
    ] {
        assert_eq!(shown(&set, query, max_chars).as_deref(), expected, "{query}");
    }
    assert_eq!(set.snippet("cat", &9, 50), None);
    assert_eq!(shown(&bodies(&["私は東京都に住む"]), "東京都", 5).unwrap(), "は[東京都]に");
}

#[test]
fn it_fits_and_is_cut_between_words_and_marks_every_match() {
    for_each_seed(300, |rng| {
        let pieces = ["fox", "Foxes", "é", "東", "京", "hen", " ", " ", ". ", "’", "\u{301}", "1", "😀"];
        let (text, max_chars) = (up_to(rng, 40, |rng| pick(rng, &pieces)).concat(), rng.usize(5..40));
        let words = Vec::from_iter(English::words(&text));
        let matches = words.iter().filter(|&bytes| English::term(&text[bytes.clone()]) == "fox");
        let Some(snippet) = bodies(&[&text]).snippet("fox", &0, max_chars) else {
            return assert!(matches.into_iter().all(|bytes| text[bytes.clone()].chars().count() > max_chars));
        };
        let (start, end) = (snippet.bytes.start, snippet.bytes.end);
        assert!(text[start..end].chars().count() <= max_chars);
        assert!(start == 0 || words.iter().any(|word| word.start == start));
        assert!(end == text.len() || words.iter().any(|word| word.end == end));
        assert!(!snippet.marks.is_empty());
        assert!(snippet.marks.iter().eq(matches.filter(|word| start <= word.start && word.end <= end)));
    });
}
