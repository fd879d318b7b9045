//! Wires `InRow`, the index that reads its keys from the rows. That index holds its own plan, so it needs no wrapper.

use super::visit::Classified;
use super::{Reads, Staged, Wired, Write};
use crate::index::equality::hashing::{self, SetHasher, ShortHash};
use crate::index::equality::id_table::IdTable;
use crate::index::equality::in_row::{InRow, Plan, RowKeys};
use crate::index::{Cause, Maintenance, Read};
use crate::key::{HashShape, Shape};
use crate::result::order::Order;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;

impl<S: Shape, H> Reads for InRow<S, H> {
    type Reader<Row> = Read<Row, S::Key>;
}

impl<S: HashShape, H: SetHasher> Staged for InRow<S, H> {
    #[inline]
    fn has_work(&self) -> bool {
        self.plan.unlink || self.plan.link.is_some()
    }

    #[cfg_attr(for_speed, inline(always))]
    fn apply(&mut self, slot: Id) {
        let Plan { unlink, link } = mem::take(&mut self.plan);
        if unlink {
            self.table.unlink(slot);
        }
        if let Some(hash) = link {
            self.table.insert(slot, ShortHash::from_narrow(hash));
        }
    }

    #[inline]
    fn abandon(&mut self) {
        self.plan = Plan::default();
    }
}

#[diagnostic::do_not_recommend]
impl<S: HashShape, H: SetHasher> Wired for InRow<S, H> {
    fn new() -> Self {
        Self { hasher: H::default(), table: IdTable::default(), plan: Plan::default(), shape: PhantomData }
    }

    fn duplicate(&self) -> Self {
        Self { hasher: self.hasher.clone(), table: self.table.clone(), ..*self }
    }

    #[inline]
    fn staged(&mut self) -> &mut impl Staged {
        self
    }

    #[inline]
    fn prefetch_key<Row>(&self, row: &Row, read: Read<Row, S::Key>) {
        if let Some(key) = read(row) {
            S::prefetch(&key);
        }
    }

    #[inline]
    fn plan<Row>(&mut self, write: &Write<'_, Row>, read: Read<Row, S::Key>) -> Result<(), Cause> {
        self.plan_key(write.slot, write.is_new, read(write.row).as_deref(), &RowKeys(write.store, read))
    }

    fn load<Row>(&mut self, store: &Store<Row>, slots: &[Id], read: Read<Row, S::Key>) -> Result<(), (Id, Cause)> {
        self.load_keys(slots, &RowKeys(store, read))
    }

    fn owner_of_key<Row>(&self, store: &Store<Row>, row: &Row, read: Read<Row, S::Key>) -> Option<Id> {
        self.hash_if_free(None, &*read(row)?, &RowKeys(store, read)).err()
    }

    fn classify<Row>(&self, rows: &[&Row], read: Read<Row, S::Key>) -> Vec<Classified> {
        let keys = Vec::from_iter(rows.iter().enumerate().filter_map(|(at, row)| Some((at, read(row)?))));
        Classified::all(&keys, |keys| hashing::first_equals::<S>(&self.hasher, keys))
    }

    fn check<Row>(&self, store: &Store<Row>, read: Read<Row, S::Key>) {
        assert!(self.plan == Plan::default(), "no plan outlives its write");
        let mut keys = 0;
        for slot in store.all().into_vec().into_iter().filter(|&slot| read(store.row(slot)).is_some()) {
            assert_eq!(self.owner_of_key(store, store.row(slot), read), Some(slot), "a unique key finds its own row");
            keys += 1;
        }
        assert_eq!(self.table.check(), keys, "the index holds only the keys of rows");
    }
}
