//! The trait of every set. Its methods are written here once, and not generated.

use crate::at::{At, Primary};
use crate::engine::Engine;
use crate::engine::changes::Change;
use crate::engine::keys::Keys;
use crate::error::{Conflict, UpdateError};
use crate::handle::Handle;
use crate::result::cursor::ExactCursor;
use crate::result::listed::Listed;
use crate::result::order::Order;
use crate::result::rows::Rows;
use crate::search::matches::{Match, matches};
use crate::search::options::SearchQuery;
use crate::search::ranked::Ranked;
use crate::store::into_iter::IntoIter;
use crate::store::shared::SetRow;
use crate::support::Id;
use crate::support::unwind::Guard;
use crate::words::all_words;
use crate::words::key::fields;
use crate::words::relevant::{Relevant, relevant};
use crate::words::snippet::{Snippet, snippet};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::mem;

/// What every generated set can do. The derive of the same name implements it, and one `use` imports both.
///
/// A method in your own `impl FooSet` takes precedence over one of these with the same name and kind of `self`.
/// If a trait of yours has such a method, name the trait that you mean, as in `MyTrait::drain(&mut set)`.
///
/// The examples on this page start from this set:
///
/// ```
/// use indexedset::IndexedSet;
///
/// #[derive(IndexedSet, Clone, Debug, PartialEq)]
/// struct Pet {
///     #[index(primary)]                 id: u32,
///     #[index(unique, fulltext, words)] name: String,
///     #[index(range)]                   age: u8,
/// }
///
/// fn pet(id: u32, name: &str, age: u8) -> Pet {
///     Pet { id, name: name.into(), age }
/// }
///
/// let pets = PetSet::from_iter([pet(1, "Rex", 3), pet(2, "Tom", 5)]);
/// assert_eq!(pets[&2].name, "Tom");
/// ```
pub trait IndexedSet: Sized {
    /// The struct that derives `IndexedSet`.
    type Row: SetRow;

    #[doc(hidden)]
    fn __engine(&self) -> &Engine<Self::Row, impl Keys<Self::Row>, impl Keys<Self::Row>>;

    #[doc(hidden)]
    fn __engine_mut(&mut self) -> &mut Engine<Self::Row, impl Keys<Self::Row>, impl Keys<Self::Row>>;

    /// The number of rows.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// fn size_of_any(set: &impl IndexedSet) -> usize { set.len() }
    ///
    /// assert_eq!(size_of_any(&pets), 2);
    /// ```
    #[inline]
    fn len(&self) -> usize {
        self.__engine().store.len()
    }

    /// Whether there are no rows.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// assert!(!pets.is_empty());
    /// pets.clear();
    /// assert!(pets.is_empty());
    /// ```
    #[inline]
    fn is_empty(&self) -> bool {
        self.__engine().store.is_empty()
    }

    /// How many rows there is room for before the rows' storage grows. Indexes may still allocate.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.reserve(100);
    /// assert!(pets.capacity() >= 102);
    /// ```
    #[inline]
    fn capacity(&self) -> usize {
        self.__engine().store.capacity()
    }

    /// Every row, as the set's own `iter` gives them.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// assert_eq!(pets.iter().map(|pet| pet.age).max(), Some(5));
    /// ```
    #[inline]
    fn iter(&self) -> Rows<'_, Self::Row, impl ExactCursor + Send> {
        self.__engine().store.iter()
    }

    /// The row at a handle or a primary key.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// assert_eq!(pets.get(&1), Some(&pet(1, "Rex", 3)));
    /// assert_eq!(pets.get(pets.locate_name("Bob")), None);
    /// ```
    #[inline]
    fn get(&self, at: impl At<Self, Self::Row>) -> Option<&Self::Row> {
        self.__engine().store.row_at(slot_at(self, at))
    }

    /// The rows at these handles or primary keys, in that order, each once, and without those that are gone.
    ///
    /// It turns a join, or the answer of another index, into a result that combines like any other. No rows tie.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let liked = [2, 9, 1, 2];
    /// assert_eq!(Vec::from_iter(pets.rows_at(&liked).map(|pet| pet.id)), [2, 1]);
    /// assert_eq!(pets.rows_at(&liked).and(pets.range_age(4..)).count(), 1);
    /// ```
    fn rows_at(&self, ats: impl IntoIterator<Item = impl At<Self, Self::Row>>) -> Rows<'_, Self::Row, Listed> {
        Rows::new(&self.__engine().store, Listed::in_order(ats.into_iter().filter_map(|at| slot_at(self, at))))
    }

    /// Adds a row, and gives its handle.
    ///
    /// # Errors
    ///
    /// If another row has the same value for a unique key. Nothing changes, and the error holds the row.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let handle = pets.insert(pet(3, "Kit", 1))?;
    /// assert_eq!(pets[handle].name, "Kit");
    /// assert_eq!(pets.insert(pet(4, "Kit", 2)).unwrap_err().index(), "name");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[track_caller]
    fn insert(&mut self, row: Self::Row) -> Result<Handle<Self::Row>, Conflict<Self::Row>> {
        self.__engine_mut().insert(row)
    }

    /// Inserts the rows one by one, and gives the errors of those that clash, in order.
    ///
    /// After a panic, the rows that went in stay.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let refused = pets.insert_each([pet(3, "Rex", 1), pet(4, "Kit", 1)]);
    /// assert_eq!((refused[0].row().id, pets.len()), (3, 3));
    /// ```
    #[must_use = "the rows that were refused are in these errors, and are dropped with them"]
    #[track_caller]
    fn insert_each(&mut self, rows: impl IntoIterator<Item = Self::Row>) -> Vec<Conflict<Self::Row>> {
        let (engine, mut conflicts) = (self.__engine_mut(), Vec::new());
        for row in rows {
            conflicts.extend(engine.insert(row).err());
        }
        conflicts
    }

    /// Removes every row that `row` clashes with, on any key, and inserts it as a new row.
    ///
    /// Gives the removed rows, each once, in the order of the keys on which they clash. It is one write: after a
    /// panic in a key's code, the set is as before. To keep the old row's handle and place, use `upsert`.
    ///
    /// # Panics
    ///
    /// If a key changes or compares inconsistently, so that a clash is found too late. Nothing changes.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// // It has the id of one row, and the name of the other.
    /// assert_eq!(pets.insert_overwrite(pet(1, "Tom", 9)), [pet(1, "Rex", 3), pet(2, "Tom", 5)]);
    /// assert_eq!(pets.len(), 1);
    /// ```
    #[track_caller]
    fn insert_overwrite(&mut self, row: Self::Row) -> Vec<Self::Row> {
        self.__engine_mut().insert_overwrite(row)
    }

    /// The handle of the row with this primary key. If there is none, it inserts the row that `make` gives.
    ///
    /// # Errors
    ///
    /// If the new row clashes on another unique key. Nothing changes, and the error holds the row.
    ///
    /// # Panics
    ///
    /// If the new row's primary key is not `key`. Nothing changes.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let handle = pets.locate_or_insert_with(&3, || pet(3, "Kit", 0))?;
    /// pets.modify(handle, |pet| pet.age += 1)?;
    /// assert_eq!(pets[&3].age, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[track_caller]
    fn locate_or_insert_with<Query: ?Sized>(
        &mut self,
        key: &Query,
        make: impl FnOnce() -> Self::Row,
    ) -> Result<Handle<Self::Row>, Conflict<Self::Row>>
    where
        Self: Primary<Query, Self::Row>,
    {
        if let Some(slot) = self.primary_slot(key) {
            return Ok(self.__engine().store.handle(slot));
        }
        let row = make();
        assert!(Self::is_primary_of(key, &row), "`locate_or_insert_with` was given a row with another primary key");
        self.__engine_mut().insert(row)
    }

    /// Replaces the row that has the same primary key and gives it, or else inserts. A replaced row keeps its handle.
    ///
    /// A program that calls it on a set without a primary key does not build.
    ///
    /// # Errors
    ///
    /// If the row clashes on another unique key. Nothing changes, and the error holds the row.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// fn store<Set: IndexedSet>(set: &mut Set, row: Set::Row) -> bool { set.upsert(row).is_ok() }
    ///
    /// assert!(store(&mut pets, pet(1, "Rex", 4)));
    /// assert_eq!((pets[&1].age, pets.len()), (4, 2));
    /// ```
    #[inline]
    #[track_caller]
    fn upsert(&mut self, row: Self::Row) -> Result<Option<Self::Row>, Conflict<Self::Row>> {
        self.__engine_mut().with_primary_key().upsert(row)
    }

    /// Edits a copy of the row at a handle or a primary key, and puts that in its place.
    ///
    /// # Errors
    ///
    /// If there is no such row, or if the edited row clashes on a unique key. Nothing changes.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// assert!(pets.update(&1, |pet| pet.name = "Tom".into()).is_err());
    /// assert_eq!(pets[&1].name, "Rex");
    /// ```
    #[inline]
    #[track_caller]
    fn update<T>(
        &mut self,
        at: impl At<Self, Self::Row>,
        edit: impl FnOnce(&mut Self::Row) -> T,
    ) -> Result<T, UpdateError<Self::Row>>
    where
        Self::Row: Clone,
    {
        let slot = slot_at(self, at);
        self.__engine_mut().update(slot, edit)
    }

    /// Edits a copy of each row, and keeps all the edits or none. The rows keep their handles.
    ///
    /// Unique keys are judged at the end, so rows can swap or shift theirs. The copy of a row whose handle
    /// comes twice is edited twice. After a panic, nothing has changed.
    ///
    /// # Errors
    ///
    /// If a handle finds no row, or if two rows clash at the end. Nothing changes.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let both: Vec<_> = pets.iter().handles().collect();
    /// pets.update_each(both, |pet| pet.id = 3 - pet.id)?;
    /// assert_eq!(pets[&1].name, "Tom");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn update_each(
        &mut self,
        handles: impl IntoIterator<Item = Handle<Self::Row>>,
        edit: impl FnMut(&mut Self::Row),
    ) -> Result<(), UpdateError<Self::Row>>
    where
        Self::Row: Clone,
    {
        self.transaction(|set| set.__engine_mut().update_each(handles.into_iter(), edit))
    }

    /// As `update`, for an edit that can fail. After its `Err` nothing has changed.
    ///
    /// # Errors
    ///
    /// If there is no such row, or if the edited row clashes on a unique key. The inner result is that of `edit`.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let parsed = pets.try_update(&1, |pet| {
    ///     pet.name = "Max".into();
    ///     "old".parse().map(|age| pet.age = age)
    /// })?;
    /// assert!(parsed.is_err());
    /// assert_eq!(pets[&1].name, "Rex");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[track_caller]
    fn try_update<T, E>(
        &mut self,
        at: impl At<Self, Self::Row>,
        edit: impl FnOnce(&mut Self::Row) -> Result<T, E>,
    ) -> Result<Result<T, E>, UpdateError<Self::Row>>
    where
        Self::Row: Clone,
    {
        let slot = slot_at(self, at);
        self.__engine_mut().update_if(slot, edit, Result::is_ok)
    }

    /// Edits the row at a handle or a primary key in place. It is faster than `update`, and needs no `Clone`.
    ///
    /// # Errors
    ///
    /// If there is no such row, or if the edited row clashes on a unique key. **The row has then left the set**, and is in the error.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.modify(&1, |pet| pet.age = 9)?;
    /// assert_eq!(pets.max_age(), Some(9));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[track_caller]
    fn modify<T>(
        &mut self,
        at: impl At<Self, Self::Row>,
        edit: impl FnOnce(&mut Self::Row) -> T,
    ) -> Result<T, UpdateError<Self::Row>> {
        let slot = slot_at(self, at);
        self.__engine_mut().modify(slot, edit)
    }

    /// Calls `modify` on each handle in turn, and gives the errors of those that failed, in order.
    ///
    /// A row that clashes **has left the set**, and is in its error.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let young: Vec<_> = pets.less_than_age(&5).handles().collect();
    /// assert!(pets.modify_each(young, |pet| pet.age += 1).is_empty());
    /// assert_eq!(pets.min_age(), Some(4));
    /// ```
    #[must_use = "a row that clashed has left the set, and is dropped with its error"]
    #[track_caller]
    fn modify_each(
        &mut self,
        handles: impl IntoIterator<Item = Handle<Self::Row>>,
        mut edit: impl FnMut(&mut Self::Row),
    ) -> Vec<UpdateError<Self::Row>> {
        let (engine, mut errors) = (self.__engine_mut(), Vec::new());
        for handle in handles {
            errors.extend(engine.modify(engine.store.slot_of(handle), &mut edit).err());
        }
        errors
    }

    /// Removes and gives the row at a handle or a primary key.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// assert_eq!(pets.remove(&1), Some(pet(1, "Rex", 3)));
    /// assert_eq!(pets.remove(&1), None);
    /// ```
    #[inline]
    fn remove(&mut self, at: impl At<Self, Self::Row>) -> Option<Self::Row> {
        let slot = slot_at(self, at);
        self.__engine_mut().remove(slot)
    }

    /// Removes the rows of these handles, and gives those that were there, in order.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let found: Vec<_> = pets.contains_name("om").handles().collect();
    /// assert_eq!(pets.remove_each(found), [pet(2, "Tom", 5)]);
    /// ```
    fn remove_each(&mut self, handles: impl IntoIterator<Item = Handle<Self::Row>>) -> Vec<Self::Row> {
        let engine = self.__engine_mut();
        handles.into_iter().filter_map(|handle| engine.remove(engine.store.slot_of(handle))).collect()
    }

    /// Removes the rows for which `keep` is false. It visits them in the order of `iter`.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.retain(|pet| pet.age > 3);
    /// assert!(!pets.contains(&1));
    /// ```
    fn retain(&mut self, keep: impl FnMut(&Self::Row) -> bool) {
        let slots = self.iter().cursor.into_vec();
        self.__engine_mut().retain_in(slots, keep);
    }

    /// Removes every row, and keeps the capacity. No handle from before finds a row again.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.clear();
    /// assert_eq!(pets.get(&1), None);
    /// ```
    fn clear(&mut self) {
        self.__engine_mut().clear();
    }

    /// Removes every row at once, and gives them in the order of `iter`. The set keeps its capacity.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let names: Vec<String> = pets.drain().map(|pet| pet.name).collect();
    /// assert_eq!(names, ["Rex", "Tom"]);
    /// assert!(pets.is_empty());
    /// ```
    fn drain(&mut self) -> IntoIter<Self::Row> {
        let slots = self.iter().cursor.into_vec();
        self.__engine_mut().drain(slots)
    }

    /// Keeps all the changes that `body` makes or, if it fails or panics, none. Transactions nest.
    ///
    /// # Errors
    ///
    /// The error of `body`. Rows, handles, the order of ties, aggregates and the change log are then as before.
    ///
    /// # Panics
    ///
    /// If `body` fails after it has put another set in this one's place, which cannot be undone.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let outcome = pets.transaction(|pets| {
    ///     pets.remove(&1);
    ///     pets.insert(pet(3, "Tom", 1))
    /// });
    /// assert!(outcome.is_err() && pets.contains(&1));
    /// ```
    #[track_caller]
    fn transaction<T, E>(&mut self, body: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E>
    where
        Self::Row: Clone,
    {
        let depth = self.__engine_mut().begin();
        let guard = Guard { state: &mut *self, clean_up: |set| set.__engine_mut().roll_back_after_panic(depth) };
        let result = body(guard.state);
        mem::forget(guard);
        self.__engine_mut().end(depth, result.is_ok());
        result
    }

    /// Starts or stops logging changes, for `take_changes`. What is already logged stays.
    ///
    /// A write of an equal value is logged like any other. A clone of the set has a copy of the log, and logs too.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.remove(&1);
    /// pets.track_changes(true);
    /// pets.remove(&2);
    /// assert_eq!(pets.take_changes(), [Change::Removed(pet(2, "Tom", 5))]);
    /// ```
    fn track_changes(&mut self, on: bool)
    where
        Self::Row: Clone,
    {
        self.__engine_mut().track_changes(on);
    }

    /// Empties the change log, and gives its changes in order. Those of a transaction that is still open stay in the log.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.track_changes(true);
    /// pets.insert(pet(3, "Kit", 1))?;
    /// assert_eq!(pets.take_changes(), [Change::Inserted(pet(3, "Kit", 1))]);
    /// assert_eq!(pets.take_changes(), []);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn take_changes(&mut self) -> Vec<Change<Self::Row>> {
        self.__engine_mut().take_changes()
    }

    /// Makes these changes in order, all or none. It takes them by value or by reference, as a log or a subscriber gives them.
    ///
    /// It finds a row by the primary key of the change's old row, and does not compare the other fields. An updated
    /// row keeps its handle. Unique keys are judged at the end. While two rows have the same primary key, a
    /// change means the one that has had it longer. A program that calls it on a set without a primary key does not build.
    ///
    /// # Errors
    ///
    /// If a change finds no row, or if two rows clash at the end. Nothing changes.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let mut replica = pets.clone();
    /// pets.track_changes(true);
    /// pets.update(&1, |pet| pet.id = 7)?;
    /// replica.apply(pets.take_changes())?;
    /// assert_eq!((replica.get(&1), &replica[&7]), (None, &pet(7, "Rex", 3)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn apply(
        &mut self,
        changes: impl IntoIterator<Item: Borrow<Change<Self::Row>>>,
    ) -> Result<(), UpdateError<Self::Row>>
    where
        Self::Row: Clone,
    {
        self.transaction(|set| set.__engine_mut().with_primary_key().apply(changes.into_iter()))
    }

    /// Gives every row that `search` would find, best first. `query` is a string or a [`Search`](crate::Search).
    ///
    /// Rows are found as they are taken, and counting them ranks none. The result combines like
    /// any other, and has [`hits`](Rows::hits). Under a narrow filter only the filter's rows are read.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let mut found = pets.ranked("To").and(pets.range_age(4..));
    /// assert_eq!(found.next().map(|pet| pet.id), Some(2));
    /// ```
    fn ranked(&self, query: &(impl SearchQuery + ?Sized)) -> Rows<'_, Self::Row, Ranked<'_>>
    where
        Self: Searchable,
    {
        self.__engine().ranked(query)
    }

    /// Tells where a query matches in one row, for highlighting: by key, then by position, and never overlapping.
    ///
    /// Each word is marked wherever it matches best: with the fewest edits, and then as a whole word.
    /// The list is empty if the row does not match, or is gone.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// let marks = pets.matches("Re", &1);
    /// assert_eq!(&pets[&1].name[marks[0].bytes.clone()], "Re");
    /// ```
    fn matches(&self, query: &(impl SearchQuery + ?Sized), at: impl At<Self, Self::Row>) -> Vec<Match>
    where
        Self: Searchable,
    {
        let engine = self.__engine();
        let slot = at.slot_in(self, &engine.store);
        slot.map_or_else(Vec::new, |slot| matches(engine.text_sources(), &engine.texts(slot), query))
    }

    /// Gives the rows that have any word of `query` in any `words` key, best first by BM25.
    ///
    /// The best rows are found without scoring every match, and counting scores none. The result combines like any
    /// other, and has [`with_score`](Rows::with_score). Under a narrow filter only the filter's rows are scored.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.insert(pet(3, "Old Tom", 9))?;
    /// let ids: Vec<u32> = pets.relevant("old tom").map(|pet| pet.id).collect();
    /// assert_eq!(ids, [3, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn relevant(&self, query: &str) -> Rows<'_, Self::Row, Relevant<'_>>
    where
        Self: WordSearchable,
    {
        let engine = self.__engine();
        Rows::new(&engine.store, relevant(&engine.store, &fields(&engine.word_keys()), query))
    }

    /// Gives the rows that have every word of `query`, each in any `words` key, in no promised order.
    ///
    /// A query without words finds nothing. It costs about one look-up of each word for each row of the rarest.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.insert(pet(3, "Old Tom", 9))?;
    /// assert_eq!(pets.all_words("tom old").count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn all_words(&self, query: &str) -> Rows<'_, Self::Row, Listed>
    where
        Self: WordSearchable,
    {
        let engine = self.__engine();
        Rows::new(&engine.store, all_words(&fields(&engine.word_keys()), query))
    }

    /// Finds the stretch of at most `max_chars` chars, in any `words` key of one row, that shows most of `query`.
    ///
    /// Rare words count for more, and among equal stretches the one with more matches wins. It is cut between words.
    /// There is none if the row is gone, or has no word of the query that fits. It reads all the row's texts.
    ///
    /// # Examples
    ///
    #[doc = include_str!("example_set.md")]
    /// pets.insert(pet(3, "Old Tom", 9))?;
    /// let snippet = pets.snippet("tom", &3, 40).expect("the row has the word");
    /// assert_eq!(&pets[&3].name[snippet.marks[0].clone()], "Tom");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn snippet(&self, query: &str, at: impl At<Self, Self::Row>, max_chars: usize) -> Option<Snippet>
    where
        Self: WordSearchable,
    {
        snippet(&self.__engine().word_keys(), self.len(), self.get(at)?, query, max_chars)
    }
}

#[inline]
fn slot_at<Set: IndexedSet>(set: &Set, at: impl At<Set, Set::Row>) -> Option<Id> {
    at.slot_in(set, &set.__engine().store)
}

/// A set that has a `fulltext` or `prefix` key. The derive implements it.
///
/// You need it only as a bound, in code that searches any set.
#[diagnostic::on_unimplemented(
    message = "a search needs a text key, and `{Self}` is not known to have one",
    note = "in generic code, add the bound `{Self}: indexedset::Searchable`"
)]
pub trait Searchable {}

/// A set that has a `words` key. The derive implements it.
///
/// You need it only as a bound, in code that searches the documents of any set.
#[diagnostic::on_unimplemented(
    message = "this query needs a `words` key, and `{Self}` is not known to have one",
    note = "in generic code, add the bound `{Self}: indexedset::WordSearchable`"
)]
pub trait WordSearchable {}
