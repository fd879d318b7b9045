//! Finds the first few of many ids, and puts only those in order.

use super::chunk::{CHUNK, places_in};
use crate::support::Id;
use alloc::vec::Vec;
use smallvec::SmallVec;

/// Ids, each with the number that orders it.
pub(crate) type Placed = SmallVec<[(u64, Id); 16]>;

/// The ids that are placed before any is dropped. Of later ones, most are dropped by one comparison.
const FIRST_BATCH: usize = 4 * CHUNK;

/// At least `count` of the ids with the least places, sorted by place. Ids with equal places stay together.
#[inline]
pub(crate) fn least_placed(ids: &[Id], count: usize, mut place_of: impl FnMut(Id) -> u64) -> Placed {
    let mut room = count.saturating_mul(4).max(FIRST_BATCH);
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

/// Keeps the least `count`, and not many more. Gives the greatest place that may stay.
fn cut_down(least: &mut Placed, count: usize) -> u64 {
    let few_enough = count.saturating_add(count / 2);
    if least.len() <= few_enough {
        return u64::MAX;
    }
    let all = least.as_mut_slice();
    let cutoff = guess_cutoff(all, count, few_enough)
        .unwrap_or_else(|| all.select_nth_unstable_by_key(count - 1, |placed| placed.0).1.0);
    let mut kept = 0;
    for start in (0..all.len()).step_by(CHUNK) {
        let chunk = &all[start..all.len().min(start + CHUNK)];
        for at in places_in(chunk.iter().rfold(0, |mask, placed| mask * 2 + u64::from(placed.0 <= cutoff))) {
            all[kept] = all[start + at];
            kept += 1;
        }
    }
    least.truncate(kept);
    cutoff
}

/// A place with between `fewest` and `most` ids up to it, if they are spread evenly enough to guess one.
///
/// Counting moves nothing, so a few guesses cost less than one selection.
fn guess_cutoff(all: &[(u64, Id)], fewest: usize, most: usize) -> Option<u64> {
    let (least, greatest) =
        all.iter().fold((u64::MAX, 0), |(low, high), placed| (low.min(placed.0), high.max(placed.0)));
    let (mut low, mut high) = ((least, 0), (greatest, all.len()));
    for _ in 0..4 {
        let share = ((fewest + most) / 2 - low.1) as f64 / (high.1 - low.1) as f64;
        let guess = low.0 + (((high.0 - low.0) as f64 * share) as u64).min(high.0 - low.0);
        match all.iter().filter(|placed| placed.0 <= guess).count() {
            count if count < fewest => low = (guess, count),
            count if count > most => high = (guess, count),
            _ => return Some(guess),
        }
    }
    None
}

/// Flips a place for a walk from the back.
#[inline]
pub(crate) fn toward(back: bool, place: u64) -> u64 {
    place ^ u64::from(back).wrapping_neg()
}

/// `Order::sort`, for a cursor in which each id has a place of its own.
#[inline]
pub(crate) fn sort_by_position(ids: &mut Vec<Id>, count: usize, back: bool, mut place_of: impl FnMut(Id) -> u64) {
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
        for (len, spread, skew) in
            [(0, 1, 1), (5, 3, 1), (300, 2, 1), (3000, 50, 1), (3000, u64::MAX, 1), (900, u64::MAX, 64)]
        {
            let places: Vec<u64> = (0..len).map(|_| random.u64(..spread) >> random.u32(..skew)).collect();
            let mut sorted = places.clone();
            sorted.sort_unstable();
            for count in [1, 32, 200, usize::MAX] {
                let least = least_placed(&Vec::from_iter(0..len), count, |id| places[id as usize]);
                assert!(least.len() >= count.min(places.len()));
                let up_to_last = sorted.iter().filter(|&&place| least.last().is_some_and(|last| place <= last.0));
                assert!(least.iter().map(|placed| &placed.0).eq(up_to_last));
                assert!(least.iter().all(|&(place, id)| places[id as usize] == place));
                assert!(spread < u64::MAX || skew > 1 || least.len() <= count.saturating_mul(2), "few are sorted");
            }
        }
    }
}
