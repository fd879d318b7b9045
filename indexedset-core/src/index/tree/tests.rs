//! Runs trees with tiny nodes against a sorted `Vec`, so that every split and merge happens, and checks the shapes that result.

use super::Tree;
use super::id_tree::{IdTree, Location};
use super::summary::{self, Summarise};
use super::summary_cache::{Packed, Summaries};
use crate::index::Maintenance;
use crate::key::number::Number;
use crate::result::matcher::Matcher;
use crate::result::order::Order;
use crate::support::Id;
use crate::support::word::Word;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::Cell;
use fastrand::Rng;

type Model = Vec<(u32, Id)>;

const STEPS: u32 = 1500;

fn place(model: &mut Model, key: u32, id: Id) {
    if !model.contains(&(key, id)) {
        model.retain(|entry| entry.1 != id);
        model.insert(model.partition_point(|entry| entry.0 <= key), (key, id));
    }
}

fn walk_a_random_run<const LEAF: usize, const FANOUT: usize>(
    tree: &Tree<u32, LEAF, FANOUT>,
    model: &Model,
    keys: u32,
    random: &mut Rng,
) {
    let (from, to) = (random.u32(..=keys), random.u32(..=keys));
    let near = from <= to && random.bool();
    let mut run = tree.nodes.between(near, Some(|key: &u32| *key < from), Some(|key: &u32| *key < to));
    let mut left: VecDeque<Id> =
        model.iter().filter(|entry| (from..to).contains(&entry.0)).map(|entry| entry.1).collect();
    for _ in 0..random.usize(..12) {
        let skipped = [0, 0, 1, 3, 11][random.usize(..5)];
        let reach = left.len().min(skipped);
        if random.bool() {
            left.drain(..reach);
            assert_eq!(run.advance(skipped, false), left.pop_front());
        } else {
            left.truncate(left.len() - reach);
            assert_eq!(run.advance(skipped, true), left.pop_back());
        }
        assert_eq!(run.at_most(), left.len());
    }
    let mut held: Vec<Id> = (0..300).filter(|&id| run.contains(id)).collect();
    run.sort(&mut held, usize::MAX, false);
    assert!(held.iter().eq(&left));
    let (back, mut scratch) = (random.bool(), [0; 64]);
    let next = run.peek(9, back, &mut scratch);
    assert!(if back { held.ends_with(next) } else { held.starts_with(next) } && next.is_empty() == held.is_empty());
    assert!(run.into_vec().iter().eq(&left));
}

fn agrees_with_a_vec<const LEAF: usize, const FANOUT: usize>(seed: u64) {
    let mut random = Rng::with_seed(seed);
    let keys = [3, 40, 10_000][seed as usize % 3];
    let (mut tree, mut model) = (Tree::<u32, LEAF, FANOUT>::default(), Model::new());
    let mut saved: Vec<Model> = Vec::new();
    for step in 0..STEPS {
        // The tree grows and drains in turns, so that its root rises and falls.
        let draining = step / 300 % 2 == 1;
        match random.u32(..100) {
            0 | 1 => {
                tree.begin();
                saved.push(model.clone());
            }
            2 | 3 if !saved.is_empty() => {
                tree.rollback();
                model = saved.pop().unwrap();
            }
            4 | 5 if !saved.is_empty() => {
                tree.commit();
                saved.pop();
            }
            6 if saved.is_empty() => tree.shrink_to_fit(),
            7 if !draining => {
                let unused = (0..300).filter(|id| model.iter().all(|entry| entry.1 != *id)).take(random.usize(..40));
                let batch: Model = unused.map(|id| (random.u32(..keys), id)).collect();
                batch.iter().for_each(|&(key, id)| place(&mut model, key, id));
                tree.load::<Number<u32>>(batch);
            }
            // A small change mostly keeps the entry in its leaf, and often in its place.
            8..16 if !model.is_empty() => {
                let (key, id) = model[random.usize(..model.len())];
                let key = key.saturating_add_signed(random.i32(-2..3));
                place(&mut model, key, id);
                tree.insert::<Number<u32>>(id, key);
            }
            roll if (roll < 92) == draining && !model.is_empty() => {
                let at = if seed.is_multiple_of(2) { random.usize(..model.len()) } else { model.len() / 3 };
                tree.unlink(model.remove(at).1);
            }
            _ => {
                let key = match seed % 5 {
                    0 => step,
                    4 => STEPS - step,
                    _ => random.u32(..keys),
                };
                let id = random.u32(..300);
                place(&mut model, key, id);
                tree.insert::<Number<u32>>(id, key);
            }
        }
        assert_eq!(tree.nodes.check(|a, b| a < b), model.len());
        assert!(tree.nodes.entries().map(|(key, id)| (*key, id)).eq(model.iter().copied()), "seed {seed}, step {step}");
        walk_a_random_run(&tree, &model, keys, &mut random);
        let equals = |end: Option<&(u32, Id)>| -> Vec<Id> {
            model.iter().filter(|entry| Some(entry.0) == end.map(|end| end.0)).map(|entry| entry.1).collect()
        };
        assert_eq!(tree.nodes.first_equals(u32::lt).into_vec(), equals(model.first()));
        assert_eq!(tree.nodes.last_equals(u32::lt).into_vec(), equals(model.last()));
    }
}

#[test]
fn trees_of_several_node_sizes_agree_with_a_vec() {
    let scale: u64 = std::env::var("INDEXEDSET_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for seed in 0..6 * scale {
        agrees_with_a_vec::<2, 4>(seed);
        agrees_with_a_vec::<4, 5>(seed);
        agrees_with_a_vec::<16, 8>(seed);
    }
}

#[test]
fn ascending_keys_fill_their_leaves_and_removals_merge_them() {
    let mut tree = Tree::<u32, 16, 8>::default();
    for id in 0..1600 {
        tree.insert::<Number<u32>>(id, id);
    }
    let leaves = |tree: &Tree<u32, 16, 8>| tree.nodes.keys.iter().filter(|keys| !keys.is_empty()).count();
    assert_eq!(leaves(&tree), 101, "only the first leaf and the last are not full");
    (0..1600).filter(|id| id % 16 != 0).for_each(|id| tree.unlink(id));
    assert!(leaves(&tree) <= 25, "100 entries are spread over {} leaves", leaves(&tree));
}

#[test]
fn labels_keep_rising_when_every_new_leaf_falls_into_one_gap() {
    let mut tree = Tree::<u32, 2, 4>::default();
    for id in 0..2000 {
        // The keys close in on the middle from both sides.
        tree.insert::<Number<u32>>(id, if id % 2 == 0 { id } else { u32::MAX - id });
        if id % 50 == 0 {
            assert_eq!(tree.nodes.check(|a, b| a < b), id as usize + 1);
        }
    }
}

#[test]
fn a_split_changes_few_labels_on_average() {
    let closing_in = |id: Id| if id.is_multiple_of(2) { id } else { u32::MAX - id };
    for (key_of, most_for_a_leaf) in [(closing_in as fn(Id) -> u32, 12), (|id| id, 0)] {
        let (mut tree, mut changed) = (Tree::<u32, 2, 4>::default(), 0);
        for id in 0..2000 {
            let before = tree.nodes.id_tree.labels.clone();
            tree.insert::<Number<u32>>(id, key_of(id));
            changed += before.iter().zip(&tree.nodes.id_tree.labels).filter(|(old, new)| old != new).count();
        }
        let leaves = tree.nodes.id_tree.labels.len();
        assert!(changed <= most_for_a_leaf * leaves, "{changed} changes for {leaves} leaves");
    }
}

#[test]
fn falling_keys_fill_their_leaves_too() {
    let mut tree = Tree::<u32, 16, 8>::default();
    (0..1400).for_each(|id| tree.insert::<Number<u32>>(id, !id));
    assert!(tree.nodes.keys.len() <= 101, "{} leaves", tree.nodes.keys.len());
}

#[test]
fn a_bulk_load_takes_no_spare_memory_and_leaves_room_between_labels() {
    let mut tree = Tree::<u32, 16, 8>::default();
    tree.load::<Number<u32>>((0..1500).map(|id| (id, id)).collect());
    let (keys, id_tree) = (&tree.nodes.keys, &tree.nodes.id_tree);
    assert_eq!((keys.capacity(), id_tree.ids.capacity()), (keys.len(), id_tree.ids.len()));
    assert!(id_tree.labels.windows(2).all(|pair| pair[1] - pair[0] > u32::MAX.into()));
}

#[test]
fn a_flat_tree_grows_in_few_steps_and_reserves_no_table_of_leaves() {
    let (mut tree, mut capacities) = (Tree::<u32>::default(), Vec::new());
    tree.reserve(112);
    for id in 0..112 {
        tree.insert::<Number<u32>>(id, id);
        capacities.push(tree.nodes.flat.capacity());
    }
    capacities.dedup();
    assert!(capacities.len() <= 4 && capacities.ends_with(&[112]), "{capacities:?}");
    assert_eq!(tree.nodes.id_tree.leaf_of.capacity(), 0);
    tree.reserve(1000);
    assert!(tree.nodes.id_tree.leaf_of.capacity() >= 1000);
}

#[test]
fn the_last_entry_is_among_its_equals_whatever_the_order_says() {
    let mut tree = Tree::<u32, 16, 8>::default();
    tree.load::<Number<u32>>((0..100).map(|id| (id, id)).collect());
    for first_answer in [false, true] {
        let answer = Cell::new(first_answer);
        assert_eq!(tree.nodes.last_equals(|_, _| answer.replace(true)).into_vec(), [99]);
    }
}

#[derive(Clone, Copy)]
struct Total(u64);

impl Packed for Total {
    type Words = Word;

    fn blank() -> Word {
        Word::default()
    }

    fn load(word: &Word) -> Self {
        Self(word.load())
    }

    fn store(self, word: &Word) {
        word.store(self.0);
    }
}

/// Adds keys up, and counts those that it reads.
struct Adding(Cell<usize>);

impl Summarise<u32> for Adding {
    type Summary = Total;

    fn of_key(&self, _: Location, key: &u32) -> Total {
        self.0.set(self.0.get() + 1);
        Total((*key).into())
    }

    fn join(&self, a: Total, b: Total) -> Total {
        Total(a.0 + b.0)
    }
}

#[test]
fn a_write_renews_the_summaries_at_every_level_above_it_and_no_others() {
    let mut tree = Tree::<u32, { summary::LEAF }, { summary::FANOUT }, Summaries<Total>>::default();
    let (mut random, mut keys) = (Rng::with_seed(0), Vec::from_iter(0..10_000));
    tree.load::<Number<u32>>(keys.iter().copied().zip(0..).collect());
    assert_eq!(tree.nodes.root().level, 3);
    for step in 0..100 {
        let adding = Adding(Cell::new(0));
        let total: u64 = tree.nodes.summaries_of_children(tree.nodes.root(), &adding).map(|total| total.0).sum();
        assert_eq!(total, keys.iter().copied().map(u64::from).sum());
        assert!(step == 0 || adding.0.get() <= 3 * summary::LEAF, "{} keys were read", adding.0.get());
        let (id, key) = (random.usize(..keys.len()), random.u32(..10_000));
        keys[id] = key;
        tree.insert::<Number<u32>>(id as Id, key);
    }
}

#[test]
fn a_flat_tree_holds_no_id_beyond_its_greatest() {
    let mut tree = Tree::<u32>::default();
    [0, 255].into_iter().for_each(|id| tree.insert::<Number<u32>>(id, id));
    assert_eq!(tree.nodes.all().filter_chunk(&[0, 1, 255, 256, 511], 0b11111), 0b00101);
}

#[test]
fn a_leaf_merges_when_a_quarter_full_and_only_if_that_leaves_room() {
    for (width, sibling_width, merges) in [(4, 10, true), (4, 11, false), (5, 5, false), (0, 16, true)] {
        let mut id_tree = IdTree::<16, 8>::default();
        id_tree.leaf_of.resize(32, Default::default());
        let left = id_tree.new_node(0);
        id_tree.raise_root();
        let right = id_tree.split(0, left, 0);
        id_tree.fill_leaf(left, &Vec::from_iter(0..width));
        id_tree.fill_leaf(right, &Vec::from_iter(16..16 + sibling_width));
        assert_eq!(id_tree.rebalance_step(0, left).is_some(), merges, "{width} beside {sibling_width}");
    }
}
