//! Keeps one aggregate right, even when the user code that updates it panics.
//!
//! The engine brackets each change with `Open` and `Close`. If `Close` never comes, nothing is
//! known about the state, so it is built again from the rows when it is next read. That needs no
//! `Clone` of states or values, and no user code while a panic unwinds.
//!
//! Invariant: `live` is right if the status is `Exact`. Otherwise `recounted` is right, or is empty.

use super::Sign;
use crate::store::Store;
use alloc::boxed::Box;
use core::mem;
#[cfg(target_has_atomic = "ptr")]
use once_cell::race::OnceBox;

/// A target without compare-and-swap cannot share this cell, so there a set with aggregates is not `Sync`.
#[cfg(not(target_has_atomic = "ptr"))]
type OnceBox<State> = core::cell::OnceCell<Box<State>>;

pub enum Event<'row, Row> {
    /// A change begins. The store has the rows as they are before it.
    Open(&'row Store<Row>),
    Add(&'row Row),
    Remove(&'row Row),
    /// Every row of the change has been added or removed.
    Close,
    /// Invalidates the aggregate. The next read recomputes it.
    Invalidate,
    /// The set is shrinking. The state is built anew, since that is the only way to free its spare memory.
    Shrink(&'row Store<Row>),
}

impl<Row> Clone for Event<'_, Row> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Row> Copy for Event<'_, Row> {}

/// Counts a row into a state, or out of it.
pub type Count<State, Row> = fn(&mut State, &Row, Sign);

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Exact,
    Changing,
    Stale,
}

pub struct AggregateCell<State> {
    live: State,
    status: Status,
    /// A read has only `&self`, so it keeps its recount here. That serves until the next write.
    recounted: OnceBox<State>,
    /// The state's `default`. Keeping it here means that a missing `Default` is reported only at the call of `new`.
    empty: fn() -> State,
}

impl<State> AggregateCell<State> {
    pub fn new(empty: fn() -> State) -> Self {
        Self { live: empty(), status: Status::Exact, recounted: OnceBox::new(), empty }
    }

    pub fn duplicate<Row>(&self, store: &Store<Row>, count: Count<State, Row>) -> Self {
        Self { live: self.recount(store, count), recounted: OnceBox::new(), status: Status::Exact, empty: self.empty }
    }

    #[inline]
    pub fn get<Row>(&self, store: &Store<Row>, count: Count<State, Row>) -> &State {
        match self.status {
            Status::Exact => &self.live,
            _ => self.recounted.get_or_init(|| Box::new(self.recount(store, count))),
        }
    }

    #[inline]
    pub fn observe<Row>(&mut self, event: Event<'_, Row>, count: Count<State, Row>) {
        match (event, self.status) {
            (Event::Open(_), Status::Exact) => self.status = Status::Changing,
            (Event::Open(store), _) => self.reopen(store, count),
            (Event::Add(row), Status::Changing) => count(&mut self.live, row, Sign::Add),
            (Event::Remove(row), Status::Changing) => count(&mut self.live, row, Sign::Remove),
            (Event::Close, Status::Changing) => self.status = Status::Exact,
            (Event::Invalidate, _) => drop(self.invalidate()),
            (Event::Shrink(store), Status::Exact) => self.live = self.recount(store, count),
            (Event::Shrink(_), _) => self.live = (self.empty)(),
            (Event::Add(_) | Event::Remove(_) | Event::Close, _) => {}
        }
    }

    fn invalidate(&mut self) -> OnceBox<State> {
        self.status = Status::Stale;
        mem::take(&mut self.recounted)
    }

    /// Becomes exact again only after a read has recounted without a panic. Otherwise a row that
    /// cannot be counted would make every write fail, even its own removal.
    #[cold]
    fn reopen<Row>(&mut self, store: &Store<Row>, count: Count<State, Row>) {
        if self.invalidate().get().is_some() {
            self.live = self.recount(store, count);
            self.status = Status::Changing;
        }
    }

    #[cold]
    fn recount<Row>(&self, store: &Store<Row>, count: Count<State, Row>) -> State {
        let mut state = (self.empty)();
        store.iter().for_each(|row| count(&mut state, row, Sign::Add));
        state
    }
}
