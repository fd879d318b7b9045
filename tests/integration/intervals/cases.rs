//! Intervals at their edges, and ends of every type.

use indexedset::{IndexedSet, indexed_methods};
use std::ops::{Bound, Range, RangeInclusive};
use std::time::Duration;

#[derive(IndexedSet, Clone, Debug)]
struct Span {
    #[index(interval)]
    open: Range<f64>,
    #[index(interval)]
    closed: RangeInclusive<f64>,
}

fn spans(ends: &[(f64, f64)]) -> SpanSet {
    ends.iter().map(|&(start, end)| Span { open: start..end, closed: start..=end }).collect()
}

#[test]
fn intervals_that_touch_overlap_only_where_both_hold_the_point() {
    let set = spans(&[(1.0, 2.0)]);
    let counts =
        |bounds: (Bound<f64>, Bound<f64>)| [set.overlapping_open(bounds).len(), set.overlapping_closed(bounds).len()];
    assert_eq!(counts((Bound::Included(2.0), Bound::Unbounded)), [0, 1]);
    assert_eq!(counts((Bound::Excluded(2.0), Bound::Unbounded)), [0, 0]);
    assert_eq!([set.overlapping_open(..1.0).len(), set.overlapping_open(..=1.0).len()], [0, 1]);
    assert_eq!([set.containing_open(&2.0).len(), set.containing_closed(&2.0).len()], [0, 1]);
}

#[test]
fn an_interval_that_encloses_the_query_overlaps_it() {
    let set = spans(&[(f64::NEG_INFINITY, f64::INFINITY), (4.2, 4.3), (0.0, 9.0), (0.0, 5.0)]);
    let ends: Vec<f64> = set.overlapping_open(4.0..4.5).map(|span| span.open.end).collect();
    assert_eq!(ends, [f64::INFINITY, 5.0, 9.0, 4.3]);
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn what_is_empty_inverted_or_no_number_overlaps_nothing() {
    let set = spans(&[(3.0, 3.0), (5.0, 1.0), (0.0, f64::NAN), (f64::NAN, 9.0)]);
    assert_eq!([set.overlapping_open(..).len(), set.overlapping_closed(..).len()], [0, 1]);
    let set = spans(&[(0.0, 9.0)]);
    assert_eq!([3.0..3.0, 5.0..1.0, 1.0..f64::NAN].map(|bounds| set.overlapping_open(bounds).len()), [0; 3]);
    assert_eq!([set.overlapping_open(..f64::NAN).len(), set.containing_open(&f64::NAN).len()], [0; 2]);
    assert_eq!(set.overlapping_open(3.0..=3.0).len(), 1);
}

#[derive(IndexedSet, Clone, Debug)]
struct Meeting {
    #[index(primary)]
    id: u32,
    room: String,
    hours: Range<u8>,
}

#[indexed_methods]
impl Meeting {
    #[index(interval, unique)]
    fn slot(&self) -> Range<(&str, u8)> {
        (self.room.as_str(), self.hours.start)..(self.room.as_str(), self.hours.end)
    }
}

#[test]
fn compound_ends_keep_each_room_free_of_double_bookings() {
    let meeting = |id: u32, room: &str, hours: Range<u8>| Meeting { id, room: room.to_owned(), hours };
    let mut set =
        MeetingSet::from_iter([meeting(1, "attic", 9..11), meeting(2, "attic", 11..12), meeting(3, "hall", 9..12)]);
    let conflict = set.insert(meeting(4, "attic", 10..11)).unwrap_err();
    assert_eq!((conflict.index(), set[conflict.existing()].id), ("slot", 1));
    assert!(set.update(&1, |meeting| meeting.hours = 8..10).is_ok(), "a row does not clash with its old self");
    assert!(set.update(&1, |meeting| meeting.hours = 8..12).is_err());
    assert_eq!(set.overlapping_slot(("attic", 0)..("attic", 24)).map(|it| it.id).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(set.containing_slot(&("hall", 11)).map(|it| it.id).collect::<Vec<_>>(), [3]);
    assert_eq!(set.insert_overwrite(meeting(5, "attic", 0..24)).len(), 2);
}

#[test]
fn ends_may_be_of_any_ordered_type() {
    type Shift = Range<Duration>;

    #[derive(IndexedSet)]
    struct Volume<End> {
        #[index(interval)]
        words: RangeInclusive<String>,
        #[index(interval)]
        shift: Shift,
        #[index(interval)]
        pages: Range<End>,
    }
    let (words, second) = ("apple".to_owned()..="melon".to_owned(), Duration::from_secs(1));
    let set = VolumeSet::from_iter([Volume { words, shift: second..second * 3, pages: 'a'..'f' }]);
    assert_eq!([set.containing_words("kiwi").len(), set.overlapping_words("melons".."z").len()], [1, 0]);
    assert_eq!([set.containing_shift(&second).len(), set.overlapping_shift(..&second).len()], [1, 0]);
    assert_eq!([set.overlapping_shift(second..).len(), set.overlapping_shift(..).len()], [1, 1]);
    assert_eq!([set.overlapping_pages('e'..'x').len(), set.containing_pages(&'f').len()], [1, 0]);
}
