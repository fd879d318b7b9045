//! Sets that the first release stored. They must load, mean the same, and be stored the same again.

use indexedset::{Extent, IndexedSet, LatLon};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_str, to_value};

#[derive(IndexedSet, Serialize, Deserialize)]
struct Site {
    #[index(spatial)]
    at: LatLon,
    #[index(spatial)]
    plot: Extent<[f32; 2]>,
}

#[derive(IndexedSet, Serialize, Deserialize)]
#[indexed_set(order_by = priority)]
struct Task {
    #[index(primary)]
    id: u32,
    #[index(range)]
    priority: Option<u8>,
}

#[derive(IndexedSet, Serialize, Deserialize)]
#[indexed_set(sequenced)]
struct Visit {
    #[index(primary)]
    id: u32,
}

#[derive(IndexedSet, Serialize, Deserialize)]
struct Name {
    #[index(unique, lenient, fulltext)]
    text: String,
}

#[track_caller]
fn load<Set: Serialize + DeserializeOwned>(stored: &str) -> Set {
    let set: Set = from_str(stored).unwrap();
    assert_eq!(to_value(&set).unwrap(), from_str::<Value>(stored).unwrap());
    set
}

#[test]
fn points_on_the_earth_and_boxes() {
    let set: SiteSet = load(include_str!("../../fixtures/sites.json"));
    let suva = set.within_distance_at(LatLon::new(-18.14, 178.44).unwrap(), 1.0).next().unwrap();
    assert_eq!(suva.plot, Extent { min: [2.5, 0.0], max: [4.0, 4.0] });
}

#[test]
fn the_order_of_equal_keys_and_of_rows_without_one() {
    let set: TaskSet = load(include_str!("../../fixtures/ordered_tasks.json"));
    assert!(set.iter().map(|task| task.id).eq([4, 3, 6, 2, 5]));
}

#[test]
fn the_order_of_a_sequence() {
    let set: VisitSet = load(include_str!("../../fixtures/sequenced_visits.json"));
    assert!(set.iter().map(|visit| visit.id).eq([3, 2, 4, 1]));
}

/// The names come in pairs that differ only in what is folded to find rows, and not to tell whether they clash.
#[test]
fn unique_texts_that_are_found_by_each_other() {
    let set: NameSet = load(include_str!("../../fixtures/lenient_names.json"));
    let names: Vec<&str> = set.iter().map(|name| name.text.as_str()).collect();
    assert_eq!(names.len(), 18);
    for (at, &text) in names.iter().enumerate() {
        assert_eq!(set.get_text(text).unwrap().text, text);
        assert!(set.starts_with_text(text).any(|name| name.text == names[at ^ 1]), "{text:?}");
    }
}

#[test]
fn no_serde_leaves_the_traits_to_the_user() {
    #[derive(IndexedSet, Serialize, Deserialize)]
    #[indexed_set(no_serde, sequenced, derive(PartialEq))]
    #[derive(PartialEq)]
    struct Tag {
        #[index(primary)]
        id: u32,
    }
    impl Serialize for TagSet {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.iter().map(|tag| tag.id))
        }
    }
    assert_eq!(serde_json::to_string(&TagSet::from_iter([Tag { id: 7 }])).unwrap(), "[7]");
    assert!(!crate::support::implements!(TagSet: DeserializeOwned));
}
