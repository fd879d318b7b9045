use indexedset::IndexedSet;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key;

#[derive(IndexedSet)]
struct Entry {
    #[index(primary)]
    id: u32,
    #[index(unique, fulltext)]
    key: Key,
}

fn use_the_set(set: &mut EntrySet, row: Entry) {
    let _ = set.insert(row);
    let _ = (set.remove(&1), set.get(&2), set.len());
}

fn main() {}
