//! The parts of a conjunction, as a boxed result owns them.

use super::filters::{Filter, Filters, OrderRef};
use crate::result::boxed::Boxed;
use crate::result::matcher::{Matcher, SetSize};
use crate::result::or::Or;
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

/// An `or` is kept apart from other orders, so that another `or` can add a part to it.
#[derive(Clone)]
pub(crate) enum BoxedOrder<'set> {
    Or(Box<Or<Boxed<'set>, Boxed<'set>>>),
    Other(Box<dyn OwnedOrder + 'set>),
}

impl<'set> BoxedOrder<'set> {
    #[inline]
    pub(crate) fn get(&mut self) -> &mut dyn Order {
        match self {
            Self::Or(order) => &mut **order,
            Self::Other(order) => &mut **order,
        }
    }

    #[inline]
    pub(crate) fn as_matcher(&self) -> &dyn Matcher {
        match self {
            Self::Or(order) => &**order,
            Self::Other(order) => &**order,
        }
    }

    #[inline]
    pub(crate) fn into_matcher(self) -> Box<dyn OwnedMatcher + 'set> {
        match self {
            Self::Or(order) => order,
            Self::Other(order) => order,
        }
    }
}

/// An order and its filters. A chain of `and` only lengthens the list, so no code recurses on such a chain.
#[derive(Clone)]
pub struct OwnedPlan<'set> {
    pub(crate) order: BoxedOrder<'set>,
    pub(crate) is_reversed: bool,
    pub(crate) filters: Vec<Filter<Box<dyn OwnedMatcher + 'set>>>,
    /// How many levels of boxed results are nested in these parts.
    pub(crate) depth: u8,
    /// `Composable::terms`.
    pub(crate) terms: usize,
    /// The size of the set. It is filled in with the first filter.
    pub(crate) size: SetSize,
}

impl<'set> OwnedPlan<'set> {
    #[inline]
    pub(crate) fn new(order: impl OwnedOrder + 'set) -> Self {
        let order = BoxedOrder::Other(Box::new(order));
        Self { order, is_reversed: false, filters: Vec::new(), depth: 0, terms: 1, size: SetSize::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, matcher: Box<dyn OwnedMatcher + 'set>, is_negated: bool) {
        self.filters.push(Filter { matcher, is_negated });
        self.terms += 1;
    }

    /// As `Composable::split`.
    #[inline]
    pub(crate) fn split<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        for filter in &mut self.filters {
            filters.push(&mut *filter.matcher, filter.is_negated);
        }
        OrderRef { cursor: self.order.get(), is_reversed: self.is_reversed }
    }
}
