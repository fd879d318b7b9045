//! The limits and faults that no test of a derived set can reach.

use super::Engine;
use super::keys::NoKeys;
use crate::index::Cause;
use crate::limit::MAX_IDS;
use crate::store::entries::Entries;
use crate::wiring::Refusal;
use alloc::string::String;
use std::panic::{AssertUnwindSafe, catch_unwind};

type Numbers = Engine<usize, NoKeys, NoKeys>;

fn message_of(write: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(write))
        .expect_err("the write is refused")
        .downcast()
        .expect("the panic has a message")
}

#[test]
fn a_write_past_the_row_limit_names_it_and_changes_nothing() {
    let mut set = Numbers::with_capacity(0);
    set.extend(0..MAX_IDS - 1);
    let of_batch = message_of(|| set.extend([7, 8]));
    assert_eq!(set.store.len(), MAX_IDS - 1);
    let last = set.insert(9).unwrap();
    for message in [of_batch, message_of(|| drop(set.insert(7))), message_of(|| drop(set.insert_overwrite(7)))] {
        assert!(message.contains("the limit of 1000 rows in a set is reached"), "{message}");
    }
    set.check();
    assert_eq!(set.remove(Some(last.slot)), Some(9));
    assert_eq!(set.insert(7).map(|handle| handle.slot).ok(), Some(last.slot));
}

#[test]
fn an_each_key_has_room_for_just_so_many_items() {
    let mut entries = Entries::default();
    assert_eq!((0..=MAX_IDS).filter_map(|_| entries.allocate(0)).count(), MAX_IDS);
    entries.release(5);
    assert_eq!([entries.allocate(0), entries.allocate(0)], [Some(5), None]);
}

#[test]
#[should_panic = "the free list holds the vacant slots"]
fn the_check_notices_a_slot_that_is_lost() {
    let mut set = Numbers::with_capacity(0);
    set.extend(0..3);
    set.remove(Some(0));
    set.store.take(1);
    set.check();
}

#[test]
fn a_clash_with_a_slot_that_is_yet_to_be_made_names_no_row() {
    let mut set = Numbers::with_capacity(0);
    set.extend(0..3);
    let conflict = set.refuse(Refusal { key: "fickle", cause: Cause::Taken(3) }, 7);
    assert_eq!(set.store.slot_of(conflict.existing()), None);
}
