use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Sale {
    region: u8,
    #[index(each)]
    tags: Vec<u8>,
    #[aggregate(sum, by = regoin)]
    #[aggregate(sum, by = tags)]
    #[aggregate(by = region)]
    amount: u32,
    #[aggregate(sum)]
    note: String,
    #[aggregate(sum)]
    is_paid: bool,
}

#[indexed_methods]
impl Sale {
    #[aggregate(sum, by = region)]
    fn doubled(&self) -> u32 {
        self.amount * 2
    }
}

fn main() {
    let _ = SaleSet::new();
}
