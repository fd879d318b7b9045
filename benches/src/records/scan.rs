//! A plain `Vec` that is scanned for every query.

use std::mem;

use super::row::NumberRow;
use super::store::{Edit, PAGE_LENGTH, Span, Store};
use crate::contest::checksum;

#[derive(Default)]
pub struct Scan(Vec<NumberRow>);

impl Scan {
    fn position(&self, id: u64) -> usize {
        self.0.iter().position(|row| row.id == id).expect("the row exists")
    }

    /// Has no branch that depends on a row, so that nothing is mispredicted.
    fn payloads_where(&self, matches: impl Fn(&NumberRow) -> bool) -> u64 {
        checksum(&self.0, |row| row.payload * u64::from(matches(row)))
    }
}

fn holds(span: &Span<u32>, row: &NumberRow) -> bool {
    row.amount.wrapping_sub(span.from) < span.to - span.from
}

impl Store<NumberRow> for Scan {
    fn load(&mut self, mut rows: Vec<NumberRow>) {
        self.0.append(&mut rows);
    }

    /// Unlike the other contestants it does not refuse a repeated id, as most users of a `Vec` don't.
    fn insert(&mut self, rows: Vec<NumberRow>) {
        for row in rows {
            self.0.push(row);
        }
    }

    fn get(&self, ids: &[u64]) -> u64 {
        checksum(ids, |&id| self.0[self.position(id)].payload)
    }

    fn in_groups(&self, groups: &[u32]) -> u64 {
        checksum(groups, |&group| self.payloads_where(|row| row.group == group))
    }

    fn in_spans(&self, spans: &[Span<u32>]) -> u64 {
        checksum(spans, |span| self.payloads_where(|row| holds(span, row)))
    }

    fn count_spans(&self, spans: &[Span<u32>]) -> u64 {
        checksum(spans, |span| self.0.iter().filter(|row| holds(span, row)).count() as u64)
    }

    /// Selects the page in linear time, and sorts only the page.
    fn pages(&self, offsets: &[usize]) -> u64 {
        let mut by_time: Vec<(u64, u64)> = Vec::new();
        checksum(offsets, |&offset| {
            by_time.clear();
            by_time.extend(self.0.iter().map(|row| (row.time, row.payload)));
            by_time.select_nth_unstable_by_key(offset, |&(time, _)| time);
            let rest = &mut by_time[offset..];
            rest.select_nth_unstable_by_key(PAGE_LENGTH - 1, |&(time, _)| time);
            let page = &mut rest[..PAGE_LENGTH];
            page.sort_unstable();
            checksum(&*page, |&(_, payload)| payload)
        })
    }

    fn set_amounts(&mut self, edits: &mut [Edit<u64, u32>]) {
        for edit in edits {
            let position = self.position(edit.id);
            mem::swap(&mut self.0[position].amount, &mut edit.value);
        }
    }

    fn set_payloads(&mut self, edits: &mut [Edit<u64, u64>]) {
        for edit in edits {
            let position = self.position(edit.id);
            mem::swap(&mut self.0[position].payload, &mut edit.value);
        }
    }

    fn remove(&mut self, ids: &[u64]) -> u64 {
        checksum(ids, |&id| self.0.swap_remove(self.position(id)).payload)
    }
}
