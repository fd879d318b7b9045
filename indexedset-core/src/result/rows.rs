//! The iterators that queries return.

use super::and::{And, AndNot};
use super::backwards::Backwards;
use super::boxed::Boxed;
use super::cursor::{Cursor, ExactCursor};
use super::matcher::SetSize;
use super::or::Or;
use super::order::Cut;
use super::predicate::Passing;
use super::unordered::Unordered;
use crate::handle::Handle;
use crate::store::Store;
use crate::store::shared::SetRow;
use core::fmt;
use core::iter::FusedIterator;

/// Wraps a doc example in a code block that sets up the shop from the docs of `Rows`.
macro_rules! example {
    ($code:literal) => {
        concat!(
            "```\n# use indexedset::IndexedSet;\n# #[derive(IndexedSet)]\n",
            "# struct Product { #[index(primary)] id: u32, #[index] brand: &'static str,\n",
            "#     #[index(range)] price: u32, #[index(range)] rating: Option<u8> }\n",
            "# let rows = [(1, \"Acme\", 30, None), (2, \"Acme\", 20, Some(3)), (3, \"Acme\", 25, Some(5)), (4, \"Zest\", 10, Some(5))];\n",
            "# let shop = ProductSet::from_iter(rows.map(|(id, brand, price, rating)| Product { id, brand, price, rating }));\n",
            "# fn ids<'set>(rows: impl Iterator<Item = &'set Product>) -> Vec<u32> { rows.map(|row| row.id).collect() }",
            $code,
            "```"
        )
    };
}
pub(crate) use example;

/// The result of a query: an iterator of `&Row` that gives each matching row once.
///
/// It borrows the set, and not the query's argument. It is double-ended, fused and `Clone`. Where
/// it is an `ExactSizeIterator`, `len` and `count` visit no rows. Nor do `nth`, `skip` and `last`, unless it orders ties.
///
/// `C` tells how the rows are found. To take or return any result, write
/// `Rows<'_, Foo, impl Cursor + '_>`, with [`Cursor`]. To choose between results at run time, use
/// [`boxed`](Self::boxed).
///
/// The examples here query this set, `shop`. Their function `ids` collects the ids of a result.
///
/// | `id` (primary) | `brand` | `price` (range) | `rating` (range) |
/// |---|---|---|---|
/// | 1 | Acme | 30 | `None` |
/// | 2 | Acme | 20 | 3 |
/// | 3 | Acme | 25 | 5 |
/// | 4 | Zest | 10 | 5 |
#[must_use = "a query does nothing but give its rows"]
pub struct Rows<'set, Row, C> {
    pub(crate) store: &'set Store<Row>,
    pub(crate) cursor: C,
}

/// One type for every result, so that filters and orders can be chosen at run time. See [`Rows::boxed`].
///
/// It is `Clone`, and `Send` when the rows are `Sync`.
pub type BoxedRows<'set, Row> = Rows<'set, Row, Boxed<'set>>;

impl<'set, Row, C: Cursor> Rows<'set, Row, C> {
    #[inline]
    pub(crate) fn new(store: &'set Store<Row>, cursor: C) -> Self {
        Self { store, cursor }
    }

    /// Gives the handles of these rows, in the same order.
    ///
    /// A handle does not borrow the set, so collect them to edit or remove the rows.
    ///
    #[doc = example!(r#"
let cheap: Vec<_> = shop.range_price(..25).handles().collect();
let mut shop = shop;
assert_eq!(shop.remove_each(cheap).len(), 2);
"#)]
    #[inline]
    pub fn handles(self) -> Handles<'set, Row, C> {
        Handles { store: self.store, cursor: self.cursor }
    }

    /// Gives these rows from the back, as [`Iterator::rev`] does, but still as a result that can be combined.
    ///
    #[doc = example!(r#"
assert_eq!(ids(shop.order_by_price().rev().and(shop.where_brand("Acme"))), [1, 3, 2]);
"#)]
    #[inline]
    pub fn rev(self) -> Rows<'set, Row, Backwards<C>> {
        Rows::new(self.store, Backwards(self.cursor))
    }

    /// Keeps the rows that are also in `other`, in this result's order.
    ///
    /// All the filters of a chain are planned together. Taking rows costs about as much as the
    /// cheaper of two ways: walking this result and testing its rows, or ordering the rows of the
    /// smallest filter. Counting costs as much as the smallest side. A text side may cost its own size on top.
    ///
    #[doc = example!(r#"
assert_eq!(ids(shop.range_price(..30).and(shop.where_brand("Acme"))), [2, 3]);
"#)]
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[inline]
    #[track_caller]
    pub fn and<D: Cursor>(self, other: Rows<'_, Row, D>) -> Rows<'set, Row, And<C, D>> {
        self.combine(other, And::new)
    }

    /// Gives these rows, and then the other rows of `other`. It costs as much as both.
    ///
    #[doc = example!(r#"
assert_eq!(ids(shop.where_brand("Zest").or(shop.range_price(..30))), [4, 2, 3]);
"#)]
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[inline]
    #[track_caller]
    pub fn or<D: Cursor>(self, other: Rows<'_, Row, D>) -> Rows<'set, Row, Or<C, D>> {
        self.combine(other, Or::new)
    }

    /// Keeps the rows that are not in `other`, in this result's order.
    ///
    /// It costs about as much as this result. A text side may cost its own size on top.
    ///
    #[doc = example!(r#"
assert_eq!(ids(shop.order_by_price().and_not(shop.where_rating(&5))), [2, 1]);
"#)]
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[inline]
    #[track_caller]
    pub fn and_not<D: Cursor>(self, other: Rows<'_, Row, D>) -> Rows<'set, Row, AndNot<C, D>> {
        self.combine(other, AndNot::new)
    }

    /// Keeps the rows for which `test` is true. Unlike [`Iterator::filter`], it gives a result that still combines.
    ///
    /// `test` sees only rows of this result. It may see them in any order and more than once, and
    /// may see some beyond the last one that is taken.
    ///
    #[doc = example!(r#"
assert_eq!(ids(shop.order_by_price().and_where(|product| product.price % 10 == 0)), [4, 2, 1]);
"#)]
    #[inline]
    pub fn and_where<F>(self, test: F) -> Rows<'set, Row, And<C, Passing<'set, Row, F>>>
    where
        F: Fn(&Row) -> bool + Clone + Send,
        Row: SetRow,
    {
        let Self { store, cursor } = self;
        Rows::new(store, And::new(cursor, Passing::new(store, test), store.size()))
    }

    #[inline]
    #[track_caller]
    fn combine<D, Both: Cursor>(
        self,
        other: Rows<'_, Row, D>,
        join: fn(C, D, SetSize) -> Both,
    ) -> Rows<'set, Row, Both> {
        assert!(core::ptr::eq(self.store, other.store), "cannot combine the results of two different sets");
        Rows::new(self.store, join(self.cursor, other.cursor, self.store.size()))
    }

    /// Gives the same rows as [`BoxedRows`], the one type that every result can have.
    ///
    /// Counts and skips stay as fast, and the planner still sees every filter. Any number of
    /// filters can be chained, each followed by `boxed`.
    ///
    /// A chain of `or` stays flat too. Any tree of results costs about as much as its terms have rows.
    ///
    /// Two kinds of result are worked out at once, and not as their rows are taken. One is an
    /// [`and_where`](Self::and_where) or an order of ties, on rows that are not known to be `Sync`; a generic struct
    /// tells that with a bound such as `T: Sync`. The other is nested more than 8 levels deep.
    ///
    #[doc = example!(r#"
let mut rows = shop.order_by_price().boxed();
for unwanted in ["Zest", "Other"] {
    rows = rows.and_not(shop.where_brand(unwanted)).boxed();
}
assert_eq!(ids(rows), [2, 3, 1]);
"#)]
    #[inline]
    pub fn boxed(self) -> BoxedRows<'set, Row>
    where
        C: 'set,
    {
        Rows::new(self.store, Boxed::new(self.cursor.into_plan()))
    }

    /// Gives the same rows in no promised order. They are found now, and clones of the result share them.
    ///
    /// Call it on the filters of a request that wants several answers, such as a total, facets and a page.
    /// It costs as much as counting the rows by testing them, and keeps at most two bits for each slot of the set.
    ///
    #[doc = example!(r#"
let found = shop.where_brand("Acme").and(shop.range_price(..30)).unordered();
assert_eq!(found.len(), 2);
assert_eq!(found.count_by(shop.group_by_rating()), [(3, 1), (5, 1)]);
assert_eq!(ids(shop.order_by_descending_price().and(found)), [3, 2]);
"#)]
    pub fn unordered(mut self) -> Rows<'set, Row, Unordered> {
        Rows::new(self.store, Unordered::of(&mut self.cursor, self.store.size()))
    }

    /// How many of the rows that are left come before this one, or `None` if it is not among them.
    ///
    /// It costs O(log n) on one ordered key, and else as much as counting those rows.
    ///
    #[doc = example!(r#"
assert_eq!(shop.order_by_price().position_of(shop.locate_id(&3).unwrap()), Some(2));
"#)]
    #[must_use]
    pub fn position_of(&self, handle: Handle<Row>) -> Option<usize> {
        let (id, mut cursor) = (self.store.slot_of(handle)?, self.cursor.clone());
        (cursor.contains(id) && cursor.cut(Cut { id, keeps_front: true, from_back: false })).then(|| cursor.count())
    }

    /// Keeps the rows that come after this one, also among rows with an equal key. Use it to get the next page.
    ///
    /// The row need not pass this result's filters or lie within its bounds. It only needs a place
    /// in the order: for an ordered key, a value. If it has none, or is gone, no rows are left.
    /// After `or`, a row that is in neither result takes its place in the second, if it has one there.
    /// In a boxed chain of more than 16 terms, that also holds for a row that was taken before the last `boxed`.
    ///
    /// It costs O(log n) on one ordered key, with or without filters.
    ///
    #[doc = example!(r#"
let last_shown = shop.locate_id(&2).unwrap();
assert_eq!(ids(shop.order_by_price().after(last_shown)), [3, 1]);
"#)]
    pub fn after(self, handle: Handle<Row>) -> Self {
        self.cut(handle, false)
    }

    /// Keeps the rows that come before this one, in the same order. All else is as for [`after`](Self::after).
    ///
    /// The page before a row is `before(handle).rev().take(n)`, last row first.
    ///
    #[doc = example!(r#"
let first_shown = shop.locate_id(&1).unwrap();
assert_eq!(ids(shop.order_by_price().before(first_shown).rev().take(2)), [3, 2]);
"#)]
    pub fn before(self, handle: Handle<Row>) -> Self {
        self.cut(handle, true)
    }

    fn cut(mut self, handle: Handle<Row>, keeps_front: bool) -> Self {
        if !self.store.slot_of(handle).is_some_and(|id| self.cursor.cut(Cut { id, keeps_front, from_back: false })) {
            self.cursor.clear();
        }
        self
    }
}

/// The handles of a result's rows. See [`Rows::handles`].
#[must_use = "a query does nothing but give its rows"]
pub struct Handles<'set, Row, C> {
    store: &'set Store<Row>,
    cursor: C,
}

/// Implements the iterator traits by turning each slot into an item.
///
/// An item that needs no cursor can name `fold` last, and the cursor then does that loop.
macro_rules! iterate_slots {
    ($name:ident, $bound:ident, $item:ty, |$store:ident, $cursor:ident, $slot:ident| $make:expr $(, $folds:ident)?) => {
        impl<'set, Row, C: $bound> $name<'set, Row, C> {
            #[inline]
            fn item(&mut self, slot: Option<crate::support::Id>) -> Option<$item> {
                let ($store, $cursor, $slot) = (self.store, &mut self.cursor, slot?);
                Some($make)
            }
        }

        impl<'set, Row, C: $bound> Iterator for $name<'set, Row, C> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                let slot = self.cursor.next();
                self.item(slot)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                let estimate = self.cursor.estimate();
                (if estimate.is_exact { estimate.at_most } else { 0 }, Some(estimate.at_most))
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<$item> {
                let slot = self.cursor.advance(n, false);
                self.item(slot)
            }

            #[inline]
            fn count(mut self) -> usize {
                self.cursor.count()
            }

            /// The row at which a walk from the front ends.
            ///
            /// Under `each` that may not be the row that `next_back` gives. A row comes at the first of its items that a
            /// walk meets, so a row with both the least and the greatest item is the first from either end.
            #[inline]
            fn last(mut self) -> Option<$item> {
                let cursor = &mut self.cursor;
                let slot =
                    if cursor.estimate().is_exact { cursor.step(true) } else { core::iter::from_fn(|| cursor.next()).last() };
                self.item(slot)
            }

            $(
                #[inline]
                fn $folds<T, F: FnMut(T, $item) -> T>(self, init: T, mut f: F) -> T {
                    let $store = self.store;
                    self.cursor.fold(init, move |state, $slot| f(state, $make))
                }
            )?
        }

        impl<'set, Row, C: $bound> DoubleEndedIterator for $name<'set, Row, C> {
            /// The first row that a walk from the back meets. Under `each` that may not be the row that
            /// [`last`](Self::last) gives, since a row comes at the first of its items from either end.
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                let slot = self.cursor.step(true);
                self.item(slot)
            }

            #[inline]
            fn nth_back(&mut self, n: usize) -> Option<$item> {
                let slot = self.cursor.advance(n, true);
                self.item(slot)
            }
        }

        impl<Row, C: $bound + ExactCursor> ExactSizeIterator for $name<'_, Row, C> {}

        impl<Row, C: $bound> FusedIterator for $name<'_, Row, C> {}

        impl<Row, C: Clone> Clone for $name<'_, Row, C> {
            fn clone(&self) -> Self {
                Self { store: self.store, cursor: self.cursor.clone() }
            }
        }

        impl<'set, Row, C: $bound> fmt::Debug for $name<'set, Row, C>
        where
            $item: fmt::Debug,
        {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
}
pub(crate) use iterate_slots;

iterate_slots!(Rows, Cursor, &'set Row, |store, _cursor, slot| store.row(slot), fold);
iterate_slots!(Handles, Cursor, Handle<Row>, |store, _cursor, slot| store.handle(slot), fold);
