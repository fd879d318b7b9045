//! The requests as a careful programmer answers them, with a `Vec` of rows and a map for each key.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;

use super::job::{Case, Job, PAGE, Relation, Request, page_sum};

type Slot = u32;
type Ordered = BTreeSet<(u32, Slot)>;

/// The ways to a page. The benchmark times each, and counts the best.
#[derive(Clone, Copy)]
pub enum Plan {
    /// Follows the order, and tests each row.
    Walk,
    /// Collects the rows of the narrowest filter, and sorts them.
    Collect,
    /// The same, but selects a page of them first, and sorts only that.
    Select,
}

/// A job's id is its slot.
pub struct ByHand {
    rows: Vec<Job>,
    by_cost: Ordered,
    by_hours: Ordered,
    by_made: Ordered,
    by_queue: HashMap<u32, Vec<Slot>>,
}

fn slots(index: &Ordered, keys: Range<u32>) -> impl Iterator<Item = Slot> {
    index.range((keys.start, 0)..(keys.end, 0)).map(|entry| entry.1)
}

impl ByHand {
    pub fn new(rows: Vec<Job>) -> Self {
        let ordered = |key: fn(&Job) -> u32| rows.iter().map(|job| (key(job), job.id)).collect();
        let mut by_queue: HashMap<u32, Vec<Slot>> = HashMap::default();
        rows.iter().for_each(|job| by_queue.entry(job.queue).or_default().push(job.id));
        let (by_cost, by_hours, by_made) = (ordered(|job| job.cost), ordered(|job| job.hours), ordered(|job| job.made));
        Self { rows, by_cost, by_hours, by_made, by_queue }
    }

    #[inline]
    fn jobs(&self, slots: impl Iterator<Item = Slot>) -> impl Iterator<Item = &Job> {
        slots.map(|slot| &self.rows[slot as usize])
    }

    #[inline]
    fn walked(&self, passes: impl Fn(&Job) -> bool) -> u64 {
        page_sum(self.jobs(self.by_cost.iter().map(|entry| entry.1)).filter(|job| passes(job)))
    }

    #[inline]
    fn sorted<'set>(&'set self, plan: Plan, jobs: impl Iterator<Item = &'set Job>) -> u64 {
        let mut found: Vec<(u32, Slot)> = jobs.map(|job| (job.cost, job.id)).collect();
        if matches!(plan, Plan::Select) && found.len() > PAGE {
            found.select_nth_unstable_by_key(PAGE, |entry| entry.0);
            found.truncate(PAGE);
        }
        found.sort_unstable_by_key(|entry| entry.0);
        page_sum(self.jobs(found.into_iter().map(|entry| entry.1)))
    }

    pub fn page(&self, plan: Plan, case: Case, request: &Request) -> u64 {
        match case.filters {
            1 => self.page_of::<1>(plan, case, request),
            2 => self.page_of::<2>(plan, case, request),
            3 => self.page_of::<3>(plan, case, request),
            _ => self.page_of::<4>(plan, case, request),
        }
    }

    fn page_of<const FILTERS: usize>(&self, plan: Plan, case: Case, request: &Request) -> u64 {
        let (is_broad, is_independent) = (case.is_broad(), case.relation == Relation::Independent);
        let passes_the_rest = |job: &Job| {
            (FILTERS < 2 || if is_broad { job.is_open } else { job.is_paid })
                && (FILTERS < 3 || job.size < request.size_below)
                && (FILTERS < 4 || if is_broad { job.is_valid } else { job.is_local })
        };
        match plan {
            Plan::Walk if is_independent => self.walked(|job| request.lead.contains(&job.made) && passes_the_rest(job)),
            Plan::Walk => self.walked(|job| request.lead.contains(&job.hours) && passes_the_rest(job)),
            Plan::Collect | Plan::Select => {
                let index = if is_independent { &self.by_made } else { &self.by_hours };
                self.sorted(plan, self.jobs(slots(index, request.lead.clone())).filter(|job| passes_the_rest(job)))
            }
        }
    }

    pub fn queue_page(&self, plan: Plan, queue: u32, after: Option<u32>) -> u64 {
        let start = after.map(|id| self.rows[id as usize].cost + 1);
        match (plan, start) {
            (Plan::Walk, None) => self.walked(|job| job.queue == queue),
            (Plan::Walk, Some(start)) => {
                let rest = self.by_cost.range((start, 0)..).map(|entry| entry.1);
                page_sum(self.jobs(rest).filter(|job| job.queue == queue))
            }
            (_, None) => self.sorted(plan, self.jobs(self.by_queue[&queue].iter().copied())),
            (_, Some(start)) => {
                self.sorted(plan, self.jobs(self.by_queue[&queue].iter().copied()).filter(|job| job.cost >= start))
            }
        }
    }

    /// Reads the narrower range, which is that of `made`.
    pub fn count_ranges(&self, made: Range<u32>, cost: Range<u32>) -> usize {
        self.jobs(slots(&self.by_made, made)).filter(|job| cost.contains(&job.cost)).count()
    }

    /// `Walk` reads the range, and `Collect` the queue.
    pub fn count_in_queue(&self, plan: Plan, queue: u32, made: Range<u32>) -> usize {
        match plan {
            Plan::Walk => self.jobs(slots(&self.by_made, made)).filter(|job| job.queue == queue).count(),
            Plan::Collect | Plan::Select => {
                self.jobs(self.by_queue[&queue].iter().copied()).filter(|job| made.contains(&job.made)).count()
            }
        }
    }
}
