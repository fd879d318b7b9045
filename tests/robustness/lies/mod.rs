//! Keys that change behind the set's back, and `Hash`, `Eq` and `Ord` that break their contracts.

mod queries;
mod suspect;

use crate::{Case, scale};
use indexedset::__private::check_invariants;
use indexedset::{Handle, IndexedSet, UpdateError};
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use suspect::{Lie, Suspect, SuspectSet, shifty, sometimes, tell};

/// Follows what the writes report, and so knows which rows are in the set.
#[derive(Default)]
struct Witness {
    numbers: BTreeSet<u32>,
    last_number: u32,
}

fn any_handle(set: &SuspectSet) -> Option<Handle<Suspect>> {
    set.iter().handles().nth(fastrand::usize(..set.len().max(1)))
}

impl Witness {
    /// With a chance of `clashes`, the row takes the unique keys of an earlier one.
    fn new_row(&mut self, clashes: f32) -> Suspect {
        self.last_number += 1;
        let id = if fastrand::f32() < clashes { fastrand::u32(..self.last_number) } else { self.last_number };
        Suspect::new(self.last_number, id)
    }

    fn removed(&mut self, rows: impl IntoIterator<Item = Suspect>) {
        for row in rows {
            assert!(self.numbers.remove(&row.number), "row {} is removed twice", row.number);
        }
    }

    fn load(&mut self, set: &mut SuspectSet, len: usize) {
        let rows: Vec<Suspect> = (0..len).map(|_| self.new_row(0.0)).collect();
        let numbers: Vec<u32> = rows.iter().map(|row| row.number).collect();
        match set.try_extend(rows) {
            Ok(()) => self.numbers.extend(numbers),
            Err(conflict) => assert!(conflict.into_rows().iter().map(|row| row.number).eq(numbers)),
        }
    }

    fn edit(&mut self, set: &mut SuspectSet, handle: Handle<Suspect>, in_place: bool) {
        let (row, old_number) = (self.new_row(0.2), set[handle].number);
        let (number, edit) = (row.number, |old: &mut Suspect| *old = row);
        let outcome = if in_place { set.modify(handle, edit) } else { set.update(handle, edit) };
        assert!(!matches!(outcome, Err(UpdateError::NotFound)));
        if outcome.is_ok() || in_place {
            self.numbers.remove(&old_number);
        }
        self.numbers.extend(outcome.ok().map(|()| number));
    }

    fn remove_by_key(&mut self, set: &mut SuspectSet) {
        let (key, next) = fastrand::choice(0..40).map(|value| (shifty(value), shifty(value + 1))).unwrap();
        match fastrand::u8(..9) {
            0 => self.removed(set.remove(&key)),
            1 => self.removed(set.remove_where_team(&key)),
            2 => self.removed(set.remove_where_tags(&key)),
            3 => self.removed(set.remove_where_marks(&key)),
            4 => self.removed(set.remove_range_rank(key..next)),
            5 => self.removed(set.remove_range_marks(key..next)),
            6 => self.removed(set.remove_where_codes(&key)),
            7 => self.removed(set.pop_min_rank()),
            _ => self.removed(set.pop_max_marks()),
        }
    }

    /// A key that lies can hide a clash until the row is indexed. The write then panics, and changes nothing.
    fn overwrite(&mut self, set: &mut SuspectSet) {
        let row = self.new_row(0.7);
        let number = row.number;
        match catch_unwind(AssertUnwindSafe(|| set.insert_overwrite(row))) {
            Ok(rivals) => {
                self.removed(rivals);
                self.numbers.insert(number);
            }
            Err(panic) => assert!(panic.downcast_ref::<String>().is_some_and(|it| it.contains("inconsistently"))),
        }
    }

    fn transaction(&mut self, set: &mut SuspectSet) {
        let before = self.numbers.clone();
        let outcome = set.transaction(|set| {
            (0..4).for_each(|_| self.write(set));
            if fastrand::bool() { Ok(()) } else { Err(()) }
        });
        if outcome.is_err() {
            self.numbers = before;
        }
    }

    fn write(&mut self, set: &mut SuspectSet) {
        match (fastrand::u8(..20), any_handle(set)) {
            (0..3, Some(handle)) => self.edit(set, handle, true),
            (3..6, Some(handle)) => self.edit(set, handle, false),
            (6, Some(handle)) => {
                self.removed([set.remove(handle).expect("a handle removes its row")]);
                assert!(!set.contains(handle));
            }
            (7..10, _) => self.remove_by_key(set),
            (10, _) => self.load(set, if set.len() < 60 { 30 } else { 3 }),
            (11, _) => self.transaction(set),
            (12, _) if fastrand::u8(..4) == 0 => set.shrink_to_fit(),
            (15, _) => self.overwrite(set),
            (13..15, _) => {
                let row = self.new_row(0.5);
                let number = row.number;
                if let Ok(old) = set.upsert(row) {
                    self.removed(old);
                    self.numbers.insert(number);
                }
            }
            _ => {
                let row = self.new_row(0.1);
                let number = row.number;
                self.numbers.extend(set.insert(row).ok().map(|_| number));
            }
        }
        assert_eq!(set.len(), self.numbers.len());
    }
}

fn survives(lie: Lie) {
    for (seed, rarity) in (0..2 * scale()).zip([1, 12].into_iter().cycle()) {
        let _case = Case(format!("{lie:?}, seed {seed}"));
        fastrand::seed(seed);
        let (mut set, mut witness) = (SuspectSet::new(), Witness::default());
        // Half the runs start with trees of several leaves. The others grow under the lie.
        witness.load(&mut set, if seed % 4 % 3 == 0 { 130 } else { 0 });
        tell(Some((lie, rarity)));
        for _ in 0..250 {
            if let Some(handle) = any_handle(&set).filter(|_| sometimes(Lie::ChangedCell)) {
                set[handle].change_a_key();
            }
            witness.write(&mut set);
            assert!(set.order_by_number().map(|row| &row.number).eq(&witness.numbers), "an honest key stays right");
            queries::run_one(&set, &witness.numbers);
        }
        let mut copy = set.clone();
        for set in [&mut set, &mut copy] {
            while let Some(handle) = any_handle(set) {
                assert!(set.remove(handle).is_some());
            }
        }
        // An entry that a removal missed would now disagree with the empty set.
        tell(None);
        check_invariants(&set);
        check_invariants(&copy);
    }
}

#[test]
fn a_cell_that_changes() {
    survives(Lie::ChangedCell);
}

#[test]
fn a_hash_that_is_constant_or_random() {
    survives(Lie::ConstantHash);
    survives(Lie::RandomHash);
}

#[test]
fn an_equality_that_is_random() {
    survives(Lie::RandomEq);
}

#[test]
fn an_order_that_is_no_order() {
    survives(Lie::RandomOrd);
    survives(Lie::CyclicOrd);
    survives(Lie::AlwaysLess);
}

#[test]
fn methods_that_answer_differently_each_time() {
    survives(Lie::FickleMethods);
}

#[test]
fn all_random_lies_at_once() {
    survives(Lie::Everything);
}

#[test]
fn keys_that_are_equal_to_their_neighbours_give_each_row_once() {
    thread_local!(static TOLERANCE: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });
    struct Roughly;

    impl indexedset::KeyOrder<u32> for Roughly {
        fn compare(a: &u32, b: &u32) -> std::cmp::Ordering {
            if a.abs_diff(*b) <= TOLERANCE.get() { std::cmp::Ordering::Equal } else { a.cmp(b) }
        }
    }

    #[derive(IndexedSet)]
    struct Reading(#[index(name = level, range, compare = Roughly)] u32);

    let set = ReadingSet::from_iter((0..200).map(Reading));
    TOLERANCE.set(30);
    let levels = Vec::from_iter(set.where_any_level([50, 60]).map(|reading| reading.0));
    assert_eq!((levels.len(), BTreeSet::from_iter(&levels).len()), (61, 61));
}
