//! Races contestants that have several plans, and gives each the cost of its best.

use std::cell::RefCell;
use std::collections::HashMap;
use std::time::Duration;

use super::{BOXED, MOST_STEPS, SELECTING};
use crate::contest::{Contest, Entry, Steps};
use crate::records::BY_HAND;
use crate::report::Figure;
use crate::session::Session;

/// There are many cases, so each gets fewer and shorter rounds than other work does.
const ROUNDS: u64 = 3;
const LONG_ENOUGH: Duration = Duration::from_millis(10);
/// A plan that costs this many times its contestant's best cannot win in a later run either.
const HOPELESS: f64 = 3.0;

/// For each work that has been raced, which of its entries are worth racing again.
#[derive(Default)]
pub struct Plans(RefCell<HashMap<String, Vec<bool>>>);

impl Plans {
    /// Each contestant's cost. The entries of one contestant have one name.
    pub fn race(&self, session: &Session, table: &str, work: &str, mut entries: Vec<Entry<'_>>) -> Vec<Figure> {
        entries.retain(|entry| entry.name == BOXED || session.filter.wants_contestant(entry.name));
        let mut names: Vec<&str> = entries.iter().map(|entry| entry.name).collect();
        names.dedup();

        let mut hopes = self.0.borrow_mut();
        let is_hopeful = |at: usize| hopes.get(work).is_none_or(|hopes| hopes[at]);
        let entries = entries.into_iter().enumerate().filter(|&(at, _)| is_hopeful(at)).map(|(_, entry)| entry);
        let mut contest = Contest::new(work, Steps::up_to(MOST_STEPS), entries);
        (contest.rounds, contest.long_enough) = (ROUNDS, LONG_ENOUGH);
        let costs = session.race(table, contest);

        let has_hope = |plan: &Figure| plan.cost <= HOPELESS * best(&costs, &plan.label);
        hopes.entry(work.to_owned()).or_insert_with(|| costs.iter().map(has_hope).collect());
        names.into_iter().map(|name| Figure::new(name, best(&costs, name))).collect()
    }
}

/// Whoever selects may use the other plans by hand too, where they are better.
fn best(plans: &[Figure], contestant: &str) -> f64 {
    let is_open = |plan: &&Figure| plan.label == contestant || (contestant == SELECTING && plan.label == BY_HAND);
    plans.iter().filter(is_open).map(|plan| plan.cost).fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::time::Duration;

    use super::*;
    use crate::contest::Sample;

    #[test]
    fn a_hopeless_plan_runs_only_once_and_its_contestant_keeps_the_best_cost() {
        let (plans, session, slow_runs) = (Plans::default(), Session::default(), Cell::new(0));
        let race = || {
            let entries = [(BY_HAND, 200), (BY_HAND, 100), (SELECTING, 900)].map(|(name, micros)| {
                let slow_runs = &slow_runs;
                Entry::new(name, move |run| {
                    slow_runs.set(slow_runs.get() + usize::from(name == SELECTING));
                    Sample::unchecked(Duration::from_micros(micros * run.steps as u64))
                })
            });
            let costs = plans.race(&session, "table", "work", entries.into());
            (Vec::from_iter(costs.iter().map(|figure| figure.cost)), slow_runs.take() > 0)
        };
        assert_eq!([race(), race()], [(vec![1e5, 1e5], true), (vec![1e5, 1e5], false)]);
    }
}
