//! A request as one pass over a `Vec`, with arrays of counters and a heap for the page.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ticket::{Answer, LABELS, OWNERS, PAGE, Request, STATUSES, Ticket};

/// The greatest keys so far, each with its row.
#[derive(Default)]
pub struct Page(BinaryHeap<Reverse<(u64, u32)>>);

impl Page {
    #[inline]
    pub fn offer(&mut self, key: u64, row: u32) {
        if self.0.len() < PAGE {
            self.0.push(Reverse((key, row)));
        } else if let Some(mut least) = self.0.peek_mut().filter(|least| key > least.0.0) {
            *least = Reverse((key, row));
        }
    }

    pub fn into_rows(self) -> impl Iterator<Item = u32> {
        self.0.into_sorted_vec().into_iter().map(|entry| entry.0.1)
    }
}

/// `tickets` are in the order of their ids.
pub fn answer(tickets: &[Ticket], request: &Request) -> Answer {
    let passes = |ticket: &Ticket| {
        request.owner.is_none_or(|owner| ticket.owner == Some(owner))
            && request.made.as_ref().is_none_or(|made| made.contains(&ticket.made))
            && request.due.as_ref().is_none_or(|due| due.contains(&ticket.due))
            && request.status.is_none_or(|status| ticket.status == status)
            && request.least_priority.is_none_or(|least| ticket.priority >= least)
            && request.label.is_none_or(|label| ticket.labels.contains(&label))
            && request.without_label.is_none_or(|label| !ticket.labels.contains(&label))
    };
    let key = |ticket: &Ticket| request.sort.key(ticket.priority, ticket.made, ticket.votes);
    let (mut answer, mut page) = (Answer::default(), Page::default());
    let (mut statuses, mut owners, mut labels) = ([0; STATUSES], [0; OWNERS + 1], [0; LABELS]);
    // Going from the newest keeps most rows out of the heap.
    for (row, ticket) in tickets.iter().enumerate().rev().filter(|(_, ticket)| passes(ticket)) {
        answer.total += 1;
        statuses[usize::from(ticket.status)] += 1;
        owners[ticket.owner.map_or(OWNERS, usize::from)] += 1;
        ticket.labels.iter().for_each(|&label| labels[usize::from(label)] += 1);
        page.offer(key(ticket), row as u32);
    }
    for (facet, counts) in [&statuses[..], &owners[..OWNERS], &labels].into_iter().enumerate() {
        answer.add_facet(facet, counts.iter().copied().enumerate());
    }
    page.into_rows().for_each(|row| answer.add_to_page(key(&tickets[row as usize])));
    answer
}
