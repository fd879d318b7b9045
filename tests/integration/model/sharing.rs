//! Random writes on a shared set, with snapshots that are held across them, a replica, and undo.

use super::keys::KEYS;
use super::oracle::Oracle;
use super::part::{Part, PartSet};
use super::writes::Effect;
use super::{Run, layout, totals};
use crate::support::{for_each_seed, pick};
use indexedset::__private::check_invariants;
use indexedset::{Change, Concurrent, Handle, IndexedSet, Snapshot, UpdateError};
use std::sync::mpsc::channel;

/// A snapshot, and what the set was when it was taken.
struct Held {
    snapshot: Snapshot<PartSet>,
    oracle: Oracle,
    layout: Vec<Vec<Handle<Part>>>,
}

/// Sorts the layouts of the hashed `each` keys, whose order is not promised. A refused batch in which a row repeats an
/// item may change the later order of their groups, and a snapshot's copy never sees that batch.
fn comparable(mut layout: Vec<Vec<Handle<Part>>>) -> Vec<Vec<Handle<Part>>> {
    let may_differ = |name: &str| matches!(name, "tags" | "aliases");
    KEYS.iter().zip(&mut layout).filter(|(key, _)| may_differ(key.name)).for_each(|(_, handles)| handles.sort());
    layout
}

impl Held {
    fn check(&self) {
        check_invariants(&*self.snapshot);
        assert_eq!(comparable(layout(&self.snapshot)), comparable(self.layout.clone()));
        assert!(self.oracle.held.iter().all(|(handle, record)| self.snapshot.get(*handle) == Some(&record.row)));
        assert!(self.oracle.stale.iter().all(|&handle| !self.snapshot.contains(handle)));
        totals::check(&self.snapshot, &self.oracle);
    }
}

impl Run {
    /// Gives each of a few rows some keys of the next one, or all of them.
    pub fn update_each(&mut self, set: &mut PartSet) -> Effect {
        let olds = self.rng.choose_multiple(self.oracle.held.iter().cloned(), 3);
        let (takes_all, mut records) = (self.rng.bool(), Vec::new());
        for (at, (_, old)) in olds.iter().enumerate() {
            let next = olds[(at + 1) % olds.len()].1.row.clone();
            let row = match takes_all {
                true => Part { stock: old.row.stock, note: old.row.note.clone(), ..next },
                false => old.row.mixed_with(next, &mut self.rng),
            };
            records.push(self.oracle.record(&row, Some(old)));
        }
        let others = || self.oracle.records().filter(|other| olds.iter().all(|old| old.1.row.id != other.row.id));
        let clashes = (0..records.len()).any(|at| records[at].clash(others().chain(&records[..at])).is_some());

        let mut rows = records.iter().map(|record| record.row.clone());
        let outcome = set.update_each(olds.iter().map(|old| old.0), |row| *row = rows.next().unwrap());
        assert_eq!((outcome.is_ok(), matches!(outcome, Err(UpdateError::Conflict(_)))), (!clashes, clashes));
        if clashes || olds.is_empty() {
            return Effect::Nothing;
        }
        olds.iter().for_each(|old| _ = self.oracle.take(old.1.row.id));
        olds.iter().zip(records).for_each(|(old, record)| self.oracle.add(old.0, record));
        Effect::Changed
    }

    /// A few writes under one guard. They count as in a transaction, so they neither take the log nor assign the set.
    fn some_writes(&mut self, set: &mut PartSet) {
        self.depth += 1;
        for _ in 0..self.rng.u8(..4) {
            let write = pick(&mut self.rng, &[Self::any_write, Self::any_write, Self::update_each]);
            self.step(set, write);
        }
        self.depth -= 1;
    }
}

#[test]
fn a_snapshot_stays_what_the_set_was() {
    for_each_seed(4, |rng| {
        let (mut run, set) = Run::start(rng, 60);
        let (shared, mut held) = (Concurrent::new(set), Vec::<Held>::new());
        for _ in 0..40 {
            let mut set = shared.write();
            run.some_writes(&mut set);
            if rng.u8(..16) == 0 {
                *set = set.clone();
                run.some_writes(&mut set);
            }
            drop(set);
            held.retain(|_| rng.u8(..3) > 0);
            if rng.u8(..3) > 0 {
                held.push(Held { snapshot: shared.snapshot(), oracle: run.oracle.clone(), layout: run.layout.clone() });
            }
            held.iter().for_each(Held::check);
        }
    });
}

#[test]
fn a_replica_follows_a_subscriber_and_can_undo_each_step() {
    for_each_seed(4, |rng| {
        let (mut run, set) = Run::start(rng, 60);
        let (shared, mut replica, (sender, heard)) = (Concurrent::new(set), PartSet::new(), channel());
        let _subscription = shared.subscribe(move |changes| sender.send(changes.to_vec()).unwrap());
        replica.track_changes(true);
        for _ in 0..20 {
            let before = replica.clone();
            (0..2).for_each(|_| run.some_writes(&mut shared.write()));
            let changes = Vec::from_iter(heard.try_iter().flatten());
            replica.apply(&changes).unwrap();
            check_invariants(&replica);
            assert_eq!((&replica, &replica.clone().take_changes()), (&*shared.read(), &changes));

            let mut undone = replica.clone();
            undone.apply(replica.take_changes().into_iter().rev().map(Change::inverse)).unwrap();
            check_invariants(&undone);
            assert_eq!(undone, before);
        }
    });
}
