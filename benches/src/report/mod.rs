//! The results of a run, and their forms: Markdown tables and an SVG chart.

pub mod chart;
pub mod markdown;
mod median;
pub mod numbers;
pub mod page;

#[derive(Clone, Copy, Debug)]
pub enum Unit {
    Nanoseconds,
    Bytes,
}

/// A cost, and who or what has it.
#[derive(Clone, Debug)]
pub struct Figure {
    pub label: String,
    pub cost: f64,
}

impl Figure {
    pub fn new(label: &str, cost: f64) -> Self {
        Self { label: label.to_owned(), cost }
    }
}

#[derive(Clone)]
pub struct PeerCost {
    pub name: String,
    pub cost: f64,
    /// The least ratio of this cost to ours that we aim for.
    pub floor: Option<f64>,
}

/// Our cost for one work beside our peers'.
#[derive(Clone)]
pub struct Comparison {
    pub work: String,
    pub unit: Unit,
    pub ours: f64,
    pub peers: Vec<PeerCost>,
}

impl Comparison {
    /// A peer's cost over ours, and its floor, if that peer did this work.
    fn ratio_and_floor(&self, name: &str) -> Option<(f64, Option<f64>)> {
        let peer = self.peers.iter().find(|peer| peer.name == name)?;
        Some((peer.cost / self.ours, peer.floor))
    }
}

/// One of our own costs beside another, such as the same work on fewer rows.
#[derive(Clone)]
pub struct Proportion {
    work: String,
    unit: Unit,
    measured: Figure,
    baseline: Figure,
    /// The greatest ratio of measured cost to baseline that we aim for.
    ceiling: Option<f64>,
}

impl Proportion {
    pub fn new(work: &str, unit: Unit, [measured, baseline]: [Figure; 2], ceiling: Option<f64>) -> Self {
        Self { work: work.to_owned(), unit, measured, baseline, ceiling }
    }
}

/// How many of some queries each contestant got right. More is better, so no ratio is taken.
#[derive(Clone)]
pub struct Score {
    pub work: String,
    pub queries: usize,
    /// Each contestant's name and percentage.
    pub percentages: Vec<(&'static str, f64)>,
}

#[derive(Clone)]
pub struct Table<Row> {
    title: String,
    rows: Vec<Row>,
}

impl Table<Comparison> {
    /// Every peer in the table, in order of first appearance.
    fn peers(&self) -> Vec<&str> {
        distinct(self.rows.iter().flat_map(|row| &row.peers).map(|peer| peer.name.as_str()))
    }
}

impl Table<Score> {
    /// Every contestant in the table, in order of first appearance.
    fn contestants(&self) -> Vec<&str> {
        distinct(self.rows.iter().flat_map(|row| &row.percentages).map(|&(name, _)| name))
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut kept = Vec::new();
    for name in names {
        if !kept.contains(&name) {
            kept.push(name);
        }
    }
    kept
}

/// Tables in order of first appearance.
#[derive(Clone)]
pub struct Tables<Row>(Vec<Table<Row>>);

impl<Row> Tables<Row> {
    pub fn push(&mut self, title: &str, row: Row) {
        match self.0.iter_mut().find(|table| table.title == title) {
            Some(table) => table.rows.push(row),
            None => self.0.push(Table { title: title.to_owned(), rows: vec![row] }),
        }
    }

    fn append(&mut self, later: Self) {
        for Table { title, rows } in later.0 {
            rows.into_iter().for_each(|row| self.push(&title, row));
        }
    }
}

impl<Row> Default for Tables<Row> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

#[derive(Clone, Default)]
pub struct Report {
    pub scores: Tables<Score>,
    pub comparisons: Tables<Comparison>,
    pub proportions: Tables<Proportion>,
}

impl Report {
    /// Adds the rows of `later`, each to the table of its title.
    pub fn append(&mut self, later: Self) {
        self.scores.append(later.scores);
        self.comparisons.append(later.comparisons);
        self.proportions.append(later.proportions);
    }

    /// The same figures for a reader, who has no use for the ratios that we aim for.
    pub fn without_aims(mut self) -> Self {
        let peers = self.comparisons.0.iter_mut().flat_map(|table| &mut table.rows).flat_map(|row| &mut row.peers);
        peers.for_each(|peer| peer.floor = None);
        self.proportions.0.iter_mut().flat_map(|table| &mut table.rows).for_each(|row| row.ceiling = None);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.scores.0.is_empty() && self.comparisons.0.is_empty() && self.proportions.0.is_empty()
    }
}
