//! Ordered queries at their edges.

use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Mark {
    #[index(range)]
    n: i64,
}

fn marks(values: &[i64]) -> MarkSet {
    values.iter().map(|&n| Mark { n }).collect()
}

fn values<'set>(rows: impl Iterator<Item = &'set Mark>) -> Vec<i64> {
    rows.map(|mark| mark.n).collect()
}

#[test]
fn signed_keys_sort_by_value() {
    let set = marks(&[300, -1, 64, i64::MIN, 63, 1 << 40]);
    assert_eq!(values(set.order_by_n()), [i64::MIN, -1, 63, 64, 300, 1 << 40]);
    assert_eq!(set.range_n(-1..=64).len(), 3);
}

#[test]
fn a_bound_may_lie_outside_all_keys() {
    let set = marks(&[20, 21]);
    assert_eq!(values(set.less_than_n(&99)), [20, 21]);
    assert_eq!(values(set.greater_than_n(&0)), [20, 21]);
    assert_eq!(set.greater_than_n(&99).len(), 0);
}

#[test]
fn an_empty_set_has_no_extremes() {
    let mut set = MarkSet::new();
    assert_eq!((set.range_n(..).len(), set.min_by_n().len(), set.min_n()), (0, 0, None));
    assert!(set.pop_max_n().is_none());
}

#[test]
fn nan_sorts_after_infinity() {
    #[derive(IndexedSet)]
    struct Reading {
        #[index(range)]
        x: f64,
    }
    let mut set = ReadingSet::new();
    let [nan, finite, infinite] = [f64::NAN, 4.5, f64::INFINITY].map(|x| set.insert(Reading { x }).unwrap());
    assert!(set.order_by_x().handles().eq([finite, infinite, nan]));
    assert!(set.greater_than_x(&5.0).handles().eq([infinite, nan]));
    assert!(set.range_x(5.0..=f64::INFINITY).handles().eq([infinite]));
}

#[test]
fn a_bound_takes_in_all_equal_keys_or_none() {
    let set = marks(&[4, 7, 7, 7, 9]);
    assert_eq!(values(set.less_than_or_equal_n(&7)), [4, 7, 7, 7]);
    assert_eq!(values(set.less_than_or_equal_n(&7).rev()), [7, 7, 7, 4]);
    assert_eq!(values(set.less_than_n(&7)), [4]);
}

#[test]
fn a_leading_part_matches_whole() {
    #[derive(IndexedSet)]
    struct Call {
        #[index(range)]
        stop: (String, u32),
    }
    let stops = [("oak", 30), ("oaks", 1), ("oak", 4)];
    let set = CallSet::from_iter(stops.map(|(name, minute)| Call { stop: (name.to_owned(), minute) }));
    assert!(set.starts_with_stop(&("oak",)).map(|call| call.stop.1).eq([4, 30]));
}

#[test]
fn a_union_of_overlapping_ranges_gives_each_row_once() {
    let set = marks(&[1, 2, 3, 4]);
    let union = set.range_n(2..=3).or(set.range_n(..=2));
    assert_eq!((values(union.clone()), union.count()), (vec![2, 3, 1], 3));
}
