//! Evaluates a conjunction on a bit set of slots, 64 rows at a time.
//!
//! A *side* is the order or a filter. The side that is cheapest to write as bits becomes the first set of
//! candidates. Each other side is then either written as bits too, and combined word by word, or tested on the
//! candidates that remain, whichever is cheaper. Closures are always tested, last and in their own order.

use super::filters::{Filter, Filters};
use super::{Narrowest, Plan};
use crate::result::chunk::{words_in_chunks, words_of};
use crate::result::matcher::Matcher;
use crate::support::bit_set::{BitSet, ones};
use alloc::vec::Vec;

/// With fewer candidates than either of these, clearing and reading bit sets costs more than it saves.
const LEAST_CANDIDATES: usize = 256;
const LEAST_CANDIDATES_PER_WORD: usize = 3;
/// Testing one candidate costs about as much as setting the bits of this many ids.
const TEST_COST: usize = 2;

impl Plan<'_, '_> {
    /// The rows as a bit set, if that is a faster way to find them than `list_and_test`.
    pub(super) fn as_bits(&mut self, narrowest: Option<Narrowest>) -> Option<BitSet> {
        let (order, words) = (self.order.cursor.estimate(), self.size.words());
        let fewest = narrowest.map_or(order.at_most, |narrowest| order.at_most.min(narrowest.at_most as usize));
        if fewest < LEAST_CANDIDATES.max(words * LEAST_CANDIDATES_PER_WORD) {
            return None;
        }
        let mut sides: Vec<(usize, Filter<&mut dyn Matcher>)> = Vec::with_capacity(self.filters.0.len() + 1);
        if narrowest.is_none() || !self.size.is_whole_set(order) {
            sides.push((self.order.cursor.block_cost(words), Filter { matcher: self.order.cursor, is_negated: false }));
        }
        for Filter { matcher, is_negated } in &mut self.filters.0 {
            sides.push((matcher.block_cost(words), Filter { matcher: *matcher, is_negated: *is_negated }));
        }
        // The narrowest side is always this cheap. Bits pay only if a second one is.
        if sides.iter().filter(|(cost, _)| *cost < TEST_COST * fewest).count() < 2 {
            return None;
        }
        // The sort is stable, so closures keep their order.
        sides.sort_by_key(|(cost, _)| *cost);
        let (_, first) = sides.remove(sides.iter().position(|(_, side)| !side.is_negated)?);
        let (slots, mut tested) = (self.size.slots as usize, Filters::default());
        let bits_of = |matcher: &mut dyn Matcher| {
            let mut bits = BitSet::with_bound(slots);
            matcher.for_each_block(None, &mut |block| block.add_to(&mut bits));
            bits
        };
        let mut candidates = bits_of(first.matcher);
        for (cost, side) in sides {
            if let Some(bits) = side.matcher.bits() {
                candidates.retain(bits, !side.is_negated);
            } else if tested.0.is_empty() && (cost <= words || cost / TEST_COST < candidates.count()) {
                candidates.retain(&bits_of(side.matcher), !side.is_negated);
            } else {
                tested.0.push(side);
            }
        }
        if tested.0.is_empty() {
            return Some(candidates);
        }
        let mut passed = BitSet::with_bound(slots);
        words_in_chunks(words_of(&candidates), &mut |ids, mask| {
            ones(tested.filter_chunk(ids, mask)).for_each(|at| _ = passed.insert(ids[at]));
        });
        Some(passed)
    }
}
