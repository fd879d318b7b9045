//! Query results. A cursor walks slots, and `Rows` turns any cursor into an iterator of rows.

pub(crate) mod all;
pub(crate) mod and;
pub(crate) mod backwards;
pub(crate) mod best_first;
pub(crate) mod boxed;
pub(crate) mod chunk;
pub(crate) mod cursor;
pub(crate) mod distance;
pub(crate) mod grouping;
pub(crate) mod listed;
pub(crate) mod lookup;
pub(crate) mod one;
pub(crate) mod or;
pub(crate) mod owners;
pub(crate) mod plan;
mod planned;
pub(crate) mod predicate;
pub(crate) mod rows;
pub(crate) mod select;
pub(crate) mod union;
