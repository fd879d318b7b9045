//! `and`, `or` and `and_not`, for any two cursors.
//!
//! None does any work until it is walked. In `a.and(b).and(c)` with a small `c`, the inner result is
//! then only asked about the rows of `c`.

use super::cursor::Walk;
use super::picked::Picked;
use crate::support::Id;
use alloc::boxed::Box;

/// Walking the left side needs no sort and can stop early, so it is chosen up to this many times the size.
const LEFT_SIDE_BIAS: usize = 4;

/// Walks the rows that are in both results, in the order of the first.
#[derive(Clone)]
pub struct And<A, B> {
    left: A,
    right: B,
    method: Method,
}

#[derive(Clone)]
enum Method {
    Undecided,
    FilterLeft,
    /// The right side was small: its rows that the left side has, in the left side's order.
    Sorted(Picked),
}

impl<A: Walk, B: Walk> And<A, B> {
    pub(super) fn new(left: A, right: B) -> Self {
        Self { left, right, method: Method::Undecided }
    }

    fn decide(&mut self) -> Method {
        if self.left.at_most() <= self.right.at_most().saturating_mul(LEFT_SIDE_BIAS) {
            self.right.prepare();
            return Method::FilterLeft;
        }
        self.left.prepare();
        Method::Sorted(Picked::new(&self.left, self.right.clone()))
    }
}

/// The next id of `cursor` that passes `keep`.
#[inline]
fn find(cursor: &mut impl Walk, from_back: bool, keep: impl Fn(Id) -> bool) -> Option<Id> {
    core::iter::from_fn(|| cursor.next_from(from_back)).find(|&id| keep(id))
}

/// Writes `next` and `next_back` in terms of `next_from`.
macro_rules! both_ends {
    () => {
        const EXACT: bool = false;

        #[inline]
        fn next(&mut self) -> Option<Id> {
            self.next_from(false)
        }

        #[inline]
        fn next_back(&mut self) -> Option<Id> {
            self.next_from(true)
        }
    };
}

impl<A: Walk, B: Walk> Walk for And<A, B> {
    both_ends!();

    fn at_most(&self) -> usize {
        match &self.method {
            Method::Sorted(picked) => picked.at_most(),
            _ => self.left.at_most().min(self.right.at_most()),
        }
    }

    #[inline]
    fn next_from(&mut self, back: bool) -> Option<Id> {
        if let Method::Undecided = self.method {
            self.method = self.decide();
        }
        match &mut self.method {
            Method::Sorted(picked) => picked.next_from(back),
            _ => find(&mut self.left, back, |id| self.right.holds(id)),
        }
    }

    fn prepare(&mut self) {
        self.left.prepare();
        self.right.prepare();
    }

    fn position(&self, id: Id, from_back: bool) -> Option<u64> {
        let position = self.left.position(id, from_back).filter(|_| self.right.holds(id))?;
        match &self.method {
            Method::Sorted(picked) if !picked.is_still_to_come(position, self.left.position(id, !from_back)?) => None,
            _ => Some(position),
        }
    }

    fn span(&self) -> u64 {
        self.left.span()
    }
}

/// Walks the rows of the first result that are not in the second.
#[derive(Clone)]
pub struct AndNot<A, B> {
    left: A,
    right: B,
    right_is_prepared: bool,
}

impl<A: Walk, B: Walk> AndNot<A, B> {
    pub(super) fn new(left: A, right: B) -> Self {
        Self { left, right, right_is_prepared: false }
    }
}

impl<A: Walk, B: Walk> Walk for AndNot<A, B> {
    both_ends!();

    fn at_most(&self) -> usize {
        self.left.at_most()
    }

    #[inline]
    fn next_from(&mut self, back: bool) -> Option<Id> {
        if !self.right_is_prepared {
            self.right.prepare();
            self.right_is_prepared = true;
        }
        find(&mut self.left, back, |id| !self.right.holds(id))
    }

    fn prepare(&mut self) {
        self.left.prepare();
        self.right.prepare();
    }

    fn position(&self, id: Id, from_back: bool) -> Option<u64> {
        self.left.position(id, from_back).filter(|_| !self.right.holds(id))
    }

    fn span(&self) -> u64 {
        self.left.span()
    }
}

/// Walks the rows of the first result, and then the other rows of the second.
#[derive(Clone)]
pub struct Or<A, B> {
    /// The second result without the first. Its copy of the first is never walked.
    rest: AndNot<B, A>,
    /// What is left of the first result, once that is walked. Copying it no sooner, and into a box,
    /// keeps a chain of `or` from doubling in size with each link.
    first: Option<Box<A>>,
}

impl<A: Walk, B: Walk> Or<A, B> {
    pub(super) fn new(first: A, second: B) -> Self {
        Self { rest: AndNot::new(second, first), first: None }
    }

    fn first(&self) -> &A {
        self.first.as_deref().unwrap_or(&self.rest.right)
    }

    #[inline]
    fn walk_first(&mut self) -> &mut A {
        self.first.get_or_insert_with(|| Box::new(self.rest.right.clone()))
    }
}

impl<A: Walk, B: Walk> Walk for Or<A, B> {
    const EXACT: bool = false;

    fn at_most(&self) -> usize {
        self.first().at_most().saturating_add(self.rest.at_most())
    }

    #[inline]
    fn next(&mut self) -> Option<Id> {
        self.walk_first().next().or_else(|| self.rest.next())
    }

    #[inline]
    fn next_back(&mut self) -> Option<Id> {
        self.rest.next_back().or_else(|| self.walk_first().next_back())
    }

    fn prepare(&mut self) {
        self.rest.prepare();
        if let Some(first) = &mut self.first {
            first.prepare();
        }
    }

    fn position(&self, id: Id, from_back: bool) -> Option<u64> {
        self.first().position(id, from_back).or_else(|| {
            // Asking an unwalked first side again would double the cost with each link of a chain.
            let in_rest = if self.first.is_some() {
                self.rest.position(id, from_back)
            } else {
                self.rest.left.position(id, from_back)
            };
            Some(self.first().span() + in_rest?)
        })
    }

    fn span(&self) -> u64 {
        self.first().span() + self.rest.span()
    }
}
