//! What each query on documents means, by example.

use indexedset::__private::check_invariants;
use indexedset::analyzer::English;
use indexedset::cursor::Cursor;
use indexedset::{IndexedSet, Rows, indexed_methods};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(IndexedSet, Clone, Debug, Default)]
pub struct Article {
    #[index(primary, range)]
    pub id: usize,
    #[index(words, analyzer = English, weight = 3)]
    pub title: String,
    #[index(words, analyzer = English)]
    pub body: String,
    #[index(each, words)]
    pub tags: Vec<Option<&'static str>>,
}

pub fn articles(texts: &[(&str, &str)]) -> ArticleSet {
    let article = |(id, &(title, body)): (usize, &(&str, &str))| Article {
        id,
        title: title.into(),
        body: body.into(),
        tags: Vec::new(),
    };
    texts.iter().enumerate().map(article).collect()
}

pub fn bodies(texts: &[&str]) -> ArticleSet {
    articles(&Vec::from_iter(texts.iter().map(|&body| ("", body))))
}

pub fn ids(rows: Rows<'_, Article, impl Cursor>) -> Vec<usize> {
    rows.map(|article| article.id).collect()
}

#[test]
fn a_text_about_a_word_comes_before_one_that_mentions_it() {
    let set =
        bodies(&["Bake bread; no socket", "A socket listens. Sockets carry bytes, and each socket has a port.", "Tea"]);
    assert_eq!(ids(set.relevant("socket")), [1, 0]);
    assert_eq!(ids(set.relevant(&String::from("bread, sockets"))), [0, 1]);
    for nothing in ["", " ?! ", "cake", "sock*", "\0"] {
        assert_eq!(
            [set.relevant(nothing).count(), set.all_words(nothing).count(), set.phrase_body(nothing).count()],
            [0; 3]
        );
    }
}

#[test]
fn a_weight_is_a_boost_also_for_a_key_that_few_rows_have() {
    let mut texts = vec![("", "an otter"), ("an otter", "a river")];
    texts.extend([("", "a river"); 20]);
    let set = articles(&texts);
    assert_eq!(ids(set.relevant("otter")), [1, 0]);
    assert_eq!([ids(set.relevant_title("otter")), ids(set.relevant_body("otter"))], [[1], [0]]);
}

#[test]
fn stop_words_count_only_in_phrases_or_alone() {
    let set = bodies(&["To be, or not to be", "The state of the art", "Art: state it"]);
    assert_eq!(ids(set.all_words("what is the state of art")), [1, 2]);
    assert_eq!(set.relevant("the xylophone").count(), 0);
    assert_eq!([ids(set.relevant("to be")), ids(set.all_words("NOT to be"))], [[0], [0]]);
    assert_eq!(ids(set.phrase_body("states-of-the-art")), [1]);
    assert_eq!(set.phrase_body("state of art").count(), 0);
    assert_eq!(ids(set.phrase_body("be or not")), [0]);
}

#[test]
fn each_word_may_be_in_another_key_but_a_phrase_is_in_one_text() {
    let mut set = articles(&[("Red", "foxes"), ("Red", "deer")]);
    set.update(&0, |article| article.tags = vec![Some("wild"), None, Some("animals")]).unwrap();
    assert_eq!(ids(set.all_words("the red fox animals")), [0]);
    assert_eq!(set.all_words("red fox animal").count(), 0, "the tags have no stemmer");
    assert_eq!([set.phrase_tags("wild animals").count(), set.phrase_tags("animals").count()], [0, 1]);
}

#[test]
fn a_phrase_is_found_after_a_false_start() {
    let set = bodies(&["x x x y x x z", "x x y x x y x x z", "x x y x z x"]);
    assert_eq!(ids(set.phrase_body("x x y x x z")), [0, 1]);
}

#[test]
fn huge_queries_words_and_repeats_are_answered() {
    let (word, repeated) = ("é".repeat(500_000), "ha ".repeat(100_000));
    let set = bodies(&[&word, &repeated, &format!("{repeated} ho")]);
    assert_eq!([ids(set.relevant(&word)), ids(set.relevant(&word[..256]))], [[0], [0]]);
    assert_eq!(set.relevant(&word[..254]).count(), 0);
    assert_eq!(set.snippet(&word, &0, 100), None);
    assert_eq!(ids(set.phrase_body(&format!("{} ho", &repeated[..150_000]))), [2]);
    assert_eq!(set.snippet(&repeated, &1, 8).unwrap().marks, [0..2, 3..5, 6..8]);
    let with_last_word_at = |place: usize| ids(set.all_words(&format!("{} ho", "ha ".repeat(place - 1))));
    assert_eq!([with_last_word_at(1024), with_last_word_at(1025)], [vec![2], vec![1, 2]]);
}

#[test]
fn fused_rows_score_by_their_places() {
    let set = bodies(&["ant", "ant ant", "bee", "cow", "ant ant ant"]);
    let fused = set.relevant("ant").fuse_ranks(set.order_by_id(), 3);
    let scores = Vec::from_iter(fused.clone().with_score().map(|(score, article)| (article.id, score)));
    assert_eq!(scores, [(0, 1.0 / 63.0 + 1.0 / 61.0), (1, 2.0 / 62.0), (4, 1.0 / 61.0), (2, 1.0 / 63.0)]);
    let filtered = fused.clone().and_not(set.range_id(..1)).and_where(|article| article.id != 4);
    assert!(filtered.with_score().map(|(score, _)| score).eq([scores[1].1, scores[3].1]));
    assert_eq!(ids(fused.after(set.locate_id(&1).unwrap())), [4, 2]);
    assert_eq!([0, usize::MAX].map(|depth| set.iter().fuse_ranks(set.relevant("bee"), depth).count()), [0, 5]);
}

#[derive(IndexedSet)]
struct Mail<Text: AsRef<str>> {
    #[index(words, prefix, lenient, weight = 2)]
    subject: Text,
    #[index(words, weight = 0)]
    footer: Box<str>,
    body: &'static str,
}

#[indexed_methods]
impl<Text: AsRef<str>> Mail<Text> {
    #[index(each, words)]
    fn unquoted(&self) -> impl Iterator<Item = String> {
        self.body.lines().filter(|line| !line.starts_with('>')).map(str::to_uppercase)
    }
}

#[test]
fn words_go_with_methods_generics_and_other_kinds() {
    let set =
        MailSet::from_iter([Mail { subject: "Lunch", footer: "Sent by post".into(), body: "> soup?\nYes\nat noon" }]);
    assert_eq!(["lunch noon", "soup", "post"].map(|query| set.all_words(query).count()), [1, 0, 0]);
    assert_eq!([set.relevant_footer("post").count(), set.phrase_unquoted("at noon").boxed().count()], [1, 1]);
    assert_eq!(["lun", "noon"].map(|query| set.ranked(query).count()), [1, 0]);
    let snippet = set.snippet("noon", set.iter().handles().next().unwrap(), 50).unwrap();
    assert_eq!((snippet.key, snippet.item, snippet.bytes), ("unquoted", 1, 0..7));
    check_invariants(&set);
}

#[test]
fn an_edit_of_another_field_does_not_analyze_a_long_text_again() {
    static TERMS_MADE: AtomicUsize = AtomicUsize::new(0);
    struct Counting;
    impl indexedset::Analyzer for Counting {
        fn term(word: &str) -> std::borrow::Cow<'_, str> {
            TERMS_MADE.fetch_add(1, Relaxed);
            word.into()
        }
    }
    #[derive(IndexedSet)]
    struct Ticket {
        #[index(words, analyzer = Counting)]
        text: String,
        is_open: bool,
    }
    let mut set = TicketSet::new();
    let handle = set.insert(Ticket { text: "it broke ".repeat(50), is_open: true }).ok().unwrap();
    assert!(set.modify(handle, |ticket| ticket.is_open = false).is_ok());
    assert_eq!(TERMS_MADE.load(Relaxed), 2);
    assert!(set.modify(handle, |ticket| ticket.text.replace_range(..2, "we")).is_ok());
    assert_eq!(set.all_words("we broke").count(), 1);
}
