//! Structs and keys that a derive may stumble over.

use indexedset::IndexedSet;
use std::hash::Hash;

#[test]
fn a_generic_key_works_for_each_type() {
    #[derive(IndexedSet)]
    struct Bin<K: Clone + Hash + Eq> {
        #[index(primary)]
        code: K,
    }
    let numbered: BinSet<u16> = [Bin { code: 3 }].into_iter().collect();
    let named: BinSet<String> = [Bin { code: "top".to_owned() }].into_iter().collect();
    assert_eq!((numbered[&3].code, numbered.contains(&4)), (3, false));
    assert_eq!(named[&"top".to_owned()].code, "top");
}

#[test]
fn two_structs_in_one_module_may_name_a_key_alike() {
    #[derive(IndexedSet)]
    struct Shelf {
        #[index(primary)]
        id: u8,
    }
    #[derive(IndexedSet)]
    struct Pallet {
        #[index(primary)]
        id: u64,
    }
    let (shelves, pallets) = (ShelfSet::from_iter([Shelf { id: 1 }]), PalletSet::from_iter([Pallet { id: 2 }]));
    assert_eq!((shelves.where_id(&1).len(), pallets.where_id(&1).len()), (1, 0));
}

#[test]
fn a_string_key_takes_a_literal() {
    #[derive(IndexedSet, Clone, Debug, PartialEq)]
    struct Item {
        #[index(unique)]
        sku: String,
    }
    let (mut set, item) = (ItemSet::new(), Item { sku: "k7".to_owned() });
    let handle = set.insert(item.clone()).unwrap();
    assert!(set.where_sku("k7").eq([&item]));
    assert_eq!(set.single_sku("k7"), Ok(&item));
    assert_eq!(set.get_sku("k7"), Some(&item));
    assert_eq!(set.locate_sku("k7"), Some(handle));
    assert_eq!(set.remove_where_sku("k7"), [item]);
}

#[test]
fn none_is_not_indexed_and_never_clashes() {
    #[derive(IndexedSet)]
    struct Truck {
        #[index(unique, range)]
        dock: Option<u32>,
    }
    let mut set = TruckSet::new();
    let [_, _, docked] = [None, None, Some(5)].map(|dock| set.insert(Truck { dock }).unwrap());
    assert_eq!(set.len(), 3);
    assert_eq!(set.get_dock(&5).unwrap().dock, Some(5));
    assert!(set.order_by_dock().handles().eq([docked]));
}

#[test]
fn a_row_may_borrow_a_local() {
    #[derive(IndexedSet)]
    struct Label<'a> {
        #[index(range)]
        text: &'a str,
    }
    let line = String::from("this side up");
    let set: LabelSet<'_> = line.split(' ').map(|text| Label { text }).collect();
    assert!(set.order_by_text().map(|label| label.text).eq(["side", "this", "up"]));
}

#[test]
fn a_row_comes_once_however_many_of_its_keys_match() {
    #[derive(IndexedSet)]
    struct Wine {
        #[index(each)]
        tags: Vec<String>,
    }
    let set = WineSet::from_iter([Wine { tags: ["red", "dry", "red"].map(String::from).into() }]);
    assert_eq!((set.where_tags("red").count(), set.where_any_tags(["red", "dry"]).count()), (1, 1));
}
