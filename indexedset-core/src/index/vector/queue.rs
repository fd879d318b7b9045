//! Gives many bounds from the least on, and sorts none of them.
//!
//! It is a tournament tree with wide nodes. One pass of vector instructions builds it, and each bound that is taken
//! costs a few more for each level.

use super::kernels::with_best_instructions;
use alloc::vec::Vec;

/// The numbers in a node.
const WIDTH: usize = 32;
/// Stands for a bound that was taken, and fills the last node of a level. It would be a NaN, which no bound is.
const TAKEN: i32 = i32::MAX;
/// How many bounds are known beyond the least, so that their rows can be prefetched.
const AHEAD: usize = 2;

type Node = [i32; WIDTH];

/// A bound, and its position in the list that the queue was made from.
type Entry = (f32, usize);

#[derive(Clone)]
pub(super) struct Queue {
    /// The first level has the bounds. Each later one has the least of each node before it, and the last is one node.
    levels: Vec<Vec<i32>>,
    /// The least bounds, in order. They have left the tree.
    ready: [Option<Entry>; 1 + AHEAD],
}

/// Makes the bits of floats order as the floats do. It is its own inverse.
#[inline(always)]
fn flip_if_negative(bits: i32) -> i32 {
    bits ^ (bits >> 31 & i32::MAX)
}

#[inline(always)]
fn least_in(node: &Node) -> i32 {
    node.iter().fold(TAKEN, |least, &number| least.min(number))
}

/// Where a node has a number. The loop has no early exit, so that it is vectorised.
#[inline(always)]
fn position_in(node: &Node, number: i32) -> usize {
    let mut mask = 0_u32;
    for (at, &other) in node.iter().enumerate() {
        mask |= u32::from(other == number) << at;
    }
    mask.trailing_zeros() as usize
}

impl Queue {
    pub(super) fn new(bounds: Vec<f32>) -> Self {
        let mut queue = Self { levels: Vec::new(), ready: [None; 1 + AHEAD] };
        with_best_instructions(
            #[inline(always)]
            || {
                let mut level: Vec<i32> =
                    bounds.into_iter().map(|bound| flip_if_negative(bound.to_bits() as i32)).collect();
                loop {
                    let nodes = level.len().div_ceil(WIDTH).max(1);
                    level.resize(nodes * WIDTH, TAKEN);
                    if nodes == 1 {
                        return queue.levels.push(level);
                    }
                    let mut above = alloc::vec![TAKEN; nodes.next_multiple_of(WIDTH)];
                    above.iter_mut().zip(level.as_chunks().0).for_each(|(least, node)| *least = least_in(node));
                    queue.levels.push(core::mem::replace(&mut level, above));
                }
            },
        );
        (0..=AHEAD).for_each(|_| queue.advance());
        queue
    }

    /// The least bound.
    #[inline]
    pub(super) fn peek(&self) -> Option<Entry> {
        self.ready[0]
    }

    /// The position of a bound that will soon be the least.
    #[inline]
    pub(super) fn upcoming(&self) -> Option<usize> {
        self.ready[AHEAD].map(|(_, position)| position)
    }

    /// Drops the least bound.
    pub(super) fn advance(&mut self) {
        self.ready.copy_within(1.., 0);
        self.ready[AHEAD] = with_best_instructions(
            #[inline(always)]
            || take_least(&mut self.levels),
        );
    }
}

#[inline(always)]
fn take_least(levels: &mut [Vec<i32>]) -> Option<Entry> {
    let least = Some(least_in(levels.last()?.first_chunk()?)).filter(|&least| least != TAKEN)?;
    let mut position = 0;
    for level in levels.iter().rev() {
        position = position * WIDTH + position_in(&level.as_chunks().0[position], least);
    }
    let (mut at, mut number) = (position, TAKEN);
    for level in levels {
        level[at] = number;
        at /= WIDTH;
        number = least_in(&level.as_chunks().0[at]);
    }
    Some((f32::from_bits(flip_if_negative(least) as u32), position))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bound_comes_once_and_in_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in [0, 1, 2, WIDTH - 1, WIDTH, WIDTH + 1, WIDTH * WIDTH, WIDTH * WIDTH + 1] {
            let extremes = [f32::NEG_INFINITY, f32::MIN, 0.0, f32::MAX];
            let bound = |_| if random.u8(..4) == 0 { extremes[random.usize(..4)] } else { random.f32() - 0.5 };
            let bounds: Vec<f32> = (0..len).map(bound).collect();
            let mut queue = Queue::new(bounds.clone());
            let mut given = Vec::from_iter(core::iter::from_fn(|| queue.peek().inspect(|_| queue.advance())));
            assert!(given.is_sorted_by(|a, b| a.0 <= b.0), "of {len}");
            given.sort_by_key(|entry| entry.1);
            assert_eq!(given, Vec::from_iter(bounds.into_iter().zip(0..)));
        }
    }
}
