//! A request by hand, on `roaring` bitmaps, columns and presorted lists. It is built once, and takes no writes.

use std::ops::Range;

use roaring::RoaringBitmap;

use super::scan::Page;
use super::ticket::{Answer, LABELS, OWNERS, PAGE, PRIORITIES, Request, STATUSES, Sort, Ticket};

/// Below one row in so many, columns are faster than bitmaps for facets.
const FEW_FOR_FACETS: u64 = 16;

/// Rows are numbered in the order of `made`, so a range of that is a range of numbers.
pub struct Bitmaps {
    by_status: Vec<RoaringBitmap>,
    /// The last one has the tickets without an owner.
    by_owner: Vec<RoaringBitmap>,
    by_label: Vec<RoaringBitmap>,
    /// The rows with each priority or more.
    from_priority: Vec<RoaringBitmap>,
    by_due: Vec<(u32, u32)>,
    status: Vec<u8>,
    owner: Vec<u16>,
    /// A bit for each label.
    labels: Vec<u64>,
    priority: Vec<u8>,
    made: Vec<u32>,
    due: Vec<u32>,
    votes: Vec<u32>,
}

impl Bitmaps {
    /// `tickets` are in the order of their ids.
    pub fn new(tickets: &[Ticket]) -> Self {
        let bitmaps = |values: usize, has: &dyn Fn(&Ticket, usize) -> bool| {
            let rows = |value| (0..).zip(tickets).filter(move |(_, ticket)| has(ticket, value)).map(|(row, _)| row);
            Vec::from_iter((0..values).map(|value| RoaringBitmap::from_iter(rows(value))))
        };
        let owner = Vec::from_iter(tickets.iter().map(|ticket| ticket.owner.unwrap_or(OWNERS as u16)));
        let mut by_owner = vec![RoaringBitmap::new(); OWNERS + 1];
        (0..).zip(&owner).for_each(|(row, &owner)| _ = by_owner[usize::from(owner)].insert(row));
        let mut by_due = Vec::from_iter(tickets.iter().map(|ticket| ticket.due).zip(0..));
        by_due.sort_unstable();
        Self {
            by_status: bitmaps(STATUSES, &|ticket, status| usize::from(ticket.status) == status),
            by_label: bitmaps(LABELS, &|ticket, label| ticket.labels.contains(&(label as u8))),
            from_priority: bitmaps(PRIORITIES, &|ticket, least| usize::from(ticket.priority) >= least),
            by_owner,
            by_due,
            owner,
            status: tickets.iter().map(|ticket| ticket.status).collect(),
            labels: tickets.iter().map(|ticket| ticket.labels.iter().map(|label| 1 << label).sum()).collect(),
            priority: tickets.iter().map(|ticket| ticket.priority).collect(),
            made: tickets.iter().map(|ticket| ticket.made).collect(),
            due: tickets.iter().map(|ticket| ticket.due).collect(),
            votes: tickets.iter().map(|ticket| ticket.votes).collect(),
        }
    }

    fn found(&self, request: &Request) -> RoaringBitmap {
        let mut sides = Vec::from_iter(request.status.map(|status| &self.by_status[usize::from(status)]));
        sides.extend(request.owner.map(|owner| &self.by_owner[usize::from(owner)]));
        sides.extend(request.label.map(|label| &self.by_label[usize::from(label)]));
        sides.extend(request.least_priority.map(|least| &self.from_priority[usize::from(least)]));
        sides.sort_by_key(|side| side.len());
        let mut found = sides.first().copied().unwrap_or(&self.from_priority[0]).clone();
        if let Some(made) = &request.made {
            let [start, end] = [made.start, made.end].map(|end| self.made.partition_point(|&made| made < end) as u32);
            found.remove_range(..start);
            found.remove_range(end..);
        }
        sides.iter().skip(1).for_each(|&side| found &= side);
        if let Some(label) = request.without_label {
            found -= &self.by_label[usize::from(label)];
        }
        match &request.due {
            Some(due) => self.with_due(&found, due),
            None => found,
        }
    }

    /// Lists the range or tests the column, whichever has fewer rows.
    fn with_due(&self, found: &RoaringBitmap, due: &Range<u32>) -> RoaringBitmap {
        let [start, end] = [due.start, due.end].map(|end| self.by_due.partition_point(|entry| entry.0 < end));
        let mut bytes = vec![0_u8; self.due.len().div_ceil(8)];
        let mut set = |row: u32, is_set: bool| bytes[row as usize / 8] |= u8::from(is_set) << (row % 8);
        if found.len() < (end - start) as u64 {
            found.iter().for_each(|row| set(row, due.contains(&self.due[row as usize])));
            RoaringBitmap::from_lsb0_bytes(0, &bytes)
        } else {
            self.by_due[start..end].iter().for_each(|entry| set(entry.1, true));
            RoaringBitmap::from_lsb0_bytes(0, &bytes) & found
        }
    }

    pub fn answer(&self, request: &Request) -> Answer {
        let (found, mut answer) = (self.found(request), Answer::default());
        let (len, rows) = (found.len(), self.made.len() as u64);
        answer.total = len as usize;
        let (mut statuses, mut owners, mut labels) = ([0; STATUSES], [0; OWNERS + 1], [0; LABELS]);
        let intersect = |counts: &mut [usize], groups: &[RoaringBitmap]| {
            let count = |group: &RoaringBitmap| if len == rows { group.len() } else { group.intersection_len(&found) };
            counts.iter_mut().zip(groups).for_each(|(counter, group)| *counter = count(group) as usize);
        };
        if len == rows {
            intersect(&mut owners, &self.by_owner);
        } else {
            found.iter().for_each(|row| owners[usize::from(self.owner[row as usize])] += 1);
        }
        if len * FEW_FOR_FACETS > rows {
            intersect(&mut statuses, &self.by_status);
            intersect(&mut labels, &self.by_label);
        } else {
            found.iter().for_each(|row| {
                statuses[usize::from(self.status[row as usize])] += 1;
                let mut bits = self.labels[row as usize];
                while bits != 0 {
                    labels[bits.trailing_zeros() as usize] += 1;
                    bits &= bits - 1;
                }
            });
        }
        for (facet, counts) in [&statuses[..], &owners[..OWNERS], &labels].into_iter().enumerate() {
            answer.add_facet(facet, counts.iter().copied().enumerate());
        }
        let key = |row: u32| {
            let row = row as usize;
            request.sort.key(self.priority[row], self.made[row], self.votes[row])
        };
        self.page(&found, request.sort, key).into_iter().for_each(|row| answer.add_to_page(key(row)));
        answer
    }

    fn page(&self, found: &RoaringBitmap, sort: Sort, key: impl Fn(u32) -> u64) -> Vec<u32> {
        match sort {
            Sort::NewestFirst => found.iter().rev().take(PAGE).collect(),
            Sort::TwoKeys => {
                let of_priority = |priority: usize| {
                    let rows = (found & &self.from_priority[priority]).into_iter().rev();
                    rows.filter(move |&row| usize::from(self.priority[row as usize]) == priority)
                };
                (0..PRIORITIES).rev().flat_map(of_priority).take(PAGE).collect()
            }
            Sort::Closure => {
                let mut page = Page::default();
                found.iter().for_each(|row| page.offer(key(row), row));
                page.into_rows().collect()
            }
        }
    }
}
