//! The parts of a conjunction, as a boxed result owns them.

use super::filters::{Filter, Filters, OrderRef};
use crate::result::matcher::Matcher;
use crate::result::order::Order;
use alloc::boxed::Box;
use alloc::vec::Vec;
use dyn_clone::{DynClone, clone_trait_object};

pub trait OwnedMatcher: Matcher + DynClone + Send {}
impl<M: Matcher + Clone + Send> OwnedMatcher for M {}
clone_trait_object!(OwnedMatcher);

pub trait OwnedOrder: Order + OwnedMatcher {}
impl<O: Order + Clone + Send> OwnedOrder for O {}
clone_trait_object!(OwnedOrder);

/// An order and its filters. A chain of `and` only lengthens the list, so no code recurses on such a chain.
#[derive(Clone)]
pub struct OwnedPlan<'set> {
    pub(crate) order: Box<dyn OwnedOrder + 'set>,
    pub(crate) is_reversed: bool,
    pub(crate) filters: Vec<Filter<Box<dyn OwnedMatcher + 'set>>>,
    /// How many levels of boxed results are nested in these parts.
    pub(crate) depth: u8,
    /// The number of rows in the set. It is filled in with the first filter.
    pub(crate) set_len: u32,
}

impl<'set> OwnedPlan<'set> {
    #[inline]
    pub(crate) fn new(order: impl OwnedOrder + 'set) -> Self {
        Self { order: Box::new(order), is_reversed: false, filters: Vec::new(), depth: 0, set_len: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, matcher: Box<dyn OwnedMatcher + 'set>, is_negated: bool) {
        self.filters.push(Filter { matcher, is_negated });
    }

    /// As `Composable::split`.
    #[inline]
    pub(crate) fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        for filter in &mut self.filters {
            filters.push(&mut *filter.matcher, filter.is_negated);
        }
        OrderRef { cursor: &mut *self.order, is_reversed: self.is_reversed }
    }
}
