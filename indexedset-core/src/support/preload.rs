//! Asks for memory ahead of its use, so that the cache misses of one write overlap.
//!
//! Safe Rust has no prefetch, so these are plain loads whose values nothing waits for.

use core::hint::black_box;

/// A smaller index mostly stays in cache, and preloading it only costs time.
pub(crate) const LEAST_LEN: usize = 1 << 16;

const CACHE_LINE: usize = 64;

/// Reads one item in each cache line of `items`, of which there are at most `CAPACITY`.
#[inline]
pub(crate) fn lines<T, const CAPACITY: usize>(items: &[T], peek: impl Fn(&T) -> u32) {
    let Some(last) = items.len().checked_sub(1) else { return };
    let stride = (CACHE_LINE / size_of::<T>().max(1)).max(1);
    // A loop of fixed length has no branch to mispredict.
    value((0..=CAPACITY / stride).fold(0, |bits, line| bits ^ peek(&items[last.min(line * stride)])));
}

/// Makes the compiler keep the load of a value.
#[inline]
pub(crate) fn value(loaded: u32) {
    black_box(loaded);
}
