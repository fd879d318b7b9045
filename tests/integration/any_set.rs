//! The methods of the trait `IndexedSet`, and their peace with a program's own.

use crate::account::{Account, AccountSet, account, ann, bank, bob, cyd, ids};
use crate::support::panic_message;
use indexedset::__private::check_invariants;
use indexedset::{Change, IndexedSet, UpdateError, indexed_methods};
use std::ops::Deref;

#[test]
fn one_function_serves_every_set() {
    fn move_first<Set: IndexedSet>(from: &mut Set, to: &mut Set) -> usize {
        let first = from.iter().handles().next();
        let handle = to.insert(from.remove(first).unwrap()).unwrap();
        assert!(to.get(handle).is_some() && from.get(first).is_none());
        from.len()
    }
    let (mut from, mut to) = (bank(), AccountSet::new());
    assert_eq!((move_first(&mut from, &mut to), ids(&to)), (2, vec![1]));
}

#[test]
fn any_unique_key_points_at_a_row() {
    let mut set = bank();
    assert_eq!(set[set.locate_owner("bob")], bob());
    assert_eq!(set.modify(set.locate_owner("eve"), |row| row.balance = 0), Err(UpdateError::NotFound));
    assert_eq!([set.remove(set.locate_owner("ann")), set.remove(set.locate_owner("ann"))], [Some(ann()), None]);
}

#[test]
fn an_overwrite_gives_its_rivals_by_key_and_logs_them_first() {
    let mut set = bank();
    set.track_changes(true);
    let row = account(3, "ann", 5);
    assert_eq!(set.insert_overwrite(row.clone()), [cyd(), ann()]);
    assert_eq!(set.take_changes(), [Change::Removed(cyd()), Change::Removed(ann()), Change::Inserted(row.clone())]);
    assert_eq!(set.insert_overwrite(row.clone()), [row]);
    assert_eq!((set.insert_overwrite(account(4, "dan", 1)), set.sum_balance()), (vec![], 16));
    check_invariants(&set);
}

#[test]
fn a_row_made_for_another_key_is_refused() {
    let mut set = bank();
    let message = panic_message(|| set.locate_or_insert_with(&7, || account(8, "dan", 0)));
    assert!(message.contains("another primary key"), "{message}");
    assert_eq!(ids(&set), [1, 2, 3]);
}

#[test]
fn a_row_is_made_for_a_folded_key_of_a_method() {
    #[derive(IndexedSet)]
    struct Host(String);

    #[indexed_methods]
    impl Host {
        #[index(primary, ignore_case)]
        fn name(&self) -> &str {
            &self.0
        }
    }
    let mut set = HostSet::new();
    let handle = set.locate_or_insert_with("MAIL", || Host("Mail".into())).unwrap();
    assert_eq!(set.locate_or_insert_with("mail", || unreachable!()).ok(), Some(handle));
}

#[test]
fn drain_and_clear_keep_the_capacity() {
    let mut set = AccountSet::with_capacity(100);
    let handle = set.insert(ann()).unwrap();
    set.extend([bob(), cyd()]);
    let capacity = set.capacity();
    assert!(capacity >= 100);
    assert_eq!(set.drain().next_back(), Some(cyd()));
    assert_eq!((set.len(), set.sum_balance(), set.capacity()), (0, 0, capacity));
    set.insert(ann()).unwrap();
    assert!(!set.contains(handle));
    set.clear();
    assert_eq!(set.capacity(), capacity);
    set.shrink_to_fit();
    assert_eq!(set.capacity(), 0);
}

#[derive(IndexedSet)]
struct Note {
    #[index(fulltext)]
    text: &'static str,
}

impl NoteSet {
    fn drain(&mut self, count: usize) -> usize {
        self.retain(|note| note.text.len() > count);
        self.len()
    }

    fn ranked(&self) -> &'static str {
        "mine"
    }

    fn front(&self) -> u8 {
        7
    }
}

impl PartialEq for NoteSet {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
    }
}

impl Deref for NoteSet {
    type Target = Account;

    fn deref(&self) -> &Account {
        static OWNER: Account = Account { id: 9, owner: String::new(), balance: 0 };
        &OWNER
    }
}

#[test]
fn a_program_keeps_its_own_methods_and_impls() {
    let mut set = NoteSet::from_iter([Note { text: "a" }, Note { text: "abc" }]);
    assert_eq!((set.drain(2), set.ranked(), set.front(), set.id), (1, "mine", 7, 9));
    assert!(set == NoteSet::from_iter([Note { text: "other" }]));
    assert_eq!((IndexedSet::ranked(&set, "abc").count(), IndexedSet::drain(&mut set).len()), (1, 1));
}
