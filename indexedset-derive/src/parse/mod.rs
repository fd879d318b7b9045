//! Turns the macros' input into the structs of `model`. It reports what is malformed, and goes on.

pub mod carrier;
mod members;
pub mod methods;
mod options;
mod reads;
pub mod row;
