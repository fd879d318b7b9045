//! Query results. A cursor gives slots, and `Rows` turns any cursor into an iterator of rows.
//!
//! Start with `matcher`, `order` and `cursor`, which define what a result can do. `plan` runs `and`,
//! `and_not` and `and_where`. Most other files hold one cursor each.

pub(crate) mod all;
pub(crate) mod and;
pub(crate) mod backwards;
pub(crate) mod best_first;
pub(crate) mod boxed;
pub(crate) mod chunk;
pub(crate) mod cursor;
pub(crate) mod distance;
mod facets;
pub(crate) mod fuse;
pub(crate) mod group_by;
pub(crate) mod listed;
pub(crate) mod lookup;
pub(crate) mod matcher;
pub(crate) mod one;
pub(crate) mod or;
pub(crate) mod order;
pub(crate) mod owned_keys;
pub(crate) mod owners;
pub(crate) mod plan;
pub(crate) mod predicate;
pub(crate) mod rows;
pub(crate) mod score;
pub(crate) mod select;
#[cfg(test)]
mod testing;
pub(crate) mod then_by;
pub(crate) mod ties;
pub(crate) mod union;
pub(crate) mod unordered;
