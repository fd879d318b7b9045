//! What sets do at run time, through the public interface. One binary, with a module for each topic.
//!
//! The seeded tests try `INDEXEDSET_TEST_SCALE` times as many seeds when that variable is set.

mod account;
mod aggregates;
mod any_set;
mod cases;
mod changes;
mod churn;
mod equality;
mod events;
mod gaps;
mod intervals;
mod key_copies;
mod lists;
mod model;
mod mutable;
mod order;
mod purchases;
mod results;
mod screens;
mod search;
mod serde_form;
mod set;
mod sharing;
mod space;
mod support;
mod text;
mod threads;
mod transactions;
mod vectors;
mod words;
mod work;
mod writes;
