use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Page {
    #[indexed_set(mutable)]
    hits: u32,
    #[indexed_set(mutable)]
    title: String,
    #[indexed_set(mutable)]
    bytes: u32,
}

#[indexed_methods]
impl Page {
    #[index]
    fn is_popular(&self) -> bool {
        self.score() > 9
    }

    fn score(&self) -> u32 {
        self.hits * 2
    }

    #[index]
    fn heading(&self) -> String {
        format!("# {}", self.title)
    }

    #[aggregate(sum)]
    fn size(&self) -> u32 {
        let Self { bytes, .. } = self;
        *bytes
    }
}

fn main() {}
