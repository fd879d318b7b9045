//! The filter of `and_where`: a closure, and the rows that it reads.

use super::and::Condition;
use super::chunk::{Mask, extend_masked, retain_by};
use super::listed::Listed;
use super::plan::Plan;
use super::plan::sides::{Filter, Filters, OwnedFilter, OwnedSides, Test};
use crate::store::Store;
use crate::store::shared::{RowSource, SetRow};
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Tests rows with the closure of [`and_where`](crate::Rows::and_where).
pub struct Passing<'set, Row, F> {
    pub(super) store: &'set Store<Row>,
    pub(super) test: F,
}

impl<Row, F: Fn(&Row) -> bool> Test for Passing<'_, Row, F> {
    fn filter_chunk(&self, ids: &[Id], mask: Mask) -> Mask {
        retain_by(ids, mask, |slot| (self.test)(self.store.row(slot)))
    }
}

impl<Row, F: Clone> Clone for Passing<'_, Row, F> {
    fn clone(&self) -> Self {
        Self { store: self.store, test: self.test.clone() }
    }
}

impl<Row: SetRow, F: Fn(&Row) -> bool + Clone + Send> Condition for Passing<'_, Row, F> {
    #[inline]
    fn at_most(&self) -> usize {
        usize::MAX
    }

    #[inline]
    fn lend<'plan>(&'plan mut self, filters: &mut Filters<'plan>) {
        filters.0.push(Filter::Passes(self));
    }

    /// What is boxed must be `Send`. So it keeps rows only if they are `Sync`, and else the closure's answers.
    fn add_to<'set>(self, sides: &mut OwnedSides<'set>)
    where
        Self: 'set,
    {
        let filter = match Row::__shared(self.store) {
            Some(rows) => OwnedFilter::Passes(Box::new(SharedPassing { rows, test: self.test })),
            None => OwnedFilter::In(Box::new(Listed::new(passing_rows(sides, &self)))),
        };
        sides.filters.push(filter);
    }
}

fn passing_rows(sides: &mut OwnedSides<'_>, test: &dyn Test) -> Vec<Id> {
    let (set_len, filters, mut passing) = (sides.set_len, &mut Filters::default(), Vec::new());
    let mut plan = Plan { order: sides.lend(filters), filters, set_len };
    plan.chunks(&mut |ids, mask| extend_masked(&mut passing, ids, test.filter_chunk(ids, mask), false));
    passing
}

struct SharedPassing<'set, Row, F> {
    rows: &'set (dyn RowSource<Row> + Sync),
    test: F,
}

impl<Row, F: Fn(&Row) -> bool> Test for SharedPassing<'_, Row, F> {
    fn filter_chunk(&self, ids: &[Id], mask: Mask) -> Mask {
        Passing { store: self.rows.store(), test: &self.test }.filter_chunk(ids, mask)
    }
}

impl<Row, F: Clone> Clone for SharedPassing<'_, Row, F> {
    fn clone(&self) -> Self {
        Self { rows: self.rows, test: self.test.clone() }
    }
}
