use indexedset::IndexedSet;

#[derive(IndexedSet)]
#[indexed_set(order_by = deu)]
struct Task {
    #[index(range)]
    due: u8,
}

#[derive(IndexedSet)]
#[indexed_set(derive(PartialEq))]
struct Unequal {
    #[index]
    code: u8,
}

fn main() {
    let _ = (TaskSet::new().iter().count(), UnequalSet::new());
}
