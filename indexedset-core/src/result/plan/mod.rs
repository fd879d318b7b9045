//! The one planner of `and`, `and_not` and `and_where`, typed or boxed.
//!
//! There are two ways to give the rows of a conjunction in order. *Walking* follows the order and
//! tests each row: it is cheap if the first rows pass. *Picking* collects the rows of the narrowest
//! filter and orders those: it is cheap if they are few. Nothing tells how many rows will be
//! taken, or where in the order they lie. So the planner walks until that has cost as much as
//! picking would, and then picks, which costs at most about twice the better of the two.
//!
//! Nothing here is generic, so it is compiled once.

pub(crate) mod sides;

use super::chunk::CHUNK;
use crate::support::Id;
use alloc::vec::Vec;
use sides::{Cut, Filter, Filters, Order, Outline};

/// About a page. The first chunk that is walked, and the first rows that are picked, are this many.
const PAGE: usize = 24;
/// Each pick orders this many times the rows of the one before.
const PICK_GROWTH: usize = 16;

/// A conjunction, lent for one call.
pub(crate) struct Plan<'call, 'plan> {
    pub(crate) order: Order<'plan>,
    pub(crate) filters: &'call mut Filters<'plan>,
    pub(crate) set_len: u32,
}

/// The filter with the fewest rows.
#[derive(Clone, Copy)]
struct Narrowest {
    place: usize,
    at_most: usize,
}

impl<'plan> Plan<'_, 'plan> {
    fn has_every_row(&self, side: &Outline) -> bool {
        side.is_exact && side.at_most == self.set_len as usize
    }

    /// Drops the filters that need no test: those that every row passes, and ranges of the order's own index.
    fn simplify(&mut self) -> Option<Narrowest> {
        let (mut narrowest, mut kept): (Option<Narrowest>, usize) = (None, 0);
        let own_index = self.order.side.outline().stretch.map(|stretch| stretch.index);
        for at in 0..self.filters.0.len() {
            if let Filter::In(side) = &self.filters.0[at] {
                let outline = side.outline();
                if self.has_every_row(&outline) {
                    continue;
                }
                if let Some(stretch) = outline.stretch.filter(|stretch| Some(stretch.index) == own_index) {
                    self.order.side.confine(stretch.ranks);
                    continue;
                }
                if narrowest.is_none_or(|narrowest| outline.at_most < narrowest.at_most) {
                    narrowest = Some(Narrowest { place: kept, at_most: outline.at_most });
                }
            }
            if kept != at {
                self.filters.0.swap(kept, at);
            }
            kept += 1;
        }
        self.filters.0.truncate(kept);
        narrowest
    }

    pub(crate) fn keep(&mut self, ids: &mut [Id]) -> usize {
        let kept = self.order.side.keep(ids);
        self.filters.keep(&mut ids[..kept])
    }

    /// Hands over all rows, in no order, by testing those of the side with the fewest.
    pub(crate) fn chunks(&mut self, take: &mut dyn FnMut(&[Id])) {
        let narrowest = self.simplify();
        self.chunks_of(narrowest, take);
    }

    fn chunks_of(&mut self, narrowest: Option<Narrowest>, take: &mut dyn FnMut(&[Id])) {
        let (order, mut chunk) = (self.order.side.outline(), [0; CHUNK]);
        let Some(narrowest) = narrowest.filter(|narrowest| narrowest.at_most < order.at_most) else {
            return self.order.side.chunks(&mut |ids| {
                chunk[..ids.len()].copy_from_slice(ids);
                let kept = self.filters.keep(&mut chunk[..ids.len()]);
                take(&chunk[..kept]);
            });
        };
        let Filter::In(side) = self.filters.0.remove(narrowest.place) else { unreachable!("only these have a size") };
        let order_is_a_filter = !self.has_every_row(&order);
        side.chunks(&mut |ids| {
            let chunk = &mut chunk[..ids.len()];
            chunk.copy_from_slice(ids);
            let kept = if order_is_a_filter { self.order.side.keep(chunk) } else { chunk.len() };
            let kept = self.filters.keep(&mut chunk[..kept]);
            take(&chunk[..kept]);
        });
        self.filters.0.insert(narrowest.place, Filter::In(side));
    }

    pub(crate) fn count(&mut self) -> usize {
        let narrowest = self.simplify();
        let order = self.order.side.outline();
        let has_every_row = self.has_every_row(&order);
        let mut count = 0;
        match &mut self.filters.0[..] {
            [] => return self.order.side.count(),
            [Filter::In(side)] if has_every_row => return side.count(),
            [Filter::NotIn(side)] if has_every_row => return order.at_most.saturating_sub(side.count()),
            // The rows that are left out are the fewer, so it counts those.
            [Filter::NotIn(side)] if order.is_exact && side.outline().at_most < order.at_most => {
                let mut chunk = [0; CHUNK];
                side.chunks(&mut |ids| {
                    chunk[..ids.len()].copy_from_slice(ids);
                    count += self.order.side.keep(&mut chunk[..ids.len()]);
                });
                return order.at_most.saturating_sub(count);
            }
            _ => self.chunks_of(narrowest, &mut |ids| count += ids.len()),
        }
        count
    }

    pub(crate) fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        self.order.side.arrange(ids, count, back != self.order.is_reversed);
    }

    pub(crate) fn cut(&mut self, cut: Cut) -> bool {
        self.order.side.cut(if self.order.is_reversed { cut.mirrored() } else { cut })
    }

    fn nth_in_order(&mut self, n: usize, back: bool) -> Option<Id> {
        self.order.side.nth_from(n, back != self.order.is_reversed)
    }
}

/// How far a conjunction has got.
///
/// It reads ahead, and moves the side that gives the order only later. So that side alone tells
/// which rows are left, once `settle` has been called.
#[derive(Clone, Default)]
pub(crate) struct Pace {
    /// The next rows from one end, and how many of them have been given.
    ready: Vec<Id>,
    given: usize,
    back: bool,
    source: Source,
    /// The rows that were tested since the last pick.
    walked: u32,
    picks: u8,
}

/// Where the rows that are ready came from.
#[derive(Clone, Copy, Default)]
enum Source {
    #[default]
    Nowhere,
    /// From this many rows of the order.
    Walked(u8),
    /// From a filter, which may have more.
    Picked { has_more: bool },
}

impl Pace {
    /// The next row, if it is known already.
    #[inline]
    pub(crate) fn next_ready(&mut self, back: bool) -> Option<Id> {
        let id = *self.ready.get(self.given).filter(|_| back == self.back)?;
        self.given += 1;
        Some(id)
    }

    /// The rows that are known to come next.
    #[inline]
    pub(crate) fn ready(&self, back: bool) -> &[Id] {
        if back == self.back { &self.ready[self.given..] } else { &[] }
    }

    #[inline]
    pub(crate) fn has_read_ahead(&self) -> bool {
        !matches!(self.source, Source::Nowhere)
    }

    /// Moves the order past the rows that were given, and forgets those that were read ahead.
    #[inline]
    pub(crate) fn settle(&mut self, order: &mut Order<'_>) {
        if self.has_read_ahead() {
            self.catch_up(order);
        }
    }

    fn catch_up(&mut self, order: &mut Order<'_>) {
        if let Some(&last) = self.ready[..self.given].last() {
            order.side.pass(last, self.back != order.is_reversed);
        }
        self.ready.clear();
        (self.given, self.source) = (0, Source::Nowhere);
    }

    /// `wants_all` tells that every row will be taken.
    pub(crate) fn nth(&mut self, plan: &mut Plan<'_, '_>, mut n: usize, back: bool, wants_all: bool) -> Option<Id> {
        if back != self.back {
            self.settle(&mut plan.order);
            self.back = back;
        }
        // The order must be where it was when it was read, so this comes before it is confined.
        if n >= self.ready.len() - self.given {
            n -= self.ready.len() - self.given;
            self.given = self.ready.len();
            self.leave_chunk(plan);
        }
        let narrowest = if self.given == self.ready.len() { plan.simplify() } else { None };
        loop {
            let ready = self.ready.len() - self.given;
            if n < ready {
                self.given += n + 1;
                return Some(self.ready[self.given - 1]);
            }
            (n, self.given) = (n - ready, self.ready.len());
            self.leave_chunk(plan);
            let wanted = if wants_all { usize::MAX } else { n.saturating_add(PAGE) };
            match self.source {
                Source::Picked { has_more: false } => return None,
                Source::Picked { has_more: true } => self.pick(plan, narrowest, wanted),
                _ if n >= PAGE && plan.filters.0.is_empty() => return plan.nth_in_order(n, back),
                _ if self.should_pick(plan, narrowest) => self.pick(plan, narrowest, wanted),
                _ => self.walk_a_chunk(plan),
            }
            // An order that cannot be read ahead is tested row by row.
            if !self.has_read_ahead() {
                let id = plan.nth_in_order(0, back)?;
                self.walked = self.walked.saturating_add(1);
                if plan.filters.keep(&mut [id]) == 1 {
                    let Some(rest) = n.checked_sub(1) else { return Some(id) };
                    n = rest;
                }
            }
        }
    }

    /// Moves the order past a chunk whose rows have all been given.
    #[inline]
    fn leave_chunk(&mut self, plan: &mut Plan<'_, '_>) {
        if let Source::Walked(len) = self.source {
            plan.nth_in_order(usize::from(len) - 1, self.back);
            self.ready.clear();
            (self.given, self.source) = (0, Source::Nowhere);
        }
    }

    #[inline]
    fn should_pick(&self, plan: &Plan<'_, '_>, narrowest: Option<Narrowest>) -> bool {
        let Some(Narrowest { at_most, .. }) = narrowest else { return false };
        let (rows, walked) = (at_most as u64, u64::from(self.walked));
        // Taking from both ends in turn would pick anew for each row, so each pick must be earned twice over.
        let has_cost_as_much = walked + PAGE as u64 >= rows.saturating_mul(1 << self.picks.min(32));
        // Spread evenly, a page of these rows is farther to walk than they are many. A first chunk shows if they are not.
        let is_sparse = self.picks == 0
            && self.ready.capacity() == 0
            && walked > 0
            && rows.saturating_mul(rows) < u64::from(plan.set_len) * (PAGE as u64 / 4);
        (has_cost_as_much || is_sparse) && plan.order.side.outline().at_most / 2 > at_most
    }

    /// Tests the next rows of the order, if it can be read ahead.
    #[inline]
    fn walk_a_chunk(&mut self, plan: &mut Plan<'_, '_>) {
        let mut chunk = [0; CHUNK];
        let len = (self.walked as usize).clamp(PAGE, CHUNK);
        let len = plan.order.side.peek(self.back != plan.order.is_reversed, &mut chunk[..len]);
        if len > 0 {
            let kept = plan.filters.keep(&mut chunk[..len]);
            if kept > 0 {
                self.ready.reserve(CHUNK);
                self.ready.extend_from_slice(&chunk[..kept]);
            }
            (self.source, self.walked) = (Source::Walked(len as u8), self.walked.saturating_add(len as u32));
        }
    }

    /// Collects all rows, and orders the first of them: those that were given, and `wanted` more.
    fn pick(&mut self, plan: &mut Plan<'_, '_>, narrowest: Option<Narrowest>, wanted: usize) {
        let mut rows = Vec::with_capacity(narrowest.map_or(0, |narrowest| narrowest.at_most.min(8 * CHUNK)));
        plan.chunks_of(narrowest, &mut |ids| rows.extend_from_slice(ids));
        let (found, count) = (rows.len(), self.given.saturating_mul(PICK_GROWTH).saturating_add(wanted));
        if found > 1 {
            plan.arrange(&mut rows, count, self.back);
        }
        if !matches!(self.source, Source::Picked { .. }) {
            (self.picks, self.walked) = (self.picks.saturating_add(1), 0);
        }
        // A closure that changes its mind may find fewer rows than were given.
        (self.given, self.source) = (self.given.min(rows.len()), Source::Picked { has_more: rows.len() < found });
        self.ready = rows;
    }
}
