use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Entry {
    #[index(range)]
    price: u32,
    #[index(name = price)]
    cost: u32,
    #[index(range)]
    by_price: u32,
    #[aggregate(sum)]
    #[aggregate(sum)]
    amount: u32,
}

#[derive(IndexedSet)]
#[indexed_set(name = Line)]
struct Line;

fn main() {
    let set = EntrySet::new();
    let _ = (set.min_by_price(), set.sum_amount());
}
