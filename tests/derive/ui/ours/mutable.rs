use indexedset::IndexedSet;

#[derive(IndexedSet)]
#[indexed_set(mutable)]
struct Page {
    #[index]
    #[indexed_set(mutable)]
    path: u8,
    #[indexed_set(mutable)]
    site: u8,
    #[aggregate(sum, by = site)]
    #[indexed_set(mutable)]
    bytes: u32,
    #[index(mutable)]
    hits: u32,
}

#[derive(IndexedSet)]
#[repr(C, packed)]
struct Packed(#[indexed_set(mutable, name = hits)] u32);

fn main() {
    let _ = (PageSet::new(), PackedSet::new());
}
