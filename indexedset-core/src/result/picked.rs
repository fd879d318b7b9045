//! A few rows of a large result, in that result's order, found without walking it.
//!
//! Under `each` a row is met at one place from the front and at another from the back, so it is
//! listed at both. It has been given once either of them has been passed.

use super::cursor::Walk;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy)]
struct Stop {
    place: u64,
    /// Where the row is met from the other end. Without `each` it is `place`.
    other_place: u64,
    id: Id,
}

#[derive(Clone)]
pub(super) struct Picked {
    /// Sorted by place.
    stops: Vec<Stop>,
    left: Range<usize>,
    /// The places that neither end has passed.
    open: Range<u64>,
}

impl Picked {
    /// The rows of `wanted` that `large` has. `large` must be prepared.
    pub(super) fn new<C: Walk>(large: &C, wanted: impl Walk) -> Self {
        let mut stops = Vec::new();
        wanted.fold((), |(), id| {
            let Some(first) = large.position(id, false) else { return };
            let last = if C::EXACT { first } else { large.position(id, true).unwrap_or(first) };
            stops.push(Stop { place: first, other_place: last, id });
            if last != first {
                stops.push(Stop { place: last, other_place: first, id });
            }
        });
        stops.sort_unstable_by_key(|stop| stop.place);
        Self { left: 0..stops.len(), stops, open: 0..large.span() }
    }

    pub(super) fn at_most(&self) -> usize {
        self.left.len()
    }

    /// Whether the row with these two places has not been given yet.
    #[inline]
    pub(super) fn is_still_to_come(&self, place: u64, other_place: u64) -> bool {
        self.open.contains(&place) && self.open.contains(&other_place)
    }

    #[inline]
    pub(super) fn next_from(&mut self, back: bool) -> Option<Id> {
        loop {
            let stop = self.stops[if back { self.left.next_back() } else { self.left.next() }?];
            if self.is_still_to_come(stop.place, stop.other_place) {
                self.open = if back { self.open.start..stop.place } else { stop.place + 1..self.open.end };
                return Some(stop.id);
            }
        }
    }
}
