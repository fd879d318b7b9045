use indexedset::{IndexedSet, indexed_methods};

#[derive(Clone)]
struct Key<'a>(&'a u8);

struct Uncloned<'a>(&'a u8);

#[derive(Clone)]
struct Plain;

#[derive(IndexedSet)]
struct Entry<'a, T, const N: usize> {
    #[index(range)]
    unordered: Key<'a>,
    #[index(prefix)]
    no_text: Key<'a>,
    #[index(each)]
    no_collection: Key<'a>,
    #[index]
    unhashed: [Plain; N],
    #[index(range)]
    half_known: (Plain, T),
    uncloned: Uncloned<'a>,
}

#[indexed_methods]
impl<'a, T, const N: usize> Entry<'a, T, N> {
    #[index(range)]
    fn lent(&self) -> &Uncloned<'a> {
        &self.uncloned
    }
}

fn main() {}
