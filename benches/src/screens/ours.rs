//! A request as `indexedset` answers it.

use std::cmp::Reverse;

use super::ticket::{Answer, PAGE, Request, Sort, TicketSet, score};

pub fn answer(set: &TicketSet, request: &Request) -> Answer {
    let mut found = set.iter().boxed();
    if let Some(status) = request.status {
        found = found.and(set.where_status(&status)).boxed();
    }
    if let Some(owner) = request.owner {
        found = found.and(set.where_owner(&owner)).boxed();
    }
    if let Some(label) = request.label {
        found = found.and(set.where_labels(&label)).boxed();
    }
    if let Some(label) = request.without_label {
        found = found.and_not(set.where_labels(&label)).boxed();
    }
    if let Some(least) = request.least_priority {
        found = found.and(set.range_priority(least..)).boxed();
    }
    if let Some(made) = request.made.clone() {
        found = found.and(set.range_made(made)).boxed();
    }
    if let Some(due) = request.due.clone() {
        found = found.and(set.range_due(due)).boxed();
    }
    let (found, mut answer) = (found.unordered(), Answer::default());
    answer.total = found.len();
    answer.add_facet(0, found.count_by(set.group_by_status()).into_iter().map(|(key, count)| (key.into(), count)));
    answer.add_facet(1, found.count_by(set.group_by_owner()).into_iter().map(|(key, count)| (key.into(), count)));
    answer.add_facet(2, found.count_by(set.group_by_labels()).into_iter().map(|(key, count)| (key.into(), count)));
    let page = match request.sort {
        Sort::NewestFirst => set.order_by_descending_made().and(found).boxed(),
        Sort::TwoKeys => set.order_by_descending_priority().then_by(set.order_by_descending_made()).and(found).boxed(),
        Sort::Closure => found.order_by_key(|ticket| Reverse(score(ticket.votes, ticket.priority))).boxed(),
    };
    page.take(PAGE).for_each(|ticket| answer.add_to_page(request.sort.key(ticket.priority, ticket.made, ticket.votes)));
    answer
}
