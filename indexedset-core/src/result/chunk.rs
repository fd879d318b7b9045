//! Tests and orders ids several at a time.
//!
//! A loop over a chunk has no branch that depends on a row, so its cache misses overlap. A call
//! through `dyn` is paid once for the whole chunk.

use crate::support::Id;
use alloc::vec::Vec;
use smallvec::SmallVec;

/// The most ids that are tested at once.
pub(crate) const CHUNK: usize = 128;

/// Moves the ids that pass to the front, in order, and gives their number.
#[inline]
pub(crate) fn keep_if(ids: &mut [Id], mut passes: impl FnMut(Id) -> bool) -> usize {
    let mut kept = 0;
    for at in 0..ids.len() {
        let id = ids[at];
        ids[kept] = id;
        kept += usize::from(passes(id));
    }
    kept
}

/// Keeps the ids that `keep` would not.
#[inline]
pub(crate) fn reject(ids: &mut [Id], keep: impl FnOnce(&mut [Id]) -> usize) -> usize {
    let mut rejected = SmallVec::<[Id; CHUNK]>::from_slice(ids);
    let count = keep(&mut rejected);
    let (rejected, mut met) = (&rejected[..count], 0);
    keep_if(ids, |id| {
        let is_rejected = rejected.get(met) == Some(&id);
        met += usize::from(is_rejected);
        !is_rejected
    })
}

/// Gathers ids that come one by one into chunks.
pub(crate) fn in_chunks(ids: impl Iterator<Item = Id>, take: &mut dyn FnMut(&[Id])) {
    let (mut chunk, mut len) = ([0; CHUNK], 0);
    for id in ids {
        chunk[len] = id;
        len += 1;
        if len == CHUNK {
            take(&chunk);
            len = 0;
        }
    }
    take(&chunk[..len]);
}

/// Copies as many ids as fit from one end of a slice, in the order in which they are met from there.
#[inline]
pub(crate) fn copy_from_end(ids: &[Id], back: bool, into: &mut [Id]) -> usize {
    let count = ids.len().min(into.len());
    if back {
        into.iter_mut().zip(ids.iter().rev()).for_each(|(place, &id)| *place = id);
    } else {
        into[..count].copy_from_slice(&ids[..count]);
    }
    count
}

/// Ids, each with the number that orders it.
pub(crate) type Placed = SmallVec<[(u64, Id); 32]>;

/// The `count` ids with the least places, and any that tie with the last of those, sorted by place.
#[inline]
pub(crate) fn least_placed(ids: &[Id], count: usize, mut place_of: impl FnMut(Id) -> u64) -> Placed {
    let mut room = count.saturating_mul(2).max(2 * CHUNK);
    let (first, rest) = ids.split_at(room.min(ids.len()));
    let mut least = Placed::from_elem((0, 0), first.len());
    least.iter_mut().zip(first).for_each(|(placed, &id)| *placed = (place_of(id), id));
    let mut cutoff = cut_down(&mut least, count);
    for &id in rest {
        let place = place_of(id);
        if place <= cutoff {
            least.push((place, id));
            if least.len() >= room {
                cutoff = cut_down(&mut least, count);
                room = room.max(2 * least.len());
            }
        }
    }
    if !rest.is_empty() {
        cut_down(&mut least, count);
    }
    least.sort_unstable_by_key(|placed| placed.0);
    least
}

/// Drops what cannot be among the least `count`. Gives the greatest place that still can.
fn cut_down(least: &mut Placed, count: usize) -> u64 {
    if least.len() <= count {
        return u64::MAX;
    }
    let cutoff = least.select_nth_unstable_by_key(count - 1, |placed| placed.0).1.0;
    let (all, mut kept) = (least.as_mut_slice(), count);
    for at in count..all.len() {
        all[kept] = all[at];
        kept += usize::from(all[at].0 == cutoff);
    }
    least.truncate(kept);
    cutoff
}

/// Flips a place for a walk from the back.
#[inline]
pub(crate) fn toward(back: bool, place: u64) -> u64 {
    place ^ u64::from(back).wrapping_neg()
}

/// `Walk::arrange`, for a cursor in which each id has a place of its own.
#[inline]
pub(crate) fn arrange_by(ids: &mut Vec<Id>, count: usize, back: bool, mut place_of: impl FnMut(Id) -> u64) {
    let least = least_placed(ids, count, |id| toward(back, place_of(id)));
    ids.clear();
    ids.extend(least.iter().map(|placed| placed.1));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_come_sorted_and_with_all_their_ties() {
        let mut random = fastrand::Rng::with_seed(4);
        for (len, spread) in [(0, 1), (5, 3), (40, 1000), (300, 2), (3000, 50), (3000, u64::MAX)] {
            let places: Vec<u64> = (0..len).map(|_| random.u64(..spread)).collect();
            let mut sorted = places.clone();
            sorted.sort_unstable();
            for count in [1, 32, 200, usize::MAX] {
                let least = least_placed(&Vec::from_iter(0..len), count, |id| places[id as usize]);
                let cutoff = sorted.get(count - 1).copied().unwrap_or(u64::MAX);
                assert!(least.iter().map(|placed| &placed.0).eq(sorted.iter().filter(|&&place| place <= cutoff)));
                assert!(least.iter().all(|&(place, id)| places[id as usize] == place));
            }
        }
    }
}
