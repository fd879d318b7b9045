//! `interval` keys.

mod cases;
mod model;
