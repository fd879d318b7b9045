//! One of the results that an `or` is made of.

use crate::result::cursor::Composable;
use crate::result::order::Order;
use crate::result::plan::filters::{Filters, OrderRef};
use alloc::boxed::Box;

/// A cursor that can be advanced, and can still tell which rows it had at first.
#[derive(Clone)]
pub(crate) struct Part<C> {
    pub(crate) whole: C,
    /// The copy that is advanced. It is made only when needed, and boxed, so that a chain of typed results does not
    /// double in size with each link.
    pub(crate) copy: Option<Box<C>>,
}

impl<C: Clone> Part<C> {
    #[inline]
    pub(crate) fn new(whole: C) -> Self {
        Self { whole, copy: None }
    }

    /// The cursor that has the remaining rows. Advancing it changes `whole`, unless a copy was made.
    #[inline]
    pub(crate) fn current(&mut self) -> &mut C {
        self.copy.as_deref_mut().unwrap_or(&mut self.whole)
    }

    /// The same, but it makes the copy first.
    #[inline]
    pub(crate) fn copied(&mut self) -> &mut C {
        self.copy.get_or_insert_with(|| Box::new(self.whole.clone()))
    }
}

/// A `Part` of any type.
pub(super) trait AnyPart {
    fn whole(&mut self) -> &mut dyn Order;
    /// `Part::current`.
    fn remaining(&mut self) -> &mut dyn Order;
    fn has_copy(&self) -> bool;
    fn make_copy(&mut self);
    /// Forgets the rows that were removed, by making the copy the whole.
    fn keep_only_copy(&mut self);
    /// `Composable::split` of the remaining rows.
    fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan>;
    /// `Composable::terms`, with those of the copy.
    fn terms(&self) -> usize;
}

impl<C: Composable> AnyPart for Part<C> {
    fn whole(&mut self) -> &mut dyn Order {
        &mut self.whole
    }

    fn remaining(&mut self) -> &mut dyn Order {
        self.current()
    }

    fn has_copy(&self) -> bool {
        self.copy.is_some()
    }

    fn make_copy(&mut self) {
        self.copied();
    }

    fn keep_only_copy(&mut self) {
        if let Some(copy) = self.copy.take() {
            self.whole = *copy;
        }
    }

    fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        self.current().split(filters)
    }

    fn terms(&self) -> usize {
        self.whole.terms() + self.copy.as_ref().map_or(0, |copy| copy.terms())
    }
}
