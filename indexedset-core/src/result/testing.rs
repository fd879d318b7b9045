//! A cursor that counts the work that is asked of it. A wrong plan shows in those counts, though its answer is right.

use super::chunk::{Mask, Scratch, in_chunks, retain_by};
use super::cursor::SimpleCursor;
use super::matcher::{Estimate, Matcher, SetSize};
use super::order::{Cut, Order, cut_by_number};
use super::ties::Ties;
use crate::support::Id;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

pub(super) const ROWS: u32 = 100_000;
pub(super) const SIZE: SetSize = SetSize { rows: ROWS, slots: ROWS };

/// Numbers of ids.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Work {
    pub(super) walked: usize,
    pub(super) tested: usize,
    pub(super) listed: usize,
    pub(super) ordered: usize,
    /// The cursors that were cloned.
    pub(super) cloned: usize,
}

std::thread_local! {
    static WORK: Cell<Work> = Cell::default();
}

fn charge(add: impl FnOnce(&mut Work)) {
    let mut work = WORK.get();
    add(&mut work);
    WORK.set(work);
}

pub(super) fn work_of<T>(query: impl FnOnce() -> T) -> (T, Work) {
    WORK.take();
    (query(), WORK.get())
}

/// The last id of each run of `step` ids.
pub(super) struct Spaced {
    pub(super) step: u32,
    pub(super) runs: Range<u32>,
    pub(super) start_cost: usize,
}

pub(super) fn every(step: u32) -> Spaced {
    Spaced { step, runs: 0..ROWS / step, start_cost: 0 }
}

pub(super) fn stretch(ids: Range<Id>) -> Spaced {
    Spaced { runs: ids, ..every(1) }
}

impl Clone for Spaced {
    fn clone(&self) -> Self {
        charge(|work| work.cloned += 1);
        Self { runs: self.runs.clone(), ..*self }
    }
}

impl Spaced {
    fn id(&self, run: u32) -> Id {
        (run + 1) * self.step - 1
    }
}

impl SimpleCursor for Spaced {}

impl Ties for Spaced {}

impl Matcher for Spaced {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.runs.len())
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        charge(|work| work.tested += mask.count_ones() as usize);
        retain_by(ids, mask, |id| id == self.id(id / self.step) && self.runs.contains(&(id / self.step)))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        charge(|work| work.listed += self.at_most());
        in_chunks(self.runs.clone().map(|run| self.id(run)), visit);
    }
}

impl Order for Spaced {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        (if back { self.runs.nth_back(n) } else { self.runs.nth(n) }).map(|run| self.id(run))
    }

    fn is_slow_to_start(&mut self, ids: usize, _back: bool) -> bool {
        ids < self.start_cost
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        ids.sort_by_key(|&id| if back { !id } else { id });
        ids.truncate(count);
        charge(|work| work.ordered += ids.len());
    }

    fn cut(&mut self, cut: Cut) -> bool {
        cut_by_number(self, self.runs.start.into()..self.runs.end.into(), Some((cut.id / self.step).into()), cut)
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let ids = &mut scratch[..most.min(self.at_most())];
        let first = if back { self.runs.end - ids.len() as u32 } else { self.runs.start };
        ids.iter_mut().zip(first..).for_each(|(id, run)| *id = self.id(run));
        charge(|work| work.walked += ids.len());
        ids
    }
}
