//! `spatial` keys.

mod cases;
mod model;
