use indexedset::{IndexedSet, indexed_methods};

struct Key;

#[derive(IndexedSet)]
struct Entry {
    key: Key,
}

#[indexed_methods]
impl Entry {
    #[index(range)]
    fn key(&self) -> &Key {
        &self.key
    }

    #[index(each)]
    fn items(&self) -> Key {
        Key
    }
}

fn main() {}
