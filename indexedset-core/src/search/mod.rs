//! Ranked search over all text keys of a set.
//!
//! The rank of a row depends on its own texts alone, and `scorer` works it out. The indexes only
//! say which rows are worth scoring: `candidates` fetches those in `stages`, each with a score that
//! its rows cannot beat, and `frontier` goes no further than the rows that are taken need.

mod bounds;
mod candidates;
mod frontier;
pub(crate) mod hits;
pub(crate) mod matches;
pub(crate) mod options;
mod query;
pub(crate) mod ranked;
mod row_texts;
mod score;
mod scorer;
mod source;
mod stages;
mod term_matches;

pub use hits::Hit;
pub use row_texts::RowTexts;
pub use source::TextSource;
