//! A binary search for the slices that fill a node of a tree.
//!
//! The standard search computes the size of each step, and takes one step more than it must. A node is
//! mostly half full or more, so one comparison picks a window of a fixed size, and the rest unrolls.

use core::hint::select_unpredictable;

/// As `slice::partition_point`. If `before` lies, the answer is still within `0..=items.len()`.
#[inline]
pub(crate) fn partition_point<T>(items: &[T], before: impl Fn(&T) -> bool) -> usize {
    // A debug build unrolls nothing, and would compile both searches for each type of key.
    if cfg!(any(test, not(debug_assertions))) && (32..=64).contains(&items.len()) {
        in_windows(items, before)
    } else {
        items.partition_point(before)
    }
}

/// Takes 32 to 64 items.
#[inline(always)]
fn in_windows<T>(items: &[T], before: impl Fn(&T) -> bool) -> usize {
    // Six comparisons tell 64 answers apart, and 64 items have one more.
    if items.len() == 64 && before(&items[63]) {
        return 64;
    }
    let start = select_unpredictable(before(&items[31]), items.len().min(63) - 31, 0);
    let window = &items[start..][..31];
    let mut passed = 0;
    for bit in (0..5).rev() {
        let further = passed + (1 << bit);
        passed = select_unpredictable(before(&window[further - 1]), further, passed);
    }
    start + passed
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn every_point_is_found_at_every_length() {
        let items: Vec<usize> = (0..70).collect();
        for len in 0..=items.len() {
            for point in 0..=len {
                assert_eq!(partition_point(&items[..len], |&item| item < point), point, "of {len}");
            }
        }
    }
}
