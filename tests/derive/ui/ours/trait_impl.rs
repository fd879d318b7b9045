use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Entry;

trait Priced {
    fn price(&self) -> u32;
}

#[indexed_methods]
impl Priced for Entry {
    #[index(range)]
    fn price(&self) -> u32 {
        1
    }
}

fn main() {
    let _ = (EntrySet::new(), Entry.price());
}
