//! The parts that generated code is built from. They name no kind of index.

pub mod context;
pub mod layout;
pub mod paths;
pub mod query;
pub mod read;
pub mod shape;
