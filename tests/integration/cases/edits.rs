//! Writes after which an index may be left out of date.

use indexedset::{Handle, IndexedSet, UpdateError, indexed_methods};
use std::cell::Cell;
use std::rc::Rc;

#[derive(IndexedSet, Clone)]
struct Task {
    #[index(range)]
    due: u32,
}

fn tasks(dues: [u32; 3]) -> (TaskSet, [Handle<Task>; 3]) {
    let mut set = TaskSet::new();
    let handles = dues.map(|due| set.insert(Task { due }).unwrap());
    (set, handles)
}

#[derive(IndexedSet, Clone, Debug, PartialEq)]
struct Item {
    #[index(primary)]
    id: u32,
    #[index(unique)]
    sku: String,
}

fn item(id: u32, sku: &str) -> Item {
    Item { id, sku: sku.to_owned() }
}

#[test]
fn an_edit_of_the_greatest_key_moves_it() {
    let (mut set, [latest, ..]) = tasks([70, 15, 40]);
    set.modify(latest, |task| task.due = 2).unwrap();
    assert!(set.order_by_due().map(|task| task.due).eq([2, 15, 40]));
    assert_eq!((set.max_due(), set.where_due(&70).len()), (Some(40), 0));
}

#[test]
fn a_removal_by_one_key_reaches_the_others() {
    #[derive(IndexedSet)]
    struct Slot {
        #[index]
        aisle: u8,
        #[index]
        bay: u8,
    }
    let mut set = SlotSet::new();
    let [_, kept, last] = [(1, 8), (2, 8), (2, 9)].map(|(aisle, bay)| set.insert(Slot { aisle, bay }).unwrap());
    set.remove_where_aisle(&1);
    set.remove(last);
    assert!(set.where_bay(&8).handles().eq([kept]));
    assert!(set.where_aisle(&2).handles().eq([kept]));
}

#[test]
fn a_clash_on_the_second_key_leaves_nothing_in_the_first() {
    let mut set = ItemSet::new();
    let first = set.insert(item(1, "k7")).unwrap();
    let conflict = set.insert(item(2, "k7")).unwrap_err();
    assert_eq!((conflict.index(), conflict.existing()), ("sku", first));
    assert_eq!((set.get(&1), set.get(&2)), (Some(&item(1, "k7")), None));
}

#[test]
fn a_refused_row_comes_back_whole() {
    #[derive(IndexedSet)]
    struct Parcel {
        #[index(unique)]
        id: u32,
        content: Box<[Rc<()>]>,
    }
    let mut set = ParcelSet::from_iter([Parcel { id: 1, content: Box::default() }]);
    let content = Rc::new(());
    let parcel = set.insert(Parcel { id: 1, content: Box::new([content.clone()]) }).unwrap_err().into_row();
    assert!(Rc::ptr_eq(&parcel.content[0], &content));
    assert_eq!(Rc::strong_count(&content), 2);
}

#[test]
fn clear_frees_keys_and_ends_handles() {
    let (mut set, items) = (ItemSet::new(), [item(1, "k1"), item(2, "k2")]);
    let old = items.clone().map(|item| set.insert(item).unwrap());
    set.clear();
    items.into_iter().for_each(|item| _ = set.insert(item).unwrap());
    assert_eq!((set.len(), old.map(|handle| set.get(handle))), (2, [None, None]));
}

#[test]
fn on_a_clash_update_keeps_the_row_and_modify_hands_it_back() {
    let mut set = ItemSet::from_iter([item(1, "k1"), item(2, "k2")]);
    let edit = |item: &mut Item| item.sku = "k1".to_owned();
    assert!(matches!(set.update(&2, edit), Err(UpdateError::Conflict(_))));
    assert_eq!(set.get_sku("k2"), Some(&item(2, "k2")));

    let Err(UpdateError::Conflict(conflict)) = set.modify(&2, edit) else { panic!("the edit clashes") };
    assert_eq!(conflict.into_row(), item(2, "k1"));
    assert!(set.iter().eq([&item(1, "k1")]));
    assert!(set.insert(item(2, "k2")).is_ok());
}

#[derive(IndexedSet)]
struct Tank {
    gauge: Cell<u8>,
}

#[indexed_methods]
impl Tank {
    #[index]
    fn level(&self) -> u8 {
        self.gauge.get()
    }
}

#[test]
fn a_row_whose_key_changed_unseen_can_still_be_removed() {
    let mut set = TankSet::new();
    let handle = set.insert(Tank { gauge: Cell::new(3) }).unwrap();
    set[handle].gauge.set(6);
    assert_eq!(set.remove(handle).unwrap().level(), 6);
    assert_eq!([set.where_level(&3).len(), set.where_level(&6).len(), set.iter().len()], [0; 3]);
}

#[test]
fn handles_follow_their_rows_when_the_order_changes() {
    let (mut set, handles) = tasks([1, 2, 3]);
    set.update(handles[0], |task| task.due = 50).unwrap();
    assert_eq!(handles.map(|handle| set[handle].due), [50, 2, 3]);
}

#[test]
fn a_handle_stays_stale_however_often_its_slot_is_reused() {
    let mut set = TaskSet::new();
    let stale = set.insert(Task { due: 0 }).unwrap();
    set.remove(stale);
    // More rounds than 16 bits can count.
    for due in 0..70_000 {
        let handle = set.insert(Task { due }).unwrap();
        assert!(!set.contains(stale));
        set.remove(handle);
    }
}
