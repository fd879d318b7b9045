//! Finds the first few of many ids, and puts only those in order.

use super::chunk::CHUNK;
use crate::support::Id;
use alloc::vec::Vec;
use smallvec::SmallVec;

/// Ids, each with the number that orders it.
pub(crate) type Positioned = SmallVec<[(u64, Id); 16]>;

/// The ids whose positions are read before any is dropped. Of later ones, most are dropped by one comparison.
const FIRST_BATCH: usize = 4 * CHUNK;

/// At least `count` of the ids with the least positions, sorted by position. Ids with equal positions stay together.
#[inline]
pub(crate) fn first_by_position(ids: &[Id], count: usize, mut position_of: impl FnMut(Id) -> u64) -> Positioned {
    let mut room = count.saturating_mul(4).max(FIRST_BATCH);
    // Positions often rise or fall with the ids. Starting at the better end then keeps the later ones out of the list.
    let starts_at_end = ids.len() > room && position_of(ids[ids.len() - 1]) < position_of(ids[0]);
    let (first, rest) = if starts_at_end { ids.split_at(ids.len() - room) } else { ids.split_at(room.min(ids.len())) };
    let (first, rest) = if starts_at_end { (rest, first) } else { (first, rest) };
    let mut least = Positioned::from_elem((0, 0), first.len());
    least.iter_mut().zip(first).for_each(|(entry, &id)| *entry = (position_of(id), id));
    let mut cutoff = cut_down(&mut least, count);
    for &id in rest {
        let position = position_of(id);
        if position <= cutoff {
            least.push((position, id));
            if least.len() >= room {
                cutoff = cut_down(&mut least, count);
                room = room.max(2 * least.len());
            }
        }
    }
    if !rest.is_empty() {
        cut_down(&mut least, count);
    }
    least.sort_unstable_by_key(|entry| entry.0);
    least
}

/// Keeps the `count` entries with the least positions, and those that tie with the last of them.
/// Returns the greatest position that may stay.
fn cut_down(least: &mut Positioned, count: usize) -> u64 {
    if least.len() <= count.saturating_add(count / 2) {
        return u64::MAX;
    }
    let cutoff = least.select_nth_unstable_by_key(count - 1, |entry| entry.0).1.0;
    let mut kept = count;
    for at in count..least.len() {
        if least[at].0 == cutoff {
            least.swap(kept, at);
            kept += 1;
        }
    }
    least.truncate(kept);
    cutoff
}

/// Flips a position for a walk from the back.
#[inline]
pub(crate) fn toward(back: bool, position: u64) -> u64 {
    position ^ u64::from(back).wrapping_neg()
}

/// `Order::sort`, for a cursor in which each id has a position of its own.
#[inline]
pub(crate) fn sort_by_position(ids: &mut Vec<Id>, count: usize, back: bool, mut position_of: impl FnMut(Id) -> u64) {
    let least = first_by_position(ids, count, |id| toward(back, position_of(id)));
    ids.clear();
    ids.extend(least.iter().map(|entry| entry.1));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_come_sorted_and_with_all_their_ties() {
        let mut random = fastrand::Rng::with_seed(4);
        for (len, spread, skew) in
            [(0, 1, 1), (5, 3, 1), (300, 2, 1), (3000, 50, 1), (3000, u64::MAX, 1), (900, u64::MAX, 64)]
        {
            let positions: Vec<u64> = (0..len).map(|_| random.u64(..spread) >> random.u32(..skew)).collect();
            let mut sorted = positions.clone();
            sorted.sort_unstable();
            for count in [1, 32, 200, usize::MAX] {
                let least = first_by_position(&Vec::from_iter(0..len), count, |id| positions[id as usize]);
                assert!(least.len() >= count.min(positions.len()));
                let up_to_last = sorted.iter().filter(|&&position| least.last().is_some_and(|last| position <= last.0));
                assert!(least.iter().map(|entry| &entry.0).eq(up_to_last));
                assert!(least.iter().all(|&(position, id)| positions[id as usize] == position));
                assert!(spread < u64::MAX || skew > 1 || least.len() <= count.saturating_mul(2), "few are sorted");
            }
        }
    }
}
