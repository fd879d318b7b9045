//! Snapshots, revisions, `replace`, and the writes that judge unique keys at the end.

use crate::account::{Account, AccountSet, account, ann, bank, bob, cyd, ids};
use crate::support::{for_each_seed, implements};
use indexedset::__private::check_invariants;
use indexedset::Change::{Inserted, Removed, Updated};
use indexedset::{Concurrent, Handle, IndexedSet, Snapshot, UpdateError};
use std::ops::Range;
use std::pin::pin;
use std::sync::mpsc::channel;
use std::task::{Context, Poll, Waker};
use std::thread;
use std::time::Duration;

#[derive(IndexedSet, Clone, Debug, PartialEq)]
#[indexed_set(sequenced)]
struct Shift {
    #[index(primary)]
    id: u8,
    #[index(interval, unique)]
    hours: Range<u8>,
    #[index(each, spatial)]
    stops: Vec<[f32; 2]>,
    #[index(vector)]
    skills: [f32; 2],
    #[index(words)]
    task: &'static str,
}

#[test]
fn a_snapshot_follows_moves_and_the_other_kinds_of_index() {
    let orders = |set: &ShiftSet| -> [Vec<Handle<Shift>>; 5] {
        [
            set.iter().handles().collect(),
            set.overlapping_hours(20..200).handles().collect(),
            set.nearest_stops([0.0, 0.0]).handles().collect(),
            set.nearest_skills(&[1.0, 0.0]).handles().collect(),
            set.relevant("drive wash").handles().collect(),
        ]
    };
    for_each_seed(10, |rng| {
        let (shared, mut held) = (Concurrent::new(ShiftSet::new()), Vec::new());
        for _ in 0..150 {
            let (id, start, at) = (rng.u8(..12), rng.u8(..200), f32::from(rng.u8(..3)));
            let task = ["drive", "wash and drive", "wash"][rng.usize(..3)];
            let row =
                Shift { id, hours: start..start + 9, stops: vec![[at, 1.0]; rng.usize(..3)], skills: [at, 1.0], task };
            let (kind, commits) = (rng.u8(..8), rng.u8(..4) > 0);
            let write = |set: &mut ShiftSet| match kind {
                0 => _ = set.move_to_front(&id),
                1 => _ = set.move_to_back(&id),
                2 => _ = set.pop_front(),
                3 => _ = set.insert_overwrite(row),
                4 => {
                    let all = Vec::from_iter(set.iter().handles());
                    set.update_each(all, |row| row.hours = 209 - row.hours.end..209 - row.hours.start).unwrap();
                }
                _ => _ = set.upsert(row),
            };
            if commits {
                write(&mut shared.write());
            } else {
                let outcome = shared.write().transaction(|set| {
                    write(set);
                    Err::<(), ()>(())
                });
                assert!(outcome.is_err());
            }
            held.retain(|_| rng.bool());
            if rng.bool() {
                held.push((shared.snapshot(), shared.read().clone()));
            }
            for (snapshot, expected) in &held {
                check_invariants(&**snapshot);
                assert!(snapshot.iter().eq(expected));
                assert_eq!(orders(snapshot), orders(expected));
                assert!(snapshot.relevant("drive wash").with_score().eq(expected.relevant("drive wash").with_score()));
                assert_eq!(snapshot.phrase_task("and drive").count(), expected.phrase_task("and drive").count());
            }
        }
    });
}

#[test]
fn a_later_snapshot_needs_no_lock_and_shows_no_open_guard() {
    let shared = Concurrent::new(bank());
    let first = shared.snapshot();
    shared.write().remove(&1);
    let mut writing = shared.write();
    writing.remove(&2);
    let second = shared.snapshot();
    drop(writing);
    assert_eq!([ids(&*first), ids(&*second), ids(&*shared.snapshot())], [vec![1, 2, 3], vec![2, 3], vec![3]]);
    assert_eq!([first.revision(), second.revision(), shared.revision()], [0, 1, 2]);
    assert!(implements!(Snapshot<AccountSet>: Clone + Send + Sync + 'static));
}

#[test]
fn a_clone_of_a_snapshot_outlives_the_set_and_uses_its_vacant_slots() {
    let shared = Concurrent::new(bank());
    shared.write().track_changes(true);
    drop(shared.snapshot());
    shared.write().remove(&1);
    let snapshot = shared.snapshot();
    drop(shared.try_into_inner().unwrap());
    let mut own = (*snapshot).clone();
    own.insert(account(4, "dan", 0)).unwrap();
    assert_eq!((ids(&own), own.take_changes()), (vec![4, 2, 3], vec![]));
}

#[test]
fn taking_snapshots_changes_no_order_of_the_set() {
    let [plain, watched] = [false, true].map(|takes_one| {
        let shared = Concurrent::new(bank());
        let _snapshot = takes_one.then(|| shared.snapshot());
        let mut set = shared.write();
        set.clear();
        set.extend([ann(), bob(), cyd()]);
        Vec::from_iter(set.iter().handles())
    });
    assert_eq!(plain, watched);
}

#[test]
fn sets_that_are_swapped_under_their_guards_keep_no_stale_entries() {
    #[derive(IndexedSet, Clone)]
    struct Counter(#[indexed_set(mutable, name = count)] u8);

    let [left, right] = [1, 5].map(|count| Concurrent::new(CounterSet::from_iter([Counter(count)])));
    drop([left.snapshot(), right.snapshot()]);
    let (mut a, mut b) = (left.write(), right.write());
    a.iter_mut_count().for_each(|count| *count += 1);
    std::mem::swap(&mut *a, &mut *b);
    drop((a, b));
    let mut set = right.write();
    assert_eq!((set.drain().next().unwrap().0, set.take_changes().len()), (2, 0));
    drop(set);
    assert_eq!((left.snapshot().iter().next().unwrap().0, right.snapshot().len()), (5, 0));
}

#[test]
fn subscribers_and_snapshots_follow_a_replacement() {
    let (shared, (sender, heard)) = (Concurrent::new(bank()), channel());
    let _subscription = shared.subscribe(move |changes| sender.send(changes.to_vec()).unwrap());
    let before = shared.snapshot();
    let mut old = shared.replace(AccountSet::from_iter([bob()]));
    old.remove(&1);
    let expected = [Removed(ann()), Removed(bob()), Removed(cyd()), Inserted(bob())];
    assert_eq!(Vec::from_iter(heard.try_iter()), [expected]);
    assert_eq!((before.len(), shared.snapshot().len(), shared.revision()), (3, 1, 1));
}

#[test]
fn any_shared_value_has_revisions_to_wait_for() {
    let shared = Concurrent::new(0);
    let (mut changed, mut context) = (pin!(shared.changed(0)), Context::from_waker(Waker::noop()));
    assert_eq!(changed.as_mut().poll(&mut context), Poll::Pending);
    assert_eq!(shared.wait_for_change(0, Duration::from_millis(1)), None);
    thread::scope(|scope| {
        // Each thread waits for the other's write, so a lost wake-up would hang.
        for turn in 0..2 {
            let shared = &shared;
            scope.spawn(move || {
                for seen in (turn..400).step_by(2) {
                    assert!(seen == 0 || shared.wait_for_change(seen - 1, Duration::MAX) == Some(seen));
                    *shared.write() += 1;
                }
            });
        }
    });
    assert_eq!(
        (changed.poll(&mut context), shared.wait_for_change(399, Duration::ZERO)),
        (Poll::Ready(400), Some(400))
    );
}

#[test]
fn a_clash_at_the_end_names_both_rows_and_changes_nothing() {
    let mut set = bank();
    set.track_changes(true);
    let [first, last] = [1, 3].map(|id| set.locate_id(&id).unwrap());
    let Err(UpdateError::Conflict(conflict)) = set.update_each([first], |row| row.owner = "cyd".into()) else {
        panic!()
    };
    assert_eq!((conflict.index(), conflict.existing(), conflict.row()), ("owner", last, &account(1, "cyd", 10)));
    assert!(matches!(set.apply([Removed(bob()), Inserted(ann())]), Err(UpdateError::Conflict(_))));
    assert_eq!(set.apply([Removed(bob()), Removed(bob())]), Err(UpdateError::NotFound));
    check_invariants(&set);
    assert_eq!((ids(set.order_by_balance()), set.sum_balance(), set.take_changes()), (vec![1, 2, 3], 50, vec![]));
}

#[test]
fn update_each_edits_a_repeated_handle_twice_and_refuses_a_stale_one() {
    let mut set = bank();
    let [first, last] = [1, 3].map(|id| set.locate_id(&id).unwrap());
    set.track_changes(true);
    set.update_each([first, first], |row| row.balance += 1).unwrap();
    assert_eq!(set.take_changes(), [Updated { old: ann(), new: account(1, "ann", 12) }]);
    set.remove(last);
    assert_eq!(set.update_each([first, last], |row| row.balance = 0), Err(UpdateError::NotFound));
    assert_eq!(set[first].balance, 12);
}

#[test]
fn apply_lets_a_row_come_before_the_one_that_it_replaces_goes() {
    let mut set = bank();
    set.apply([Inserted(account(1, "bob", 7)), Removed(ann()), Removed(bob())]).unwrap();
    check_invariants(&set);
    assert_eq!(Vec::from_iter(set.order_by_balance().cloned()), [account(1, "bob", 7), cyd()]);
}

#[test]
fn one_function_writes_to_any_set() {
    fn churn<Set: IndexedSet<Row = Account>>(set: &mut Set) -> Result<usize, UpdateError<Account>> {
        set.track_changes(true);
        set.transaction(|set| {
            set.upsert(account(1, "ann", 0))?;
            let first = set.iter().handles().next();
            set.update(first, |row| row.balance += 1)?;
            set.modify(first, |row| row.balance += 1)
        })?;
        set.retain(|row| row.balance == 2);
        assert_eq!(set.len(), 1);
        set.clear();
        Ok(set.take_changes().len())
    }
    assert_eq!(churn(&mut bank()), Ok(6));
}

#[test]
fn a_program_keeps_its_own_methods_of_the_same_names() {
    #[derive(IndexedSet, Clone)]
    struct Note(#[index(primary, name = id)] u8);

    impl NoteSet {
        fn apply(&mut self, id: u8) -> bool {
            self.insert(Note(id)).is_ok()
        }
    }

    trait Table {
        fn clear(&mut self) -> &'static str {
            "mine"
        }
    }
    impl Table for NoteSet {}

    fn clear_any(table: &mut impl Table) -> &'static str {
        table.clear()
    }

    trait Backup {
        fn snapshot(&self) -> NoteSet;
        fn replace(&self, id: u8) -> bool;
    }

    impl Backup for Concurrent<NoteSet> {
        fn snapshot(&self) -> NoteSet {
            self.read().clone()
        }

        fn replace(&self, id: u8) -> bool {
            self.write().apply(id)
        }
    }

    let shared = Concurrent::new(NoteSet::new());
    assert!(shared.replace(7));
    let mut own: NoteSet = shared.snapshot();
    assert_eq!((clear_any(&mut own), own.len()), ("mine", 1));
    assert_eq!(Concurrent::snapshot(&shared).revision(), Concurrent::revision(&shared));
}
