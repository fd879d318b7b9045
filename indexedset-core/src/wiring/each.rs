//! Wires an index to a key that a row has any number of times. The index's ids are entries.
//!
//! Several keys cannot be planned ahead, since each one moves the others' places. So `plan` links
//! the new keys at once, under new entries. `apply` then unlinks the old ones, or `abandon` the new.

use super::visit::Classified;
use super::{ReadEach, Reads, Staged, Wired, Write, one_by_one};
use crate::index::{Cause, Index, Maintenance, Structure, forward_maintenance};
use crate::key::KeyRef;
use crate::limit::Limit;
use crate::result::order::Order;
use crate::result::ties::KeyOf;
use crate::store::Store;
use crate::store::entries::{Entries, List};
use crate::support::Id;
use alloc::vec::Vec;
use smallvec::{SmallVec, smallvec};

/// Up to this many keys, comparing each with all before it is faster than hashing or sorting.
const FEW_KEYS: usize = 8;

/// Reads the keys of the row in a slot. It is `dyn` so that a load is compiled once for all row types.
type KeysOfSlot<'read, 'row, Key> = dyn Fn(Id, &mut Vec<KeyRef<'row, Key>>) + 'read;

#[derive(Default)]
pub struct Each<I> {
    pub index: I,
    pub entries: Entries,
    /// The row's new list of entries, if the planned write changes it.
    list: Option<List>,
    /// The entries that `plan` has linked.
    added: List,
    /// The entries that `apply` will unlink.
    dropped: List,
}

impl<I: Index> Each<I> {
    /// For each of `keys`, the position of the first one that equals it.
    fn first_equals(&self, keys: &[&I::Key]) -> SmallVec<[usize; FEW_KEYS]> {
        if keys.len() > FEW_KEYS {
            return self.index.first_equals(keys).into();
        }
        let first_of = |at: usize| (0..at).find(|&earlier| I::same_key(keys[earlier], keys[at])).unwrap_or(at);
        (0..keys.len()).map(first_of).collect()
    }

    fn stored_key(&self, entry: Id) -> KeyRef<'_, I::Key> {
        self.index.key_of(entry).expect("a listed entry has a key")
    }

    fn has_keys(&self, slot: Id, keys: &[KeyRef<'_, I::Key>]) -> bool {
        let old = self.entries.of_row(slot);
        old.len() == keys.len() && old.iter().zip(keys).all(|(&entry, key)| I::same_key(&self.stored_key(entry), key))
    }

    /// Works out the row's new list, and hands each key that it does not have yet to `link`.
    fn relist<'row>(
        &mut self,
        slot: Id,
        keys: &mut Vec<KeyRef<'row, I::Key>>,
        mut link: impl FnMut(&mut I, Id, KeyRef<'row, I::Key>) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        // The old entries, and after them one for each new key.
        let mut entries = List::from_slice(self.entries.of_row(slot));
        entries.sort_unstable();
        entries.dedup();
        let old_count = entries.len();
        let firsts = {
            let old_keys: SmallVec<[_; FEW_KEYS]> = entries.iter().map(|&entry| self.stored_key(entry)).collect();
            self.first_equals(&old_keys.iter().chain(&*keys).map(|key| &**key).collect::<SmallVec<[_; FEW_KEYS]>>())
        };
        let mut stays: SmallVec<[bool; FEW_KEYS]> = smallvec![false; firsts.len()];
        for (key, &first) in keys.drain(..).zip(&firsts[old_count..]) {
            stays[first] = true;
            if let Some(&entry) = entries.get(first) {
                entries.push(entry);
            } else {
                let entry = self.entries.allocate(slot).ok_or(Cause::Limit(Limit::EachKeys))?;
                self.added.push(entry);
                entries.push(entry);
                link(&mut self.index, entry, key)?;
            }
        }
        self.dropped = (0..old_count).filter(|&old| !stays[old]).map(|old| entries[old]).collect();
        self.list = Some(List::from_slice(&entries[old_count..]));
        Ok(())
    }

    fn conflicting_rows(&self, keys: &[KeyRef<'_, I::Key>]) -> impl Iterator<Item = Id> {
        keys.iter().flat_map(|key| self.index.conflicts(key)).map(|entry| self.entries.owner(entry))
    }

    fn plan_keys(&mut self, slot: Id, keys: &mut Vec<KeyRef<'_, I::Key>>) -> Result<(), Cause> {
        if self.has_keys(slot, keys) {
            return Ok(());
        }
        if I::UNEQUAL_KEYS_CLASH
            && let Some(conflict) = self.conflicting_rows(keys).find(|&conflict| conflict != slot)
        {
            return Err(Cause::Taken(conflict));
        }
        let link = |index: &mut I, entry: Id, key: KeyRef<'_, I::Key>| {
            index.insert(entry, key).map(|()| index.report_owner(entry, slot, true))
        };
        self.relist(slot, keys, link).map_err(|cause| match cause {
            Cause::Taken(entry) => Cause::Taken(self.entries.owner(entry)),
            limit => limit,
        })
    }

    fn load_keys<'row>(&mut self, slots: &[Id], read: &KeysOfSlot<'_, 'row, I::Key>) -> Result<(), (Id, Cause)>
    where
        I::Key: 'row,
    {
        let (mut keys, mut new_entries, mut new_keys) = (Vec::new(), Vec::new(), Vec::new());
        if I::UNEQUAL_KEYS_CLASH {
            return one_by_one(self, slots, |this, slot| {
                keys.clear();
                read(slot, &mut keys);
                this.plan_keys(slot, &mut keys)
            });
        }
        for &slot in slots {
            read(slot, &mut keys);
            let collect = |_: &mut I, entry: Id, key: KeyRef<'row, I::Key>| {
                new_entries.push(entry);
                new_keys.push(key);
                Ok(())
            };
            self.relist(slot, &mut keys, collect).map_err(|cause| (slot, cause))?;
            self.apply(slot);
        }
        let mut new_keys = new_keys.into_iter();
        let outcome = self.index.load(&new_entries, &mut |_| new_keys.next());
        new_entries.iter().for_each(|&entry| self.index.report_owner(entry, self.entries.owner(entry), true));
        outcome.map_err(|(entry, cause)| (self.entries.owner(entry), cause))
    }

    /// Goes from last to first, so that undoing a write leaves every order as it was.
    fn remove(&mut self, entries: &[Id]) {
        for &entry in entries.iter().rev() {
            let slot = self.entries.owner(entry);
            if self.entries.release(entry) {
                self.index.report_owner(entry, slot, false);
                self.index.unlink(entry);
            }
        }
    }
}

impl<I: Structure> Reads for Each<I> {
    type Reader<Row> = ReadEach<Row, I::Key>;
}

impl<I: Index> Staged for Each<I> {
    fn apply(&mut self, slot: Id) {
        if let Some(list) = self.list.take() {
            self.added = List::new();
            let dropped = core::mem::take(&mut self.dropped);
            self.remove(&dropped);
            self.entries.set_list(slot, list);
        }
    }

    fn abandon(&mut self) {
        (self.list, self.dropped) = (None, List::new());
        let added = core::mem::take(&mut self.added);
        self.remove(&added);
    }
}

#[diagnostic::do_not_recommend]
impl<I: Index> Wired for Each<I> {
    fn new() -> Self {
        Self::default()
    }

    fn duplicate(&self) -> Self {
        Self {
            index: self.index.clone(),
            entries: self.entries.clone(),
            list: None,
            added: List::new(),
            dropped: List::new(),
        }
    }

    #[inline]
    fn staged(&mut self) -> &mut impl Staged {
        self
    }

    fn plan<Row>(&mut self, write: &Write<'_, Row>, read: ReadEach<Row, I::Key>) -> Result<(), Cause> {
        let mut keys = Vec::new();
        read(write.row, &mut keys);
        self.plan_keys(write.slot, &mut keys)
    }

    fn load<Row>(&mut self, store: &Store<Row>, slots: &[Id], read: ReadEach<Row, I::Key>) -> Result<(), (Id, Cause)> {
        self.load_keys(slots, &|slot, keys| read(store.row(slot), keys))
    }

    fn conflicts<Row>(&self, _store: &Store<Row>, row: &Row, read: ReadEach<Row, I::Key>, found: &mut Vec<Id>) {
        let mut keys = Vec::new();
        read(row, &mut keys);
        found.extend(self.conflicting_rows(&keys));
    }

    fn are_equal<Row>(keys: [KeyOf<&Row>; 2], read: ReadEach<Row, I::Key>) -> bool {
        let [a, b] = keys.map(|KeyOf { row, item }| {
            let mut items = Vec::new();
            read(row, &mut items);
            items.into_iter().nth(item)
        });
        a.zip(b).is_some_and(|(a, b)| I::same_key(&a, &b))
    }

    fn classify<Row>(&self, rows: &[&Row], read: ReadEach<Row, I::Key>) -> Vec<Classified> {
        let (mut keys, mut of_row) = (Vec::new(), Vec::new());
        for (at, row) in rows.iter().enumerate() {
            read(row, &mut of_row);
            keys.extend(of_row.drain(..).map(|key| (at, key)));
        }
        Classified::all(&keys, |keys| self.index.first_equals(keys))
    }

    fn check<Row>(&self, store: &Store<Row>, read: ReadEach<Row, I::Key>) {
        assert!(self.list.is_none() && self.added.is_empty(), "no plan outlives its write");
        let mut distinct_keys = 0;
        for slot in store.all().into_vec() {
            let mut keys = Vec::new();
            read(store.row(slot), &mut keys);
            assert!(self.has_keys(slot, &keys), "the index disagrees with the row in slot {slot}");
            let firsts = self.first_equals(&keys.iter().map(|key| &**key).collect::<Vec<_>>());
            distinct_keys += (0..).zip(firsts).filter(|(at, first)| at == first).count();
        }
        assert_eq!(
            (self.index.check(), self.entries.check()),
            (distinct_keys, distinct_keys),
            "each distinct key of a row has one entry"
        );
    }
}

impl<I: Index> Maintenance for Each<I> {
    fn unlink(&mut self, slot: Id) {
        let list = List::from_slice(self.entries.of_row(slot));
        if !list.is_empty() {
            self.remove(&list);
            self.entries.set_list(slot, List::new());
        }
    }

    forward_maintenance!(begin(), commit(), rollback(), shrink_to_fit() => [index, entries]);
    forward_maintenance!(drop_removed(), reserve(additional: usize) => [index]);
}
