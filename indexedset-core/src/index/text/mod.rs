//! The indexes of `prefix` and `fulltext` keys, with their exact and fuzzy queries.

pub(crate) mod fulltext;
pub(crate) mod fuzzy_prefix;
pub(crate) mod prefix;
pub(crate) mod substring;
