//! Search over random rows, beside plain tests of each row.

use crate::support::{Folding, for_each_seed, pick, prefix_distance, substring_distance, up_to};
use crate::text::samples;
use fastrand::Rng;
use indexedset::{Handle, Hit, IndexedSet, Search, indexed_methods};
use std::collections::{HashMap, HashSet};

#[derive(IndexedSet, Debug)]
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
    #[index]
    shelf: u8,
}

#[indexed_methods]
impl Book {
    #[index(each, prefix, ignore_accents)]
    fn series(&self) -> &[String] {
        &self.series
    }
}

type Distance = fn(&str, &str) -> usize;

/// The plain Levenshtein edits that find a word in a row, with no swap, join or split.
fn plain_edits_of_word(word: &str, book: &Book) -> Option<usize> {
    let keys: [(&[String], Folding, Distance); 4] = [
        (std::slice::from_ref(&book.title), Folding { case: true, accents: false }, substring_distance),
        (book.author.as_slice(), Folding { case: false, accents: false }, prefix_distance),
        (&book.topics, Folding::BOTH, substring_distance),
        (&book.series, Folding { case: false, accents: true }, prefix_distance),
    ];
    let edits = keys.into_iter().flat_map(|(texts, folding, distance)| {
        let word = folding.apply(word);
        let allowed = (word.chars().count() / 4).min(2);
        texts.iter().map(move |text| distance(&word, &folding.apply(text))).filter(move |&edits| edits <= allowed)
    });
    edits.min()
}

fn plain_edits(query: &str, book: &Book) -> Option<usize> {
    query.split_whitespace().next()?;
    query.split_whitespace().map(|word| plain_edits_of_word(word, book)).sum()
}

fn random_book(rng: &mut Rng, words: &[String]) -> Book {
    let phrase = |rng: &mut Rng| {
        let words = up_to(rng, 2, |rng| samples::misspelt(&mut rng.fork(), &pick(rng, words), 1));
        words.join(pick(rng, &[" ", " ", "-", "", "’", ". "]))
    };
    Book {
        title: phrase(rng),
        author: rng.bool().then(|| phrase(rng)),
        topics: up_to(rng, 2, phrase),
        remark: phrase(rng),
        series: up_to(rng, 1, phrase),
        shelf: rng.u8(..12),
    }
}

fn random_query(rng: &mut Rng, words: &[String]) -> String {
    let typed = (0..pick(rng, &[1, 1, 2, 3])).map(|_| {
        let part = samples::part_of(&mut rng.fork(), &pick(rng, words));
        let mut letters: Vec<char> = samples::misspelt(rng, &part, 1).chars().collect();
        if letters.len() > 1 && rng.u8(..4) == 0 {
            let at = rng.usize(1..letters.len());
            letters.swap(at - 1, at);
        }
        String::from_iter(letters)
    });
    typed.collect::<Vec<_>>().join(pick(rng, &[" ", " ", " ", "", "'", ", "]))
}

/// Runs `check` with many queries, on a set that changes between them.
fn for_each_query(seeds: u64, rows: usize, check: impl Fn(&BookSet, &str, &mut Rng)) {
    for_each_seed(seeds, |rng| {
        let words: Vec<String> = (0..6).map(|_| samples::text(rng, 12)).collect();
        let mut set: BookSet = (0..rows).map(|_| random_book(rng, &words)).collect();
        for _ in 0..20 {
            set.remove(set.iter().handles().nth(rng.usize(..set.len())).unwrap());
            set.insert(random_book(rng, &words)).unwrap();
            check(&set, &random_query(rng, &words), rng);
        }
    });
}

#[test]
fn every_row_within_plain_edits_is_found_with_no_more() {
    for_each_query(4, 40, |set, query, _| {
        let edits: HashMap<Handle<Book>, usize> = set.ranked(query).hits().map(|hit| (hit.handle, hit.edits)).collect();
        for handle in set.iter().handles() {
            if let Some(plain) = plain_edits(query, &set[handle]) {
                assert!(edits.get(&handle).is_some_and(|&edits| edits <= plain), "{query:?}");
            }
        }
    });
}

fn random_search(text: &str, rng: &mut Rng) -> Search {
    let search = Search::new(text).max_edits(pick(rng, &[0, 1, 2, 2, 9]));
    if rng.u8(..3) == 0 { search.any_word() } else { search }
}

/// `matches` reads only the row, and the way from the back scores every row. Neither trusts the bounds of the lazy way.
fn check_order(set: &BookSet, text: &str, rng: &mut Rng) {
    let search = random_search(text, rng);
    let order: Vec<Handle<Book>> = set.ranked(&search).handles().collect();
    let mut from_the_back: Vec<Handle<Book>> = set.ranked(&search).handles().rev().collect();
    from_the_back.reverse();
    assert_eq!(order, from_the_back, "{search:?}");
    assert_eq!(set.ranked(&search).count(), order.len(), "{search:?}");
    let highlighted = set.iter().handles().filter(|&handle| !set.matches(&search, handle).is_empty());
    let found: HashSet<Handle<Book>> = order.iter().copied().collect();
    assert_eq!(found.len(), order.len(), "a row came twice for {search:?}");
    highlighted.for_each(|handle| assert!(found.contains(&handle), "{search:?} missed {:?}", set[handle]));
}

#[test]
fn the_lazy_order_is_that_of_scoring_every_row() {
    for_each_query(6, 40, check_order);
}

#[test]
fn the_order_holds_where_the_walks_of_the_index_fork() {
    for_each_query(1, 1200, check_order);
}

/// Few letters make each word frequent, so that the stages for frequent words and the shortcuts are used too.
#[test]
fn the_order_holds_among_numbers_and_symbols() {
    let text = |rng: &mut Rng, most: usize| -> String {
        (0..rng.usize(1..=most))
            .map(|_| pick(rng, &['1', '1', '2', '2', '۲', 'a', 'a', '.', ',', '-', ' ', '™']))
            .collect()
    };
    for_each_seed(2, |rng| {
        let book = |rng: &mut Rng| Book {
            title: text(rng, 14),
            author: Some(text(rng, 6)),
            topics: Vec::new(),
            remark: String::new(),
            series: Vec::new(),
            shelf: 0,
        };
        let set: BookSet = (0..500).map(|_| book(rng)).collect();
        (0..40).for_each(|_| check_order(&set, &text(rng, 7), rng));
    });
}

#[test]
fn search_gives_the_first_rows_of_ranked() {
    for_each_query(2, 40, |set, query, rng| {
        let limit = pick(rng, &[0, 1, 4, usize::MAX]);
        let brief = |hit: Hit<'_, Book>| (hit.handle, hit.edits);
        let first: Vec<_> = set.ranked(query).hits().take(limit).map(brief).collect();
        assert_eq!(set.search(query, limit).into_iter().map(brief).collect::<Vec<_>>(), first);
    });
}

#[test]
fn filters_and_pages_keep_the_order_and_the_edits() {
    for_each_query(4, 150, |set, text, rng| {
        let (search, shelf) = (random_search(text, rng), rng.u8(..12));
        let brief = |hit: Hit<'_, Book>| (hit.handle, hit.edits);
        let all: Vec<(Handle<Book>, usize)> = set.ranked(&search).hits().map(brief).collect();
        let (here, elsewhere): (Vec<_>, Vec<_>) = all.iter().partition(|(handle, _)| set[*handle].shelf == shelf);

        let filtered = set.ranked(&search).and(set.where_shelf(&shelf));
        assert_eq!(filtered.clone().hits().map(brief).collect::<Vec<_>>(), here, "{search:?}");
        assert_eq!(filtered.clone().boxed().count(), here.len());
        assert_eq!(set.where_shelf(&shelf).and(set.ranked(&search)).count(), here.len());
        let others = set.ranked(&search).and_not(set.where_shelf(&shelf));
        assert_eq!(others.hits().map(brief).collect::<Vec<_>>(), elsewhere);

        if let Some(place) = (!all.is_empty()).then(|| rng.usize(..all.len())) {
            let (ranked, seen) = (set.ranked(&search), all[place].0);
            assert_eq!(ranked.position_of(seen), Some(place));
            assert_eq!(ranked.clone().before(seen).hits().map(brief).collect::<Vec<_>>(), all[..place]);
            assert_eq!(ranked.after(seen).hits().map(brief).collect::<Vec<_>>(), all[place + 1..]);
            let next_page: Vec<_> = all[place + 1..].iter().copied().filter(|hit| here.contains(hit)).collect();
            assert_eq!(filtered.after(seen).hits().map(brief).collect::<Vec<_>>(), next_page);
        }
    });
}
