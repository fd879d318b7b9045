//! Query results. A cursor walks slots, and `Rows` turns any cursor into an iterator of rows.

pub(crate) mod all;
pub(crate) mod combine;
pub(crate) mod cursor;
pub(crate) mod grouping;
pub(crate) mod listed;
pub(crate) mod lookup;
pub(crate) mod owners;
mod picked;
pub(crate) mod rows;
pub(crate) mod union;
