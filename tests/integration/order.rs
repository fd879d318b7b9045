//! The set's own order, under `sequenced` and `order_by`.

use crate::support::{for_each_seed, pick, sorted};
use fastrand::Rng;
use indexedset::__private::check_invariants;
use indexedset::cursor::ExactCursor;
use indexedset::{IndexedSet, Reversed, Rows, SetRow, indexed_methods};
use serde::{Deserialize, Serialize};

trait Numbered: SetRow {
    fn id(&self) -> u32;
}

macro_rules! row {
    ($name:ident, $($order:tt)*) => {
        #[derive(IndexedSet, Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[indexed_set($($order)*, derive(PartialEq))]
        struct $name {
            #[index(primary)]
            id: u32,
            #[index(range)]
            due: Option<u8>,
        }

        impl Numbered for $name {
            fn id(&self) -> u32 {
                self.id
            }
        }
    };
}

row!(Queued, sequenced);
row!(Timed, order_by = due);

fn ids<'set, Row: Numbered + 'set>(rows: impl IntoIterator<Item = &'set Row>) -> Vec<u32> {
    rows.into_iter().map(Row::id).collect()
}

macro_rules! the_newest_row_stays_last {
    ($test:ident, $row:ident, $set:ident) => {
        #[test]
        fn $test() {
            let row = |id| $row { id, due: Some(7) };
            let mut set = $set::from_iter([1, 2, 3].map(row));
            set.remove(&1);
            set.insert(row(4)).unwrap();
            let expected = [2, 3, 4].map(row);
            let saved = serde_json::to_string(&set).unwrap();
            assert_eq!(saved, serde_json::to_string(&expected).unwrap());
            let mut loaded: $set = serde_json::from_str(&saved).unwrap();
            assert_eq!([ids(&loaded), ids(loaded.order_by_due()), ids(IndexedSet::iter(&set))], [[2, 3, 4]; 3]);
            assert_eq!(format!("{set:?}"), format!("{{{:?}, {:?}, {:?}}}", row(2), row(3), row(4)));
            assert_eq!(set, loaded);
            assert_eq!(Vec::from_iter(set.clone()), expected);
            let (mut first_two, mut visits) = (set.clone(), 0..);
            first_two.retain(|_| visits.next() < Some(2));
            assert_eq!(ids(&first_two), [2, 3]);
            assert_eq!([Vec::from_iter(set.drain()), Vec::from_iter(loaded.drain())], [expected.clone(), expected]);
        }
    };
}

the_newest_row_stays_last!(a_sequence_survives_a_save, Queued, QueuedSet);
the_newest_row_stays_last!(ties_survive_a_save, Timed, TimedSet);

#[test]
fn only_a_sequence_counts_for_equality() {
    let queue = |ids: [u32; 2]| QueuedSet::from_iter(ids.map(|id| Queued { id, due: None }));
    let timed = |ids: [u32; 2]| TimedSet::from_iter(ids.map(|id| Timed { id, due: Some(1) }));
    assert_eq!([queue([1, 2]) == queue([2, 1]), timed([1, 2]) == timed([2, 1])], [false, true]);
}

#[test]
fn a_method_s_key_orders_a_generic_set() {
    #[derive(IndexedSet)]
    #[indexed_set(order_by = last)]
    struct Path<Step>(Vec<Step>);

    #[indexed_methods]
    impl<Step: Clone + Ord> Path<Step> {
        #[index(range)]
        fn length(&self) -> usize {
            self.0.len()
        }

        #[index(range, compare = Reversed)]
        fn last(&self) -> Option<&Step> {
            self.0.last()
        }
    }
    let set = PathSet::from_iter([vec![], vec![1], vec![0, 0, 3], vec![0, 2]].map(Path));
    assert_eq!(Vec::from_iter(set.into_iter().map(|path| path.0.len())), [3, 2, 1, 0]);
}

/// Walks `iter()` from both ends, and at each step cuts and filters what is left.
fn check_walks<'set, Row: Numbered>(
    rows: Rows<'set, Row, impl ExactCursor + 'set>,
    all: &[u32],
    filter: Rows<'set, Row, impl ExactCursor + 'set>,
    rng: &mut Rng,
) {
    let (handles, passing) = (Vec::from_iter(rows.clone().handles()), ids(filter.clone()));
    let (mut rows, mut left) = (rows, 0..all.len());
    for _ in 0..3 {
        let expected = &all[left.clone()];
        assert_eq!((ids(rows.clone()), rows.len()), (expected.to_vec(), expected.len()));
        assert!(rows.clone().rev().map(Row::id).eq(expected.iter().rev().copied()));
        let (both, neither): (Vec<u32>, Vec<u32>) = expected.iter().partition(|id| passing.contains(id));
        assert_eq!(ids(rows.clone().and(filter.clone()).boxed()), both);
        assert!(rows.clone().rev().and(filter.clone()).map(Row::id).eq(both.iter().rev().copied()));
        assert_eq!(ids(rows.clone().and_not(filter.clone())), neither);
        assert_eq!(sorted(ids(filter.clone().and(rows.clone()))), sorted(both));
        if let Some(at) = rng.choice(0..all.len()) {
            let part = |keep: &dyn Fn(usize) -> bool| Vec::from_iter(left.clone().filter(|&i| keep(i)).map(|i| all[i]));
            assert_eq!(ids(rows.clone().before(handles[at])), part(&|i| i < at));
            assert_eq!(ids(rows.clone().after(handles[at])), part(&|i| i > at));
            assert_eq!(rows.position_of(handles[at]), left.clone().position(|i| i == at));
        }
        let n = rng.usize(..=left.len() / 2);
        let (row, at) = if rng.bool() { (rows.nth(n), left.nth(n)) } else { (rows.nth_back(n), left.nth_back(n)) };
        assert_eq!(row.map(Row::id), at.map(|at| all[at]));
    }
}

fn random_due(rng: &mut Rng) -> Option<u8> {
    (rng.u8(..4) > 0).then(|| rng.u8(..40))
}

fn write_to_queue(set: &mut QueuedSet, queue: &mut Vec<u32>, rng: &mut Rng) {
    let (id, due) = (rng.u32(..30), random_due(rng));
    let (place, len) = (queue.iter().position(|&other| other == id), queue.len());
    let taken = |queue: &mut Vec<u32>| place.map(|place| queue.remove(place));
    match rng.u8(..14) {
        0..3 => queue.extend(set.insert(Queued { id, due }).ok().map(|_| id)),
        3 => queue.extend(set.upsert(Queued { id, due }).unwrap().is_none().then_some(id)),
        4 => {
            assert_eq!(set.insert_overwrite(Queued { id, due }).pop().map(|row| row.id), taken(queue));
            queue.push(id);
        }
        5 if set.try_extend([id + 1, id].map(|id| Queued { id, due })).is_ok() => queue.extend([id + 1, id]),
        5 | 6 => assert_eq!(set.modify(&id, |row| row.due = due).is_ok(), place.is_some()),
        7 => assert_eq!(set.remove(&id).map(|row| row.id), taken(queue)),
        8 => assert_eq!(set.move_to_back(&id), taken(queue).map(|id| queue.push(id)).is_some()),
        9 => assert_eq!(set.move_to_front(&id), taken(queue).map(|id| queue.insert(0, id)).is_some()),
        10 if rng.bool() => assert_eq!(set.pop_back().map(|row| row.id), queue.pop()),
        10 => assert_eq!(set.pop_front().map(|row| row.id), (len > 0).then(|| queue.remove(0))),
        11 if id == 0 => assert!(set.drain().map(|row| row.id).eq(queue.drain(..))),
        11 => set.shrink_to_fit(),
        _ => {
            let mut changed = queue.clone();
            let outcome = set.transaction(|set| {
                (0..rng.u8(..5)).for_each(|_| write_to_queue(set, &mut changed, rng));
                pick(rng, &[Ok(()), Err(())])
            });
            if outcome.is_ok() {
                *queue = changed;
            }
        }
    }
}

#[test]
fn a_sequence_agrees_with_a_vec() {
    for_each_seed(10, |rng| {
        let mut queue = Vec::from_iter(100..pick(rng, &[100, 100, 700]));
        let mut set = QueuedSet::from_iter(queue.iter().map(|&id| Queued { id, due: random_due(rng) }));
        for _ in 0..60 {
            write_to_queue(&mut set, &mut queue, rng);
            check_invariants(&set);
            assert_eq!([set.front(), set.back()].map(|row| row.map(|row| &row.id)), [queue.first(), queue.last()]);
            check_walks(set.iter(), &queue, set.range_due(..rng.u8(..9)), rng);
        }
        assert_eq!(ids(&set.clone()), queue);
    });
}

#[test]
fn deep_pages_of_a_sequence_stay_right_while_every_row_moves() {
    let mut queue = Vec::from_iter(0..400);
    let mut set = QueuedSet::from_iter(queue.iter().map(|&id| Queued { id, due: None }));
    for turn in 0..1000 {
        let id = set.iter().nth(200).unwrap().id;
        assert_eq!((id, set.iter().position_of(set.locate_id(&id).unwrap())), (queue.remove(200), Some(200)));
        let to_front = turn % 3 == 0;
        assert!(if to_front { set.move_to_front(&id) } else { set.move_to_back(&id) });
        queue.insert(if to_front { 0 } else { 399 }, id);
    }
    check_invariants(&set);
}

#[test]
fn rows_follow_their_key_and_those_without_come_last() {
    for_each_seed(12, |rng| {
        let (len, all_have_keys) = (pick(rng, &[0, 9, 600]), rng.u8(..3) == 0);
        let row = |id, rng: &mut Rng| Timed { id, due: random_due(rng).or(all_have_keys.then_some(0)) };
        let mut set = TimedSet::from_iter((0..len).map(|id| row(id, rng)));
        for _ in 0..20 {
            set.remove(&rng.u32(..20));
            set.upsert(row(rng.u32(..20), rng)).unwrap();
            let other = row(rng.u32(..len + 30), rng);
            match rng.u8(..8) {
                0 => _ = set.try_extend([other]),
                1 => _ = set.insert_overwrite(other),
                2 => _ = set.modify(&other.id, |row| row.due = other.due),
                3 => set.shrink_to_fit(),
                4 => set = set.clone(),
                5 => {
                    _ = set.transaction(|set| {
                        set.upsert(other).unwrap();
                        assert_eq!(set.iter().rev().map(Timed::id).count(), set.len());
                        pick(rng, &[Ok(()), Err(())])
                    })
                }
                _ => {}
            }
            check_invariants(&set);
            let (all, keyed) = (ids(&set), ids(set.order_by_due()));
            assert_eq!((&all[..keyed.len()], all.len()), (&keyed[..], set.len()));
            assert_eq!(sorted(all.clone()), sorted(ids(set.where_any_id(0..len + 30))));
            assert!(all[keyed.len()..].iter().all(|id| set[id].due.is_none()));
            check_walks(set.iter(), &all, set.range_due(3..rng.u8(..9)), rng);
            let some = Vec::from_iter((0..60).map(|_| rng.u32(..=len)));
            let mut few = set.iter().and(set.where_any_id(&some));
            let forwards = ids(few.clone());
            assert!(forwards.iter().eq(all.iter().filter(|id| some.contains(id))));
            assert!(std::iter::from_fn(|| few.next_back()).map(Timed::id).eq(forwards.into_iter().rev()));
        }
        let loaded: TimedSet = serde_json::from_str(&serde_json::to_string(&set).unwrap()).unwrap();
        assert_eq!(ids(&loaded), ids(&set));
    });
}
