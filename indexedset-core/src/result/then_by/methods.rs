//! The methods of `Rows` that make a `ThenBy`, and how one is boxed.

use super::ThenBy;
use super::tie_breaker::{ByClosure, ByResult, TieBreaker};
use crate::result::boxed::Boxed;
use crate::result::cursor::{Composable, Cursor, ExactCursor};
use crate::result::distance::DistanceCursor;
use crate::result::listed::Nearest;
use crate::result::or::MOST_COPIED_TERMS;
use crate::result::or::part::Part;
use crate::result::order::Order;
use crate::result::plan::filters::{Filters, OrderRef};
use crate::result::plan::owned::OwnedPlan;
use crate::result::rows::{Rows, example};
use crate::result::ties::{SortRow, Ties};
use crate::support::Id;
use alloc::boxed::Box;
use core::marker::PhantomData;

/// A cut clones each level of a chain twice. So a boxed one this deep is sorted at once.
const MAX_DEPTH: u8 = 12;

impl<'set, Row: SortRow, C: Cursor> Rows<'set, Row, C> {
    /// Gives the same rows, but puts those that tie in the order of `order`, another result of the same set.
    ///
    /// Rows *tie* if they have an equal key in an ordered key, or an equal distance, rank or score. In a result with
    /// no promised order all rows tie. `and`, `and_not`, `and_where`, `rev` and `boxed` keep the ties of their left
    /// side, and the two parts of an `or` never tie with each other.
    ///
    /// Rows that `order` lacks come last among their ties, and still tie with each other. Rows that tie to the end
    /// keep one fixed order, so pages neither repeat nor skip a row.
    ///
    /// A page costs O(1) for each row that ties with one of its rows. Only the page is sorted.
    ///
    #[doc = example!(r#"
let best_first = shop.order_by_descending_rating().then_by(shop.order_by_price());
assert_eq!(ids(best_first), [4, 3, 2]);
// All of a brand's rows tie. Product 1 has no rating, and comes last.
assert_eq!(ids(shop.where_brand("Acme").then_by(shop.order_by_rating())), [2, 3, 1]);
"#)]
    ///
    /// # Panics
    ///
    /// If `order` is a result of another set.
    #[track_caller]
    pub fn then_by<D: Cursor>(self, mut order: Rows<'_, Row, D>) -> Rows<'set, Row, ThenBy<'set, Row, C, ByResult<D>>> {
        assert!(core::ptr::eq(self.store, order.store), "cannot combine the results of two different sets");
        order.cursor.pin(false);
        self.break_ties(ByResult(order.cursor), false)
    }

    /// Gives the same rows, but puts those that tie in the order of a rising key.
    ///
    /// Ties are as for [`then_by`](Self::then_by), and `key` is as for [`order_by_key`](Self::order_by_key).
    ///
    #[doc = example!(r#"
let rows = shop.order_by_rating().then_by_key(|product| product.brand);
assert_eq!(ids(rows), [2, 3, 4]);
"#)]
    pub fn then_by_key<K, F>(self, key: F) -> Rows<'set, Row, ThenBy<'set, Row, C, ByClosure<F>>>
    where
        K: PartialOrd,
        F: Fn(&'set Row) -> K + Clone + Send,
    {
        self.break_ties(ByClosure(key), false)
    }

    /// Gives the same rows by a rising key, which needs no index and may borrow from the row.
    ///
    /// A key that is not equal to itself, such as NaN, comes last, and those rows tie. For a falling key, wrap it in
    /// [`Reverse`](core::cmp::Reverse). `key` may be called more than once for a row.
    ///
    /// A page costs one call of `key` for each row of this result. Only the page is sorted.
    ///
    #[doc = example!(r#"
let nearest_to_22 = shop.iter().order_by_key(|product| product.price.abs_diff(22));
assert_eq!(ids(nearest_to_22.take(2)), [2, 3]);
"#)]
    pub fn order_by_key<K, F>(self, key: F) -> Rows<'set, Row, ThenBy<'set, Row, C, ByClosure<F>>>
    where
        K: PartialOrd,
        F: Fn(&'set Row) -> K + Clone + Send,
    {
        self.break_ties(ByClosure(key), true)
    }

    fn break_ties<T: TieBreaker<'set, Row>>(
        self,
        second: T,
        ignores_order: bool,
    ) -> Rows<'set, Row, ThenBy<'set, Row, C, T>> {
        let Self { store, mut cursor } = self;
        let is_one_group = ignores_order || cursor.is_unordered();
        if !is_one_group {
            cursor.pin(false);
        }
        let (first, ends) = (Part::new(cursor), Default::default());
        Rows::new(store, ThenBy { rows: store, first, second, is_one_group, ends, row: PhantomData })
    }
}

impl<'set, Row: SortRow, C: Composable, T: TieBreaker<'set, Row>> Composable for ThenBy<'set, Row, C, T> {
    #[inline]
    fn split<'plan>(&'plan mut self, _filters: &mut Filters<'plan>) -> OrderRef<'plan> {
        OrderRef::new(self)
    }

    fn terms(&self) -> usize {
        self.first.whole.terms() * (1 + usize::from(self.first.copy.is_some())) + self.second.terms()
    }

    /// A boxed cursor must be `Send`, so it can keep a reference to the rows only if they are `Sync`.
    fn into_plan<'boxed>(self) -> OwnedPlan<'boxed>
    where
        Self: 'boxed,
    {
        // Once boxed, a long `or` cannot tell the ties of the rows that were taken from it and wait in `ends`.
        if self.first.copy.is_some() && self.terms() > MOST_COPIED_TERMS {
            return self.into_list();
        }
        let (terms, Self { rows: store, first, second, is_one_group, ends, row }) = (self.terms(), self);
        let boxed = |cursor: C| {
            let mut boxed = Boxed::new(cursor.into_plan());
            if !is_one_group {
                boxed.pin(false);
            }
            boxed
        };
        let (second, second_depth) = second.into_boxed();
        let first = Part { whole: boxed(first.whole), copy: first.copy.map(|copy| Box::new(boxed(*copy))) };
        let depth = first.whole.depth().max(second_depth) + 1;
        if let Some(rows) = Row::__shared(store).filter(|_| depth < MAX_DEPTH) {
            return OwnedPlan {
                depth,
                terms,
                ..OwnedPlan::new(ThenBy { rows, first, second, is_one_group, ends, row })
            };
        }
        ThenBy { rows: store, first, second, is_one_group, ends, row }.into_list()
    }
}

impl<'set, Row: SortRow, C: Composable, T: TieBreaker<'set, Row>> ThenBy<'set, Row, C, T> {
    /// Sorts all remaining rows now.
    fn into_list<'boxed>(mut self) -> OwnedPlan<'boxed> {
        // The list numbers its groups of ties, as a fuzzy result does its distances.
        let (ids, mut group) = (self.clone().into_vec(), 0);
        let numbered = (0..ids.len()).map(|at| {
            group += u32::from(at > 0 && !self.ties(ids[at - 1], ids[at], self.rows));
            (ids[at], group)
        });
        OwnedPlan::new(Nearest::new(numbered))
    }
}

impl<'set, Row: SortRow, C: ExactCursor, T: TieBreaker<'set, Row>> ExactCursor for ThenBy<'set, Row, C, T> {}

impl<'set, Row: SortRow, C: DistanceCursor, T: TieBreaker<'set, Row>> DistanceCursor for ThenBy<'set, Row, C, T> {
    type Distance = C::Distance;

    fn distance_of(&mut self, id: Id) -> C::Distance {
        self.first.current().distance_of(id)
    }
}
