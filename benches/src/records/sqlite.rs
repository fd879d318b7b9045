//! SQLite in memory as a contestant. Ids and times have 63 bits, so they keep their order as `i64`.

use rusqlite::Params;

use super::row::NumberRow;
use super::store::{Edit, PAGE_LENGTH, Span, Store};
use crate::sqlite::Database;

const TABLE: &str =
    "CREATE TABLE records (id INTEGER PRIMARY KEY, grp INTEGER, amount INTEGER, time INTEGER, payload INTEGER)";
const INDEXES: &str = "
    CREATE INDEX IF NOT EXISTS by_group ON records (grp);
    CREATE INDEX IF NOT EXISTS by_amount ON records (amount);
    CREATE INDEX IF NOT EXISTS by_time ON records (time)";

pub struct Sqlite(Database);

impl Default for Sqlite {
    fn default() -> Self {
        Self(Database::new(TABLE))
    }
}

impl Sqlite {
    fn run<I: IntoIterator, P: Params>(&self, sql: &str, items: I, parameters: impl Fn(I::Item) -> P) -> u64 {
        self.0.for_each(sql, items, parameters, i64::cast_unsigned)
    }

    fn insert_rows(&self, rows: Vec<NumberRow>) {
        self.run("INSERT INTO records VALUES (?, ?, ?, ?, ?)", rows, |row| {
            (row.id as i64, row.group, row.amount, row.time as i64, row.payload as i64)
        });
    }
}

impl Store<NumberRow> for Sqlite {
    /// Rows go in by id, and the indexes are built afterwards, which sorts each of them once.
    fn load(&mut self, mut rows: Vec<NumberRow>) {
        rows.sort_unstable_by_key(|row| row.id);
        self.insert_rows(rows);
        self.0.execute(INDEXES);
    }

    fn insert(&mut self, rows: Vec<NumberRow>) {
        self.0.execute(INDEXES);
        self.insert_rows(rows);
    }

    fn get(&self, ids: &[u64]) -> u64 {
        self.run("SELECT payload FROM records WHERE id = ?", ids, |&id| [id as i64])
    }

    fn in_groups(&self, groups: &[u32]) -> u64 {
        self.run("SELECT payload FROM records WHERE grp = ?", groups, |&group| [group])
    }

    fn in_spans(&self, spans: &[Span<u32>]) -> u64 {
        let sql = "SELECT payload FROM records WHERE amount >= ? AND amount < ?";
        self.run(sql, spans, |span| [span.from, span.to])
    }

    fn count_spans(&self, spans: &[Span<u32>]) -> u64 {
        let sql = "SELECT count(*) FROM records WHERE amount >= ? AND amount < ?";
        self.run(sql, spans, |span| [span.from, span.to])
    }

    fn pages(&self, offsets: &[usize]) -> u64 {
        let sql = format!("SELECT payload FROM records ORDER BY time LIMIT {PAGE_LENGTH} OFFSET ?");
        self.run(&sql, offsets, |&offset| [offset as i64])
    }

    fn set_amounts(&mut self, edits: &mut [Edit<u64, u32>]) {
        self.run("UPDATE records SET amount = ? WHERE id = ?", edits, |edit| (edit.value, edit.id as i64));
    }

    fn set_payloads(&mut self, edits: &mut [Edit<u64, u64>]) {
        let sql = "UPDATE records SET payload = ? WHERE id = ?";
        self.run(sql, edits, |edit| [edit.value as i64, edit.id as i64]);
    }

    fn remove(&mut self, ids: &[u64]) -> u64 {
        self.run("DELETE FROM records WHERE id = ? RETURNING payload", ids, |&id| [id as i64])
    }

    fn foreign_bytes(&self) -> usize {
        self.0.bytes()
    }
}
