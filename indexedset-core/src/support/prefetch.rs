//! Starts to load memory ahead of its use, so that the cache misses of one operation overlap.

/// A smaller index mostly stays in cache, and prefetching it only costs time.
pub(crate) const LEAST_LEN: usize = 1 << 15;

const CACHE_LINE: usize = 64;
/// More lines at once would only queue up.
const MOST_LINES: usize = 18;

/// Starts to load the cache line at an address. It is only a hint, so any address will do.
#[cfg(feature = "std")]
#[inline]
fn at<T>(address: *const T) {
    // The crate takes a slice and any index, in bounds or not. This pair reaches any byte.
    let origin: &[u8] = &[];
    prefetch_index::prefetch_index(origin, address.addr().wrapping_sub(origin.as_ptr().addr()));
}

/// The crate that gives the hint needs `std`.
#[cfg(not(feature = "std"))]
#[inline]
fn at<T>(_address: *const T) {}

/// Starts to load all of a value, unless it is very large.
#[inline]
pub(crate) fn whole<T>(value: &T) {
    let (start, lines) = (core::ptr::from_ref(value).cast::<u8>(), size_of::<T>().div_ceil(CACHE_LINE));
    if lines <= MOST_LINES {
        // The value need not start a line, so it may end in one more.
        (0..=lines).for_each(|line| at(start.wrapping_add(line * CACHE_LINE)));
    }
}

/// Starts to load an item of a slice, which need not have it yet.
#[inline]
pub(crate) fn item<T>(items: &[T], index: usize) {
    at(items.as_ptr().wrapping_add(index));
}

/// Starts to load the first lines of a slice. The processor foresees the rest once it is read.
#[inline]
pub(crate) fn start_of<T>(items: &[T]) {
    let start = items.as_ptr().cast::<u8>();
    (0..size_of_val(items).min(8 * CACHE_LINE)).step_by(CACHE_LINE).for_each(|offset| at(start.wrapping_add(offset)));
}

/// Starts to load every line of a slice.
#[inline]
pub(crate) fn all<T>(items: &[T]) {
    let start = items.as_ptr().cast::<u8>();
    (0..size_of_val(items)).step_by(CACHE_LINE).for_each(|offset| at(start.wrapping_add(offset)));
}

/// Starts to load the line at an address, which need not be valid.
#[inline]
pub(crate) fn address(address: usize) {
    at(core::ptr::without_provenance::<u8>(address));
}

/// Where the items of a slice lie, without their type. So code that is not generic over them can prefetch one.
#[derive(Clone, Copy)]
pub struct Addresses {
    start: usize,
    item_bytes: usize,
}

impl Addresses {
    #[inline]
    pub(crate) fn of<T>(items: &[T]) -> Self {
        Self { start: items.as_ptr().addr(), item_bytes: size_of::<T>() }
    }

    #[inline]
    pub(crate) fn prefetch(self, index: usize) {
        address(self.start.wrapping_add(index.wrapping_mul(self.item_bytes)));
    }
}
