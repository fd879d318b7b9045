use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
#[indexed_set(name = Ledger)]
struct Entry<'a>(&'a str);

#[indexed_methods]
impl Entry<'_> {
    #[index(primary, range)]
    #[aggregate(sum)]
    fn length(&self) -> usize {
        self.0.len()
    }
}

fn main() {}
