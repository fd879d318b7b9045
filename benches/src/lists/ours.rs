//! The requests as `indexedset` answers them, with types known at compile time and boxed.

use std::ops::Range;

use indexedset::Rows;
use indexedset::cursor::{InGroup, InOrder};

use super::job::{Case, Job, JobSet, Relation, Request, page_sum};

#[inline]
fn lead<'set>(set: &'set JobSet, case: Case, request: &Request) -> Rows<'set, Job, InOrder<'set>> {
    match case.relation {
        Relation::Independent => set.range_made(request.lead.clone()),
        Relation::Follows => set.range_hours(..request.lead.end),
        Relation::Opposes => set.range_hours(request.lead.start..),
    }
}

#[inline]
fn first_flag(set: &JobSet, case: Case) -> Rows<'_, Job, InGroup<'_>> {
    if case.is_broad() { set.where_is_open(&true) } else { set.where_is_paid(&true) }
}

#[inline]
fn second_flag(set: &JobSet, case: Case) -> Rows<'_, Job, InGroup<'_>> {
    if case.is_broad() { set.where_is_valid(&true) } else { set.where_is_local(&true) }
}

pub fn typed_page(set: &JobSet, case: Case, request: &Request) -> u64 {
    let one = || set.order_by_cost().and(lead(set, case, request));
    let two = || one().and(first_flag(set, case));
    let three = || two().and(set.range_size(..request.size_below));
    match case.filters {
        1 => page_sum(one()),
        2 => page_sum(two()),
        3 => page_sum(three()),
        _ => page_sum(three().and(second_flag(set, case))),
    }
}

pub fn boxed_page(set: &JobSet, case: Case, request: &Request) -> u64 {
    let mut rows = set.order_by_cost().boxed();
    rows = rows.and(lead(set, case, request)).boxed();
    if case.filters > 1 {
        rows = rows.and(first_flag(set, case)).boxed();
    }
    if case.filters > 2 {
        rows = rows.and(set.range_size(..request.size_below)).boxed();
    }
    if case.filters > 3 {
        rows = rows.and(second_flag(set, case)).boxed();
    }
    page_sum(rows)
}

/// The first page of a queue, or the page after the job with this id.
pub fn queue_page<const BOXED: bool>(set: &JobSet, queue: u32, after: Option<u32>) -> u64 {
    let (order, filter, last) = (set.order_by_cost(), set.where_queue(&queue), after.and_then(|id| set.locate_id(&id)));
    match (BOXED, last) {
        (false, None) => page_sum(order.and(filter)),
        (false, Some(last)) => page_sum(order.and(filter).after(last)),
        (true, None) => page_sum(order.boxed().and(filter).boxed()),
        (true, Some(last)) => page_sum(order.boxed().and(filter).boxed().after(last)),
    }
}

pub fn count_ranges<const BOXED: bool>(set: &JobSet, made: Range<u32>, cost: Range<u32>) -> usize {
    let (made, cost) = (set.range_made(made), set.range_cost(cost));
    if BOXED { made.boxed().and(cost).boxed().count() } else { made.and(cost).count() }
}

pub fn count_in_queue<const BOXED: bool>(set: &JobSet, queue: u32, made: Range<u32>) -> usize {
    let (queue, made) = (set.where_queue(&queue), set.range_made(made));
    if BOXED { queue.boxed().and(made).boxed().count() } else { queue.and(made).count() }
}
