//! The iterators that queries return.

use super::and::{And, AndNot};
use super::backwards::Backwards;
use super::boxed::Boxed;
use super::cursor::{Cursor, ExactCursor};
use super::or::Or;
use super::order::Cut;
use super::predicate::Passing;
use crate::handle::Handle;
use crate::store::Store;
use crate::store::shared::SetRow;
use core::fmt;
use core::iter::FusedIterator;

/// The result of a query: an iterator of `&Row` that gives each matching row once.
///
/// It borrows the set, and not the query's argument. It is double-ended, fused and `Clone`. Where
/// it is an `ExactSizeIterator`, `len`, `count`, `nth`, `skip` and `last` visit no rows.
///
/// `C` tells how the rows are found. To take or return any result, write
/// `Rows<'_, Foo, impl Cursor + '_>`, with [`Cursor`]. To choose between results at run time, use
/// [`boxed`](Self::boxed).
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
    #[inline]
    pub fn handles(self) -> Handles<'set, Row, C> {
        Handles { store: self.store, cursor: self.cursor }
    }

    /// Gives these rows from the back, as [`Iterator::rev`] does, but still as a result that can be combined.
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
    #[inline]
    pub fn and_where<F>(self, test: F) -> Rows<'set, Row, And<C, Passing<'set, Row, F>>>
    where
        F: Fn(&Row) -> bool + Clone + Send,
        Row: SetRow,
    {
        let Self { store, cursor } = self;
        Rows::new(store, And::new(cursor, Passing::new(store, test), store.len() as u32))
    }

    #[inline]
    #[track_caller]
    fn combine<D, Both: Cursor>(self, other: Rows<'_, Row, D>, join: fn(C, D, u32) -> Both) -> Rows<'set, Row, Both> {
        assert!(core::ptr::eq(self.store, other.store), "cannot combine the results of two different sets");
        Rows::new(self.store, join(self.cursor, other.cursor, self.store.len() as u32))
    }

    /// Gives the same rows as [`BoxedRows`], the one type that every result can have.
    ///
    /// Counts and skips stay as fast, and the planner still sees every filter. Any number of
    /// filters can be chained, each followed by `boxed`.
    ///
    /// Two kinds of result are worked out at once, and not as their rows are taken. One is an
    /// [`and_where`](Self::and_where) on rows that are not known to be `Sync`; a generic struct
    /// tells that with a bound such as `T: Sync`. The other lies within more than 32 levels of `or` and `and_not`.
    #[inline]
    pub fn boxed(self) -> BoxedRows<'set, Row>
    where
        C: 'set,
    {
        Rows::new(self.store, Boxed::new(self.cursor.into_plan()))
    }

    /// How many of the rows that are left come before this one, or `None` if it is not among them.
    ///
    /// It costs O(log n) on one ordered key, and else as much as counting those rows.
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
    ///
    /// It costs O(log n) on one ordered key, with or without filters.
    pub fn after(self, handle: Handle<Row>) -> Self {
        self.cut(handle, false)
    }

    /// Keeps the rows that come before this one, in the same order. All else is as for [`after`](Self::after).
    ///
    /// The page before a row is `before(handle).rev().take(n)`, last row first.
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
