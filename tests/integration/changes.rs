//! What each kind of write leaves in the change log.

use crate::account::{Account, AccountSet, account, ann, bank, bob, cyd};
use crate::support::{panic_on_purpose, survive_panic};
use indexedset::Change::{self, Inserted, Removed, Updated};

fn log_of<T>(write: impl FnOnce(&mut AccountSet) -> T) -> Vec<Change<Account>> {
    let mut set = bank();
    set.track_changes(true);
    write(&mut set);
    set.take_changes()
}

fn dee() -> Account {
    account(4, "dee", 0)
}

#[test]
fn new_rows_are_logged_in_order() {
    assert_eq!(log_of(|set| set.insert(dee())), [Inserted(dee())]);
    assert_eq!(log_of(|set| set.upsert(dee())), [Inserted(dee())]);
    let batch = [account(5, "eve", 0), dee()];
    assert_eq!(log_of(|set| set.try_extend(batch.clone())), batch.map(Inserted));
}

#[test]
fn edits_are_logged_with_both_rows() {
    let new = Account { balance: 0, ..ann() };
    let expected = [Updated { old: ann(), new: new.clone() }];
    assert_eq!(log_of(|set| set.update(&1, |row| row.balance = 0)), expected);
    assert_eq!(log_of(|set| set.modify(&1, |row| row.balance = 0)), expected);
    assert_eq!(log_of(|set| set.upsert(new)), expected);
    let edit_and_panic = |row: &mut Account| {
        row.balance = 0;
        panic_on_purpose()
    };
    assert_eq!(log_of(|set| survive_panic(|| set.modify(&1, edit_and_panic))), expected);
}

#[test]
fn every_removal_is_logged() {
    assert_eq!(log_of(|set| set.remove(&2)), [Removed(bob())]);
    assert_eq!(log_of(|set| set.remove_where_balance(&10)), [ann(), bob()].map(Removed));
    assert_eq!(log_of(|set| set.remove_range_balance(11..)), [Removed(cyd())]);
    assert_eq!(log_of(|set| (set.pop_max_balance(), set.pop_min_balance())), [cyd(), ann()].map(Removed));
    assert_eq!(log_of(|set| set.retain(|row| row.id == 2)), [ann(), cyd()].map(Removed));
    assert_eq!(log_of(AccountSet::clear), [ann(), bob(), cyd()].map(Removed));
}

#[test]
fn a_modify_that_clashes_is_logged_as_the_removal_of_the_old_row() {
    assert_eq!(log_of(|set| set.modify(&2, |row| row.id = 1)), [Removed(bob())]);
}

#[test]
fn refused_and_undone_writes_leave_no_trace() {
    assert_eq!(log_of(|set| set.insert(ann())), []);
    assert_eq!(log_of(|set| set.upsert(account(2, "ann", 0))), []);
    assert_eq!(log_of(|set| set.update(&2, |row| row.id = 1)), []);
    assert_eq!(log_of(|set| set.try_extend([dee(), ann()])), []);
    assert_eq!(log_of(|set| set.transaction(|set| set.insert(dee()).and_then(|_| set.insert(ann())))), []);
}

#[test]
fn only_writes_made_while_tracking_are_logged_and_taken_once() {
    let mut set = bank();
    for (id, is_on) in [(1, true), (2, false), (3, false)] {
        set.remove(&id);
        set.track_changes(is_on);
    }
    assert_eq!(set.take_changes(), [Removed(bob())]);
    assert_eq!(set.take_changes(), []);
}

#[test]
fn an_open_transaction_keeps_its_changes_from_being_taken() {
    for (ending, left) in [(Ok(()), vec![Removed(bob()), Removed(cyd())]), (Err(()), vec![])] {
        let log = log_of(|set| {
            set.remove(&1);
            set.transaction(|set| {
                set.remove(&2);
                assert_eq!(set.take_changes(), [Removed(ann())]);
                set.remove(&3);
                ending
            })
        });
        assert_eq!(log, left);
    }
}

#[test]
fn the_log_goes_on_after_a_transaction_that_took_earlier_changes_and_failed() {
    let log = log_of(|set| {
        set.remove(&1);
        set.transaction(|set| {
            set.remove(&2);
            assert_eq!(set.take_changes(), [Removed(ann())]);
            Err::<(), ()>(())
        })
        .unwrap_err();
        set.insert(dee())
    });
    assert_eq!(log, [Inserted(dee())]);
}

#[test]
fn a_copy_made_in_a_transaction_gives_all_its_changes() {
    let log = log_of(|set| {
        let failed = set.transaction(|set| {
            set.remove(&1);
            assert_eq!(set.clone().take_changes(), [Removed(ann())]);
            Err::<(), ()>(())
        });
        failed.unwrap_err();
    });
    assert_eq!(log, []);
}
