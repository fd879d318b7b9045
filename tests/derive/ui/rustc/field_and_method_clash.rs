use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Entry {
    #[index(primary)]
    id: u32,
    #[index]
    price: u32,
}

#[indexed_methods]
impl Entry {
    #[index(primary)]
    fn code(&self) -> u32 {
        1
    }

    #[index]
    fn price(&self) -> u32 {
        1
    }
}

fn main() {}
