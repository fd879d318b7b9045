//! Random points and boxes under random writes, beside a scan.

use crate::churn::{check_against_scan, check_reverse, churn};
use crate::support::{for_each_seed, pick, up_to};
use fastrand::Rng;
use indexedset::{Extent, IndexedSet, LatLon};
use std::array;

#[derive(IndexedSet, Clone, Debug)]
struct Thing {
    #[index(spatial)]
    at: [f64; 2],
    #[index(spatial)]
    hull: Option<Extent<[f32; 3]>>,
    #[index(each, spatial)]
    stops: Vec<LatLon>,
    #[index]
    shelf: u8,
}

/// On a grid, so that many points coincide, lie on one line, or lie on the edge of a query.
fn random_coordinate(rng: &mut Rng) -> f64 {
    match rng.u8(..) {
        0 => pick(rng, &[f64::NAN, f64::INFINITY]),
        1..60 => 3.0,
        _ => f64::from(rng.i8(-40..40)) / 2.0,
    }
}

fn random_box<const AXES: usize>(rng: &mut Rng) -> Extent<[f64; AXES]> {
    let min: [f64; AXES] = array::from_fn(|_| random_coordinate(rng));
    Extent { min, max: min.map(|min| min + f64::from(rng.i8(-1..24)) / 2.0) }
}

fn narrow(point: [f64; 3]) -> [f32; 3] {
    point.map(|coordinate| coordinate as f32)
}

/// Never at a pole or on the 180th meridian, which have tests of their own.
fn random_place(rng: &mut Rng) -> LatLon {
    LatLon::new(rng.i8(-89..=89).into(), rng.i16(-179..=179).into()).unwrap()
}

fn random_thing(rng: &mut Rng) -> Thing {
    let hull = rng.bool().then(|| random_box(rng)).map(|it| Extent { min: narrow(it.min), max: narrow(it.max) });
    Thing { at: random_box(rng).min, hull, stops: up_to(rng, 2, random_place), shelf: rng.u8(..20) }
}

/// The distance between two boxes, unless one is not finite or is inverted.
fn distance<const AXES: usize>(a: Extent<[f64; AXES]>, b: Extent<[f64; AXES]>) -> Option<f64> {
    let is_sound =
        |it: Extent<[f64; AXES]>| (0..AXES).all(|axis| it.min[axis].is_finite() && it.min[axis] <= it.max[axis]);
    let gap = |axis: usize| (a.min[axis] - b.max[axis]).max(b.min[axis] - a.max[axis]).max(0.0);
    (is_sound(a) && is_sound(b)).then(|| (0..AXES).map(|axis| gap(axis).powi(2)).sum::<f64>().sqrt())
}

/// A window may be infinite, and a key may not.
fn is_in_window<const AXES: usize>(key: Extent<[f64; AXES]>, window: Extent<[f64; AXES]>) -> bool {
    let Extent { min, max } = window;
    let meets = |axis: usize| min[axis] <= max[axis] && min[axis] <= key.max[axis] && key.min[axis] <= max[axis];
    distance(key, key).is_some() && (0..AXES).all(meets)
}

fn point<const AXES: usize>(point: [f64; AXES]) -> Extent<[f64; AXES]> {
    Extent { min: point, max: point }
}

fn haversine(a: LatLon, b: LatLon) -> f64 {
    let half_sine_squared = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let across = a.lat().to_radians().cos() * b.lat().to_radians().cos() * half_sine_squared(a.lon() - b.lon());
    2.0 * 6_371_008.8 * (half_sine_squared(a.lat() - b.lat()) + across).sqrt().min(1.0).asin()
}

#[track_caller]
fn check_distances<'set>(
    found: impl Iterator<Item = (f64, &'set Thing)>,
    slack: f64,
    expected: impl Fn(&Thing) -> Option<f64>,
) {
    let distances = found.map(|(distance, thing)| {
        assert!((distance - expected(thing).unwrap()).abs() <= slack, "{distance} to {thing:?}");
        distance
    });
    assert!(Vec::from_iter(distances).is_sorted());
}

fn check_flat_queries(set: &ThingSet, rng: &mut Rng) {
    let (shelf, radius) = (set.where_shelf(&rng.u8(..20)), f64::from(rng.i8(-1..12)) / 2.0);
    let window = random_box(rng);
    let from_center = |thing: &Thing| distance(point(thing.at), point(window.min));
    let is_inside = |thing: &Thing| is_in_window(point(thing.at), window);
    check_against_scan(set, set.intersecting_at(window.min, window.max), is_inside, shelf.clone(), rng);
    let is_near = |thing: &Thing| from_center(thing).is_some_and(|distance| distance <= radius);
    check_against_scan(set, set.within_distance_at(window.min, radius), is_near, shelf.clone(), rng);
    check_against_scan(set, set.nearest_at(window.min), |thing| from_center(thing).is_some(), shelf.clone(), rng);
    check_distances(set.nearest_at(window.min).with_distance(), 0.0, from_center);

    let window = random_box(rng);
    let (min, max) = (narrow(window.min), narrow(window.max));
    let hull =
        |thing: &Thing| thing.hull.map(|hull| Extent { min: hull.min.map(f64::from), max: hull.max.map(f64::from) });
    let from_center = |thing: &Thing| distance(hull(thing)?, point(window.min));
    let touches = |thing: &Thing| hull(thing).is_some_and(|hull| is_in_window(hull, window));
    check_against_scan(set, set.intersecting_hull(min, max), touches, shelf.clone(), rng);
    let is_near = |thing: &Thing| from_center(thing).is_some_and(|distance| distance <= radius);
    check_against_scan(set, set.within_distance_hull(min, radius), is_near, shelf.clone(), rng);
    check_distances(set.nearest_hull(min).and(shelf).with_distance(), 0.0, from_center);
}

fn check_queries_on_earth(set: &ThingSet, rng: &mut Rng) {
    let (shelf, radius, a, b) =
        (set.where_shelf(&rng.u8(..20)), rng.f64().powi(4) * 2.1e7, random_place(rng), random_place(rng));
    let is_in_box = |stop: &LatLon| {
        let degrees_east = |place: &LatLon| (place.lon() - a.lon()).rem_euclid(360.0);
        (a.lat()..=b.lat()).contains(&stop.lat()) && degrees_east(stop) <= degrees_east(&b)
    };
    check_against_scan(
        set,
        set.intersecting_stops(a, b),
        |thing| thing.stops.iter().any(is_in_box),
        shelf.clone(),
        rng,
    );
    let from_center = |thing: &Thing| thing.stops.iter().map(|&stop| haversine(a, stop)).reduce(f64::min);
    let is_near = |thing: &Thing| from_center(thing).is_some_and(|distance| distance <= radius);
    check_against_scan(set, set.within_distance_stops(a, radius), is_near, shelf.clone(), rng);
    check_against_scan(set, set.nearest_stops(a), |thing| !thing.stops.is_empty(), shelf, rng);
    check_reverse(set.nearest_stops(a));
    // Opposite points are the hardest to measure.
    check_distances(set.nearest_stops(a).with_distance(), 0.5, from_center);
}

#[test]
fn queries_agree_with_a_scan_through_writes_and_rollbacks() {
    for_each_seed(3, |rng| {
        let mut set: ThingSet = (0..pick(rng, &[0, 600, 600])).map(|_| random_thing(rng)).collect();
        for _ in 0..10 {
            churn(&mut set, rng, random_thing);
            check_flat_queries(&set, rng);
            let before = Vec::from_iter(set.nearest_at([3.0, 3.0]).handles());
            let undone = set.transaction(|set| {
                set.extend(up_to(rng, 200, random_thing));
                churn(set, rng, random_thing);
                check_flat_queries(set, rng);
                Err::<(), ()>(())
            });
            assert!(undone.is_err() && set.nearest_at([3.0, 3.0]).handles().eq(before));
            check_queries_on_earth(&set, rng);
        }
        set.shrink_to_fit();
        check_flat_queries(&set.clone(), rng);
    });
}
