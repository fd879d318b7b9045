//! The indexes of plain and `unique` keys.

pub(crate) mod groups;
pub(crate) mod hashing;
pub(crate) mod id_table;
pub(crate) mod in_row;
pub(crate) mod unique;
pub(crate) mod unique_ordered;
