//! Random documents under random writes, beside BM25 worked out from the rows.

use crate::churn::{check_against_scan, check_reverse, churn};
use crate::support::{for_each_seed, pick, sorted, up_to};
use fastrand::Rng;
use indexedset::__private::check_invariants;
use indexedset::cursor::ScoreCursor;
use indexedset::{Concurrent, IndexedSet, Rows};
use std::cmp::Reverse;
use std::collections::BTreeMap;

#[derive(IndexedSet, Clone, Debug)]
struct Page {
    #[index(words, weight = 3)]
    title: Option<String>,
    #[index(words)]
    body: String,
    #[index(each, words, weight = 2)]
    notes: Vec<String>,
    #[index]
    shelf: u8,
    #[index(range)]
    stamp: u64,
}

/// A few words are very common, and most are rare.
fn random_text(rng: &mut Rng, most_words: usize) -> String {
    up_to(rng, most_words, |rng| format!("w{}", 400_f64.powf(rng.f64()) as u32)).join(" ")
}

fn random_page(rng: &mut Rng) -> Page {
    let most_words = pick(rng, &[2, 10, 10, 10, 40]);
    let body = if rng.u8(..100) == 0 { "w2 ".repeat(300) } else { random_text(rng, most_words) };
    let (title, notes) = (rng.bool().then(|| random_text(rng, 3)), up_to(rng, 2, |rng| random_text(rng, 3)));
    Page { title, body, notes, shelf: rng.u8(..20), stamp: rng.u64(..) }
}

/// A key's weight, and its words in a row.
type Key = (f64, fn(&Page) -> Vec<&str>);

const BODY: Key = (1.0, |page| page.body.split_whitespace().collect());
const NOTES: Key = (2.0, |page| page.notes.iter().flat_map(|note| note.split_whitespace()).collect());
const ALL_KEYS: [Key; 3] =
    [(3.0, |page| page.title.iter().flat_map(|it| it.split_whitespace()).collect()), BODY, NOTES];

/// Gives the score of a row, as the manual defines it.
fn bm25(set: &PageSet, keys: &[Key], query: &str) -> impl Fn(&Page) -> f64 + use<> {
    let (rows, keys) = (set.len() as f64, keys.to_vec());
    let texts = Vec::from_iter(keys.iter().map(|key| Vec::from_iter(set.iter().map(key.1))));
    let mean_lengths = Vec::from_iter(texts.iter().map(|texts| {
        let counted = texts.iter().filter(|words| keys.len() == 1 || !words.is_empty()).count();
        texts.iter().map(Vec::len).sum::<usize>() as f64 / counted as f64
    }));
    let mut words = sorted(query.split_whitespace());
    words.dedup();
    let rarities = Vec::from_iter(words.into_iter().map(|word| {
        let having = texts.iter().map(|texts| texts.iter().filter(|words| words.contains(&word)).count());
        let having = having.max().unwrap() as f64;
        (word.to_owned(), (1.0 + (rows - having + 0.5) / (having + 0.5)).ln())
    }));
    move |page| {
        let texts = Vec::from_iter(keys.iter().map(|key| key.1(page)));
        let part = |(word, rarity): &(String, f64)| {
            let mut frequency = 0.0;
            for (((weight, _), words), mean) in keys.iter().zip(&texts).zip(&mean_lengths) {
                let count = words.iter().filter(|it| *it == word).count() as f64;
                if count > 0.0 {
                    frequency += weight * count / (0.25 + 0.75 * words.len() as f64 / mean);
                }
            }
            rarity * frequency * 2.2 / (frequency + 1.2)
        };
        rarities.iter().map(part).sum()
    }
}

#[track_caller]
fn check_scores(rows: Rows<'_, Page, impl ScoreCursor>, expected: impl Fn(&Page) -> f64) {
    let scores = Vec::from_iter(rows.with_score().map(|(score, page)| {
        let expected = expected(page);
        assert!((f64::from(score) - expected).abs() <= 1e-5 * expected, "{score} is not {expected}");
        score
    }));
    assert!(scores.is_sorted_by(|a, b| a >= b));
}

fn check_queries(set: &PageSet, rng: &mut Rng) {
    let most_words = pick(rng, &[1, 3, 12]);
    let (query, shelf) = (&random_text(rng, most_words), set.where_shelf(&rng.u8(..20)));
    for (rows, keys) in [
        (set.relevant(query), &ALL_KEYS[..]),
        (set.relevant_body(query), &[BODY]),
        (set.relevant_notes(query), &[(1.0, NOTES.1)]),
    ] {
        let score = bm25(set, keys, query);
        check_against_scan(set, rows.clone(), |page| score(page) > 0.0, shelf.clone(), rng);
        check_reverse(rows.clone());
        check_scores(rows.clone().and(shelf.clone()), &score);
        check_scores(rows, &score);
    }

    let query = &random_text(rng, 3);
    let words = Vec::from_iter(query.split_whitespace());
    let has_all = |page: &Page| words.iter().all(|word| ALL_KEYS.iter().any(|key| key.1(page).contains(word)));
    check_against_scan(set, set.all_words(query), |page| !words.is_empty() && has_all(page), shelf.clone(), rng);
    let has_phrase = |text: &String| !words.is_empty() && format!(" {text} ").contains(&format!(" {query} "));
    check_against_scan(set, set.phrase_body(query), |page| has_phrase(&page.body), shelf.clone(), rng);
    check_against_scan(set, set.phrase_notes(query), |page| page.notes.iter().any(has_phrase), shelf, rng);
}

#[test]
fn queries_agree_with_a_scan_through_writes_and_rollbacks() {
    for_each_seed(3, |rng| {
        let mut set: PageSet = (0..pick(rng, &[5, 500])).map(|_| random_page(rng)).collect();
        for _ in 0..4 {
            churn(&mut set, rng, random_page);
            let scored = |set: &PageSet| {
                let rows = set.relevant("w1 w2 w30");
                Vec::from_iter(rows.clone().handles().zip(rows.with_score().map(|(score, _)| score)))
            };
            let before = scored(&set);
            let undone = set.transaction(|set| {
                set.extend(up_to(rng, 50, random_page));
                churn(set, rng, random_page);
                check_invariants(&set.clone());
                Err::<(), ()>(())
            });
            assert!(undone.is_err() && scored(&set) == before);
            check_invariants(&set);
            check_queries(&set, rng);
        }
        set.retain(|_| rng.u8(..4) == 0);
        set.shrink_to_fit();
        churn(&mut set, rng, random_page);
        check_queries(&set.clone(), rng);
    });
}

/// The set spans several of the widest windows, and has many blocks to skip.
#[test]
fn the_best_rows_are_those_that_scoring_every_match_gives() {
    let rng = &mut Rng::with_seed(7);
    let mut set: PageSet = (0..13_000).map(|_| random_page(rng)).collect();
    set.retain(|_| rng.u8(..8) > 0);
    for most_words in [1, 2, 3, 5, 12].repeat(8) {
        let rows = set.relevant(&random_text(rng, most_words));
        let mut all = Vec::from_iter(rows.clone().handles().rev());
        all.reverse();
        assert!(rows.clone().handles().take(100).eq(all.iter().copied().take(100)));

        let shelf = rng.u8(..20);
        all.retain(|&handle| set[handle].shelf == shelf);
        assert!(rows.and(set.where_shelf(&shelf)).handles().take(100).eq(all.into_iter().take(100)));
    }
}

#[test]
fn a_closure_sees_only_rows_that_match() {
    let rng = &mut Rng::with_seed(8);
    let set: PageSet = (0..1000).map(|_| random_page(rng)).collect();
    let has_word = |page: &Page| {
        assert!(BODY.1(page).contains(&"w1"));
        true
    };
    assert!(set.relevant_body("w1").and(set.where_shelf(&3)).and_where(has_word).next().is_some());
}

/// Asserts that rows with equal scores tie, and that facets count them. Gives how many rows tie with the one before.
fn check_ties_and_facets<'set>(set: &'set PageSet, rows: Rows<'set, Page, impl ScoreCursor + 'set>) -> usize {
    let mut scored = Vec::from_iter(rows.clone().with_score());
    scored.sort_by_key(|(score, page)| (Reverse(score.to_bits()), page.stamp));
    let stamps = Vec::from_iter(scored.iter().map(|(_, page)| page.stamp));
    let sorted_rows = rows.clone().then_by(set.order_by_stamp());
    assert_eq!(Vec::from_iter(sorted_rows.clone().map(|page| page.stamp)), stamps);
    assert!(rows.clone().then_by_key(|page| page.stamp).rev().map(|page| page.stamp).eq(stamps.iter().rev().copied()));
    let on_shelf = scored.iter().filter(|(_, page)| page.shelf == 3).map(|(_, page)| page.stamp);
    assert!(sorted_rows.clone().and(set.where_shelf(&3)).map(|page| page.stamp).eq(on_shelf));
    if let Some(last) = sorted_rows.clone().handles().nth(9) {
        assert!(sorted_rows.after(last).map(|page| page.stamp).eq(stamps[10..].iter().copied()));
    }

    let mut counts = BTreeMap::new();
    scored.iter().for_each(|(_, page)| *counts.entry(page.shelf).or_insert(0) += 1);
    assert_eq!(sorted(rows.count_by(set.group_by_shelf())), Vec::from_iter(counts));
    scored.windows(2).filter(|pair| pair[0].0 == pair[1].0).count()
}

#[test]
fn equal_scores_tie_and_facets_count_the_matches() {
    for_each_seed(3, |rng| {
        let set: PageSet = (0..600).map(|_| random_page(rng)).collect();
        let rows = set.relevant(&format!("w1 {}", random_text(rng, 2)));
        assert!(check_ties_and_facets(&set, rows.clone()) > 0);
        assert!(check_ties_and_facets(&set, rows.clone().fuse_ranks(set.order_by_stamp(), 50)) > 0);
        check_ties_and_facets(&set, rows.and(set.where_shelf(&3)));
    });
}

#[test]
fn a_snapshot_keeps_its_scores_while_the_set_changes() {
    let scored = |set: &PageSet| {
        let rows = set.relevant("w1 w2 w30");
        Vec::from_iter(rows.clone().handles().zip(rows.with_score().map(|(score, _)| score)))
    };
    for_each_seed(2, |rng| {
        let shared = Concurrent::new(PageSet::from_iter((0..200).map(|_| random_page(rng))));
        let mut held = (shared.snapshot(), scored(&shared.read()));
        for _ in 0..8 {
            churn(&mut *shared.write(), rng, random_page);
            assert_eq!(scored(&held.0), held.1);
            held = (shared.snapshot(), scored(&shared.read()));
            assert_eq!(scored(&held.0), held.1);
            check_invariants(&*held.0);
        }
        check_queries(&held.0, rng);
    });
}
