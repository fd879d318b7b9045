//! How much user code an operation runs. A wrong choice of method shows here, though its answer is right.

use indexedset::{Aggregate, Concurrent, IndexedSet};
use std::cell::Cell;
use std::cmp::Ordering;

thread_local! {
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
    static CLONES: Cell<usize> = const { Cell::new(0) };
    static TALLIES: Cell<usize> = const { Cell::new(0) };
}

#[derive(PartialEq, Eq)]
struct Rank(u32);

impl Clone for Rank {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Default)]
struct Rows(usize);

impl Aggregate<u32> for Rows {
    fn add(&mut self, _: &u32) {
        TALLIES.set(TALLIES.get() + 1);
        self.0 += 1;
    }

    fn remove(&mut self, _: &u32) {
        TALLIES.set(TALLIES.get() + 1);
        self.0 -= 1;
    }
}

#[derive(IndexedSet, Clone)]
struct Entry {
    #[index(primary)]
    #[aggregate(with = Rows)]
    id: u32,
    #[index(range)]
    rank: Rank,
}

fn entries(ids: std::ops::Range<u32>) -> impl Iterator<Item = Entry> {
    ids.map(|id| Entry { id, rank: Rank(id) })
}

/// The comparisons, clones of keys and calls to the aggregate that `work` makes.
fn calls_of(work: impl FnOnce()) -> (usize, usize, usize) {
    [&COMPARISONS, &CLONES, &TALLIES].iter().for_each(|counter| counter.set(0));
    work();
    (COMPARISONS.get(), CLONES.get(), TALLIES.get())
}

#[test]
fn a_large_batch_is_merged_and_a_small_one_is_inserted() {
    let mut set = EntrySet::new();
    let (comparisons, ..) = calls_of(|| set.extend(entries(0..4000)));
    assert!(comparisons < 5 * 4000, "{comparisons} comparisons to load sorted rows");
    let (_, clones, _) = calls_of(|| set.extend(entries(4000..4010)));
    assert!(clones < 20, "{clones} clones to add ten rows");
    let (comparisons, ..) = calls_of(|| set.extend((0..4000).map(|at| Entry { id: 5000 + at, rank: Rank(at) })));
    assert!(comparisons < 6 * 4000, "{comparisons} comparisons to merge sorted rows");
}

#[test]
fn rising_and_falling_keys_need_no_search() {
    for rank_of in [|id| id, |id: u32| !id] {
        let mut set = EntrySet::new();
        let (comparisons, ..) =
            calls_of(|| (0..250).for_each(|id| _ = set.insert(Entry { id, rank: Rank(rank_of(id)) })));
        assert!(set.len() == 250 && comparisons < 2 * 250, "{comparisons} comparisons");
    }
}

#[test]
fn a_key_that_stays_in_its_leaf_needs_no_search_from_the_root() {
    let mut set: EntrySet = (0..50_000).map(|id| Entry { id, rank: Rank(2 * id) }).collect();
    let mut add = |step: u32| {
        calls_of(|| (0..1000).for_each(|id| set.modify(&(7 * id), |entry| entry.rank.0 += step).unwrap())).0
    };
    let (near, far) = (add(1), add(20_000));
    assert!(near < far * 2 / 3, "{near} comparisons beside {far}");
    assert!(set.order_by_rank().is_sorted_by_key(|entry| entry.rank.0));
}

#[test]
fn a_set_that_is_taken_from_under_its_guard_stops_logging_for_the_subscribers() {
    let shared = Concurrent::new(EntrySet::from_iter(entries(0..10)));
    let _subscription = shared.subscribe(|_| ());
    let mut set = std::mem::take(&mut *shared.write());
    let (_, clones, _) = calls_of(|| _ = set.remove(&2));
    assert_eq!((clones, set.len()), (0, 9));
}

#[test]
fn a_rollback_compares_no_key_and_recounts_only_its_own_rows() {
    let mut set: EntrySet = entries(0..1000).collect();
    let mut while_editing = 0;
    let (comparisons, _, tallies) = calls_of(|| {
        let outcome: Result<(), ()> = set.transaction(|set| {
            set.update(&1, |entry| entry.rank = Rank(700)).unwrap();
            set.remove(&2);
            while_editing = COMPARISONS.get();
            Err(())
        });
        assert_eq!((outcome, set.aggregate_id().0), (Err(()), 1000));
    });
    assert_eq!((comparisons, tallies), (while_editing, 6));
}

#[test]
fn writes_stop_cloning_rows_once_nothing_records_them() {
    let mut set: EntrySet = entries(0..10).collect();
    set.track_changes(true);
    set.transaction(|set| set.modify(&0, |_| ())).unwrap();
    set.track_changes(false);
    let (_, clones, _) = calls_of(|| {
        set.modify(&1, |_| ()).unwrap();
        set.remove(&2);
    });
    let (_, _, tallies) = calls_of(|| set.clear());
    assert_eq!((clones, tallies, set.take_changes().len()), (0, 0, 1));
}

#[test]
fn the_owning_iterator_knows_its_length_from_both_ends() {
    let mut set: EntrySet = entries(0..5).collect();
    set.retain(|entry| entry.id % 4 != 0);
    let mut rows = set.into_iter();
    assert_eq!((rows.len(), format!("{rows:?}").as_str()), (3, "IntoIter { len: 3, .. }"));
    assert_eq!((rows.next_back().map(|entry| entry.id), rows.len()), (Some(3), 2));
    assert!(rows.map(|entry| entry.id).eq([1, 2]));
}
