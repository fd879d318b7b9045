use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(primary)]
    id: u32,
    #[index(primary)]
    code: u32,
}

fn main() {
    let set = EntrySet::new();
    let _ = (set.get(&1), set.get_code(&1));
}
