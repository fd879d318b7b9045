//! What a transaction keeps and what it undoes.

use crate::account::{AccountSet, account, ann, bank, ids};
use crate::support::{panic_on_purpose, survive_panic};
use indexedset::__private::check_invariants;
use indexedset::{Handle, IndexedSet};
use std::cell::Cell;

#[test]
fn an_error_or_a_panic_restores_rows_handles_ties_and_sums() {
    let wreck = |set: &mut AccountSet| {
        for balance in [20, 10] {
            set.modify(&1, |row| row.balance = balance).unwrap();
        }
        assert_eq!(ids(set.where_balance(&10)), [2, 1]);
        set.clear();
        set.insert(account(2, "ann", 5)).unwrap();
    };
    let mut set = bank();
    let state = |set: &AccountSet| -> Vec<_> {
        set.order_by_balance().handles().map(|handle| (handle, set[handle].clone(), set.sum_balance())).collect()
    };
    let before = state(&set);

    let outcome = set.transaction(|set| {
        wreck(set);
        Err::<(), _>("no")
    });
    assert_eq!((outcome, state(&set)), (Err("no"), before.clone()));

    survive_panic(|| {
        set.transaction(|set| -> Result<(), ()> {
            wreck(set);
            panic_on_purpose()
        })
    });
    assert_eq!(state(&set), before);
    check_invariants(&set);
}

#[test]
fn a_failed_inner_transaction_leaves_the_outer_one_going() {
    let mut set = bank();
    let outcome = set.transaction(|set| {
        set.remove(&1);
        let inner = set.transaction(|set| Err::<(), _>(set.remove(&2).unwrap().id));
        set.remove(&3);
        Ok::<_, ()>(inner)
    });
    assert_eq!((outcome, ids(&set)), (Ok(Err(2)), vec![2]));
}

#[test]
fn a_failed_outer_transaction_undoes_a_finished_inner_one() {
    let mut set = bank();
    let outcome = set.transaction(|set| {
        set.transaction(|set| set.insert(account(4, "dee", 0)))?;
        set.insert(ann())
    });
    assert_eq!((outcome.unwrap_err().index(), ids(&set)), ("id", vec![1, 2, 3]));
}

#[test]
fn a_handle_from_a_failed_transaction_never_finds_a_row() {
    let mut set = bank();
    let outcome = set.transaction(|set| Err::<(), Handle<_>>(set.insert(account(4, "dee", 0)).unwrap()));
    set.insert(account(4, "dee", 0)).unwrap();
    assert_eq!(set.get(outcome.unwrap_err()), None);
}

#[test]
fn a_clone_made_in_a_transaction_keeps_what_it_saw() {
    let mut set = bank();
    let outcome = set.transaction(|set| {
        set.remove(&1);
        set.insert(account(4, "dee", 0)).unwrap();
        Err::<(), _>(Box::new(set.clone()))
    });
    let mut copy = outcome.unwrap_err();
    check_invariants(&*copy);
    copy.insert(ann()).unwrap();
    assert_eq!((ids(copy.order_by_balance()), ids(set.order_by_balance())), (vec![4, 2, 1, 3], vec![1, 2, 3]));
}

#[test]
fn a_transaction_copies_only_the_rows_that_it_touches() {
    thread_local!(static COPIES: Cell<usize> = const { Cell::new(0) });

    #[derive(IndexedSet)]
    struct Seat {
        #[index(primary, range)]
        number: u32,
    }

    impl Clone for Seat {
        fn clone(&self) -> Self {
            COPIES.set(COPIES.get() + 1);
            Self { number: self.number }
        }
    }

    let mut set: SeatSet = (0..1000).map(|number| Seat { number }).collect();
    let outcome = set.transaction(|set| Err::<(), _>(set.remove_range_number(..3).len()));
    assert_eq!((outcome, set.len(), COPIES.get()), (Err(3), 1000, 3));
}
