//! The set under user code that panics or lies, at its limits, and under a count of its memory.

mod allocator;
mod lies;
mod limits;
mod long_text;
mod memory;
mod panics;
mod snapshots;

/// How many times more work than usual the seeded tests do.
fn scale() -> u64 {
    std::env::var("INDEXEDSET_TEST_SCALE")
        .map_or(1, |text| text.parse().expect("INDEXEDSET_TEST_SCALE is a whole number"))
        .max(1)
}

/// Names the case that was running if an assertion fails.
struct Case(String);

impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("failed case: {}", self.0);
        }
    }
}
