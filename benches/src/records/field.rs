//! The contestants of the records benchmark at one size, and their contests.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::row::Record;
use super::store::Store;
use super::work::Work;
use super::workload::{Fill, STEPS, Script, Workload};
use crate::contest::{Contest, Entry, Steps};
use crate::heap;
use crate::report::Figure;

pub struct Contestant<R: Record> {
    pub name: &'static str,
    new: fn() -> Box<dyn Store<R>>,
    /// Filled on first use, so that a filtered run builds only what it measures.
    filled: OnceCell<Filled<R>>,
}

struct Filled<R> {
    store: RefCell<Box<dyn Store<R>>>,
    bytes: f64,
}

impl<R: Record> Contestant<R> {
    pub fn of<S: Store<R> + Default + 'static>(name: &'static str) -> Self {
        Self { name, new: || Box::new(S::default()), filled: OnceCell::new() }
    }

    /// Single inserts, since a bulk load packs a tree tighter than it stays in use.
    fn filled(&self, workload: &Workload<R>) -> &Filled<R> {
        self.filled.get_or_init(|| {
            let (store, usage) = heap::measure(|| {
                let mut store = (self.new)();
                store.insert(workload.rows().to_vec());
                store
            });
            Filled { bytes: usage.kept + store.foreign_bytes() as f64, store: RefCell::new(store) }
        })
    }
}

pub struct Field<R: Record> {
    workload: Workload<R>,
    contestants: Vec<Contestant<R>>,
}

impl<R: Record> Field<R> {
    pub fn new(row_count: usize, contestants: Vec<Contestant<R>>) -> Self {
        Self { workload: Workload::new(row_count), contestants }
    }

    pub fn contest(&self, work: Work) -> Contest<'_> {
        let workload = &self.workload;
        match work {
            Work::BulkLoad => self.filling(work, |store, rows| store.load(rows)),
            Work::Insert => self.filling(work, |store, rows| store.insert(rows)),
            Work::Get => self.following(work, workload.gets()),
            Work::Where => self.following(work, workload.groups()),
            Work::Range => self.following(work, workload.short_ranges()),
            Work::Count => self.following(work, workload.counts_of_a_tenth()),
            Work::Page => self.following(work, workload.pages()),
            Work::ModifyKey => self.following(work, workload.amount_edits()),
            Work::ModifyNoKey => self.following(work, workload.payload_edits()),
            Work::Remove => self.following(work, workload.removals()),
        }
    }

    pub fn bytes_a_row(&self) -> Vec<Figure> {
        let rows = self.workload.rows().len() as f64;
        let figure = |each: &Contestant<R>| Figure::new(each.name, each.filled(&self.workload).bytes / rows);
        self.contestants.iter().map(figure).collect()
    }

    fn filling(&self, work: Work, fill: Fill<R>) -> Contest<'_> {
        let rows = self.workload.rows().len();
        let entries = self
            .contestants
            .iter()
            .map(|each| Entry::new(each.name, move |run| self.workload.fill(each.new, fill, run)));
        let steps = Steps { most: STEPS.most.div_ceil(rows), ..Steps::ONE };
        let mut contest = Contest::new(work.name(), steps, entries);
        contest.operations_per_step = rows;
        contest
    }

    fn following<'a>(&'a self, work: Work, script: Script<'a, R>) -> Contest<'a> {
        let script = Rc::new(script);
        let entries = self.contestants.iter().map(|each| {
            let script = Rc::clone(&script);
            Entry::new(each.name, move |run| script(&mut **each.filled(&self.workload).store.borrow_mut(), run))
        });
        Contest::new(work.name(), STEPS, entries)
    }
}
