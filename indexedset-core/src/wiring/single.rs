//! Wires an index to a key that a row has once, or not at all. The index's ids are the rows' slots.

use super::visit::Classified;
use super::{Reads, Staged, Wired, Write, one_by_one};
use crate::index::{Cause, Index, Maintenance, Read, Structure, forward_maintenance};
use crate::key::KeyRef;
use crate::result::order::Order;
use crate::result::ties::KeyOf;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;
use core::mem;

pub struct Single<I: Structure> {
    pub index: I,
    has_work: bool,
    /// `None` if the row loses its key. An abandoned plan may own a key, so it stays until `drop_removed`.
    plan: Option<I::Plan>,
}

impl<I: Index> Single<I> {
    fn holding(index: I) -> Self {
        Self { index, has_work: false, plan: None }
    }

    #[inline]
    fn plan_key(&mut self, slot: Id, key: Option<KeyRef<'_, I::Key>>) -> Result<(), Cause> {
        let has_key = key.is_some();
        if I::UNEQUAL_KEYS_CLASH
            && let Some(key) = &key
            && let Some(conflict) = self.index.conflicts(key).into_iter().find(|&conflict| conflict != slot)
        {
            return Err(Cause::Taken(conflict));
        }
        self.plan = match key {
            Some(key) => self.index.plan(slot, key)?,
            None => None,
        };
        self.has_work = self.plan.is_some() || !has_key;
        Ok(())
    }
}

impl<I: Structure> Reads for Single<I> {
    type Reader<Row> = Read<Row, I::Key>;
}

impl<I: Index> Staged for Single<I> {
    #[inline]
    fn has_work(&self) -> bool {
        self.has_work
    }

    #[inline]
    fn refine(&mut self) {
        if let Some(plan) = &mut self.plan {
            self.index.refine(plan);
        }
    }

    #[inline]
    fn apply(&mut self, slot: Id) {
        self.has_work = false;
        match self.plan.take() {
            Some(plan) => self.index.link(slot, plan),
            None => self.index.unlink(slot),
        }
    }

    #[inline]
    fn abandon(&mut self) {
        self.has_work = false;
    }
}

#[diagnostic::do_not_recommend]
impl<I: Index> Wired for Single<I> {
    fn new() -> Self {
        Self::holding(I::default())
    }

    fn duplicate(&self) -> Self {
        Self::holding(self.index.clone())
    }

    #[inline]
    fn staged(&mut self) -> &mut impl Staged {
        self
    }

    #[inline]
    fn plan<Row>(&mut self, write: &Write<'_, Row>, read: Read<Row, I::Key>) -> Result<(), Cause> {
        self.plan_key(write.slot, read(write.row))
    }

    fn load<Row>(&mut self, store: &Store<Row>, slots: &[Id], read: Read<Row, I::Key>) -> Result<(), (Id, Cause)> {
        if I::UNEQUAL_KEYS_CLASH {
            one_by_one(self, slots, |this, slot| this.plan_key(slot, read(store.row(slot))))
        } else {
            self.index.load(slots, &mut |slot| read(store.row(slot)))
        }
    }

    #[inline]
    fn owner_of_key<Row>(&self, _store: &Store<Row>, row: &Row, read: Read<Row, I::Key>) -> Option<Id> {
        self.index.owner(&*read(row)?)
    }

    fn conflicts<Row>(&self, _store: &Store<Row>, row: &Row, read: Read<Row, I::Key>, found: &mut Vec<Id>) {
        found.extend(read(row).iter().flat_map(|key| self.index.conflicts(key)));
    }

    fn are_equal<Row>([a, b]: [KeyOf<&Row>; 2], read: Read<Row, I::Key>) -> bool {
        read(a.row).zip(read(b.row)).is_some_and(|(a, b)| I::same_key(&a, &b))
    }

    fn classify<Row>(&self, rows: &[&Row], read: Read<Row, I::Key>) -> Vec<Classified> {
        let keys = Vec::from_iter(rows.iter().enumerate().filter_map(|(at, row)| Some((at, read(row)?))));
        Classified::all(&keys, |keys| self.index.first_equals(keys))
    }

    fn check<Row>(&self, store: &Store<Row>, read: Read<Row, I::Key>) {
        assert!(!self.has_work, "no plan outlives its write");
        let mut keys = 0;
        for slot in store.all().into_vec() {
            match (read(store.row(slot)), self.index.key_of(slot)) {
                (None, None) => {}
                (Some(key), Some(stored)) if I::same_key(&key, &stored) => keys += 1,
                _ => panic!("the index disagrees with the row in slot {slot}"),
            }
        }
        assert_eq!(self.index.check(), keys, "the index holds only the keys of rows");
    }
}

impl<I: Index> Maintenance for Single<I> {
    #[inline]
    fn prefetch(&self, id: Id) {
        self.index.prefetch(id);
    }

    forward_maintenance!(unlink(slot: Id), begin(), commit(), rollback() => [index]);
    forward_maintenance!(reserve(additional: usize), shrink_to_fit() => [index]);

    #[inline]
    fn drop_removed(&mut self) {
        if mem::needs_drop::<I::Plan>() {
            drop(self.plan.take());
        }
        self.index.drop_removed();
    }
}
