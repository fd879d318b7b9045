//! Random vectors under random writes, beside a scan.

use crate::churn::{check_against_scan, check_reverse, churn};
use crate::support::{for_each_seed, pick, up_to};
use fastrand::Rng;
use indexedset::IndexedSet;
use std::array;

const LEN: usize = 37;
type Vector = [f32; LEN];

#[derive(IndexedSet, Clone, Debug)]
struct Note {
    #[index(vector)]
    #[index(name = rough, vector, approximate)]
    topic: [f32; LEN],
    #[index(vector, metric = dot)]
    taste: Option<Box<[f32; LEN]>>,
    #[index(each, vector, metric = euclidean)]
    parts: Vec<Vector>,
    #[index]
    shelf: u8,
}

/// Some are equal, and some cannot be measured.
fn random_vector(rng: &mut Rng) -> Vector {
    let size = pick(rng, &[1.0, 1.0, 0.01, 30.0]);
    match rng.u8(..40) {
        0 => [pick(rng, &[0.0, f32::NAN, f32::INFINITY]); LEN],
        1..4 => [1.0; LEN],
        _ => array::from_fn(|_| (rng.f32() - 0.45) * size),
    }
}

fn random_note(rng: &mut Rng) -> Note {
    let taste = rng.bool().then(|| Box::new(random_vector(rng)));
    Note { topic: random_vector(rng), taste, parts: up_to(rng, 2, random_vector), shelf: rng.u8(..20) }
}

fn sum(a: &Vector, b: &Vector, term: fn(f64, f64) -> f64) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| term(a.into(), b.into())).sum()
}

fn dot(a: &Vector, b: &Vector) -> f64 {
    sum(a, b, |a, b| a * b)
}

fn finite(distance: f64) -> Option<f64> {
    Some(distance).filter(|distance| distance.is_finite())
}

/// Gives the distances, after checking each.
#[track_caller]
fn distances<'set>(
    found: impl Iterator<Item = (f32, &'set Note)>,
    expected: impl Fn(&Note) -> Option<f64>,
) -> Vec<f32> {
    let checked = |(distance, note): (f32, &Note)| {
        let expected = expected(note).unwrap();
        assert!(
            (f64::from(distance) - expected).abs() <= 1e-3 * expected.abs().max(1.0),
            "{distance} is not {expected}"
        );
        distance
    };
    found.map(checked).collect()
}

fn check_queries(set: &NoteSet, rng: &mut Rng) {
    let (query, shelf) = (&random_vector(rng), set.where_shelf(&rng.u8(..20)));
    let cosine = |note: &Note| {
        finite(1.0 - dot(query, &note.topic) / (dot(query, query) * dot(&note.topic, &note.topic)).sqrt())
    };
    check_against_scan(set, set.nearest_topic(query), |note| cosine(note).is_some(), shelf.clone(), rng);
    assert!(distances(set.nearest_topic(query).with_distance(), cosine).is_sorted());
    check_against_scan(set, set.nearest_rough(query), |note| cosine(note).is_some(), shelf.clone(), rng);
    distances(set.nearest_rough(query).with_distance(), cosine);

    check_reverse(set.nearest_rough(query));

    let minus_dot = |note: &Note| finite(-dot(query, note.taste.as_ref()?));
    check_against_scan(set, set.nearest_taste(query), |note| minus_dot(note).is_some(), shelf.clone(), rng);
    assert!(distances(set.nearest_taste(query).with_distance(), minus_dot).is_sorted());

    let to_part = |part: &Vector| finite(sum(query, part, |a, b| (a - b).powi(2)).sqrt());
    let euclidean = |note: &Note| note.parts.iter().filter_map(to_part).reduce(f64::min);
    check_against_scan(set, set.nearest_parts(query), |note| euclidean(note).is_some(), shelf, rng);
    assert!(distances(set.nearest_parts(query).with_distance(), euclidean).is_sorted());
}

#[test]
fn queries_agree_with_a_scan_through_writes_and_rollbacks() {
    for_each_seed(2, |rng| {
        let mut set: NoteSet = (0..300).map(|_| random_note(rng)).collect();
        for _ in 0..5 {
            churn(&mut set, rng, random_note);
            let before = Vec::from_iter(set.nearest_rough(&[1.0; LEN]).handles());
            let undone = set.transaction(|set| {
                set.extend(up_to(rng, 50, random_note));
                churn(set, rng, random_note);
                Err::<(), ()>(())
            });
            assert!(undone.is_err() && set.nearest_rough(&[1.0; LEN]).handles().eq(before));
            check_queries(&set, rng);
        }
        set.shrink_to_fit();
        check_queries(&set.clone(), rng);
    });
}

#[test]
fn approximate_recall_is_high_and_stays_so_as_rows_come_and_go() {
    let rng = &mut Rng::with_seed(3);
    let note =
        |rng: &mut Rng| Note { topic: array::from_fn(|_| rng.f32() - 0.5), taste: None, parts: Vec::new(), shelf: 0 };
    let mut set: NoteSet = (0..1000).map(|_| note(rng)).collect();
    for _ in 0..3 {
        let found_of_ten = |query: Vector| {
            let best = Vec::from_iter(set.nearest_topic(&query).handles().take(10));
            set.nearest_rough(&query).handles().take(10).filter(|handle| best.contains(handle)).count()
        };
        let found: usize = (0..30).map(|_| note(rng).topic).map(found_of_ten).sum();
        assert!((285..=300).contains(&found), "{found} of 300");
        set.retain(|_| rng.bool());
        set.extend((0..500).map(|_| note(rng)));
    }
}
