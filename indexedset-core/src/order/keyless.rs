//! The rows of an `order_by` set that lack the key, so that reaching them need not pass over the others each time.
//!
//! The first walk that reaches them finds them all in O(n), and each write then keeps them up to date in O(1). The engine
//! keeps this as it keeps an index, and also reports whether each written row has the key. A rollback drops them.

use crate::index::tree::run::InOrder;
use crate::index::{Cause, Maintenance};
use crate::result::all::AllRows;
use crate::result::matcher::Matcher;
use crate::store::Store;
use crate::support::Id;
use crate::support::bit_set::ones;
use crate::support::lazy::Lazy;
use crate::support::vacancies::Vacancies;
use crate::wiring::visit::Classified;
use crate::wiring::{Reads, Staged, Wired, Write};
use alloc::vec::Vec;

#[derive(Clone, Default)]
pub struct KeylessRows(Lazy<Found>);

#[derive(Clone, Default)]
struct Found {
    /// A slot below `bound` is full here exactly if it has a row that lacks the key. No other slot has such a row.
    slots: Vacancies,
    bound: Id,
}

impl Found {
    #[inline]
    fn contains(&self, slot: Id) -> bool {
        slot < self.bound && self.slots.is_full(slot)
    }

    fn set(&mut self, slot: Id, is_keyless: bool) {
        match (self.contains(slot), is_keyless) {
            (true, false) => self.slots.vacate(slot),
            (false, true) if slot < self.bound => self.slots.fill(slot),
            (false, true) => {
                (self.bound..slot).for_each(|other| self.slots.vacate(other));
                self.bound = slot + 1;
            }
            _ => {}
        }
    }
}

impl KeylessRows {
    /// Those of `all` rows that are not in `index`, in the order of their slots.
    pub(super) fn rows(&self, all: &mut AllRows<'_, ()>, index: &mut InOrder<'_>) -> Option<AllRows<'_, ()>> {
        let found = self.0.get_or_build(|| {
            let mut found = Found::default();
            all.for_each_chunk(&mut |slots, mask| {
                ones(mask & !index.filter_chunk(slots, mask)).for_each(|at| found.set(slots[at], true));
            });
            found
        })?;
        Some(AllRows::new(&found.slots, found.bound, all.at_most() - index.at_most()))
    }

    /// Whether `report` has work to do.
    #[inline]
    pub(crate) fn is_built(&mut self) -> bool {
        self.0.get_mut().is_some()
    }

    #[inline]
    pub(crate) fn report(&mut self, slot: Id, is_keyless: bool) {
        self.0.update(move |found| found.set(slot, is_keyless));
    }
}

impl Reads for KeylessRows {
    type Reader<Row> = ();
}

impl Wired for KeylessRows {
    fn new() -> Self {
        Self::default()
    }

    fn duplicate(&self) -> Self {
        self.clone()
    }

    #[inline]
    fn staged(&mut self) -> &mut impl Staged {
        self
    }

    #[inline]
    fn plan<Row>(&mut self, _write: &Write<'_, Row>, (): ()) -> Result<(), Cause> {
        Ok(())
    }

    fn load<Row>(&mut self, _store: &Store<Row>, _slots: &[Id], (): ()) -> Result<(), (Id, Cause)> {
        Ok(())
    }

    fn classify<Row>(&self, _rows: &[&Row], (): ()) -> Vec<Classified> {
        Vec::new()
    }

    fn check<Row>(&self, store: &Store<Row>, (): ()) {
        if let Some(found) = self.0.get() {
            assert!(
                (0..found.bound).all(|slot| !found.contains(slot) || store.get(slot).is_some()),
                "only rows are kept"
            );
        }
    }
}

impl Staged for KeylessRows {
    #[inline]
    fn apply(&mut self, _slot: Id) {}

    #[inline]
    fn abandon(&mut self) {}
}

impl Maintenance for KeylessRows {
    #[inline]
    fn unlink(&mut self, slot: Id) {
        self.report(slot, false);
    }

    fn begin(&mut self) {}

    fn commit(&mut self) {}

    fn rollback(&mut self) {
        *self = Self::default();
    }

    #[inline]
    fn drop_removed(&mut self) {}

    fn reserve(&mut self, _additional: usize) {}

    fn shrink_to_fit(&mut self) {
        *self = Self::default();
    }
}
