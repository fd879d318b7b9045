//! Search in documents.

mod analyzers;
mod cases;
mod model;
mod snippets;
