//! Ranked search over all text keys of a set.
//!
//! - `query` splits the typed text into terms.
//! - `scorer` gives one row its `score`, from the row's own texts alone. It finds the terms with `term_matches`.
//! - `stages` decides in which order to ask the indexes for rows that are worth scoring, and `candidates` asks them.
//! - `frontier` alternates between fetching a stage and scoring its candidates, and stops as soon as the next row is
//!   sure.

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
