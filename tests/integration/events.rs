//! Subscribers of a shared set.

use crate::account::{Account, AccountSet, account, ann, bank, bob, cyd};
use crate::support::{implements, panic_on_purpose, survive_panic};
use indexedset::Change::{Inserted, Removed, Updated};
use indexedset::{Change, Concurrent, IndexedSet, Subscription, WriteGuard};
use std::sync::mpsc::{Receiver, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::{mem, thread};

type Heard<Row = Account> = Receiver<Vec<Change<Row>>>;

fn listen<Set: IndexedSet<Row: Clone + Send + 'static>>(shared: &Concurrent<Set>) -> (Subscription, Heard<Set::Row>) {
    let (sender, heard) = channel();
    (shared.subscribe(move |changes| sender.send(changes.to_vec()).unwrap()), heard)
}

fn so_far<Row>(heard: &Heard<Row>) -> Vec<Vec<Change<Row>>> {
    heard.try_iter().collect()
}

#[test]
fn each_guard_that_changed_something_is_one_call() {
    let shared = Concurrent::new(bank());
    let (subscription, heard) = listen(&shared);
    shared.write().insert(ann()).unwrap_err();
    shared.write().transaction(|set| set.remove(&1).map_or(Ok(()), Err)).unwrap_err();
    let mut set = shared.try_write().unwrap();
    set.remove(&1);
    set.remove(&2);
    assert!(so_far(&heard).is_empty());
    drop(set);
    shared.write().clear();
    drop(subscription);
    shared.write().insert(ann()).unwrap();
    assert_eq!(so_far(&heard), [vec![Removed(ann()), Removed(bob())], vec![Removed(cyd())]]);
}

#[test]
fn subscribers_and_the_change_log_leave_each_other_alone() {
    let shared = Concurrent::new(bank());
    let (_subscription, heard) = listen(&shared);
    shared.write().remove(&1);
    let mut set = shared.write();
    set.track_changes(true);
    set.remove(&2);
    assert_eq!(set.take_changes(), [Removed(bob())]);
    set.remove(&3);
    drop(set);
    assert_eq!(shared.write().take_changes(), [Removed(cyd())]);
    assert_eq!(so_far(&heard), [vec![Removed(ann())], vec![Removed(bob()), Removed(cyd())]]);
}

#[test]
fn a_subscriber_may_read_write_subscribe_and_leave() {
    let shared = Concurrent::new(bank());
    let (own, late) = (Arc::new(Mutex::new(None)), Arc::new(Mutex::new(None)));
    *own.lock().unwrap() = Some(shared.subscribe({
        let (shared, own, late) = (shared.clone(), own.clone(), late.clone());
        move |_| {
            if shared.read().len() == 1 {
                *late.lock().unwrap() = Some(listen(&shared));
                own.lock().unwrap().take();
            }
            shared.write().pop_min_balance();
        }
    }));
    let (_subscription, heard) = listen(&shared);
    shared.write().remove(&1);
    assert_eq!(so_far(&heard), [ann(), bob(), cyd()].map(|row| [Removed(row)]));
    assert_eq!(so_far(&late.lock().unwrap().take().unwrap().1), [[Removed(cyd())]]);
    assert!(shared.try_into_inner().is_ok(), "the closure and its clone of the set are dropped");
}

#[test]
fn panics_of_subscribers_and_of_writers_lose_no_change() {
    let shared = Concurrent::new(bank());
    let _panicking = shared.subscribe(|_| panic_on_purpose());
    let (_subscription, heard) = listen(&shared);
    shared.write().remove(&1);
    survive_panic(|| {
        let mut set = shared.write();
        set.remove(&2);
        set.transaction(|set| set.remove(&3).map_or(Ok::<(), ()>(()), |_| panic_on_purpose()))
    });
    assert_eq!((so_far(&heard), shared.read().len()), (vec![vec![Removed(ann())], vec![Removed(bob())]], 1));
}

#[test]
fn the_writes_of_many_threads_come_in_their_order() {
    let shared = Concurrent::new(bank());
    let (_subscription, heard) = listen(&shared);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..500).for_each(|_| shared.write().modify(&1, |row| row.balance += 1).unwrap()));
        }
    });
    let step = |balance| vec![Updated { old: account(1, "ann", balance), new: account(1, "ann", balance + 1) }];
    assert_eq!(so_far(&heard), Vec::from_iter((10..2010).map(step)));
}

#[test]
fn a_writer_does_not_wait_for_a_subscriber_on_another_thread() {
    let shared = Concurrent::new(bank());
    let (sender, receiver) = sync_channel(0);
    let _subscription = shared.subscribe(move |changes| changes.iter().for_each(|it| sender.send(it.clone()).unwrap()));
    thread::scope(|scope| {
        scope.spawn(|| shared.write().retain(|row| row.id == 3));
        assert_eq!(receiver.recv(), Ok(Removed(ann())));
        shared.write().remove(&3);
        assert_eq!([receiver.recv(), receiver.recv()], [Ok(Removed(bob())), Ok(Removed(cyd()))]);
    });
}

#[test]
fn a_subscription_outlasts_the_set_that_it_began_with() {
    let shared = Concurrent::new(bank());
    let (_subscription, heard) = listen(&shared);
    let mut old = mem::replace(&mut *shared.write(), AccountSet::from_iter([bob()]));
    old.remove(&1);
    shared.write().remove(&2);
    assert_eq!(so_far(&heard), [[Inserted(bob())], [Removed(bob())]]);
}

#[test]
fn an_edit_of_a_mutable_field_is_a_change() {
    #[derive(IndexedSet, Clone, Debug, PartialEq)]
    struct Counter(#[indexed_set(mutable, name = count)] u8);

    let shared = Concurrent::new(CounterSet::from_iter([Counter(0)]));
    let (_subscription, heard) = listen(&shared);
    shared.write().iter_mut_count().for_each(|count| *count += 1);
    assert_eq!(so_far(&heard), [[Updated { old: Counter(0), new: Counter(1) }]]);
}

#[test]
fn a_subscription_and_its_set_go_to_other_threads_and_a_guard_does_not() {
    let crosses = [
        implements!(Subscription: Send + Sync),
        implements!(Concurrent<AccountSet>: Send + Sync),
        implements!(WriteGuard<'static, AccountSet>: Sync),
        implements!(WriteGuard<'static, AccountSet>: Send),
        implements!(indexedset::ReadGuard<'static, AccountSet>: Send),
    ];
    assert_eq!(crosses, [true, true, true, false, false]);
}

#[test]
fn a_shared_set_may_outlive_what_its_rows_borrow() {
    #[derive(IndexedSet)]
    struct Word<'text>(#[index(primary, name = text)] &'text str);

    let shared = Concurrent::new(WordSet::new());
    let text = String::from("short-lived");
    assert!(shared.write().insert(Word(&text)).is_ok());
}
