//! How large a set may grow.

use crate::support::NONE;
use core::fmt;

/// The most rows in a set, and the most keys under one `each`.
///
/// The tests of this crate make it small, so that they can reach it.
pub(crate) const MAX_IDS: usize = if cfg!(test) { 1000 } else { NONE as usize };

/// The most bytes in one text.
pub(crate) const MAX_TEXT_BYTES: usize = 64 << 20;

/// The most bytes in one index, where each text counts as its length plus one.
///
/// Removed texts do not count.
pub(crate) const MAX_INDEX_BYTES: usize = 2 << 30;

/// A limit that a write would pass.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Rows,
    EachKeys,
    TextBytes(usize),
    IndexBytes,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rows => write!(f, "the limit of {MAX_IDS} rows in a set is reached"),
            Self::EachKeys => write!(f, "the limit of {MAX_IDS} items under one `each` key is reached"),
            Self::TextBytes(len) => write!(
                f,
                "a text of {len} bytes is over the limit of {MAX_TEXT_BYTES} bytes ({} MiB) for one `fulltext` key",
                MAX_TEXT_BYTES >> 20
            ),
            Self::IndexBytes => write!(
                f,
                "the limit of {MAX_INDEX_BYTES} bytes ({} MiB) of text in one `fulltext` index is reached",
                MAX_INDEX_BYTES >> 20
            ),
        }
    }
}

/// A write that would pass a limit.
pub(crate) struct LimitExceeded {
    pub(crate) key: Option<&'static str>,
    pub(crate) limit: Limit,
}

impl LimitExceeded {
    pub(crate) const ROWS: Self = Self { key: None, limit: Limit::Rows };

    #[cold]
    #[track_caller]
    pub(crate) fn panic(self) -> ! {
        panic!("{self}")
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.key {
            Some(key) => write!(f, "the key `{key}` refuses a row: {}", self.limit),
            None => write!(f, "the set refuses a row: {}", self.limit),
        }
    }
}
