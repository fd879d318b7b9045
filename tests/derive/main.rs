//! What the macros accept and refuse. These tests are apart from the others, since most of their work is compiling.

mod errors;
mod key_types;
mod scopes;
mod structs;
