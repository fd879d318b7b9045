//! Finds the Unicode characters whose names are most like a text: by embedding, under a filter, and fused
//! with a search by words.
//!
//! `cargo run --release --features vector --example similar -- smiling cat`
//!
//! A real program gets its vectors from an embedding model. To need no download, this one counts
//! groups of three letters. So its vectors know spelling, where a model's would know meaning.

use indexedset::IndexedSet;
use std::hash::{DefaultHasher, Hash, Hasher};

const LEN: usize = 256;

#[derive(IndexedSet)]
struct Character {
    #[index(primary, range)]
    symbol: char,
    #[index(words)]
    name: String,
    #[index(vector)]
    embedding: Box<[f32; LEN]>,
}

fn embed(text: &str) -> [f32; LEN] {
    let mut counts = [0.0; LEN];
    for letters in format!(" {} ", text.to_uppercase()).as_bytes().windows(3) {
        let mut hasher = DefaultHasher::new();
        letters.hash(&mut hasher);
        counts[hasher.finish() as usize % LEN] += 1.0;
    }
    counts
}

fn print<'set>(heading: &str, found: impl Iterator<Item = (f32, &'set Character)>) {
    println!("{heading}");
    for (figure, Character { symbol, name, .. }) in found.take(4) {
        println!("  {figure:.3}  {symbol}  {name}");
    }
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let text = if words.is_empty() { "smiling cat".to_owned() } else { words.join(" ") };
    let character = |symbol: char| {
        let name = unicode_names2::name(symbol)?.to_string();
        Some(Character { symbol, embedding: Box::new(embed(&name)), name })
    };
    let characters: CharacterSet =
        ('\u{2000}'..'\u{2C00}').chain('\u{1F300}'..'\u{1FB00}').filter_map(character).collect();

    let nearest = characters.nearest_embedding(&embed(&text));
    print(&format!("Of {} characters, most like `{text}`:", characters.len()), nearest.clone().with_distance());
    print("Of those below U+10000:", nearest.clone().and(characters.range_symbol(..'\u{10000}')).with_distance());

    // These two give scores, of which more is better.
    let relevant = characters.relevant(&text);
    print("By words alone:", relevant.clone().with_score());
    print("By words and by embedding:", relevant.fuse_ranks(nearest, 100).with_score());
}
