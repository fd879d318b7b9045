//! A global allocator that counts bytes, but only inside [`measure`].
//!
//! Timed code never runs inside `measure`, so it pays one predictable branch for each allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// Bytes asked of the allocator, without its own overhead, relative to the start of a measurement.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// Still allocated at the end. Negative if the work freed more than it took.
    pub kept: f64,
    /// The most that was allocated at one time.
    pub peak: f64,
}

/// Runs `work` and counts what all threads allocate meanwhile.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    assert!(!COUNTING.swap(true, Relaxed), "heap measurements do not nest");
    let value = work();
    COUNTING.store(false, Relaxed);
    let usage = Usage { kept: LIVE.load(Relaxed) as f64, peak: PEAK.load(Relaxed) as f64 };
    (value, usage)
}

struct Counting;

#[inline]
fn count(change: isize) {
    if COUNTING.load(Relaxed) {
        let live = LIVE.fetch_add(change, Relaxed) + change;
        PEAK.fetch_max(live, Relaxed);
    }
}

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}
