use indexedset::IndexedSet;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key;

#[derive(IndexedSet)]
struct Entry {
    #[index(unique, range)]
    key: Key,
}

fn main() {}
