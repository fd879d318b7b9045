//! Random writes and checks of results, for the model tests of one kind of key.

use crate::support::{pick, sorted};
use fastrand::Rng;
use indexedset::__private::{Writable, check_invariants};
use indexedset::cursor::Cursor;
use indexedset::{Handle, IndexedSet, Rows, SetRow};

pub fn any_handle<Set: IndexedSet>(set: &Set, rng: &mut Rng) -> Option<Handle<Set::Row>> {
    set.iter().handles().nth(rng.usize(..set.len().max(1)))
}

/// Makes some inserts, edits and removals. The set may grow, shrink or stay as large.
pub fn churn<Set>(set: &mut Set, rng: &mut Rng, random_row: impl Fn(&mut Rng) -> Set::Row)
where
    Set: IndexedSet<Row: Clone> + Writable<Set::Row>,
{
    let inserts_in_eight = pick(rng, &[0, 3, 3, 6]);
    for _ in 0..pick(rng, &[1, 8, 150]) {
        let (row, at) = (random_row(rng), any_handle(set, rng));
        match rng.u8(..8) {
            choice if choice < inserts_in_eight => drop(set.insert(row)),
            7 => drop(set.try_update(at, |old| Ok::<_, ()>(std::mem::replace(old, row)))),
            _ => drop(set.remove(at)),
        }
    }
    check_invariants(set);
}

#[track_caller]
pub fn check_reverse<Row>(rows: Rows<'_, Row, impl Cursor>) {
    let forwards = Vec::from_iter(rows.clone().handles());
    assert!(rows.handles().rev().eq(forwards.into_iter().rev()));
}

/// Asserts that a result has these rows in this order, however it is walked, counted, filtered or paged.
#[track_caller]
fn check_result<'set, Row: SetRow>(
    rows: Rows<'set, Row, impl Cursor + 'set>,
    expected: &[Handle<Row>],
    filter: Rows<'set, Row, impl Cursor + 'set>,
    rng: &mut Rng,
) {
    assert_eq!(Vec::from_iter(rows.clone().handles()), expected);
    assert_eq!(rows.clone().count(), expected.len());
    // Under `each` a row comes where it is first met, so only the rows must be the same.
    assert_eq!(sorted(rows.clone().handles().rev()), sorted(expected.iter().copied()), "from the back");

    let passing = sorted(filter.clone().handles());
    let filtered = |handles: &[Handle<Row>]| -> Vec<Handle<Row>> {
        handles.iter().copied().filter(|handle| passing.binary_search(handle).is_ok()).collect()
    };
    let both = rows.clone().and(filter.clone());
    assert_eq!(Vec::from_iter(both.clone().handles()), filtered(expected), "under a filter");
    assert_eq!(Vec::from_iter(rows.clone().boxed().and(filter.clone()).boxed().handles()), filtered(expected));
    assert_eq!([both.clone().count(), filter.and(rows.clone()).count()], [filtered(expected).len(); 2]);

    if !expected.is_empty() {
        let place = rng.usize(..expected.len());
        assert_eq!(rows.position_of(expected[place]), Some(place));
        assert_eq!(Vec::from_iter(rows.before(expected[place]).handles()), expected[..place]);
        assert_eq!(Vec::from_iter(both.after(expected[place]).handles()), filtered(&expected[place + 1..]));
    }
}

/// Asserts that a result has just the rows that a scan finds, and that its order agrees with itself. Gives that order.
#[track_caller]
pub fn check_against_scan<'set, Set: IndexedSet>(
    set: &'set Set,
    rows: Rows<'set, Set::Row, impl Cursor + 'set>,
    passes: impl Fn(&Set::Row) -> bool,
    filter: Rows<'set, Set::Row, impl Cursor + 'set>,
    rng: &mut Rng,
) -> Vec<Handle<Set::Row>> {
    let order = Vec::from_iter(rows.clone().handles());
    let scanned = set.iter().handles().filter(|&handle| set.get(handle).is_some_and(&passes));
    assert_eq!(sorted(order.iter().copied()), sorted(scanned));
    check_result(rows, &order, filter, rng);
    order
}
