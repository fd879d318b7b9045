//! Ranked search, against a ranking that scores every row.

use crate::support::{Folding, for_each_seed, pick, prefix_distance, sorted, substring_distance, up_to};
use crate::text::samples;
use fastrand::Rng;
use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet, Default)]
struct Book {
    #[index(fulltext, ignore_case, weight = 3)]
    title: String,
    #[index(prefix, weight = 2)]
    author: Option<String>,
    #[index(each, fulltext, ignore_case, ignore_accents)]
    topics: Vec<String>,
    #[index(fulltext, weight = 0)]
    remark: String,
    series: Vec<String>,
}

#[indexed_methods]
impl Book {
    #[index(each, prefix, ignore_accents)]
    fn series(&self) -> &[String] {
        &self.series
    }
}

/// Edits, negated weight, matches inside a word, and chars of text. Less is better.
type Score = [i64; 4];

fn score_text(word: &str, text: &str, is_fulltext: bool, weight: i64) -> Option<Score> {
    let edits = if is_fulltext { substring_distance(word, text) } else { prefix_distance(word, text) };
    let allowed = [4, 8].iter().filter(|&&length| word.chars().count() >= length).count();
    if edits > allowed {
        return None;
    }
    let separators = text.char_indices().filter(|&(_, letter)| !letter.is_alphanumeric() && letter != '\u{301}');
    let mut word_starts = [0].into_iter().chain(separators.map(|(at, letter)| at + letter.len_utf8()));
    let starts_a_word = word_starts.any(|start| prefix_distance(word, &text[start..]) <= edits);
    Some([edits as i64, -weight, i64::from(!starts_a_word), text.chars().count() as i64])
}

fn score_word(word: &str, book: &Book) -> Option<Score> {
    let keys = [
        (std::slice::from_ref(&book.title), Folding { case: true, accents: false }, true, 3),
        (book.author.as_slice(), Folding { case: false, accents: false }, false, 2),
        (&book.topics, Folding::BOTH, true, 1),
        (&book.series, Folding { case: false, accents: true }, false, 1),
    ];
    let scores = keys.into_iter().flat_map(|(texts, folding, is_fulltext, weight)| {
        texts.iter().filter_map(move |text| score_text(&folding.apply(word), &folding.apply(text), is_fulltext, weight))
    });
    scores.min()
}

fn score(query: &str, book: &Book) -> Option<Score> {
    query.split_whitespace().next()?;
    query.split_whitespace().try_fold([0; 4], |sum, word| {
        let score = score_word(word, book)?;
        Some(std::array::from_fn(|part| sum[part] + score[part]))
    })
}

fn random_book(rng: &mut Rng, words: &[String]) -> Book {
    let phrase = |rng: &mut Rng| {
        let words = up_to(rng, 2, |rng| samples::misspelt(&mut rng.fork(), &pick(rng, words), 1));
        words.join(pick(rng, &[" ", "-", ""]))
    };
    Book {
        title: phrase(rng),
        author: rng.bool().then(|| phrase(rng)),
        topics: up_to(rng, 2, phrase),
        remark: phrase(rng),
        series: up_to(rng, 1, phrase),
    }
}

#[test]
fn search_gives_the_rows_that_score_best() {
    for_each_seed(4, |rng| {
        let words: Vec<String> = (0..6).map(|_| samples::text(rng, 12)).collect();
        let mut set: BookSet = (0..40).map(|_| random_book(rng, &words)).collect();
        for _ in 0..25 {
            set.remove(set.iter().handles().nth(rng.usize(..set.len())).unwrap());
            set.insert(random_book(rng, &words)).unwrap();
            let typed = (0..pick(rng, &[1, 1, 2, 3])).map(|_| {
                let part = samples::part_of(&mut rng.fork(), &pick(rng, &words));
                samples::misspelt(rng, &part, 1)
            });
            let query = typed.collect::<Vec<_>>().join(" ");
            let best = sorted(set.iter().filter_map(|book| score(&query, book)));
            for limit in [0, 1, 4, usize::MAX] {
                let hits = set.search(&query, limit);
                let scores: Vec<Score> = hits.iter().map(|hit| score(&query, hit.row).expect("it matches")).collect();
                assert_eq!(scores, best[..limit.min(best.len())], "the best {limit} for {query:?}");
                assert!(sorted(hits.iter().map(|hit| hit.handle)).is_sorted_by(|a, b| a < b), "a row came twice");
                for (hit, score) in hits.iter().zip(scores) {
                    assert_eq!(hit.edits as i64, score[0]);
                    assert!(std::ptr::eq(hit.row, &set[hit.handle]));
                }
            }
        }
    });
}

fn titled(title: &str) -> Book {
    Book { title: title.to_owned(), ..Book::default() }
}

#[test]
fn edits_outrank_weight_then_word_starts_then_length() {
    let by_author = Book { author: Some("lamp".to_owned()), ..titled("weighs less") };
    let set = BookSet::from_iter([titled("lump"), by_author, titled("clamp"), titled("a tall lamp"), titled("a lamp")]);
    let titles: Vec<&str> = set.search("lamp", 10).iter().map(|hit| hit.row.title.as_str()).collect();
    assert_eq!(titles, ["a lamp", "a tall lamp", "clamp", "weighs less", "lump"]);
}

#[test]
fn longer_words_may_have_more_edits() {
    let set = BookSet::from_iter([titled("abcdefghij")]);
    let edits = |query| set.search(query, 1).first().map(|hit| hit.edits);
    assert_eq!(["abc", "aXc", "aXcd", "aXcdeXg"].map(edits), [Some(0), None, Some(1), None]);
    assert_eq!(["aXcdeXgh", "aXcXeXghij", "aXcd fXhi"].map(edits), [Some(2), None, Some(2)]);
}

#[test]
fn a_key_of_weight_zero_is_left_out_but_keeps_its_queries() {
    let set = BookSet::from_iter([Book { remark: "signed".to_owned(), ..titled("Atlas") }]);
    assert_eq!(["atlas", "signed", "atlas signed"].map(|query| set.search(query, 10).len()), [1, 0, 0]);
    assert_eq!(set.contains_remark("signed").len(), 1);
}

#[test]
fn a_blank_query_finds_nothing() {
    let set = BookSet::from_iter([titled(""), titled("a b")]);
    assert_eq!(["", " ", "\t\n\u{3000}"].map(|query| set.search(query, 10).len()), [0; 3]);
}
