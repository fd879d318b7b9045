//! A conjunction as the planner sees it: one side that gives the order, and a flat list of filters.
//!
//! A typed result lends its sides in this form for each call. A boxed result owns them in it.

use crate::result::chunk::{Mask, Scratch};
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use smallvec::SmallVec;

/// Where `after` and `before` cut a cursor.
#[derive(Clone, Copy)]
pub struct Cut {
    pub(crate) id: Id,
    /// Whether the ids in front of `id` stay, or those behind it.
    pub(crate) keeps_front: bool,
    /// Under `each` a row has several places. The one that counts is met first from this end.
    pub(crate) from_back: bool,
}

impl Cut {
    /// The same cut, for the cursor that another walks from the back.
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        Self { id: self.id, keeps_front: !self.keeps_front, from_back: !self.from_back }
    }
}

/// Consecutive entries of an ordered index.
#[derive(Clone)]
pub struct Stretch {
    /// The address of the index.
    pub(crate) index: usize,
    pub(crate) ranks: Range<u32>,
}

/// What the planner knows of a side without walking it.
pub struct Outline {
    pub(crate) at_most: usize,
    pub(crate) is_exact: bool,
    pub(crate) start_cost: usize,
    pub(crate) stretch: Option<Stretch>,
}

/// A cursor behind `dyn`. The methods are those of `Walk`.
pub trait Side {
    fn outline(&self) -> Outline;
    fn nth_from(&mut self, n: usize, back: bool) -> Option<Id>;
    fn skip_and_peek<'a>(&'a mut self, skipped: usize, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id];
    fn pass(&mut self, id: Id, back: bool);
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask;
    fn chunks(&mut self, take: &mut dyn FnMut(&[Id], Mask));
    fn count(&mut self) -> usize;
    fn arrange(&mut self, ids: &mut Vec<Id>, count: usize, back: bool);
    fn cut(&mut self, cut: Cut) -> bool;
    fn confine(&mut self, ranks: Range<u32>);
    fn exhaust(&mut self);
}

/// The closure of `and_where`, with the rows that it reads.
pub trait Test {
    fn filter_chunk(&self, ids: &[Id], mask: Mask) -> Mask;
}

/// The side whose order a conjunction has.
pub struct Order<'plan> {
    pub(crate) side: &'plan mut dyn Side,
    pub(crate) is_reversed: bool,
}

pub enum Filter<'plan> {
    In(&'plan mut dyn Side),
    NotIn(&'plan mut dyn Side),
    Passes(&'plan dyn Test),
}

/// Filters, in the order in which they were given. A closure may so rely on the filters before it.
#[derive(Default)]
pub struct Filters<'plan>(pub(crate) SmallVec<[Filter<'plan>; 6]>);

impl Filter<'_> {
    #[inline]
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        match self {
            Self::In(side) => side.filter_chunk(ids, mask),
            Self::NotIn(side) => mask & !side.filter_chunk(ids, mask),
            Self::Passes(test) => test.filter_chunk(ids, mask),
        }
    }
}

impl Filters<'_> {
    #[inline]
    pub(crate) fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.filter_starting_with(0, ids, mask)
    }

    /// `first` is the place of a filter that leaves the others little to do. It is no closure, unless it is the first.
    #[inline]
    pub(crate) fn filter_starting_with(&mut self, first: usize, ids: &[Id], mask: Mask) -> Mask {
        let (before, rest) = self.0.split_at_mut(first);
        let Some((first, after)) = rest.split_first_mut() else { return mask };
        let mut mask = first.filter_chunk(ids, mask);
        for filter in before.iter_mut().chain(after) {
            if mask == 0 {
                break;
            }
            mask = filter.filter_chunk(ids, mask);
        }
        mask
    }
}

/// A side that a boxed result owns.
pub trait OwnedSide: Side + Send {
    fn duplicate<'set>(&self) -> Box<dyn OwnedSide + 'set>
    where
        Self: 'set;
}

impl<S: Side + Clone + Send> OwnedSide for S {
    fn duplicate<'set>(&self) -> Box<dyn OwnedSide + 'set>
    where
        Self: 'set,
    {
        Box::new(self.clone())
    }
}

/// A test that a boxed result owns.
pub trait OwnedTest: Test + Send {
    fn duplicate<'set>(&self) -> Box<dyn OwnedTest + 'set>
    where
        Self: 'set;
}

impl<T: Test + Clone + Send> OwnedTest for T {
    fn duplicate<'set>(&self) -> Box<dyn OwnedTest + 'set>
    where
        Self: 'set,
    {
        Box::new(self.clone())
    }
}

pub enum OwnedFilter<'set> {
    In(Box<dyn OwnedSide + 'set>),
    NotIn(Box<dyn OwnedSide + 'set>),
    Passes(Box<dyn OwnedTest + 'set>),
}

/// The sides of a boxed result. A chain of `and` only lengthens the list, so nothing recurses on it.
pub struct OwnedSides<'set> {
    pub(crate) order: Box<dyn OwnedSide + 'set>,
    pub(crate) is_reversed: bool,
    pub(crate) filters: Vec<OwnedFilter<'set>>,
    /// How many boxed results lie one within another in these sides.
    pub(crate) depth: u8,
    /// The number of rows in the set, if there is a filter.
    pub(crate) set_len: u32,
}

impl<'set> OwnedSides<'set> {
    #[inline]
    pub(crate) fn of(order: impl OwnedSide + 'set) -> Self {
        Self { order: Box::new(order), is_reversed: false, filters: Vec::new(), depth: 0, set_len: 0 }
    }

    #[inline]
    pub(crate) fn lend<'plan>(&'plan mut self, filters: &mut Filters<'plan>) -> Order<'plan> {
        for filter in &mut self.filters {
            filters.0.push(match filter {
                OwnedFilter::In(side) => Filter::In(&mut **side),
                OwnedFilter::NotIn(side) => Filter::NotIn(&mut **side),
                OwnedFilter::Passes(test) => Filter::Passes(&**test),
            });
        }
        Order { side: &mut *self.order, is_reversed: self.is_reversed }
    }
}

impl Clone for OwnedSides<'_> {
    fn clone(&self) -> Self {
        let filters = self.filters.iter().map(|filter| match filter {
            OwnedFilter::In(side) => OwnedFilter::In(side.duplicate()),
            OwnedFilter::NotIn(side) => OwnedFilter::NotIn(side.duplicate()),
            OwnedFilter::Passes(test) => OwnedFilter::Passes(test.duplicate()),
        });
        Self { order: self.order.duplicate(), filters: filters.collect(), ..*self }
    }
}
