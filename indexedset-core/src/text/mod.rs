//! Text algorithms. They know nothing of rows, keys or handles.

pub(crate) mod class;
pub(crate) mod distance;
mod fold;
mod lenient;
pub(crate) mod levels;
pub(crate) mod needle;
pub(crate) mod sorted;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod typos;
pub(crate) mod utf8;
mod wide;

pub use distance::Pattern;
pub use fold::fold_unique;
pub use lenient::fold_unique_leniently;
pub use wide::{fold, fold_leniently};
