use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(primary, each)]
    codes: Vec<u32>,
    #[index(primary)]
    alias: Option<u32>,
    #[index(range, weight = 2)]
    note: String,
    #[index(range, ignore_case, compare = indexedset::Reversed)]
    name: String,
}

fn main() {
    let set = EntrySet::new();
    let _ = (set.get_codes(&1), set.get_alias(&1), set.min_note(), set.min_name());
}
