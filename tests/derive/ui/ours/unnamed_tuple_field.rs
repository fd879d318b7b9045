use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Pair(#[index(range)] u32, #[index(name = right)] u32);

fn main() {
    let _ = PairSet::new().where_right(&1);
}
