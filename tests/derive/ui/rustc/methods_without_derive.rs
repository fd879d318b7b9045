use indexedset::indexed_methods;

struct Entry;

#[indexed_methods]
impl Entry {
    #[index(range)]
    fn price(&self) -> u32 {
        1
    }

    #[index(primary)]
    fn code(&self) -> u32 {
        1
    }
}

fn main() {}
