//! What every contestant of the text benchmark can do.

use std::time::Duration;

use super::corpus::Corpus;
use super::question::Question;
use crate::contest::timed;

pub trait Finder {
    /// The checksum of the payloads of the matching rows, each row once. `None` for a search, which each
    /// contestant ranks in its own way.
    ///
    /// A contestant is asked only the questions that it has said it takes.
    fn answer(&self, question: Question, query: &str) -> Option<u64>;

    /// The best rows of a search. Only contestants that count edits give any.
    fn hits(&self, _query: &str, _limit: usize) -> Vec<Hit> {
        Vec::new()
    }

    /// Memory that Rust's allocator does not see.
    fn foreign_bytes(&self) -> usize {
        0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub payload: u64,
    pub edits: usize,
}

/// A finder, and how long its index took to build.
pub type Built<'a> = (Box<dyn Finder + 'a>, Duration);
pub type Build = fn(&Corpus) -> Built<'_>;

pub fn built<'a, F: Finder + 'a>(build: impl FnOnce() -> F) -> Built<'a> {
    let (finder, elapsed) = timed(build);
    (Box::new(finder), elapsed)
}
