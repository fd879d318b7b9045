//! `interval` keys.

mod cases;
mod model;
mod open_ends;
