//! Small inputs, and a few large ones, that collections of this kind tend to get wrong.

mod declarations;
mod edits;
mod keys_and_rows;
mod large;
mod ranges;
mod stored_sets;
mod text;
