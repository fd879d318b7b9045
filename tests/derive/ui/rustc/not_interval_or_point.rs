use indexedset::IndexedSet;
use std::ops::Range;

#[derive(Clone, PartialEq)]
struct Day(u32);

#[derive(IndexedSet)]
struct Event {
    #[index(interval)]
    hour: u32,
    #[index(interval)]
    days: Range<Day>,
    #[index(spatial)]
    cell: [i32; 2],
    #[index(spatial)]
    route: Vec<[f64; 2]>,
}

fn main() {}
