//! The iterator of `group_by_k`.

use super::all::AllRows;
use super::boxed::Boxed;
use super::cursor::{Cursor, SimpleCursor};
use super::order::Order;
use super::owned_keys::{EachKeyReader, ReadOwnedKey, ReadOwnedKeys};
use super::owners::Owners;
use super::plan::owned::{OwnedMatcher, OwnedPlan};
use super::predicate::IdsWhere;
use super::rows::{BoxedRows, Rows};
use crate::store::Store;
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::vacancies::Vacancies;
use alloc::boxed::Box;
use core::iter::FusedIterator;
use core::ops::Range;

/// An index whose ids fall into groups of equal keys.
///
/// Each id that has a key has a *number*, and each group covers a range of numbers. Groups come in the order of those.
pub trait Grouped<'set>: Copy {
    type Group: SimpleCursor;
    /// What `number_of` and `group_at` cost, as the number of ids that could be listed in that time.
    const LOOKUP_COST: usize;

    /// All numbers are below this.
    fn number_bound(self) -> u32;

    /// The number of an id, or `NONE` if it has no key.
    fn number_of(self, id: Id) -> u32;

    /// The group that covers a number below the bound, which may be empty, and all the numbers that it covers.
    fn group_at(self, number: u32) -> (Self::Group, Range<u32>);

    /// Numbers whose groups are known to be empty. `unused_ids` gives the ids that no row has.
    fn unused_numbers(self, _unused_ids: impl FnOnce() -> Option<&'set Vacancies>) -> Option<&'set Vacancies> {
        None
    }

    /// Those of `all` rows that have a key. It must not refer to the keys, which may not be `Sync`.
    fn members(self, all: AllRows<'set, ()>) -> Box<dyn OwnedMatcher + 'set>;
}

/// Where the groups of a [`GroupBy`] come from. Use it as a bound, to take the groups of any key.
///
/// It cannot be implemented outside this crate.
pub trait GroupSource<'set, Row>: Clone {
    /// The key, owned.
    type Key;
    /// The cursor of a group's rows.
    type Cursor: Cursor;

    #[doc(hidden)]
    type Index: Grouped<'set>;
    #[doc(hidden)]
    fn index(&self) -> Self::Index;
    /// The entries, if the index is that of an `each` key.
    #[doc(hidden)]
    fn entries(&self) -> Option<&'set Entries>;
    /// Reads the key of an id of the index from its row.
    #[doc(hidden)]
    fn key_of(&mut self, store: &Store<Row>, id: Id) -> Option<Self::Key>;
    #[doc(hidden)]
    fn rows_of(&self, group: <Self::Index as Grouped<'set>>::Group) -> Self::Cursor;
}

impl<'set, Row, Key, G: Grouped<'set>> GroupSource<'set, Row> for (G, ReadOwnedKey<Row, Key>) {
    type Key = Key;
    type Cursor = G::Group;
    type Index = G;

    fn index(&self) -> G {
        self.0
    }

    fn entries(&self) -> Option<&'set Entries> {
        None
    }

    fn key_of(&mut self, store: &Store<Row>, slot: Id) -> Option<Key> {
        self.1(store.row(slot))
    }

    fn rows_of(&self, group: G::Group) -> G::Group {
        group
    }
}

impl<'set, Row, Key, G: Grouped<'set>> GroupSource<'set, Row> for (G, EachKeyReader<'set, Row, Key>) {
    type Key = Key;
    type Cursor = Owners<'set, G::Group, false>;
    type Index = G;

    fn index(&self) -> G {
        self.0
    }

    fn entries(&self) -> Option<&'set Entries> {
        Some(self.1.entries)
    }

    fn key_of(&mut self, store: &Store<Row>, entry: Id) -> Option<Key> {
        self.1.key_of(store, entry)
    }

    fn rows_of(&self, group: G::Group) -> Self::Cursor {
        self.1.entries.of_one_key(group)
    }
}

/// Each distinct value of a key, with its rows. A set's `group_by_k` gives it, and [`Rows::count_by`] takes it.
#[must_use = "a query does nothing but give its rows"]
pub struct GroupBy<'set, Row, S> {
    pub(super) store: &'set Store<Row>,
    pub(super) source: S,
    /// The numbers of the remaining groups.
    pub(super) numbers: Range<u32>,
}

impl<Row> Store<Row> {
    pub fn group_by<'set, Key, G: Grouped<'set>>(
        &'set self,
        index: G,
        read: ReadOwnedKey<Row, Key>,
    ) -> GroupBy<'set, Row, (G, ReadOwnedKey<Row, Key>)> {
        GroupBy { store: self, source: (index, read), numbers: 0..index.number_bound() }
    }

    pub fn group_by_each<'set, Key, G: Grouped<'set>>(
        &'set self,
        index: G,
        entries: &'set Entries,
        read: ReadOwnedKeys<Row, Key>,
    ) -> GroupBy<'set, Row, (G, EachKeyReader<'set, Row, Key>)> {
        GroupBy { store: self, source: (index, EachKeyReader::new(entries, read)), numbers: 0..index.number_bound() }
    }
}

impl<'set, Row, S: GroupSource<'set, Row>> GroupBy<'set, Row, S> {
    /// The rows that are in no group: those whose key is `None`, or that have no item under `each`.
    ///
    /// They come in no promised order. As a filter this costs O(1) for each row that is tested. Listing or counting
    /// all of them costs one pass over the index, which reads no row.
    ///
    /// ```
    /// # use indexedset::IndexedSet;
    /// #[derive(IndexedSet)]
    /// struct Ticket { #[index] owner: Option<&'static str> }
    ///
    /// let tickets: TicketSet = [Some("ann"), None, None].map(|owner| Ticket { owner }).into_iter().collect();
    /// assert_eq!(tickets.group_by_owner().missing().count(), 2);
    /// ```
    pub fn missing(&self) -> BoxedRows<'set, Row> {
        let all = self.store.all_as();
        let keyed: Box<dyn OwnedMatcher> = match self.source.entries() {
            Some(entries) => Box::new(IdsWhere { all, test: move |slot| !entries.of_row(slot).is_empty() }),
            None => self.source.index().members(all),
        };
        let mut plan = OwnedPlan { size: self.store.size(), ..OwnedPlan::new(self.store.all_as::<()>()) };
        plan.push(keyed, true);
        Rows::new(self.store, Boxed::new(plan))
    }

    /// Removes and returns the group at one end. It may be empty.
    pub(super) fn next_group(&mut self, back: bool) -> Option<<S::Index as Grouped<'set>>::Group> {
        let (store, entries) = (self.store, self.source.entries());
        let unused_ids = || entries.map_or(Some(&store.vacancies), |entries| entries.free.vacancies());
        let number = match self.source.index().unused_numbers(unused_ids) {
            Some(unused) => unused.take_full(&mut self.numbers, back),
            None if back => self.numbers.next_back(),
            None => self.numbers.next(),
        }?;
        let (group, covered) = self.source.index().group_at(number);
        if back {
            self.numbers.end = covered.start.max(self.numbers.start);
        } else {
            self.numbers.start = covered.end.min(self.numbers.end);
        }
        Some(group)
    }

    fn step(&mut self, back: bool) -> Option<<Self as Iterator>::Item> {
        loop {
            let group = self.next_group(back)?;
            if let Some(key) = group.clone().next().and_then(|id| self.source.key_of(self.store, id)) {
                return Some((key, Rows::new(self.store, self.source.rows_of(group))));
            }
        }
    }
}

impl<'set, Row, S: GroupSource<'set, Row>> Iterator for GroupBy<'set, Row, S> {
    type Item = (S::Key, Rows<'set, Row, S::Cursor>);

    fn next(&mut self) -> Option<Self::Item> {
        self.step(false)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.numbers.len()))
    }
}

impl<'set, Row, S: GroupSource<'set, Row>> DoubleEndedIterator for GroupBy<'set, Row, S> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.step(true)
    }
}

impl<'set, Row, S: GroupSource<'set, Row>> FusedIterator for GroupBy<'set, Row, S> {}

impl<Row, S: Clone> Clone for GroupBy<'_, Row, S> {
    fn clone(&self) -> Self {
        Self { store: self.store, source: self.source.clone(), numbers: self.numbers.clone() }
    }
}
