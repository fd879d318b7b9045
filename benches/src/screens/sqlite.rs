//! A request as four statements on SQLite, which has an index for each filter and each sort.

use super::ticket::{Answer, PAGE, Request, Sort, Ticket};
use crate::sqlite::Database;

const SCHEMA: &str = "
    CREATE TABLE ticket (id INTEGER PRIMARY KEY, status, owner, priority, made, due, votes, title);
    CREATE TABLE label (id INTEGER, label INTEGER, PRIMARY KEY (id, label)) WITHOUT ROWID;";

/// Each index covers the facets, so that a filter on one column reads no row.
const INDEXES: &str = "
    CREATE INDEX by_status ON ticket (status, made, priority, due, owner, votes);
    CREATE INDEX by_owner ON ticket (owner, made, priority, due, status, votes);
    CREATE INDEX by_priority ON ticket (priority, made, due, status, owner, votes);
    CREATE INDEX by_made ON ticket (made, priority, due, status, owner, votes);
    CREATE INDEX by_due ON ticket (due, made, priority, status, owner, votes);
    CREATE INDEX by_label ON label (label, id);
    ANALYZE;";

pub struct Sqlite(Database);

impl Sqlite {
    pub fn new(tickets: &[Ticket]) -> Self {
        let database = Database::new(SCHEMA);
        let columns = |ticket: &Ticket| {
            let Ticket { id, status, owner, priority, made, due, votes, title, .. } = ticket.clone();
            (id, status, owner, priority, made, due, votes, title)
        };
        database.for_each("INSERT INTO ticket VALUES (?, ?, ?, ?, ?, ?, ?, ?)", tickets, columns, |_| 0);
        let labels = tickets.iter().flat_map(|ticket| ticket.labels.iter().map(|&label| (ticket.id, label)));
        database.for_each("INSERT INTO label VALUES (?, ?)", labels, |pair| pair, |_| 0);
        database.execute(INDEXES);
        Self(database)
    }

    /// The values are written into the SQL, so that the planner can weigh them. Each statement is prepared once.
    pub fn answer(&self, request: &Request) -> Answer {
        let has_label =
            |label: u8| format!("EXISTS (SELECT 1 FROM label WHERE label.id = ticket.id AND label = {label})");
        let filters = [
            Some("1".to_owned()),
            request.status.map(|status| format!("status = {status}")),
            request.owner.map(|owner| format!("owner = {owner}")),
            request.label.map(has_label),
            request.without_label.map(|label| format!("NOT {}", has_label(label))),
            request.least_priority.map(|least| format!("priority >= {least}")),
            request.made.as_ref().map(|made| format!("made >= {} AND made < {}", made.start, made.end)),
            request.due.as_ref().map(|due| format!("due >= {} AND due < {}", due.start, due.end)),
        ];
        let filter = Vec::from_iter(filters.into_iter().flatten()).join(" AND ");
        let (key, order) = match request.sort {
            Sort::NewestFirst => ("made", "made DESC"),
            Sort::TwoKeys => ("priority << 32 | made", "priority DESC, made DESC"),
            Sort::Closure => ("votes * (priority + 1)", "1 DESC"),
        };
        let mut answer = Answer::default();
        let page = self.0.pairs(&format!("SELECT {key}, id FROM ticket WHERE {filter} ORDER BY {order} LIMIT {PAGE}"));
        page.into_iter().for_each(|(key, _)| answer.add_to_page(key as u64));
        let facets = [
            format!("SELECT status, count(*) FROM ticket WHERE {filter} GROUP BY 1"),
            format!("SELECT owner, count(*) FROM ticket WHERE {filter} AND owner NOT NULL GROUP BY 1"),
            format!("SELECT l.label, count(*) FROM ticket JOIN label AS l USING (id) WHERE {filter} GROUP BY 1"),
        ];
        for (facet, sql) in facets.iter().enumerate() {
            let counts = self.0.pairs(sql);
            if facet == 0 {
                answer.total = counts.iter().map(|&(_, count)| count).sum();
            }
            answer.add_facet(facet, counts);
        }
        answer
    }
}
