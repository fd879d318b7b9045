use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Chunk {
    #[index(vector, metric = manhattan)]
    first: [f32; 4],
    #[index(approximate, metric = dot)]
    second: [f32; 4],
    #[index(vector, unique)]
    third: [f32; 4],
}

fn main() {}
