//! One run of the command: what to measure, and the results so far.

use std::mem;
use std::num::NonZeroUsize;

use crate::contest::{Contest, Entry, Steps};
use crate::filter::Filter;
use crate::report::{Comparison, Figure, PeerCost, Proportion, Report, Unit};
use crate::{OURS, Outcome};

/// The least ratio that we aim for, beside each peer that has one.
pub type Floors = [(&'static str, f64)];

#[derive(Default)]
pub struct Session {
    pub filter: Filter,
    /// A fixed number of rounds, however long they take.
    pub rounds: Option<u64>,
    /// How often [`Self::repeat`] does its work, if not once.
    pub runs: Option<NonZeroUsize>,
    /// Whether search is judged on the queries that are set aside for tuning it.
    pub is_tuning: bool,
    pub report: Report,
}

impl Session {
    /// Does `work` once for each run, and records the medians of what it recorded.
    pub fn repeat(&mut self, mut work: impl FnMut(&mut Self) -> Outcome) -> Outcome {
        let earlier = mem::take(&mut self.report);
        let mut reports = Vec::new();
        for _ in 0..self.runs.map_or(1, NonZeroUsize::get) {
            work(self)?;
            reports.push(mem::take(&mut self.report));
        }
        self.report = earlier;
        self.report.append(Report::median_of(&reports));
        Ok(())
    }

    /// Times a contest between us and our peers, and records the ratios.
    pub fn compare(&mut self, table: &str, contest: Contest<'_>, floors: &Floors) {
        let work = contest.work.clone();
        let costs = self.race(table, contest);
        self.record_comparison(table, &work, Unit::Nanoseconds, costs, floors);
    }

    /// Records costs, of which one is ours and the rest are our peers'.
    pub fn record_comparison(&mut self, table: &str, work: &str, unit: Unit, costs: Vec<Figure>, floors: &Floors) {
        let (ours, peers): (Vec<_>, Vec<_>) = costs.into_iter().partition(|cost| cost.label == OURS);
        let with_floor = |peer: Figure| PeerCost {
            floor: floors.iter().find(|(name, _)| *name == peer.label).map(|&(_, floor)| floor),
            name: peer.label,
            cost: peer.cost,
        };
        let comparison = Comparison {
            work: work.to_owned(),
            unit,
            ours: ours[0].cost,
            peers: peers.into_iter().map(with_floor).collect(),
        };
        self.report.comparisons.push(table, comparison);
    }

    /// Times one of our own costs beside another, the baseline, and records their ratio.
    pub fn weigh(
        &mut self,
        table: &str,
        work: &str,
        ceiling: Option<f64>,
        steps: Steps,
        measured_and_baseline: [Entry<'_>; 2],
    ) {
        let costs = self.race(table, Contest::new(work, steps, measured_and_baseline));
        let costs = costs.try_into().expect("two entries have two costs");
        let proportion = Proportion::new(work, Unit::Nanoseconds, costs, ceiling);
        self.report.proportions.push(table, proportion);
    }

    /// Times a contest, and records nothing.
    pub fn race(&self, table: &str, mut contest: Contest<'_>) -> Vec<Figure> {
        eprintln!("{table}: {}", contest.work);
        let costs = contest.race(self.rounds);
        let names = contest.entries.iter().map(|entry| entry.name);
        names.zip(costs).map(|(name, cost)| Figure::new(name, cost)).collect()
    }
}
