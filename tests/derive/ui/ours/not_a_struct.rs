use indexedset::IndexedSet;

#[derive(IndexedSet)]
enum Shape {
    Circle,
}

#[derive(IndexedSet)]
union Bits {
    whole: u32,
}

fn main() {
    let _ = (ShapeSet::new().insert(Shape::Circle), BitsSet::new());
}
