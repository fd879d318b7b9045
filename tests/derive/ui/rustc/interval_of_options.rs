#![deny(deprecated)]

use indexedset::{IndexedSet, indexed_methods};
use std::ops::{Range, RangeInclusive};

type Period = RangeInclusive<Option<u32>>;

#[derive(IndexedSet)]
struct Lease {
    #[index(interval)]
    period: Period,
    #[index(interval)]
    #[allow(deprecated)]
    meant_so: Range<Option<u32>>,
    from: u32,
    to: Option<u32>,
}

#[indexed_methods]
impl Lease {
    #[index(interval)]
    fn days(&self) -> Range<Option<u32>> {
        Some(self.from)..self.to
    }

    #[index(interval)]
    fn days_of_room(&self) -> Range<(u8, Option<u32>)> {
        (1, Some(self.from))..(1, self.to)
    }
}

fn main() {}
