#![deny(deprecated)]

use indexedset::{IndexedSet, indexed_methods};

type MaybeCode = Option<u8>;

#[derive(IndexedSet)]
struct Entry {
    #[index(unique)]
    code: MaybeCode,
    #[index(each)]
    spares: Vec<MaybeCode>,
    #[index]
    time: std::time::Duration,
}

#[indexed_methods]
impl Entry {
    #[index]
    fn again(&self) -> MaybeCode {
        self.code
    }
}

fn main() {}
