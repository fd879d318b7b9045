//! The requests in SQLite. Each plan has an index that covers it, so no query reads the table.

use std::ops::Range;

use super::by_hand::Plan;
use super::job::{Case, Job, PAGE, Relation, Request};
use crate::sqlite::Database;

const FILTERED: &str = "size, is_paid, is_local, is_open, is_valid, payload";

pub struct Sqlite(Database);

impl Sqlite {
    pub fn new(rows: &[Job]) -> Self {
        let database = Database::new(
            "CREATE TABLE job (id INTEGER PRIMARY KEY, cost, hours, made, size, queue,
                               is_paid, is_local, is_open, is_valid, payload)",
        );
        let values = |job: &Job| {
            let Job { id, cost, hours, made, size, queue, is_paid, is_local, is_open, is_valid, payload } = *job;
            (id, cost, hours, made, size, queue, is_paid, is_local, is_open, is_valid, payload.cast_signed())
        };
        database.for_each("INSERT INTO job VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows, values, |_| 0);
        database.execute(&format!(
            "CREATE INDEX by_cost ON job (cost, hours, made, {FILTERED});
             CREATE INDEX by_hours ON job (hours, cost, {FILTERED});
             CREATE INDEX by_made ON job (made, cost, {FILTERED});
             CREATE INDEX by_queue_and_cost ON job (queue, cost, payload);
             CREATE INDEX by_queue_and_made ON job (queue, made);
             ANALYZE"
        ));
        Self(database)
    }

    /// The statement of a case, which takes a request's three bounds.
    pub fn page_statement(plan: Plan, case: Case) -> String {
        let lead = if case.relation == Relation::Independent { "made" } else { "hours" };
        let flags = if case.is_broad() { ["is_open", "is_valid"] } else { ["is_paid", "is_local"] };
        let bounds = format!("{lead} >= ?1 AND {lead} < ?2");
        let filters = [bounds.as_str(), flags[0], "size < ?3", flags[1]][..case.filters].join(" AND ");
        let index = if matches!(plan, Plan::Walk) { "cost" } else { lead };
        format!("SELECT payload FROM job INDEXED BY by_{index} WHERE {filters} ORDER BY cost LIMIT {PAGE}")
    }

    pub fn page(&self, statement: &str, case: Case, request: &Request) -> u64 {
        let bounds = [request.lead.start, request.lead.end, request.size_below];
        self.0.in_order(statement, rusqlite::params_from_iter(&bounds[..if case.filters < 3 { 2 } else { 3 }]))
    }

    pub fn queue_page(&self, queue: u32, after: Option<u32>) -> u64 {
        match after {
            None => self.0.in_order("SELECT payload FROM job WHERE queue = ? ORDER BY cost LIMIT 20", [queue]),
            Some(id) => self.0.in_order(
                "SELECT payload FROM job WHERE queue = ? AND cost > (SELECT cost FROM job WHERE id = ?)
                 ORDER BY cost LIMIT 20",
                [queue, id],
            ),
        }
    }

    pub fn count_ranges(&self, made: Range<u32>, cost: Range<u32>) -> u64 {
        let sql = "SELECT count(*) FROM job INDEXED BY by_made WHERE made >= ? AND made < ? AND cost >= ? AND cost < ?";
        self.0.in_order(sql, [made.start, made.end, cost.start, cost.end])
    }

    pub fn count_in_queue(&self, queue: u32, made: Range<u32>) -> u64 {
        self.0.in_order(
            "SELECT count(*) FROM job WHERE queue = ? AND made >= ? AND made < ?",
            [queue, made.start, made.end],
        )
    }
}
