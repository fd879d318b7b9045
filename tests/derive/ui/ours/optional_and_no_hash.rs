use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(optional)]
    code: u8,
    #[index(unique, no_hash)]
    serial: u8,
    #[index(unique, range, prefix, no_hash)]
    name: String,
}

fn main() {
    let _ = EntrySet::new().get_serial(&1);
}
