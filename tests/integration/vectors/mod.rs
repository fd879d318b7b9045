//! `vector` keys.

mod cases;
mod model;
