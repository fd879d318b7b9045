//! Finds the places of several suffixes at once, for a write.
//!
//! A search waits for memory at every step, first for a position and then for its text. The
//! searches for the suffixes of one text are independent, so in lockstep they wait together.

use arrayvec::ArrayVec;

use super::node::Node;
use crate::text::substring::arena::Arena;
use crate::text::substring::key::{Key, WINDOW};

/// About as many loads as a core keeps in flight.
const LANES: usize = 16;

/// Calls `write` with the key of each position and the number of lesser keys under `root`.
///
/// `write` may insert or remove that key. Within a batch the greatest key comes first, so no
/// write changes the rank of a key that is still waiting.
#[inline]
pub fn for_each_ranked<const LEAF: usize, const BRANCH: usize>(
    root: &mut Node<LEAF, BRANCH>,
    arena: &Arena,
    mut positions: impl Iterator<Item = u32>,
    write: impl Fn(&mut Node<LEAF, BRANCH>, Key, usize),
) {
    loop {
        let mut keys: ArrayVec<Key, LANES> =
            positions.by_ref().take(LANES).map(|position| arena.key(position)).collect();
        keys.sort_unstable();
        let ranks = ranks_of(root, arena, &keys);
        for (&key, rank) in keys.iter().zip(ranks).rev() {
            write(root, key, rank);
        }
        if !keys.is_full() {
            return;
        }
    }
}

fn ranks_of<const LEAF: usize, const BRANCH: usize>(
    root: &Node<LEAF, BRANCH>,
    arena: &Arena,
    keys: &[Key],
) -> [usize; LANES] {
    let mut ranks = [0; LANES];
    let mut nodes = [root; LANES];
    let mut leaves: [&[u32]; LANES] = [&[]; LANES];
    // Leaves are equally deep, so all lanes arrive in the same round.
    let mut arrived = keys.is_empty();
    while !arrived {
        for (lane, &key) in keys.iter().enumerate() {
            match nodes[lane] {
                Node::Branch(branch) => {
                    let child = branch.child_for(key);
                    ranks[lane] += branch.start_of(child) as usize;
                    nodes[lane] = &branch.children[child];
                }
                Node::Leaf(leaf) => {
                    leaves[lane] = leaf;
                    arrived = true;
                }
            }
        }
    }

    // A binary search without branches. A lane's answer is in `start..=start + len`.
    // Each kind of load has a short loop of its own, so that all lanes fit the core's lookahead.
    let mut starts = [0; LANES];
    let mut lens = leaves.map(<[u32]>::len);
    let longest = lens.into_iter().max().unwrap_or(0);
    let mut probes = [0; LANES];
    let mut windows = [[0; WINDOW]; LANES];
    for _ in 0..usize::BITS - longest.leading_zeros() {
        for lane in 0..keys.len() {
            let leaf = leaves[lane];
            probes[lane] = leaf[(starts[lane] + lens[lane] / 2).min(leaf.len() - 1)];
        }
        for lane in 0..keys.len() {
            windows[lane] = *arena.window(probes[lane]);
        }
        for (lane, &key) in keys.iter().enumerate() {
            let is_less = Key::new(&windows[lane], probes[lane]) < key;
            starts[lane] += usize::from(is_less) * lens[lane].div_ceil(2);
            lens[lane] /= 2;
        }
    }
    core::array::from_fn(|lane| ranks[lane] + starts[lane])
}
