//! The two stable sorts of a bulk load that the standard library does not offer.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

/// Sorts by an order that may be no order at all.
///
/// The standard sorts may panic when they notice such an order. This one leaves some permutation.
/// It recurses to a depth of log n.
pub(crate) fn merge_sort<T>(items: &mut Vec<T>, is_less: &impl Fn(&T, &T) -> bool) {
    const INSERTION_SORT_LIMIT: usize = 24;
    if items.len() <= INSERTION_SORT_LIMIT {
        for next in 1..items.len() {
            let place = items[..next].partition_point(|item| !is_less(&items[next], item));
            items[place..=next].rotate_right(1);
        }
        return;
    }
    let mut right = items.split_off(items.len() / 2);
    merge_sort(items, is_less);
    merge_sort(&mut right, is_less);
    *items = merge(mem::take(items), right, is_less);
}

/// Merges two sorted lists. Of equal items, those of `left` come first.
pub(crate) fn merge<T>(mut left: Vec<T>, mut right: Vec<T>, is_less: &impl Fn(&T, &T) -> bool) -> Vec<T> {
    match (left.last(), right.first()) {
        (None, _) => return right,
        (Some(last), Some(first)) if is_less(first, last) => {}
        _ => {
            left.append(&mut right);
            return left;
        }
    }
    let mut merged = Vec::with_capacity(left.len() + right.len());
    let (mut left, mut right) = (left.into_iter(), right.into_iter());
    while let (Some(a), Some(b)) = (left.as_slice().first(), right.as_slice().first()) {
        let side = if is_less(b, a) { &mut right } else { &mut left };
        merged.extend(side.next());
    }
    merged.extend(left.chain(right));
    merged
}

/// Sorts by a number, with a counting pass over its highest bits that differ between the items.
///
/// That leaves runs that are short and in cache, unless the numbers cluster. Long runs take
/// another pass, so it recurses at most once for each `DIGIT_BITS` bits.
pub(crate) fn radix_sort<T: Copy>(items: &mut [T], rank: impl Fn(&T) -> u128 + Copy) {
    if items.is_sorted_by_key(rank) {
        return;
    }
    let mut scratch = items.to_vec();
    radix_pass(items, &mut scratch, rank);
}

fn radix_pass<T: Copy>(items: &mut [T], scratch: &mut [T], rank: impl Fn(&T) -> u128 + Copy) {
    const DIGIT_BITS: u32 = 11;
    const SHORT_RUN: usize = 32;
    if items.len() <= SHORT_RUN {
        items.sort_by_key(rank);
        return;
    }
    let first = rank(&items[0]);
    let differing = items.iter().fold(0, |bits, item| bits | (rank(item) ^ first));
    if differing == 0 {
        return;
    }
    let bits = DIGIT_BITS.min(items.len().ilog2());
    let shift = (differing.ilog2() + 1).saturating_sub(bits);
    let digit = |item: &T| (rank(item) >> shift) as usize & ((1 << bits) - 1);

    let mut ends = vec![0_usize; 1 << bits];
    items.iter().for_each(|item| ends[digit(item)] += 1);
    let mut total = 0;
    for end in &mut ends {
        total += mem::replace(end, total);
    }
    for item in &*items {
        let end = &mut ends[digit(item)];
        scratch[*end] = *item;
        *end += 1;
    }
    items.copy_from_slice(scratch);
    if shift > 0 {
        let mut start = 0;
        for end in ends {
            if end - start > 1 {
                radix_pass(&mut items[start..end], &mut scratch[start..end], rank);
            }
            start = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_sorts_are_stable_on_spread_and_clustered_numbers() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in [0, 1, 24, 25, 33, 500, 5000] {
            for mask in [0, 1, 0xff, 0xf000_000f, u128::MAX, 1 << 127 | 0xfff] {
                let items: Vec<(u128, usize)> = (0..len).map(|at| (random.u128(..) & mask, at)).collect();
                let (mut expected, mut merged, mut counted) = (items.clone(), items.clone(), items);
                expected.sort_unstable();
                merge_sort(&mut merged, &|a, b| a.0 < b.0);
                radix_sort(&mut counted, |item| item.0);
                assert_eq!(merged, expected);
                assert_eq!(counted, expected);
            }
        }
    }

    #[test]
    fn merge_sort_keeps_every_item_under_a_random_order() {
        let random = core::cell::RefCell::new(fastrand::Rng::with_seed(2));
        let mut items: Vec<u32> = (0..1000).collect();
        merge_sort(&mut items, &|_, _| random.borrow_mut().bool());
        items.sort_unstable();
        assert!(items.into_iter().eq(0..1000));
    }
}
