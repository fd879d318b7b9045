use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Article {
    #[index(words)]
    id: u32,
    #[index(fulltext, analyzer = indexedset::analyzer::Plain)]
    title: String,
    #[index(words, lenient)]
    body: String,
    #[index(words)]
    tags: Vec<String>,
    #[index(words, analyzer)]
    summary: String,
}

fn main() {}
