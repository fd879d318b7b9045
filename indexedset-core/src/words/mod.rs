//! Search in documents: the index of a `words` key, and the queries that read it.
//!
//! An analyzer parts a text into *words*, and maps each to a *term*. The index lists, for each term, the rows that
//! have it and how often. It keeps no positions, so phrases and snippets read the row's own text.

mod all_words;
pub(crate) mod analyzer;
mod bm25;
mod cache;
mod forward;
mod inverted;
pub(crate) mod key;
mod max_score;
mod phrase;
mod postings;
mod query;
pub(crate) mod relevant;
pub(crate) mod snippet;
pub(crate) mod wiring;

pub(crate) use all_words::all_words;
