//! Searches in the slices that fill a node of a tree.
//!
//! The standard search computes the size of each step, and takes one step more than it must. A node is
//! mostly half full or more, so one comparison picks a window of a fixed size, and the rest unrolls.

use core::hint::select_unpredictable;
use core::mem;

/// As `slice::partition_point`. If `before` lies, the answer is still within `0..=items.len()`.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn partition_point<T>(items: &[T], before: impl Fn(&T) -> bool) -> usize {
    // With `dyn`, a debug build compiles the searches once for each type of item, and not for each caller.
    #[cfg(not(for_speed))]
    let before: &dyn Fn(&T) -> bool = &before;
    if (32..=64).contains(&items.len()) { in_windows(items, before) } else { items.partition_point(before) }
}

/// Takes 32 to 64 items.
#[cfg_attr(for_speed, inline(always))]
fn in_windows<T>(items: &[T], before: impl Fn(&T) -> bool) -> usize {
    // Six comparisons tell 64 answers apart, and 64 items have one more.
    if items.len() == 64 && before(&items[63]) {
        return 64;
    }
    let start = select_unpredictable(before(&items[31]), items.len().min(63) - 31, 0);
    let window = &items[start..][..31];
    let mut passed = 0;
    if const { size_of::<T>() <= size_of::<u64>() && !mem::needs_drop::<T>() } {
        // Each step of a binary search waits for the load of the last. Small keys are cheap to compare, so
        // two rounds of comparisons that wait for nothing are faster.
        let count = |at: usize| usize::from(before(&window[at]));
        let block = 8 * (count(7) + count(15) + count(23));
        for at in 0..7 {
            passed += count(block + at);
        }
        passed += block;
    } else {
        for bit in (0..5).rev() {
            let further = passed + (1 << bit);
            passed = select_unpredictable(before(&window[further - 1]), further, passed);
        }
    }
    start + passed
}

/// A binary search that its caller steps, so that several can wait for memory together.
///
/// The answer is in `start..=start + len`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) len: usize,
}

impl Span {
    #[inline]
    pub(crate) fn of<T>(items: &[T]) -> Self {
        Self { start: 0, len: items.len() }
    }

    /// The place of the item to test next.
    #[inline]
    pub(crate) fn middle(self) -> usize {
        self.start + self.len / 2
    }

    /// The item to test next, of some that are not empty. A search that is done gets any.
    #[inline]
    pub(crate) fn probe<T: Copy>(self, items: &[T]) -> T {
        items[self.middle().min(items.len() - 1)]
    }

    /// What is left once that item is known to be before the answer, or not. A search that is done stays so.
    #[inline]
    pub(crate) fn halved(self, is_before: bool) -> Self {
        let start = select_unpredictable(is_before, self.start + self.len.div_ceil(2), self.start);
        Self { start, len: self.len / 2 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;
    use core::cell::RefCell;

    #[test]
    fn every_point_is_found_at_every_length() {
        let (narrow, wide): (Vec<usize>, Vec<u128>) = (0..70).zip(0..).unzip();
        for len in 0..=narrow.len() {
            for point in 0..=len {
                assert_eq!(partition_point(&narrow[..len], |&item| item < point), point, "of {len}");
                assert_eq!(partition_point(&wide[..len], |&item| item < point as u128), point, "of {len}");
            }
        }
    }

    #[test]
    fn a_test_that_lies_gives_a_point_within_the_items() {
        let random = RefCell::new(fastrand::Rng::with_seed(1));
        let lie = || random.borrow_mut().u8(..8) > 0;
        for len in (0..=70).cycle().take(5000) {
            assert!(partition_point(&[0_u8; 70][..len], |_| lie()) <= len);
            assert!(partition_point(&[0_u128; 70][..len], |_| lie()) <= len);
        }
    }
}
