use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(range)]
    amount: u32,
}

fn main() {
    let mut set = EntrySet::new();
    let _ = set.where_amount("3");
    let _ = set.range_amount("a".."c");
    let _ = set.get(&3);
    let _ = set.upsert(Entry { amount: 3 });
    let _ = set.search("three", 1);
}
