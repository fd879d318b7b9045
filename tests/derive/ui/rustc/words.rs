use indexedset::IndexedSet;

struct Klingon;

#[derive(Clone)]
struct Markup;

#[derive(IndexedSet)]
struct Article {
    #[index(words, analyzer = Klingon)]
    title: String,
    #[index(words)]
    body: Markup,
}

#[derive(IndexedSet)]
struct Dish {
    #[index(fulltext)]
    name: String,
}

fn main() {
    let dishes = DishSet::new();
    let _ = dishes.relevant("soup");
}
