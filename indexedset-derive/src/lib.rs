//! The macros of `indexedset`.
