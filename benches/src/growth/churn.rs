//! Whether memory stays flat under churn, and comes back after a mass removal.

use fastrand::Rng;
use indexedset::{Handle, IndexedSet};

use super::shapes::letters;
use crate::heap;
use crate::items::DISTINCT;
use crate::report::{Figure, Proportion, Unit};
use crate::session::Session;

const ROWS: usize = 50_000;
const CHURN: &str = "churn of ten times the rows";
const SHRINK: &str = "shrink_to_fit after removing nine rows in ten";
/// Tables may double once, and trees loosen, before they settle.
const CHURN_CEILING: f64 = 1.5;

#[derive(Clone, Debug, IndexedSet)]
struct Message {
    #[index(primary)]
    id: u64,
    #[index]
    thread: u64,
    #[index(range)]
    sent: u64,
    #[index(prefix)]
    sender: String,
    #[index(fulltext)]
    subject: String,
}

/// A set whose every new row has keys and texts that it has never seen.
struct Inbox {
    set: MessageSet,
    handles: Vec<Handle<Message>>,
    next_id: u64,
    rng: Rng,
}

impl Inbox {
    /// A full inbox, and the heap of its set.
    fn filled() -> (Self, f64) {
        let handles = Vec::with_capacity(ROWS);
        let mut inbox = Self { set: MessageSet::new(), handles, next_id: 0, rng: Rng::with_seed(8) };
        let bytes = inbox.change(ROWS, Self::insert);
        (inbox, bytes)
    }

    /// Repeats a step, and returns by how much the heap grew.
    fn change(&mut self, times: usize, step: fn(&mut Self)) -> f64 {
        heap::measure(|| (0..times).for_each(|_| step(self))).1.kept
    }

    fn insert(&mut self) {
        let id = self.next_id;
        self.next_id += 1;
        let (sender, subject) = (letters(&mut self.rng, 8), letters(&mut self.rng, 16));
        let message = Message { id, thread: id / 4, sent: id, sender, subject };
        self.handles.push(self.set.insert(message).expect(DISTINCT));
    }

    fn remove_any(&mut self) {
        let handle = self.handles.swap_remove(self.rng.usize(..self.handles.len()));
        self.set.remove(handle).expect("the row exists");
    }

    fn replace_any(&mut self) {
        self.remove_any();
        self.insert();
    }
}

pub fn run(session: &mut Session) {
    let mut record = |work: &str, [after, before]: [(&str, f64); 2], ceiling: Option<f64>| {
        let figures = [after, before].map(|(label, bytes)| Figure::new(label, bytes));
        let proportion = Proportion::new(work, Unit::Bytes, figures, ceiling);
        session.report.proportions.push("Memory of 50,000 rows with a key of every kind", proportion);
    };
    if session.filter.wants_work(CHURN) {
        let (mut inbox, fresh) = Inbox::filled();
        let halfway = fresh + inbox.change(5 * ROWS, Inbox::replace_any);
        let churned = halfway + inbox.change(5 * ROWS, Inbox::replace_any);
        record(CHURN, [("after", churned), ("before", fresh)], Some(CHURN_CEILING));
        record(&format!("{CHURN}, second half"), [("after", churned), ("halfway", halfway)], Some(1.1));
    }
    if session.filter.wants_work(SHRINK) {
        let (mut inbox, full) = Inbox::filled();
        let emptied = full + inbox.change(ROWS / 10 * 9, Inbox::remove_any);
        let shrunk = emptied + inbox.change(1, |inbox| inbox.set.shrink_to_fit());
        // Handles pin the rows to their slots, so the store of rows cannot shrink with the indexes.
        record(SHRINK, [("after", shrunk), ("before", emptied)], Some(1.0));
        record(&format!("{SHRINK}, beside the full set"), [("after", shrunk), ("full", full)], None);
    }
}
