//! Corners of the write engine that random rows seldom reach.

use crate::account::{ann, bank};
use indexedset::__private::check_invariants;
use indexedset::{Change, IndexedSet, indexed_methods};
use std::rc::Rc;

#[derive(IndexedSet, Debug, PartialEq)]
struct Tile {
    #[index(range)]
    side: u32,
    colour: char,
}

#[indexed_methods]
impl Tile {
    #[index(primary)]
    fn area(&self) -> u32 {
        self.side * self.side
    }
}

#[test]
fn one_edit_moves_the_first_key_of_a_field_and_of_a_method() {
    let mut tiles = TileSet::from_iter([Tile { side: 2, colour: 'r' }]);
    tiles.modify(&4, |tile| tile.side = 3).unwrap();
    assert_eq!((tiles.where_side(&3).len(), tiles.contains(&9), tiles.contains(&4)), (1, true, false));
    check_invariants(&tiles);
}

#[test]
fn upsert_finds_a_primary_key_that_is_a_method() {
    let mut tiles = TileSet::from_iter([Tile { side: 1, colour: 'r' }, Tile { side: 2, colour: 'r' }]);
    assert_eq!(tiles.upsert(Tile { side: 2, colour: 'b' }), Ok(Some(Tile { side: 2, colour: 'r' })));
    assert_eq!((tiles.len(), tiles[&4].colour), (2, 'b'));
}

#[test]
fn a_clone_has_its_own_copy_of_the_change_log() {
    let mut set = bank();
    set.track_changes(true);
    set.remove(&1);
    let mut copy = set.clone();
    copy.insert(ann()).unwrap();
    assert_eq!(copy.take_changes(), [Change::Removed(ann()), Change::Inserted(ann())]);
    assert_eq!(set.take_changes(), [Change::Removed(ann())]);
}

#[test]
fn the_indexes_drop_their_copies_of_a_key_with_its_last_row() {
    #[derive(IndexedSet)]
    struct Holder {
        #[index(range)]
        #[index(name = shared)]
        token: Rc<u8>,
    }
    let (token, mut set) = (Rc::new(7), HolderSet::new());
    let handle = set.insert(Holder { token: Rc::clone(&token) }).unwrap();
    assert_eq!(Rc::strong_count(&token), 4);
    set.remove(handle);
    assert_eq!(Rc::strong_count(&token), 1);
}
