//! The parts of a conjunction, as the planner borrows them for one call: an order, and a flat list of filters.

use crate::result::chunk::{CHUNK, Mask, Scratch};
use crate::result::matcher::Matcher;
use crate::result::order::Order;
use crate::support::Id;
use smallvec::SmallVec;

/// The order of a conjunction.
pub struct OrderRef<'plan> {
    pub(crate) cursor: &'plan mut dyn Order,
    /// Whether the conjunction's front is the cursor's back.
    pub(crate) is_reversed: bool,
}

impl<'plan> OrderRef<'plan> {
    #[inline]
    pub(crate) fn new(cursor: &'plan mut dyn Order) -> Self {
        Self { cursor, is_reversed: false }
    }

    /// The end of the cursor that is this end of the conjunction.
    #[inline]
    pub(crate) fn end(&self, back: bool) -> bool {
        back != self.is_reversed
    }

    /// As `Order::peek`.
    pub(crate) fn peek(self, most: usize, back: bool, scratch: &'plan mut Scratch) -> &'plan [Id] {
        if !self.is_reversed {
            return self.cursor.peek(most, back, scratch);
        }
        let mut own = [0; CHUNK];
        let ids = self.cursor.peek(most, !back, &mut own);
        scratch.iter_mut().zip(ids.iter().rev()).for_each(|(place, &id)| *place = id);
        &scratch[..ids.len()]
    }
}

/// One condition of a conjunction. `M` is a reference to a matcher, or a box of one.
#[derive(Clone)]
pub struct Filter<M> {
    pub(crate) matcher: M,
    /// Whether rows pass by *not* matching, as in `and_not`.
    pub(crate) is_negated: bool,
}

impl Filter<&mut dyn Matcher> {
    #[inline]
    pub(crate) fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let matching = self.matcher.filter_chunk(ids, mask);
        if self.is_negated { mask & !matching } else { matching }
    }
}

/// Filters, in the order in which the user gave them. A closure is tested only on rows that passed the filters
/// before it, because `and_where` promises that.
#[derive(Default)]
pub struct Filters<'plan>(pub(crate) SmallVec<[Filter<&'plan mut dyn Matcher>; 6]>);

impl<'plan> Filters<'plan> {
    #[inline]
    pub(crate) fn push(&mut self, matcher: &'plan mut dyn Matcher, is_negated: bool) {
        self.0.push(Filter { matcher, is_negated });
    }

    /// Appends the filters of another list.
    pub(crate) fn extend(&mut self, other: &'plan mut Filters<'_>) {
        other.0.iter_mut().for_each(|filter| self.push(filter.matcher, filter.is_negated));
    }

    /// The ids of `mask` that pass every filter.
    #[inline]
    pub(crate) fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.filter_starting_with(0, ids, mask)
    }

    /// The same, but it first tests the filter at position `first`, which is expected to reject the most ids.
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
