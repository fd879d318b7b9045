//! What every contestant of the text benchmark can do.

use std::time::Duration;

use super::corpus::Corpus;
use super::question::Question;
use crate::contest::timed;

pub trait Finder {
    /// The checksum of the payloads of the matching rows, each row once; for a search, that of
    /// [`hit_value`] over the hits. `None` if the contestant's answer is by design another one.
    ///
    /// A contestant is asked only the questions that it has said it takes.
    fn answer(&self, question: Question, query: &str) -> Option<u64>;

    /// Memory that Rust's allocator does not see.
    fn foreign_bytes(&self) -> usize {
        0
    }
}

/// A finder, and how long its index took to build.
pub type Built<'a> = (Box<dyn Finder + 'a>, Duration);
pub type Build = fn(&Corpus) -> Built<'_>;

pub fn built<'a, F: Finder + 'a>(build: impl FnOnce() -> F) -> Built<'a> {
    let (finder, elapsed) = timed(build);
    (Box::new(finder), elapsed)
}

/// Rows may tie in a ranking, so a search is checked by its number of hits and their edits.
pub fn hit_value(edits: usize) -> u64 {
    (1 << 32) + edits as u64
}
