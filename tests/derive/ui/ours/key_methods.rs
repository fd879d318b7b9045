use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Entry {
    name: String,
}

#[indexed_methods]
impl Entry {
    #[index]
    fn changes(&mut self) -> u32 {
        1
    }

    #[index]
    fn scaled(&self, factor: u32) -> u32 {
        factor
    }

    #[index]
    fn silent(&self) {}

    #[index]
    fn constant() -> u32 {
        1
    }

    #[index]
    fn converted<T: Default>(&self) -> T {
        T::default()
    }

    #[index]
    async fn later(&self) -> u32 {
        1
    }

    #[index]
    fn words(&self) -> Vec<&str> {
        self.name.split(' ').collect()
    }

    #[index]
    fn letters(&self) -> impl Iterator<Item = char> {
        self.name.chars()
    }

    #[index(range)]
    fn length(&self) -> usize {
        self.name.len()
    }
}

fn main() {
    let _ = (EntrySet::new().min_length(), Entry::constant());
}
