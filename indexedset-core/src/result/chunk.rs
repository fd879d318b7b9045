//! Tests ids several at a time, with a bit for each.
//!
//! A loop over a chunk has no branch that depends on a row, so its cache misses overlap. A call
//! through `dyn` is paid once for the whole chunk. Compacting the ids that pass would be simpler than a
//! mask, but is slow where speculative store bypass is disabled, as in many virtual machines.

use super::matcher::Matcher;
use crate::support::Id;
use crate::support::bit_set::{BitSet, ones};
use alloc::vec::Vec;

/// The most ids that are tested at once.
pub(crate) const CHUNK: usize = Mask::BITS as usize;

/// Some of the ids of a chunk. The lowest bit stands for the first.
pub type Mask = u64;

/// Room for a chunk that no cursor holds as a slice.
pub type Scratch = [Id; CHUNK];

#[inline]
pub(crate) fn all_of(ids: &[Id]) -> Mask {
    Mask::MAX.checked_shr((CHUNK - ids.len()) as u32).unwrap_or(0)
}

/// Implements `Order::peek` with ids that are listed from one end.
pub(crate) fn peek_into<'a>(ready: &[Id], most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
    let ids = &mut scratch[..ready.len().min(most)];
    ids.copy_from_slice(&ready[..ids.len()]);
    if back {
        ids.reverse();
    }
    ids
}

/// Those ids of `mask` that pass. No other is tested.
#[inline]
pub(crate) fn retain_by(ids: &[Id], mask: Mask, mut passes: impl FnMut(Id) -> bool) -> Mask {
    if mask == all_of(ids) {
        return ids.iter().rfold(0, |passed, &id| passed * 2 + Mask::from(passes(id)));
    }
    ones(mask).fold(0, |passed, at| passed | Mask::from(passes(ids[at])) << at)
}

/// Those ids of `mask` that are in a bit set.
pub(crate) fn retain_in(bits: &BitSet, ids: &[Id], mask: Mask) -> Mask {
    retain_by(ids, mask, |id| bits.contains(id))
}

/// Adds the ids of `mask` to a list, in the order in which they are met from one end.
#[inline]
pub(crate) fn extend_masked(list: &mut Vec<Id>, ids: &[Id], mask: Mask, back: bool) {
    let start = list.len();
    if mask == all_of(ids) && ids.len() > 4 {
        list.extend_from_slice(ids);
    } else {
        ones(mask).for_each(|at| list.push(ids[at]));
    }
    if back {
        list[start..].reverse();
    }
}

/// The ids that a matcher has, and those that it lacks, each in their old order.
pub(crate) fn partition(ids: &[Id], matcher: &mut dyn Matcher) -> (Vec<Id>, Vec<Id>) {
    let (mut matching, mut others) = (Vec::new(), Vec::new());
    for chunk in ids.chunks(CHUNK) {
        let mask = matcher.filter_chunk(chunk, all_of(chunk));
        extend_masked(&mut matching, chunk, mask, false);
        extend_masked(&mut others, chunk, all_of(chunk) & !mask, false);
    }
    (matching, others)
}

/// Gathers ids that come one by one into chunks.
pub(crate) fn in_chunks(ids: impl Iterator<Item = Id>, visit: &mut dyn FnMut(&[Id], Mask)) {
    let (mut chunk, mut len) = ([0; CHUNK], 0);
    for id in ids {
        chunk[len] = id;
        len += 1;
        if len == CHUNK {
            visit(&chunk, Mask::MAX);
            len = 0;
        }
    }
    visit(&chunk[..len], all_of(&chunk[..len]));
}

/// Gathers the bits that are set in some words into chunks. Each word comes with the id of its lowest bit.
pub(crate) fn words_in_chunks(words: impl Iterator<Item = (Id, u64)>, visit: &mut dyn FnMut(&[Id], Mask)) {
    let (mut ids, mut len) = ([0; 2 * CHUNK], 0);
    for (first, word) in words.filter(|&(_, word)| word != 0) {
        for bit in ones(word) {
            ids[len % ids.len()] = first + bit as Id;
            len += 1;
        }
        if len >= CHUNK {
            visit(&ids[..CHUNK], Mask::MAX);
            ids.copy_within(CHUNK.., 0);
            len -= CHUNK;
        }
    }
    visit(&ids[..len], all_of(&ids[..len]));
}

#[inline]
pub(crate) fn words_of(bits: &BitSet) -> impl Iterator<Item = (Id, u64)> {
    bits.words().iter().enumerate().map(|(at, &word)| (at as Id * 64, word))
}

#[inline]
pub(crate) fn slice_in_chunks(ids: &[Id], visit: &mut dyn FnMut(&[Id], Mask)) {
    ids.chunks(CHUNK).for_each(|chunk| visit(chunk, all_of(chunk)));
}

/// Up to `most` ids from one end of a slice.
#[inline]
pub(crate) fn end_of(ids: &[Id], most: usize, back: bool) -> &[Id] {
    let len = ids.len().min(most);
    if back { &ids[ids.len() - len..] } else { &ids[..len] }
}
