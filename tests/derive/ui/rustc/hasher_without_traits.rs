use indexedset::IndexedSet;

#[derive(IndexedSet)]
#[indexed_set(hasher = std::hash::DefaultHasher)]
struct Entry {
    #[index(primary)]
    id: u32,
    #[index]
    group: u32,
}

fn main() {}
