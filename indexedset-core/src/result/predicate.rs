//! Filters that call a closure: that of `and_where`, which gets rows, and one that gets ids.

use super::all::AllRows;
use super::and::Condition;
use super::chunk::{Mask, extend_masked, retain_by};
use super::listed::Listed;
use super::matcher::{Estimate, Matcher};
use super::plan::Plan;
use super::plan::filters::Filters;
use super::plan::owned::OwnedPlan;
use crate::store::Store;
use crate::store::shared::{RowSource, SetRow};
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Tests rows with the closure of [`and_where`](crate::Rows::and_where).
pub struct Passing<'set, Row, F, Source: ?Sized = Store<Row>> {
    rows: &'set Source,
    test: F,
    row: core::marker::PhantomData<fn() -> &'set Row>,
}

impl<'set, Row, F, Source: ?Sized> Passing<'set, Row, F, Source> {
    #[inline]
    pub(super) fn new(rows: &'set Source, test: F) -> Self {
        Self { rows, test, row: core::marker::PhantomData }
    }
}

impl<Row, F: Fn(&Row) -> bool, Source: RowSource<Row> + ?Sized> Matcher for Passing<'_, Row, F, Source> {
    /// A closure has no size, so the planner never starts from it.
    fn estimate(&self) -> Estimate {
        Estimate::at_most(usize::MAX)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let store = self.rows.store();
        retain_by(ids, mask, |slot| (self.test)(store.row(slot)))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.rows.store().all_as::<()>().for_each_chunk(&mut |ids, mask| visit(ids, self.filter_chunk(ids, mask)));
    }
}

impl<Row, F: Clone, Source: ?Sized> Clone for Passing<'_, Row, F, Source> {
    fn clone(&self) -> Self {
        Self::new(self.rows, self.test.clone())
    }
}

impl<Row: SetRow, F: Fn(&Row) -> bool + Clone + Send> Condition for Passing<'_, Row, F> {
    #[inline]
    fn push_borrowed<'plan>(&'plan mut self, filters: &mut Filters<'plan>) {
        filters.push(self, false);
    }

    /// A boxed cursor must be `Send`, so it can keep a reference to the rows only if they are `Sync`.
    /// For other rows the closure runs now, and the cursor keeps its answers.
    fn push_owned<'set>(mut self, plan: &mut OwnedPlan<'set>)
    where
        Self: 'set,
    {
        match Row::__shared(self.rows) {
            Some(rows) => plan.push(Box::new(Passing::new(rows, self.test)), false),
            None => push_answers(plan, &mut self),
        }
    }
}

fn push_answers(owned: &mut OwnedPlan<'_>, test: &mut dyn Matcher) {
    let (size, mut filters, mut passing) = (owned.size, Filters::default(), Vec::new());
    let mut plan = Plan { order: owned.split(&mut filters), filters: &mut filters, size };
    plan.for_each_chunk(&mut |ids, mask| extend_masked(&mut passing, ids, test.filter_chunk(ids, mask), false));
    drop(filters);
    owned.push(Box::new(Listed::new(passing)), false);
}

/// Matches those of `all` rows that pass `test`.
#[derive(Clone)]
pub(crate) struct IdsWhere<'set, F> {
    pub(crate) all: AllRows<'set, ()>,
    pub(crate) test: F,
}

impl<F: Fn(Id) -> bool> Matcher for IdsWhere<'_, F> {
    fn estimate(&self) -> Estimate {
        Estimate::at_most(self.all.at_most())
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        retain_by(ids, mask, &self.test)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.all.for_each_chunk(&mut |ids, mask| visit(ids, retain_by(ids, mask, &self.test)));
    }
}
