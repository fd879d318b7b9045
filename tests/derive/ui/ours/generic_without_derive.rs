use indexedset::indexed_methods;

struct Entry<T>(T);

#[indexed_methods]
impl<T: Copy> Entry<T> {
    #[index(range)]
    fn value(&self) -> T {
        self.0
    }
}

fn main() {
    Entry(1).value();
}
