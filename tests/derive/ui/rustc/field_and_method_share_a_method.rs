use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Entry {
    #[index(range)]
    age: u32,
    #[index]
    any_tag: u32,
    #[aggregate(sum)]
    price: u32,
}

#[indexed_methods]
impl Entry {
    // `min_by_age`
    #[index(range)]
    fn by_age(&self) -> u32 {
        1
    }

    // `where_any_tag`
    #[index]
    fn tag(&self) -> u32 {
        1
    }

    // `sum_price`
    #[aggregate(sum)]
    fn price(&self) -> u32 {
        1
    }
}

fn main() {}
