//! The iterators that queries return.

use super::combine::{And, AndNot, Or};
use super::cursor::{Backwards, Cursor, ExactCursor, Walk};
use super::listed::Nearest;
use crate::handle::Handle;
use crate::store::Store;
use crate::support::Id;
use core::fmt;
use core::iter::FusedIterator;

/// The result of a query: an iterator of `&Row` that gives each matching row once.
///
/// It borrows the set, and not the query's argument. It is double-ended, fused and `Clone`. Where
/// it is an `ExactSizeIterator`, `len`, `count`, `nth`, `skip` and `last` cost O(log n) at most.
///
/// `C` tells how the rows are found. To take or return any result, write
/// `Rows<'_, Foo, impl Cursor + '_>`, with [`Cursor`].
#[must_use = "a query does nothing but give its rows"]
pub struct Rows<'set, Row, C> {
    store: &'set Store<Row>,
    cursor: C,
}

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
    /// It costs about as much as the smaller of the two, whichever that is. A text or `each` side
    /// may cost its own size on top.
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[track_caller]
    pub fn and<D: Cursor>(self, other: Rows<'_, Row, D>) -> Rows<'set, Row, And<C, D>> {
        self.combine(other, And::new)
    }

    /// Gives these rows, and then the other rows of `other`. It costs as much as both.
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[track_caller]
    pub fn or<D: Cursor>(self, other: Rows<'_, Row, D>) -> Rows<'set, Row, Or<C, D>> {
        self.combine(other, Or::new)
    }

    /// Keeps the rows that are not in `other`, in this result's order.
    ///
    /// It costs about as much as this result. A text or `each` side may cost its own size on top.
    ///
    /// # Panics
    ///
    /// If `other` is a result of another set.
    #[track_caller]
    pub fn and_not<D: Cursor>(self, other: Rows<'_, Row, D>) -> Rows<'set, Row, AndNot<C, D>> {
        self.combine(other, AndNot::new)
    }

    #[track_caller]
    fn combine<D, Both: Cursor>(self, other: Rows<'_, Row, D>, join: fn(C, D) -> Both) -> Rows<'set, Row, Both> {
        assert!(core::ptr::eq(self.store, other.store), "cannot combine the results of two different sets");
        Rows::new(self.store, join(self.cursor, other.cursor))
    }
}

impl<'set, Row> Rows<'set, Row, Nearest> {
    /// Gives each row with its edit distance from the query.
    pub fn with_distance(self) -> WithDistance<'set, Row> {
        WithDistance { store: self.store, cursor: self.cursor }
    }
}

/// The handles of a result's rows. See [`Rows::handles`].
#[must_use = "a query does nothing but give its rows"]
pub struct Handles<'set, Row, C> {
    store: &'set Store<Row>,
    cursor: C,
}

/// Implements the iterator traits by turning each slot into an item.
macro_rules! iterate_slots {
    ($name:ident, $item:ty, $store_method:ident) => {
        impl<'set, Row, C: Cursor> Iterator for $name<'set, Row, C> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                Some(self.store.$store_method(self.cursor.next()?))
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                let at_most = self.cursor.at_most();
                (if C::EXACT { at_most } else { 0 }, Some(at_most))
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<$item> {
                Some(self.store.$store_method(self.cursor.nth(n)?))
            }

            #[inline]
            fn count(self) -> usize {
                if C::EXACT { self.cursor.at_most() } else { self.cursor.fold(0, |count, _| count + 1) }
            }

            #[inline]
            fn last(mut self) -> Option<$item> {
                let slot =
                    if C::EXACT { self.cursor.next_back() } else { self.cursor.fold(None, |_, slot| Some(slot)) };
                Some(self.store.$store_method(slot?))
            }

            #[inline]
            fn fold<T, F: FnMut(T, $item) -> T>(self, init: T, mut f: F) -> T {
                let store = self.store;
                self.cursor.fold(init, move |state, slot| f(state, store.$store_method(slot)))
            }
        }

        impl<'set, Row, C: Cursor> DoubleEndedIterator for $name<'set, Row, C> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                Some(self.store.$store_method(self.cursor.next_back()?))
            }

            #[inline]
            fn nth_back(&mut self, n: usize) -> Option<$item> {
                Some(self.store.$store_method(self.cursor.nth_back(n)?))
            }
        }

        impl<Row, C: ExactCursor> ExactSizeIterator for $name<'_, Row, C> {}

        impl<Row, C: Cursor> FusedIterator for $name<'_, Row, C> {}

        impl<Row, C: Clone> Clone for $name<'_, Row, C> {
            fn clone(&self) -> Self {
                Self { store: self.store, cursor: self.cursor.clone() }
            }
        }

        impl<'set, Row, C: Cursor> fmt::Debug for $name<'set, Row, C>
        where
            $item: fmt::Debug,
        {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
}

iterate_slots!(Rows, &'set Row, row);
iterate_slots!(Handles, Handle<Row>, handle);

/// The rows of a fuzzy query with their edit distances. See [`Rows::with_distance`].
#[must_use = "a query does nothing but give its rows"]
pub struct WithDistance<'set, Row> {
    store: &'set Store<Row>,
    cursor: Nearest,
}

impl<'set, Row> WithDistance<'set, Row> {
    fn item(&mut self, step: impl FnOnce(&mut Nearest) -> Option<Id>, from_back: bool) -> Option<(usize, &'set Row)> {
        let slot = step(&mut self.cursor)?;
        Some((self.cursor.last_distance(from_back), self.store.row(slot)))
    }
}

impl<'set, Row> Iterator for WithDistance<'set, Row> {
    type Item = (usize, &'set Row);

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.item(|cursor| cursor.nth(n), false)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.at_most(), Some(self.cursor.at_most()))
    }
}

impl<Row> DoubleEndedIterator for WithDistance<'_, Row> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.item(Nearest::next_back, true)
    }
}

impl<Row> ExactSizeIterator for WithDistance<'_, Row> {}

impl<Row> FusedIterator for WithDistance<'_, Row> {}

impl<Row> Clone for WithDistance<'_, Row> {
    fn clone(&self) -> Self {
        Self { store: self.store, cursor: self.cursor.clone() }
    }
}

impl<Row: fmt::Debug> fmt::Debug for WithDistance<'_, Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
