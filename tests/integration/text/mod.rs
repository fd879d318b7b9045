//! Text queries and folding.

mod folding;
mod queries;
pub mod samples;
