//! The cursor of `or`.

use super::and::{And, AndNot};
use super::boxed::Boxed;
use super::chunk::{CHUNK, Mask, Scratch, all_of, extend_masked};
use super::cursor::Composable;
use super::matcher::{Estimate, Matcher};
use super::order::{Cut, Order};
use super::plan::conjunction::Conjunction;
use super::plan::filters::{Filters, OrderRef};
use super::plan::owned::OwnedPlan;
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Gives the rows of the first result, and then the other rows of the second.
#[derive(Clone)]
pub struct Or<A, B> {
    /// The second result without the first. Its copy of the first is never walked.
    rest: AndNot<B, A>,
    /// What is left of the first result, once that is walked. Copying it no sooner, and into a box,
    /// keeps a chain of `or` from doubling in size with each link.
    first: Option<Box<A>>,
    /// Whether a walk has found the first result, or the rest, to have no more rows.
    first_is_done: bool,
    rest_is_done: bool,
}

impl<A: Composable, B: Composable> Or<A, B> {
    pub(super) fn new(first: A, second: B, set_len: u32) -> Self {
        Self { rest: AndNot::new(second, first, set_len), first: None, first_is_done: false, rest_is_done: false }
    }

    /// What is left of the first result, to read only.
    fn first(&mut self) -> &mut A {
        self.first.as_deref_mut().unwrap_or(&mut self.rest.0.right.0)
    }

    #[inline]
    fn walk_first(&mut self) -> &mut A {
        self.first.get_or_insert_with(|| Box::new(self.rest.0.right.0.clone()))
    }

    #[inline]
    fn next_of_first(&mut self, back: bool) -> Option<Id> {
        let id = if self.first_is_done { None } else { self.walk_first().step(back) };
        self.first_is_done = id.is_none();
        id
    }

    #[inline]
    fn next_of_rest(&mut self, back: bool) -> Option<Id> {
        let id = if self.rest_is_done { None } else { self.rest.step(back) };
        self.rest_is_done = id.is_none();
        id
    }

    /// Whether an id belongs to the first result, given yet or not.
    fn is_of_first(&mut self, id: Id) -> bool {
        self.rest.0.right.0.contains(id)
    }
}

impl<A: Composable, B: Composable> Matcher for Or<A, B> {
    #[inline]
    fn estimate(&self) -> Estimate {
        let first = self.first.as_deref().unwrap_or(&self.rest.0.right.0);
        Estimate::at_most(first.at_most().saturating_add(self.rest.at_most()).min(self.rest.0.set_len as usize))
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let of_first = self.first().filter_chunk(ids, mask);
        // Asking an unwalked first side again would double the cost with each link of a chain.
        if self.first.is_some() {
            return of_first | self.rest.filter_chunk(ids, mask & !of_first);
        }
        self.rest.discard_read_ahead();
        of_first | self.rest.0.left.filter_chunk(ids, mask & !of_first)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.first().for_each_chunk(visit);
        self.rest.for_each_chunk(visit);
    }

    fn count(&mut self) -> usize {
        self.first().count() + self.rest.count()
    }
}

impl<A: Composable, B: Composable> Order for Or<A, B> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if back {
            (0..n).try_for_each(|_| self.step(true).map(drop))?;
            return self.step(true);
        }
        let mut n = n;
        if !self.first_is_done && self.first().estimate().is_exact {
            let len = self.first().at_most();
            if let found @ Some(_) = self.walk_first().advance(n, false) {
                return found;
            }
            (n, self.first_is_done) = (n - len, true);
        }
        while let Some(id) = self.next_of_first(false) {
            let Some(rest) = n.checked_sub(1) else { return Some(id) };
            n = rest;
        }
        self.rest.advance(n, false)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        if back {
            self.next_of_rest(true).or_else(|| self.next_of_first(true))
        } else {
            self.next_of_first(false).or_else(|| self.next_of_rest(false))
        }
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let (mut of_first, mut of_rest) = (Vec::new(), Vec::new());
        for chunk in ids.chunks(CHUNK) {
            let mask = self.first().filter_chunk(chunk, all_of(chunk));
            extend_masked(&mut of_first, chunk, mask, false);
            extend_masked(&mut of_rest, chunk, all_of(chunk) & !mask, false);
        }
        ids.clear();
        for is_first in [!back, back] {
            let (part, wanted) = (if is_first { &mut of_first } else { &mut of_rest }, count - ids.len());
            if is_first {
                self.first().sort(part, wanted, back);
            } else {
                self.rest.sort(part, wanted, back);
            }
            ids.append(part);
            if ids.len() >= count {
                return;
            }
        }
    }

    /// A row of neither result takes its place in the second, or failing that in the first.
    fn cut(&mut self, cut: Cut) -> bool {
        if !self.is_of_first(cut.id) && self.rest.cut(cut) {
            if !cut.keeps_front {
                self.walk_first().clear();
            }
            return true;
        }
        let has_place = self.walk_first().cut(cut);
        if has_place && cut.keeps_front {
            self.rest.clear();
        }
        has_place
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        match (back, self.first_is_done, self.rest_is_done) {
            (false, false, _) | (true, _, true) => self.walk_first().peek(most, back, scratch),
            _ => self.rest.peek(most, back, scratch),
        }
    }

    fn skip_through(&mut self, id: Id, back: bool) {
        if self.is_of_first(id) {
            if back {
                self.rest.clear();
            }
            self.walk_first().skip_through(id, back);
        } else {
            if !back {
                self.walk_first().clear();
            }
            self.rest.skip_through(id, back);
        }
    }

    fn clear(&mut self) {
        self.walk_first().clear();
        self.rest.clear();
    }
}

impl<A: Composable, B: Composable> Composable for Or<A, B> {
    #[inline]
    fn split<'plan>(&'plan mut self, _filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        OrderRef::new(self)
    }

    fn into_plan<'set>(mut self) -> OwnedPlan<'set>
    where
        Self: 'set,
    {
        self.rest.discard_read_ahead();
        let And { left, right, set_len, .. } = self.rest.0;
        let (first, second) = (Boxed::nested(right.0.into_plan()), Boxed::nested(left.into_plan()));
        let depth = first.depth().max(second.depth());
        let first_left = self.first.map(|first| Box::new(Boxed::nested(first.into_plan())));
        OwnedPlan { depth, ..OwnedPlan::new(Or { first: first_left, ..Or::new(first, second, set_len) }) }
    }
}
