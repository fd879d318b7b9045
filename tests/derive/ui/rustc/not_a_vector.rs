use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Chunk {
    #[index(vector)]
    loose: Vec<f32>,
    #[index(vector)]
    fixed: [f32; 4],
}

fn main() {
    let _ = ChunkSet::new().nearest_fixed(&[0.0; 3]);
}
