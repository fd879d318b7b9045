//! The index of a unique key that is a field. It reads keys from the rows, and keeps no copy.
//!
//! Invariant: `table` holds the slot of each row that has the key, under that key's hash.

use super::chore::Chore;
use super::{Load, Read, Reads, Refusal, Staged, Wired, Write};
use crate::index::hashing::{SetHasher, ShortHash};
use crate::index::id_table::IdTable;
use crate::index::{Cause, Upkeep, forward_upkeep};
use crate::key::operand::HashOperand;
use crate::key::{HashQuery, HashShape, Lent, Shape};
use crate::result::cursor::{AtMostOne, Walk};
use crate::result::union::AnyOf;
use crate::store::Store;
use crate::support::Id;
use core::hash::BuildHasher;
use core::marker::PhantomData;
use core::mem;

pub struct InRow<S, H> {
    hasher: H,
    table: IdTable,
    plan: Plan,
    shape: PhantomData<S>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Plan {
    unlink: bool,
    link: Option<ShortHash>,
}

impl<S: Shape, H> InRow<S, H> {
    #[inline]
    fn find<Row>(
        &self,
        (hash, matches): (ShortHash, impl Fn(&S::Key) -> bool),
        store: &Store<Row>,
        read: impl Fn(&Row) -> Option<Lent<'_, S::Key>>,
    ) -> AtMostOne {
        AtMostOne(self.table.find(hash, |slot| read(store.row(slot)).is_some_and(|key| matches(&key))))
    }

    #[inline]
    pub fn equal<Row, Q: HashQuery<S> + ?Sized>(
        &self,
        query: &Q,
        store: &Store<Row>,
        read: impl Fn(&Row) -> Option<Lent<'_, S::Key>>,
    ) -> AtMostOne
    where
        H: BuildHasher,
    {
        self.find(ShortHash::of_query(&self.hasher, query), store, read)
    }

    pub fn any_of<Row, Form>(
        &self,
        keys: impl IntoIterator<Item: HashOperand<S, Form>>,
        store: &Store<Row>,
        read: Read<Row, S::Key>,
    ) -> AnyOf<AtMostOne>
    where
        H: BuildHasher,
    {
        AnyOf::new(keys.into_iter().map(|key| self.find(ShortHash::of_operand(&self.hasher, &key), store, read)))
    }

    /// One cursor for each row. The caller leaves out those without the key.
    pub fn groups<Row>(&self, store: &Store<Row>) -> impl DoubleEndedIterator<Item = AtMostOne> + Clone {
        store.iter().handles().map(|handle| AtMostOne(Some(handle.slot)))
    }
}

impl<S: HashShape, H: SetHasher> InRow<S, H> {
    /// The hash of a key for the row in `slot`, unless another row has that key.
    #[inline]
    fn vacancy<Row>(
        &self,
        store: &Store<Row>,
        slot: Option<Id>,
        key: &S::Key,
        read: Read<Row, S::Key>,
    ) -> Result<ShortHash, Id> {
        let hash = ShortHash::of_key::<S>(&self.hasher, key);
        let mut has_key =
            |other: Id| Some(other) != slot && read(store.row(other)).is_some_and(|other| S::equal(&other, key));
        self.table.find(hash, &mut has_key).map_or(Ok(hash), Err)
    }
}

impl<S: Shape, H> Reads for InRow<S, H> {
    type Reader<Row> = Read<Row, S::Key>;
}

impl<S: HashShape, H: SetHasher> Staged for InRow<S, H> {
    #[inline]
    fn apply(&mut self, slot: Id) {
        let Plan { unlink, link } = mem::take(&mut self.plan);
        if unlink {
            self.table.unlink(slot);
        }
        if let Some(hash) = link {
            self.table.insert(slot, hash);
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
    fn plan<Row>(
        &mut self,
        write: &Write<'_, Row>,
        name: &'static str,
        read: Read<Row, S::Key>,
    ) -> Result<(), Refusal> {
        let link = match read(write.row) {
            None => None,
            Some(key) => match self.vacancy(write.store, Some(write.slot), &key, read) {
                Err(owner) => return Err(Refusal { key: name, cause: Cause::Taken(owner) }),
                // The old key may be gone from the row. But if the hash is the same, so is the entry.
                Ok(hash) if !write.is_new && self.table.holds(write.slot, hash) => return Ok(()),
                Ok(hash) => Some(hash),
            },
        };
        self.plan = Plan { unlink: !write.is_new, link };
        Ok(())
    }

    #[inline]
    fn upkeep<C: Chore>(&mut self, chore: C) {
        chore.run(self);
    }

    fn load<Row>(&mut self, load: &mut Load<'_, Row>, name: &'static str, read: Read<Row, S::Key>) {
        self.table.reserve(load.slots.len());
        for &slot in load.slots {
            let Some(key) = read(load.store.row(slot)) else { continue };
            match self.vacancy(load.store, None, &key, read) {
                Ok(hash) => self.table.insert(slot, hash),
                Err(owner) => return load.report(name, Err((slot, Cause::Taken(owner)))),
            }
        }
    }

    fn owner_of_key<Row>(&self, store: &Store<Row>, row: &Row, read: Read<Row, S::Key>) -> Option<Id> {
        self.vacancy(store, None, &*read(row)?, read).err()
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

impl<S, H> Upkeep for InRow<S, H> {
    #[inline]
    fn preload(&self, id: Id) {
        self.table.preload(id);
    }

    forward_upkeep!(unlink(slot: Id), begin(), commit(), rollback(), sweep(), reserve(additional: usize), shrink_to_fit() => [table]);
}
