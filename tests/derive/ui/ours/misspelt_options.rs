use indexedset::IndexedSet;

#[derive(IndexedSet)]
#[indexed_set(nmae = Ledger)]
struct Entry {
    #[index(uniqe)]
    code: u32,
    #[index(sorted)]
    amount: u32,
    #[aggregate(summ)]
    price: u32,
}

fn main() {
    let set = Ledger::new();
    let _ = (set.get_code(&1), set.where_amount(&1), set.sum_price());
}
