use indexedset::IndexedSet;
use std::ops::Range;

#[derive(IndexedSet)]
struct Event {
    #[index(interval, primary)]
    time: Range<u32>,
    #[index(spatial, range)]
    place: [f64; 2],
    #[index(spatial, unique)]
    spot: [f64; 2],
}

fn main() {
    let set = EventSet::new();
    let _ = set.overlapping_time(1..2).and(set.nearest_place([0.0, 0.0]));
}
