use indexedset::IndexedSet;

#[derive(IndexedSet)]
#[indexed_set(sequenced, order_by = due, derive(Clone, Hash))]
struct Twice {
    #[index(range)]
    due: u8,
}

#[derive(IndexedSet)]
#[indexed_set(order_by = due, derive = PartialEq)]
struct Unordered {
    #[index]
    due: u8,
}

#[derive(IndexedSet)]
#[indexed_set(order_by = days)]
struct Several {
    #[index(each, range)]
    days: Vec<u8>,
}

fn main() {
    let _ = (TwiceSet::new().front().is_none(), UnorderedSet::new(), SeveralSet::new());
}
