//! Typed in-memory indexes.

#![no_std]
#![forbid(unsafe_code)]

pub use indexedset_core::*;
pub use indexedset_derive::{IndexedSet, indexed_methods};

/// What only generated code and this project's tests call. It is unstable, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use indexedset_core::__private::*;
    pub use indexedset_derive::IndexedMethods;
}
