//! Small inputs, and a few large ones, that collections of this kind tend to get wrong.

mod declarations;
mod edits;
mod large;
mod ranges;
mod text;
