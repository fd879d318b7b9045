#![doc = include_str!("manual/tour.md")]
#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(doc)]
extern crate alloc;

#[cfg(any(doc, doctest))]
pub mod manual;
#[cfg(doc)]
pub mod showcase;

#[doc = include_str!("manual/derive.md")]
pub use indexedset_derive::IndexedSet;
#[doc = include_str!("manual/methods.md")]
pub use indexedset_derive::indexed_methods;

pub use indexedset_core::{
    Aggregate, Analyzer, At, BatchConflict, BoxedRows, Change, Conflict, Extent, FloatOrder, GroupBy, Handle, Handles,
    Hit, Hits, IndexedSet, IntoIter, KeyEquality, KeyOrder, LatLon, LatLonError, Match, Natural, Primary, Reversed,
    Rows, Search, Searchable, SetRow, SingleError, Snippet, SortRow, UpdateError, WithDistance, WithScore,
    WordSearchable, analyzer, cursor, query,
};
#[cfg(feature = "std")]
pub use indexedset_core::{Concurrent, ReadGuard, Shared, Snapshot, Subscription, WriteGuard};

/// What only generated code and this project's tests call. It is unstable, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use indexedset_core::__private::*;
    pub use indexedset_derive::{IndexedMethods, IndexedMethodsApart};
}

/// Runs the README's code as a doctest.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
