//! The shape of the tree. What it finds is tested with the whole index.

use super::SuffixTree;
use super::node::Node;
use super::route::Route;
use crate::index::text::substring::buffer::TextBuffer;
use crate::index::text::substring::key::Prefix;
use alloc::format;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

const LEAF: usize = 64;
const BRANCH: usize = 16;
const TEXTS: u32 = 1200;

fn texts() -> TextBuffer {
    let mut buffer = TextBuffer::default();
    (0..TEXTS).for_each(|id| buffer.push(id, &format!("{:08x}", id.wrapping_mul(0x9e37_79b9))));
    buffer
}

fn bulk_loaded(buffer: &TextBuffer) -> SuffixTree<LEAF, BRANCH> {
    let mut positions = Vec::from_iter(buffer.suffixes());
    positions.sort_by_key(|&position| buffer.key(position));
    SuffixTree::from_sorted(buffer, &positions)
}

/// Asserts how many quarters of each node under `node` are in use, and that no leaf holds on to much spare room.
fn assert_filled(node: &Node<LEAF, BRANCH>, quarters: &RangeInclusive<usize>) {
    let Node::Branch(branch) = node else { return };
    for child in &branch.children {
        let (used, spare, size) = match child {
            Node::Leaf(leaf) => (leaf.len(), leaf.capacity() - leaf.len(), LEAF),
            Node::Branch(branch) => (branch.children.len(), 0, BRANCH),
        };
        assert!((quarters.start() * size..=quarters.end() * size).contains(&(4 * used)), "{used} of {size}");
        assert!(spare < LEAF / 16, "{spare} spare places");
        assert_filled(child, quarters);
    }
}

#[test]
fn nodes_stay_a_quarter_full_and_waste_little_while_texts_come_and_go() {
    let (buffer, mut tree) = (texts(), SuffixTree::default());
    for id in 0..TEXTS {
        tree.insert(&buffer, buffer.suffixes_of(id));
        assert_filled(&tree.root, &(1..=4));
    }
    let height = tree.root.check(&buffer, Prefix::default().lower_bound()..Prefix::default().upper_bound());
    assert_eq!((tree.len(), height), (buffer.suffixes().count(), 3));
    for id in 0..TEXTS {
        tree.remove(&buffer, buffer.suffixes_of(id));
        assert_filled(&tree.root, &(1..=4));
    }
    assert_eq!(tree.len(), 0);
}

#[test]
fn a_bulk_load_leaves_room_in_each_node() {
    assert_filled(&bulk_loaded(&texts()).root, &(2..=3));
}

#[test]
fn a_leaf_that_shrinks_moves_seldom_and_keeps_room_for_an_insert() {
    let buffer = texts();
    let mut positions = Vec::from_iter(buffer.suffixes().take(200));
    positions.sort_by_key(|&position| buffer.key(position));
    let (mut node, mut capacities) = (Node::<256, BRANCH>::Leaf(positions.clone()), Vec::new());
    for position in positions {
        node.remove(&buffer, buffer.key(position), 0, Route::default());
        let Node::Leaf(leaf) = &node else { panic!("a leaf stays one") };
        assert!(leaf.len() < leaf.capacity());
        capacities.push(leaf.capacity());
    }
    capacities.dedup();
    assert!(capacities.len() <= 200 / 10, "{capacities:?}");
}

#[test]
#[should_panic = "a leaf is out of order"]
fn the_check_notices_positions_that_are_out_of_order() {
    let buffer = texts();
    let mut tree = bulk_loaded(&buffer);
    let first = tree.get(0);
    tree.relocate(&|_| first);
    tree.check(&buffer);
}

#[test]
fn a_route_gives_its_steps_back_from_the_root_down() {
    let route = Route::default().with(0, 127).with(1, 0).with(2, 5);
    assert_eq!([route, route.rest(), route.rest().rest()].map(Route::first), [127, 0, 5]);
}
