//! Coordinates on which spatial indexes have failed.

use indexedset::{Extent, IndexedSet, LatLon};
use std::thread;

#[derive(IndexedSet, Clone)]
struct Dot {
    #[index(spatial)]
    at: [f64; 2],
}

#[derive(IndexedSet)]
struct Town {
    #[index(spatial)]
    at: LatLon,
}

fn place(lat: f64, lon: f64) -> LatLon {
    LatLon::new(lat, lon).unwrap()
}

#[test]
fn huge_and_tiny_coordinates_keep_their_distances() {
    let sizes = [0.0, 5e-324, 1e-300, 1e-170, 1.0, 1e160, 1e300, f64::MAX];
    let set: DotSet = sizes.iter().rev().cycle().take(800).map(|&size| Dot { at: [0.0, -size] }).collect();
    let mut distances: Vec<f64> = set.nearest_at([0.0, 0.0]).with_distance().map(|found| found.0).collect();
    distances.dedup();
    assert_eq!(distances, sizes);
    assert_eq!(set.within_distance_at([0.0, 0.0], 1e300).len(), 700);
    assert_eq!(set.intersecting_at([f64::MIN; 2], [f64::MAX; 2]).len(), 800);
    assert_eq!(set.nearest_at([f64::MAX; 2]).with_distance().last().unwrap().0, f64::INFINITY);
}

#[test]
fn a_radius_reaches_exactly_to_its_distance_at_any_scale() {
    for scale in [1e-310, 1e-160, 1e-101, 1e-99, 1.0, 1e99, 1e101, 3e152, 1e160, 1e300] {
        let set: DotSet = (0..100).map(|step| Dot { at: [f64::from(step) * scale, 0.7 * scale] }).collect();
        for (nearer, (distance, _)) in set.nearest_at([0.0, 0.0]).with_distance().enumerate() {
            let found = [distance.next_down(), distance].map(|radius| set.within_distance_at([0.0, 0.0], radius).len());
            assert_eq!(found, [nearer, nearer + 1], "at {scale}");
        }
    }
}

#[test]
fn what_is_not_finite_is_not_indexed_and_finds_nothing() {
    let mut set = DotSet::from_iter([[1.0, 1.0], [f64::NAN, 1.0], [1.0, f64::INFINITY]].map(|at| Dot { at }));
    assert_eq!((set.len(), set.nearest_at([0.0, 0.0]).count()), (3, 1));
    assert_eq!(set.nearest_at([f64::NAN, 0.0]).count(), 0);
    assert_eq!(set.intersecting_at([0.0, 0.0], [2.0, f64::NAN]).len(), 0);
    assert_eq!(
        [f64::NAN, -1.0, f64::INFINITY].map(|radius| set.within_distance_at([1.0, 1.0], radius).len()),
        [0, 0, 1]
    );
    let refused = set.modify_each(Vec::from_iter(set.iter().handles()), |dot| {
        dot.at = dot.at.map(|it| if it == 1.0 { 2.0 } else { 0.0 })
    });
    assert_eq!((refused.len(), set.nearest_at([0.0, 0.0]).count()), (0, 3));
}

#[test]
fn a_window_may_be_infinite() {
    #[derive(IndexedSet)]
    struct Drone {
        #[index(spatial)]
        at: [f32; 3],
    }
    let set: DroneSet = (0..1000_u16).map(|n| Drone { at: [f32::from(n % 10), 1.0, f32::from(n) * 1e30] }).collect();
    let (low, high) = (f32::NEG_INFINITY, f32::INFINITY);
    assert_eq!(set.intersecting_at([0.0, 0.0, low], [5.0, 5.0, high]).len(), 600);
    let counts =
        [(low, high), (high, low), (high, high)].map(|(min, max)| set.intersecting_at([min; 3], [max; 3]).len());
    assert_eq!(counts, [1000, 0, 0]);
}

#[test]
fn a_viewport_wraps_its_longitudes_and_clamps_its_latitudes() {
    let set = TownSet::from_iter([-180.0, -175.0, 0.0, 175.0].map(|lon| Town { at: place(10.0, lon) }));
    let seen = |west: f64, east: f64| {
        let (min, max) = LatLon::viewport(-120.0, west, 120.0, east).unwrap();
        Vec::from_iter(set.iter().and(set.intersecting_at(min, max)).map(|town| town.at.lon()))
    };
    for (west, east) in [(170.0, 190.0), (-190.0, -170.0), (170.0, -170.0), (890.0, 910.0)] {
        assert_eq!(seen(west, east), [-180.0, -175.0, 175.0], "{west} to {east}");
    }
    for (west, east) in [(10.0, 370.0), (-180.0, 180.0), (-500.0, 400.0), (f64::NEG_INFINITY, 0.0)] {
        assert_eq!(seen(west, east).len(), 4, "{west} to {east}");
    }
    assert_eq!([seen(350.0, 370.0), seen(180.0, 182.0), seen(-182.0, -180.0)], [[0.0], [-180.0], [-180.0]]);
    assert_eq!(seen(1.0, 359.0), [-180.0, -175.0, 175.0]);
    let error = |south, west| LatLon::viewport(south, west, 1.0, 1.0).unwrap_err().to_string();
    assert!(error(f64::NAN, 0.0).contains("latitude NaN") && error(0.0, f64::INFINITY).contains("longitude inf"));
}

#[test]
fn thousands_of_rows_may_share_a_point_or_a_line() {
    let mut set: DotSet = (0..3000).map(|_| Dot { at: [7.0, 7.0] }).collect();
    (0..3000).for_each(|step| drop(set.insert(Dot { at: [f64::from(step), -0.0] })));
    assert_eq!(set.intersecting_at([7.0, 7.0], [7.0, 7.0]).len(), 3000);
    assert_eq!(set.intersecting_at([10.0, 0.0], [19.0, 0.0]).len(), 10);
    assert_eq!(set.nearest_at([7.0, 6.0]).nth(3000).unwrap().at, [7.0, 0.0]);
    set.remove_each(Vec::from_iter(set.within_distance_at([7.0, 7.0], 0.0).handles()));
    assert_eq!(set.nearest_at([7.0, 6.0]).with_distance().next().unwrap().0, 6.0);
}

#[test]
fn a_box_is_as_near_as_its_nearest_point() {
    #[derive(IndexedSet)]
    struct Plot {
        #[index(spatial)]
        area: Extent<[f32; 2]>,
    }
    let set = PlotSet::from_iter([Plot { area: Extent { min: [0.0, 0.0], max: [10.0, 10.0] } }]);
    let distance = |point: [f32; 2]| set.nearest_area(point).with_distance().next().unwrap().0;
    assert_eq!([[5.0, 5.0], [5.0, 12.0], [13.0, 14.0]].map(distance), [0.0, 2.0, 5.0]);
}

#[test]
fn the_180th_meridian_and_the_poles_are_each_one_place() {
    let places = [place(0.0, 179.5), place(0.0, -179.5), place(0.0, -180.0), place(90.0, 10.0), place(89.0, 100.0)];
    let set = TownSet::from_iter(places.map(|at| Town { at }));
    assert_eq!(set.intersecting_at(place(-1.0, 179.0), place(1.0, -179.0)).len(), 3);
    assert_eq!(set.intersecting_at(place(-1.0, -179.0), place(1.0, 179.0)).len(), 0);
    assert_eq!(set.intersecting_at(place(-1.0, 179.9), place(1.0, 180.0)).len(), 1);
    assert_eq!(set.intersecting_at(place(80.0, -50.0), place(90.0, -40.0)).len(), 1);
    assert_eq!(set.within_distance_at(place(0.0, 180.0), 0.0).len(), 1);
    assert_eq!(set.within_distance_at(place(90.0, -77.0), 0.0).len(), 1);
    let (metres, across_the_pole) = set.nearest_at(place(89.0, -80.0)).with_distance().nth(1).unwrap();
    assert_eq!((metres.round(), across_the_pole.at), (222_390.0, places[4]));
}

#[test]
fn degrees_off_the_earth_are_an_error_also_when_they_are_read() {
    let error = |lat: f64, lon: f64| LatLon::new(lat, lon).unwrap_err().to_string();
    assert_eq!(error(90.5, 0.0), "the latitude 90.5 is not between -90 and 90 degrees");
    assert_eq!(error(0.0, f64::NAN), "the longitude NaN is not between -180 and 180 degrees");
    let json = serde_json::to_string(&place(-90.0, 180.0)).unwrap();
    assert_eq!(
        (json.as_str(), serde_json::from_str(&json).ok()),
        (r#"{"lat":-90.0,"lon":180.0}"#, Some(place(-90.0, 180.0)))
    );
    assert_eq!(serde_json::from_str::<LatLon>(r#"{"lat":90.5,"lon":0}"#).unwrap_err().to_string(), error(90.5, 0.0));
}

#[test]
fn threads_may_make_the_first_queries_after_a_write_at_once() {
    let set: DotSet = (0..5000).map(|step| Dot { at: [f64::from(step % 100), f64::from(step / 100)] }).collect();
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(set.intersecting_at([10.0, 10.0], [39.0, 19.0]).len(), 300));
        }
    });
}
