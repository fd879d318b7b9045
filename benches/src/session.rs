//! One run of the command: what to measure, and the results so far.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem;
use std::num::NonZeroUsize;

use crate::contest::{Contest, Entry, Steps};
use crate::filter::Filter;
use crate::report::{Comparison, Figure, PeerCost, Proportion, Report, Unit};
use crate::{OURS, Outcome};

/// The least ratio that we aim for, beside each peer that has one.
pub type Floors = [(&'static str, f64)];

/// The median of several runs evens out a busy spell, so each needs fewer rounds than a lone run does.
const MOST_REPEATED_ROUNDS: u64 = 3;

/// A contest's table and work, and the number of its entries.
type ContestName = (String, String, usize);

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
    /// The lengths that each contest found in its first run. Finding them costs about two rounds.
    pub lengths: RefCell<HashMap<ContestName, Vec<usize>>>,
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
        if self.runs.is_some_and(|runs| runs.get() > 1) {
            contest.rounds = contest.rounds.min(MOST_REPEATED_ROUNDS);
        }
        let name: ContestName = (table.to_owned(), contest.work.clone(), contest.entries.len());
        contest.lengths = self.lengths.borrow_mut().remove(&name).unwrap_or_default();
        let costs = contest.race(self.rounds);
        self.lengths.borrow_mut().insert(name, contest.lengths);
        let names = contest.entries.iter().map(|entry| entry.name);
        names.zip(costs).map(|(name, cost)| Figure::new(name, cost)).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::contest::Sample;

    #[test]
    fn only_the_first_race_of_a_work_looks_for_its_length() {
        let session = Session { rounds: Some(1), ..Session::default() };
        let lengths_run = |work: &str| {
            let mut lengths = Vec::new();
            let entry = Entry::new(OURS, |run| {
                lengths.push(run.steps);
                Sample::unchecked(Duration::ZERO)
            });
            session.race("table", Contest::new(work, Steps::up_to(8), [entry]));
            lengths
        };
        assert_eq!(["get", "get", "insert"].map(lengths_run), [vec![2, 4, 8, 8], vec![8], vec![2, 4, 8, 8]]);
    }
}
