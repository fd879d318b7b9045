//! What sets do at run time, through the public interface. One binary, with a module for each topic.
//!
//! The seeded tests try `INDEXEDSET_TEST_SCALE` times as many seeds when that variable is set.

mod model;
mod purchases;
mod support;
