//! An in-memory SQLite database, as both SQLite contestants set it up.

use rusqlite::{CachedStatement, Connection, Params, Row, Statement};

use crate::contest::checksum;

pub struct Database(Connection);

impl Database {
    /// Nothing is rolled back here, so SQLite need keep no journal.
    pub fn new(schema: &str) -> Self {
        let database = Self(Connection::open_in_memory().expect("SQLite opens"));
        database.execute("PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; PRAGMA cache_size = -1000000");
        database.execute(schema);
        database
    }

    pub fn execute(&self, sql: &str) {
        self.0.execute_batch(sql).expect("the SQL runs");
    }

    /// Prepares `sql` once and runs it for each item, all in one transaction. Returns the checksum
    /// of `value` over the first column of every row given.
    pub fn for_each<I: IntoIterator, P: Params>(
        &self,
        sql: &str,
        items: I,
        parameters: impl Fn(I::Item) -> P,
        value: impl Fn(i64) -> u64,
    ) -> u64 {
        self.execute("BEGIN");
        let mut statement = self.prepare(sql);
        let sum = checksum(items, |item| first_column(&mut statement, parameters(item), &value));
        self.execute("COMMIT");
        sum
    }

    /// Runs `sql` once, and returns the checksum of `value` over the first column of its rows.
    pub fn query(&self, sql: &str, parameters: impl Params, value: impl Fn(i64) -> u64) -> u64 {
        first_column(&mut self.prepare(sql), parameters, value)
    }

    /// Runs `sql` once, and returns a checksum of the first column that depends on the order of the rows.
    pub fn in_order(&self, sql: &str, parameters: impl Params) -> u64 {
        let mut statement = self.prepare(sql);
        let column = statement.query_map(parameters, |row| row.get::<_, i64>(0)).expect("the parameters fit");
        column.fold(0, |sum, number| sum.wrapping_mul(31).wrapping_add_signed(number.expect("the statement runs")))
    }

    /// Runs `sql` once, and returns its two columns.
    pub fn pairs(&self, sql: &str) -> Vec<(usize, usize)> {
        let mut statement = self.prepare(sql);
        let pair = |row: &Row<'_>| Ok((row.get::<_, i64>(0)? as usize, row.get::<_, i64>(1)? as usize));
        statement.query_map([], pair).and_then(Iterator::collect).expect("the statement runs")
    }

    /// Runs `sql` once, and returns the first column of its rows.
    #[cfg(feature = "documents")]
    pub fn column(&self, sql: &str, parameters: impl Params) -> Vec<i64> {
        let mut statement = self.prepare(sql);
        let column = statement.query_map(parameters, |row| row.get(0)).expect("the parameters fit");
        column.map(|number| number.expect("the statement runs")).collect()
    }

    fn prepare(&self, sql: &str) -> CachedStatement<'_> {
        self.0.prepare_cached(sql).expect("the SQL is valid")
    }

    /// The size of the pages in use.
    pub fn bytes(&self) -> usize {
        let sql = "SELECT (page_count - freelist_count) * page_size
                   FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
        self.query(sql, [], i64::cast_unsigned) as usize
    }
}

fn first_column(statement: &mut Statement<'_>, parameters: impl Params, value: impl Fn(i64) -> u64) -> u64 {
    let column = statement.query_map(parameters, |row| row.get(0)).expect("the parameters fit");
    checksum(column, |number| value(number.expect("the statement runs")))
}
