//! SQLite's FTS5 as a contestant, with its Porter stemmer.

use super::corpus::Corpus;
use super::engine::{Engine, LIMIT, words};
use crate::sqlite::Database;

/// The table holds nothing but the index. It keeps positions, since without them `bm25` needs the text.
const SCHEMA: &str = "CREATE VIRTUAL TABLE documents USING fts5(
    title, body, content = '', contentless_delete = 1, tokenize = 'porter unicode61')";
const WRITE: &str = "INSERT OR REPLACE INTO documents (rowid, title, body) VALUES (?, ?, ?)";
const SEARCH: &str = "SELECT rowid FROM documents WHERE documents MATCH ? ORDER BY bm25(documents, 2.0, 1.0) LIMIT ?";

struct Fts5(Database);

pub fn load<'text>(corpus: &'text Corpus) -> Box<dyn Engine<'text> + 'text> {
    let database = Database::new(SCHEMA);
    // A large buffer spares it most merges.
    database.execute("INSERT INTO documents (documents, rank) VALUES ('hashsize', 268435456)");
    let insert = WRITE.replace(" OR REPLACE", "");
    database.for_each(&insert, (0_i64..).zip(&corpus.documents), |(id, it)| (id, &it.title, &it.body), |_| 0);
    database.execute("INSERT INTO documents (documents) VALUES ('optimize')");
    Box::new(Fts5(database))
}

impl<'text> Engine<'text> for Fts5 {
    fn best(&mut self, query: &str) -> Vec<usize> {
        let expression = Vec::from_iter(words(query).map(|word| format!("\"{word}\""))).join(" OR ");
        if expression.is_empty() {
            return Vec::new();
        }
        self.0.column(SEARCH, (expression, LIMIT as i64)).into_iter().map(|id| id as usize).collect()
    }

    fn replace(&mut self, document: usize, title: &'text str, body: &'text str) {
        self.0.query(WRITE, (document as i64, title, body), |_| 0);
    }

    fn index_bytes(&self, _corpus: &Corpus) -> f64 {
        self.0.bytes() as f64
    }
}
