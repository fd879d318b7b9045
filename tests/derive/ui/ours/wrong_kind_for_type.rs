use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(prefix, ignore_case)]
    code: u32,
    #[index(range, ignore_case)]
    price: Option<f64>,
    #[index(fulltext)]
    tags: Vec<String>,
    #[index(each, range)]
    amount: u32,
}

fn main() {
    let set = EntrySet::new();
    let _ = (set.where_code(&1), set.min_price(), set.min_amount());
}
