//! The index of a unique key that is a field. It reads keys from the rows, and keeps no copy.
//!
//! Invariant: `table` holds the slot of each row that has the key, under that key's hash.

use super::chore::Chore;
use super::inquiry::{Classified, Inquiry};
use super::{Load, Read, Reads, Refusal, Staged, Wired, Write};
use crate::index::hashing::{self, SetHasher, ShortHash};
use crate::index::id_table::IdTable;
use crate::index::{Cause, Upkeep, forward_upkeep};
use crate::key::operand::HashOperand;
use crate::key::{HashQuery, HashShape, Lent, Shape};
use crate::result::cursor::Walk;
use crate::result::one::AtMostOne;
use crate::result::union::AnyOf;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;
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
    /// The narrow form of the key's hash.
    link: Option<u32>,
}

/// Reads the key of the row in a slot. Writes take it as `dyn`, and so are compiled once for all row types.
trait KeyOfSlot<Key> {
    fn key_of(&self, slot: Id) -> Option<Lent<'_, Key>>;
}

/// Unlike a closure, this puts just one function into its vtable.
struct Lender<'row, Row, Key>(&'row Store<Row>, Read<Row, Key>);

impl<Row, Key> KeyOfSlot<Key> for Lender<'_, Row, Key> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key_of(&self, slot: Id) -> Option<Lent<'_, Key>> {
        (self.1)(self.0.row(slot))
    }
}

impl<S: Shape, H> InRow<S, H> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(
        &self,
        (hash, matches): (ShortHash, impl Fn(&S::Key) -> bool),
        rows: &(impl KeyOfSlot<S::Key> + ?Sized),
    ) -> AtMostOne {
        // A reader may make a key that needs dropping. Until the reader is inlined, that makes the test large.
        AtMostOne(if const { cfg!(not(debug_assertions)) && mem::needs_drop::<S::Key>() } {
            self.table.find_by_large_test(
                hash,
                #[inline(always)]
                |slot| match rows.key_of(slot) {
                    Some(key) => matches(&key),
                    None => false,
                },
            )
        } else {
            self.table.find(hash, |slot| rows.key_of(slot).is_some_and(|key| matches(&key)))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn equal<Row, Q: HashQuery<S> + ?Sized>(
        &self,
        query: &Q,
        store: &Store<Row>,
        read: Read<Row, S::Key>,
    ) -> AtMostOne
    where
        H: BuildHasher,
    {
        let rows = &Lender(store, read);
        // A debug build would otherwise spend much of its time on one probe loop for each row type.
        #[cfg(debug_assertions)]
        let rows: &dyn KeyOfSlot<S::Key> = rows;
        self.find(ShortHash::of_query(&self.hasher, query), rows)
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
        let rows = Lender(store, read);
        AnyOf::new(keys.into_iter().map(|key| self.find(ShortHash::of_operand(&self.hasher, &key), &rows)))
    }

    /// One cursor for each row. The caller leaves out those without the key.
    pub fn groups<Row>(&self, store: &Store<Row>) -> impl DoubleEndedIterator<Item = AtMostOne> + Clone {
        store.iter().handles().map(|handle| AtMostOne(Some(handle.slot)))
    }
}

impl<S: HashShape, H: SetHasher> InRow<S, H> {
    /// The hash of a key for the row in `slot`, unless another row has that key.
    #[inline]
    fn vacancy(&self, slot: Option<Id>, key: &S::Key, rows: &dyn KeyOfSlot<S::Key>) -> Result<ShortHash, Id> {
        let hash = ShortHash::of_key::<S>(&self.hasher, key);
        let has_key = |other: Id| Some(other) != slot && rows.key_of(other).is_some_and(|other| S::equal(&other, key));
        self.table.find_clash(hash, &has_key).map_or(Ok(hash), Err)
    }

    #[inline]
    fn plan_key(
        &mut self,
        slot: Id,
        is_new: bool,
        key: Option<Lent<'_, S::Key>>,
        rows: &dyn KeyOfSlot<S::Key>,
    ) -> Result<(), Cause> {
        let link = key.map(|key| self.vacancy(Some(slot), &key, rows)).transpose().map_err(Cause::Taken)?;
        // The old key may be gone from the row. But if the hash is the same, so is the entry.
        if is_new || link.is_none_or(|hash| !self.table.holds(slot, hash)) {
            self.plan = Plan { unlink: !is_new, link: link.map(ShortHash::narrow) };
        }
        Ok(())
    }

    fn load_keys(&mut self, slots: &[Id], rows: &dyn KeyOfSlot<S::Key>) -> Result<(), (Id, Cause)> {
        self.table.reserve(slots.len());
        for &slot in slots {
            let Some(key) = rows.key_of(slot) else { continue };
            let hash = self.vacancy(None, &key, rows).map_err(|owner| (slot, Cause::Taken(owner)))?;
            self.table.insert(slot, hash);
        }
        Ok(())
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
    fn plan<Row>(
        &mut self,
        write: &Write<'_, Row>,
        name: &'static str,
        read: Read<Row, S::Key>,
    ) -> Result<(), Refusal> {
        Refusal::of(name, self.plan_key(write.slot, write.is_new, read(write.row), &Lender(write.store, read)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn upkeep<C: Chore>(&mut self, chore: C) {
        chore.run(self);
    }

    fn load<Row>(&mut self, load: &mut Load<'_, Row>, name: &'static str, read: Read<Row, S::Key>) {
        let outcome = self.load_keys(load.slots, &Lender(load.store, read));
        load.report(name, outcome);
    }

    fn owner_of_key<Row>(&self, store: &Store<Row>, row: &Row, read: Read<Row, S::Key>) -> Option<Id> {
        self.vacancy(None, &*read(row)?, &Lender(store, read)).err()
    }

    fn classify<Row>(&self, rows: &[&Row], read: Read<Row, S::Key>) -> Vec<Classified> {
        let keys = Vec::from_iter(rows.iter().enumerate().filter_map(|(at, row)| Some((at, read(row)?))));
        Classified::all(&keys, |keys| hashing::first_equals::<S>(&self.hasher, keys))
    }

    fn answer<Row, Q: Inquiry<Row>>(&self, inquiry: &mut Q, read: Self::Reader<Row>) {
        inquiry.ask(self, read);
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

    forward_upkeep!(unlink(slot: Id), begin(), commit(), rollback() => [table]);
    forward_upkeep!(sweep(), reserve(additional: usize), shrink_to_fit() => [table]);
}
