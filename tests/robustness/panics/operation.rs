//! The writes under test, and what each promises if it panics.

use super::audit::Picture;
use super::fuse::{Call, Fuse, explode, paused, tick};
use super::item::{Item, ItemSet, Spec, key};
use indexedset::{Change, IndexedSet};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Insert,
    InsertRefused,
    SmallBatch,
    SmallBatchRefused,
    LargeBatch,
    LargeBatchRefused,
    Update,
    UpdateRefused,
    UpsertNew,
    UpsertOld,
    UpsertRefused,
    OverwriteNone,
    OverwriteTwo,
    LocateOrInsert,
    LocateOrInsertRefused,
    TryUpdate,
    TryUpdateFails,
    /// Two rows swap all their unique keys, by `update_each`.
    SwapKeys,
    Apply,
    ApplyRefused,
    Modify,
    ModifyEach,
    ModifyRefused,
    /// The closure panics by itself, so the fuse burns while that panic unwinds.
    ModifyPanics,
    ModifyPanicsAndClashes,
    Remove,
    PopMin,
    PopMax,
    /// Moves a row to the back, and then removes it from there.
    MoveAndPop,
    RemoveWhere,
    RemoveRange,
    /// Edits a `mutable` field. The next write completes its entry in the log.
    LendThenRemove,
    LendAll,
    InsertEach,
    RemoveEach,
    Drain,
    Retain,
    Clear,
    ShrinkToFit,
    CloneAndDrop,
}

use Operation::*;

pub const SINGLE_ROW: &[Operation] =
    &[Insert, InsertRefused, Update, UpdateRefused, UpsertNew, UpsertOld, UpsertRefused, Remove, PopMin, PopMax];
pub const OF_THE_TRAIT: &[Operation] =
    &[OverwriteNone, OverwriteTwo, LocateOrInsert, LocateOrInsertRefused, TryUpdate, TryUpdateFails, InsertEach];
pub const LOANS: &[Operation] = &[LendThenRemove, LendAll];
pub const IN_PLACE: &[Operation] = &[Modify, ModifyEach, ModifyRefused, ModifyPanics, ModifyPanicsAndClashes];
pub const SMALL_BATCHES: &[Operation] = &[SmallBatch, SmallBatchRefused];
pub const LARGE_BATCHES: &[Operation] = &[LargeBatch, LargeBatchRefused];
pub const MANY_ROWS: &[Operation] =
    &[MoveAndPop, RemoveWhere, RemoveRange, RemoveEach, Drain, Retain, Clear, ShrinkToFit, CloneAndDrop];

/// An operation with its arguments.
pub struct Write {
    pub operation: Operation,
    /// The row to edit or remove.
    target: Spec,
    /// The row to clash with.
    rival: Spec,
    /// A row whose unique keys, and all greater ones, are free.
    fresh: Spec,
    /// What the closure of `modify` has made of the row so far.
    edited: Cell<Option<Spec>>,
}

impl Write {
    /// The set needs two rows.
    pub fn new(operation: Operation, set: &ItemSet, shade: u32) -> Self {
        let specs = Picture::of(set).specs();
        let free = specs.iter().map(|spec| spec.id.max(spec.serial).max(spec.badge)).max().unwrap() + 1;
        let (target, rival) = (specs[0], specs[specs.len() - 1]);
        Self { operation, target, rival, fresh: Spec::numbered(free, shade), edited: Cell::new(None) }
    }

    fn panics_by_itself(&self) -> bool {
        matches!(self.operation, ModifyPanics | ModifyPanicsAndClashes)
    }

    fn is_refused(&self) -> bool {
        matches!(
            self.operation,
            InsertRefused
                | SmallBatchRefused
                | LargeBatchRefused
                | UpdateRefused
                | UpsertRefused
                | LocateOrInsertRefused
                | ApplyRefused
                | ModifyRefused
                | ModifyPanicsAndClashes
        )
    }

    fn new_row(&self) -> Spec {
        if self.is_refused() { Spec { badge: self.rival.badge, ..self.fresh } } else { self.fresh }
    }

    fn batch(&self, len: u32) -> impl Iterator<Item = Item> {
        let others = (1..len).map(|at| Spec::numbered(self.fresh.id + at, (self.fresh.shade + at * 7) % 80));
        others.chain([self.new_row()]).inspect(|_| tick(Call::BatchItem)).map(Item::from)
    }

    fn edit(&self, item: &mut Item) {
        for spec in [self.target, Spec { shade: self.fresh.shade, ..self.target }, self.new_row()] {
            paused(|| *item = spec.into());
            self.edited.set(Some(spec));
            tick(Call::Closure);
        }
        if self.panics_by_itself() {
            explode();
        }
    }

    pub fn run(&self, set: &mut ItemSet) {
        self.edited.set(None);
        let Self { target, .. } = *self;
        let succeeded = match self.operation {
            Insert | InsertRefused => set.insert(self.new_row().into()).is_ok(),
            SmallBatch | SmallBatchRefused => set.try_extend(self.batch(2)).is_ok(),
            LargeBatch | LargeBatchRefused => set.try_extend(self.batch(66)).is_ok(),
            Update | UpdateRefused => set.update(&key(target.id), |item| self.edit(item)).is_ok(),
            UpsertNew => set.upsert(self.fresh.into()).is_ok(),
            UpsertOld | UpsertRefused => set.upsert(Spec { id: target.id, ..self.new_row() }.into()).is_ok(),
            Modify | ModifyRefused | ModifyPanics | ModifyPanicsAndClashes => {
                set.modify(&key(target.id), |item| self.edit(item)).is_ok()
            }
            OverwriteNone => set.insert_overwrite(self.fresh.into()).is_empty(),
            OverwriteTwo => {
                let row = Spec { serial: target.serial, badge: self.rival.badge, ..self.fresh };
                set.insert_overwrite(row.into()).len() == 2
            }
            LocateOrInsert | LocateOrInsertRefused => {
                let make = || {
                    tick(Call::Closure);
                    self.new_row().into()
                };
                set.locate_or_insert_with(&key(self.fresh.id), make).is_ok()
            }
            TryUpdate | TryUpdateFails => {
                let answer = if self.operation == TryUpdate { Ok(()) } else { Err(()) };
                let edit = |item: &mut Item| {
                    self.edit(item);
                    answer
                };
                set.try_update(&key(target.id), edit).ok() == Some(answer)
            }
            SwapKeys => {
                let mut specs = [Spec { shade: target.shade, ..self.rival }, target].into_iter();
                let handles = [target, self.rival].map(|spec| set.locate_id(&key(spec.id)).unwrap());
                set.update_each(handles, |item| *item = specs.next().unwrap().into()).is_ok()
            }
            Apply | ApplyRefused => {
                let new = Spec { serial: target.serial, ..self.new_row() };
                let changes = [Change::Inserted(new.into()), Change::Removed(target.into())];
                let succeeded = set.apply(&changes).is_ok();
                paused(|| drop(changes));
                succeeded
            }
            ModifyEach => set.modify_each(set.locate_id(&key(target.id)), |item| self.edit(item)).is_empty(),
            InsertEach => set.insert_each(self.batch(2).chain([self.rival.into()])).len() == 1,
            RemoveEach => {
                set.remove_each([target, self.rival].map(|spec| set.locate_id(&key(spec.id)).unwrap())).len() == 2
            }
            LendThenRemove => {
                *set.get_mut_visits(&key(target.id)).unwrap() += 1;
                set.remove(&key(self.rival.id)).is_some()
            }
            LendAll => {
                set.iter_mut_visits().for_each(|visits| *visits += 1);
                set.transaction(|_| Ok::<(), ()>(())).is_ok()
            }
            Drain => set.drain().len() >= 2,
            Remove => set.remove(&key(target.id)).is_some(),
            PopMin => set.pop_min_rank().is_some(),
            PopMax => set.pop_max_marks().is_some(),
            MoveAndPop => set.move_to_back(&key(target.id)) && set.pop_back().is_some(),
            RemoveWhere => !set.remove_where_tags(&key(target.shade % 4)).is_empty(),
            RemoveRange => !set.remove_range_rank(&key(target.shade / 2)..&key(target.shade / 2 + 2)).is_empty(),
            Retain => {
                return set.retain(|item| {
                    tick(Call::Closure);
                    item.spec().id % 2 != target.id % 2
                });
            }
            Clear => return set.clear(),
            ShrinkToFit => return set.shrink_to_fit(),
            CloneAndDrop => return drop(set.clone()),
        };
        assert_eq!(succeeded, !self.is_refused());
    }

    /// Asserts the promise. `finished` holds the rows after a run in which no fuse fires.
    pub fn judge(&self, fuse: Fuse, fired: Option<Call>, before: &Picture, finished: &[Spec], now: &Picture) {
        let Some(call) = fired else { return assert_eq!(now.specs(), finished) };
        match (self.operation, self.edited.get()) {
            (Modify | ModifyEach | ModifyRefused | ModifyPanics | ModifyPanicsAndClashes, Some(edited)) => {
                let (mut kept, mut dropped) = (before.rows.clone(), before.rows.clone());
                let at = before.rows.iter().position(|row| row.1 == self.target).unwrap();
                kept[at].1 = edited;
                dropped.remove(at);
                let can_stay = edited.badge != self.rival.badge;
                match call {
                    Call::Closure if can_stay && !fuse.persists => assert_eq!(now.rows, kept),
                    Call::Drop if can_stay => assert!(now.rows == kept || now.rows == dropped),
                    _ => assert_eq!(now.rows, dropped),
                }
            }
            (LendThenRemove | LendAll, _) => {
                let (old, new) = (before.specs(), now.specs());
                assert!(new.iter().all(|spec| old.contains(spec) || finished.contains(spec)), "each edit is whole");
                assert!(finished.iter().all(|spec| new.iter().any(|row| row.id == spec.id)), "only chosen rows go");
            }
            (InsertEach, _) => {
                assert!(before.rows.iter().all(|row| now.rows.contains(row)), "no row goes or changes");
                assert!(now.specs().iter().all(|spec| finished.contains(spec)), "only chosen rows come");
            }
            (MoveAndPop | RemoveWhere | RemoveRange | RemoveEach | Drain | Retain | Clear, _) => {
                assert!(now.rows.iter().all(|row| before.rows.contains(row)), "no row comes or changes");
                let specs = now.specs();
                assert!(finished.iter().all(|spec| specs.contains(spec)), "only chosen rows go");
            }
            // Old keys and rows are dropped last, when the write is complete.
            _ if call == Call::Drop => assert!(now == before || now.specs() == finished),
            _ => assert_eq!(now, before),
        }
    }
}
