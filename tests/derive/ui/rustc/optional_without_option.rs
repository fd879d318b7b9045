use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(range, optional)]
    time: std::time::Duration,
}

fn main() {}
