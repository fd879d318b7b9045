//! Finds the places of several suffixes at once, for a write.
//!
//! A search waits for memory at every step, first for a position and then for its text. The
//! searches for the suffixes of one text are independent, so in lockstep they wait together.

use arrayvec::ArrayVec;

use super::node::Node;
use super::route::Route;
use crate::index::text::substring::buffer::TextBuffer;
use crate::index::text::substring::key::{Key, Target};
use crate::support::bisect::Span;
use crate::support::prefetch;

/// About as many loads as a core keeps in flight.
const LANES: usize = 16;

/// Where a key belongs.
#[derive(Clone, Copy)]
struct Place {
    target: Target,
    /// The number of lesser keys.
    rank: usize,
    route: Route,
}

/// Calls `write` with the key of each position, the number of lesser keys under `root`, and the way to them.
///
/// `write` may insert or remove that key. Within a batch the greatest key comes first, so no
/// write changes the rank of a key that is still waiting.
#[inline]
pub fn for_each_ranked<const LEAF: usize, const BRANCH: usize>(
    root: &mut Node<LEAF, BRANCH>,
    buffer: &TextBuffer,
    mut positions: impl Iterator<Item = u32>,
    write: impl Fn(&mut Node<LEAF, BRANCH>, Key, usize, Route),
) {
    loop {
        let unplaced =
            |position: u32| Place { target: Target::new(buffer.key(position)), rank: 0, route: Route::default() };
        let mut places: ArrayVec<Place, LANES> = positions.by_ref().take(LANES).map(unplaced).collect();
        let leaves = find_leaves(root, &mut places);
        search_leaves(buffer, &leaves[..places.len()], &mut places);
        places.sort_unstable_by_key(|place| place.target.key);
        for place in places.iter().rev() {
            write(root, place.target.key, place.rank, place.route);
        }
        if !places.is_full() {
            return;
        }
    }
}

/// The steps that end all these searches.
fn rounds(spans: &[Span]) -> u32 {
    usize::BITS - spans.iter().fold(0, |lens, span| lens | span.len).leading_zeros()
}

/// Gives the leaf of each place, whose rank is then that of the leaf's start.
fn find_leaves<'tree, const LEAF: usize, const BRANCH: usize>(
    root: &'tree Node<LEAF, BRANCH>,
    places: &mut [Place],
) -> [&'tree [u32]; LANES] {
    let (mut nodes, mut depth) = ([root; LANES], 0);
    while let Node::Branch(first) = nodes[0]
        && !places.is_empty()
    {
        let (mut branches, mut spans) = ([&**first; LANES], [Span::default(); LANES]);
        for ((node, branch), span) in nodes[..places.len()].iter().zip(&mut branches).zip(&mut spans) {
            let Node::Branch(found) = node else { unreachable!("leaves are equally deep") };
            (*branch, *span) = (found, Span::of(&found.separators));
            branch.prefetch_counts();
        }
        for _ in 0..rounds(&spans) {
            for ((place, branch), span) in places.iter().zip(&branches).zip(&mut spans) {
                *span = span.halved(!place.target.key.precedes(span.probe(&branch.separators)));
            }
        }
        for (((place, branch), span), node) in places.iter_mut().zip(&branches).zip(&spans).zip(&mut nodes) {
            place.rank += branch.start_of(span.start) as usize;
            place.route = place.route.with(depth, span.start);
            *node = &branch.children[span.start];
        }
        depth += 1;
    }
    nodes.map(|node| if let Node::Leaf(leaf) = node { &leaf[..] } else { &[] })
}

/// Adds to each rank the lesser keys in its leaf. Each round asks for both texts that the next may read.
fn search_leaves(buffer: &TextBuffer, leaves: &[&[u32]], places: &mut [Place]) {
    let mut spans = [Span::default(); LANES];
    for (leaf, span) in leaves.iter().zip(&mut spans) {
        *span = Span::of(leaf);
        // The search reads a part of the leaf, and the write moves most of the rest.
        prefetch::all(leaf);
    }
    for _ in 0..rounds(&spans) {
        for (leaf, span) in leaves.iter().zip(&spans) {
            buffer.prefetch(&[span.halved(false).probe(leaf), span.halved(true).probe(leaf)]);
        }
        for ((place, leaf), span) in places.iter().zip(leaves).zip(&mut spans) {
            let position = span.probe(leaf);
            *span = span.halved(place.target.follows(buffer.window(position), position));
        }
    }
    places.iter_mut().zip(spans).for_each(|(place, span)| place.rank += span.start);
}
