use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
#[index(range)]
struct Entry {
    #[indexed_set(name = Ledger)]
    code: u32,
}

#[indexed_methods]
impl Entry {
    #[index]
    const LIMIT: u32 = 3;
}

#[indexed_methods]
struct Other;

fn main() {
    let _ = (EntrySet::new(), Entry::LIMIT, Other);
}
