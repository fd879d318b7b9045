use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index = "range"]
    a: u32,
    #[index(range = true)]
    b: u32,
    #[index(name)]
    c: u32,
    #[index(name = "code")]
    d: u32,
    #[index(prefix, weight = heavy)]
    e: String,
    #[index(unique range)]
    f: u32,
    #[index("range")]
    g: u32,
    #[index(vis = private)]
    h: u32,
}

fn main() {
    let set = EntrySet::new();
    let _ = (set.min_b(), set.where_code(&1), set.get_f(&1), set.min_f());
}
