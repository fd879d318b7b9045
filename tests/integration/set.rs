//! The set's own methods, its std traits, its handles and its errors.

use crate::account::{Account, AccountSet, account, ann, bank, bob, cyd, ids};
use crate::support::{implements, panic_message, panic_on_purpose, survive_panic};
use indexedset::__private::check_invariants;
use indexedset::{BatchConflict, Conflict, Handle, IndexedSet, SingleError, UpdateError};
use std::cell::Cell;
use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::MutexGuard;

/// A type with no trait but the automatic ones.
struct Bare;

#[derive(IndexedSet, Clone, Debug)]
struct Crate<T> {
    #[index(unique, range)]
    number: u32,
    #[index(each, fulltext)]
    labels: Vec<String>,
    #[aggregate(sum, by = number)]
    mass: f32,
    content: T,
}

#[test]
fn a_set_is_debug_clone_send_and_sync_exactly_when_its_rows_are() {
    macro_rules! traits {
        ($set:ty) => {
            [implements!($set: Debug), implements!($set: Clone), implements!($set: Send), implements!($set: Sync)]
        };
    }
    #[derive(IndexedSet)]
    struct Plain {
        #[index]
        number: u32,
    }
    assert_eq!(traits!(AccountSet), [true; 4]);
    assert_eq!(traits!(PlainSet), [false, false, true, true]);
    assert_eq!(traits!(CrateSet<u8>), [true; 4]);
    assert_eq!(traits!(CrateSet<Bare>), [false, false, true, true]);
    assert_eq!(traits!(CrateSet<Rc<u8>>), [true, true, false, false]);
    assert_eq!(traits!(CrateSet<Cell<u8>>), [true, true, true, false]);
    assert_eq!(traits!(CrateSet<MutexGuard<'static, u8>>), [true, false, false, true]);
}

#[test]
fn rows_need_no_trait() {
    let mut set = CrateSet::default();
    let handle = set.insert(Crate { number: 1, labels: Vec::new(), mass: 0.0, content: Bare }).unwrap();
    assert_eq!(set.modify(handle, |row| std::mem::replace(&mut row.number, 2)).ok(), Some(1));
    assert!(matches!(set.pop_min_number(), Some(Crate { number: 2, content: Bare, .. })));
}

#[test]
fn a_handle_is_small_and_has_its_traits_for_any_row() {
    let has_traits = implements!(Handle<Rc<Bare>>: Copy + Eq + Ord + Hash + Debug + Send + Sync);
    assert_eq!((size_of::<Handle<Account>>(), has_traits), (8, true));
}

#[test]
fn a_handle_of_another_set_harms_nothing() {
    let other: AccountSet = (0..50).map(|id| account(id, &id.to_string(), 0)).collect();
    let mut set = bank();
    let removed = other.iter().handles().filter_map(|handle| set.remove(handle)).count();
    assert_eq!(set.len(), 3 - removed);
    check_invariants(&set);
}

#[test]
fn a_clone_shares_handles_and_nothing_else() {
    let set = bank();
    let (mut copy, handle) = (set.clone(), set.locate_id(&2).unwrap());
    assert_eq!(copy.remove(handle), Some(bob()));
    assert_eq!((set.get(handle), set.sum_balance(), copy.sum_balance()), (Some(&bob()), 50, 40));
}

#[test]
fn only_indexing_panics_on_a_missing_row() {
    let mut set = bank();
    let stale = set.locate_id(&1).unwrap();
    set.remove(stale);
    assert_eq!((set.get(&1), set.get(stale), set.contains(&1)), (None, None, false));
    assert_eq!(set.update(&1, |_| unreachable!()), Err::<(), _>(UpdateError::NotFound));
    assert_eq!(set.modify(&1, |_| unreachable!()), Err::<(), _>(UpdateError::NotFound));
    for message in [panic_message(|| set[&1].id), panic_message(|| set[stale].id)] {
        assert!(message.contains("no row"), "{message}");
    }
}

#[test]
fn errors_are_errors_whatever_the_row() {
    let found = [
        implements!(Conflict<Bare>: Error + Send + Sync),
        implements!(BatchConflict<Bare>: Error + Send + Sync),
        implements!(UpdateError<Bare>: Error + Send + Sync),
        implements!(SingleError: Error + Send + Sync),
    ];
    assert_eq!(found, [true; 4]);
}

#[test]
fn errors_say_what_went_wrong() {
    let mut set = bank();
    let messages = [
        (set.insert(account(4, "ann", 0)).unwrap_err().to_string(), "`owner`"),
        (set.upsert(account(2, "ann", 0)).unwrap_err().to_string(), "`owner`"),
        (set.update(&2, |row| row.id = 1).unwrap_err().to_string(), "`id`"),
        (set.update(&9, |row| row.id = 1).unwrap_err().to_string(), "no row"),
        (set.try_extend([account(4, "dee", 0), ann()]).unwrap_err().to_string(), "position 1"),
        (set.single_balance(&0).unwrap_err().to_string(), "no row"),
        (set.single_balance(&10).unwrap_err().to_string(), "more than one"),
    ];
    for (message, part) in messages {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

#[test]
fn a_batch_names_its_first_refused_row_and_not_its_first_key() {
    let batch = [ann(), account(2, "ann", 0), account(1, "cyd", 0)];
    let conflict = AccountSet::try_from_iter(batch.clone()).unwrap_err();
    assert_eq!((conflict.index(), conflict.position()), ("owner", 1));
    assert_eq!(conflict.into_rows(), batch);
}

#[test]
fn collect_and_extend_panic_on_a_clash_and_name_the_key() {
    let mut set = bank();
    for message in [
        panic_message(|| AccountSet::from_iter([ann(), account(2, "ann", 0)])),
        panic_message(|| set.extend([account(4, "dee", 0), account(5, "ann", 0)])),
    ] {
        assert!(message.contains("`owner`"), "{message}");
    }
    assert_eq!(ids(&set), [1, 2, 3]);
}

#[test]
fn equal_rows_are_stored_twice_without_a_unique_key() {
    #[derive(IndexedSet)]
    struct Vote(#[index(name = choice)] u8);
    let mut set = VoteSet::with_capacity(2);
    assert_ne!(set.insert(Vote(1)).unwrap(), set.insert(Vote(1)).unwrap());
    assert_eq!(set.where_choice(&1).len(), 2);
}

#[test]
fn owned_and_borrowed_iteration_agree() {
    let mut set = bank();
    set.remove(&2);
    let borrowed: Vec<Account> = (&set).into_iter().cloned().collect();
    assert_eq!(borrowed, [ann(), cyd()]);
    assert_eq!(Vec::from_iter(set), borrowed);
}

#[test]
fn a_set_prints_its_rows() {
    let printed = format!("{:?}", bank());
    for row in [ann(), bob(), cyd()] {
        assert!(printed.contains(&format!("{row:?}")), "{printed}");
    }
}

#[test]
fn a_panic_undoes_an_update_but_not_a_modify() {
    let mut set = bank();
    let edit = |row: &mut Account| {
        row.balance = 99;
        panic_on_purpose()
    };
    survive_panic(|| set.update(&1, edit));
    survive_panic(|| set.modify(&2, edit));
    assert_eq!((ids(set.order_by_balance()), set.sum_balance()), (vec![1, 3, 2], 139));
}
