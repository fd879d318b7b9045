//! The tests of `indexedset` are in the `tests` folder beside this file's.
