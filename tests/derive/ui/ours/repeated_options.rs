use indexedset::IndexedSet;

#[derive(IndexedSet)]
#[indexed_set(name = Ledger, name = Book)]
struct Entry {
    #[index(range, range)]
    amount: u32,
    #[index(unique)]
    #[index(unique)]
    code: u32,
}

fn main() {
    let _ = Ledger::new().min_amount();
}
