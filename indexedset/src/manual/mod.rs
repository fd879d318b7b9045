//! The manual, with one page for each task. [The front page](crate#the-manual) lists them.

// The links of the pages name these.
#[allow(unused_imports)]
use crate::*;

#[doc = include_str!("keys.md")]
pub mod keys {}

#[doc = include_str!("queries.md")]
pub mod queries {}

#[doc = include_str!("lists.md")]
pub mod lists {}

#[doc = include_str!("writes.md")]
pub mod writes {}

#[doc = include_str!("text.md")]
pub mod text {}

#[doc = include_str!("documents.md")]
pub mod documents {}

#[doc = include_str!("space.md")]
pub mod space {}

#[doc = include_str!("vectors.md")]
pub mod vectors {}

#[doc = include_str!("threads_and_storage.md")]
pub mod threads_and_storage {}

#[doc = include_str!("sharing.md")]
pub mod sharing {}

#[doc = include_str!("recipes.md")]
pub mod recipes {}
