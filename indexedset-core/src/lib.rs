//! The runtime of [`indexedset`](https://docs.rs/indexedset). Depend on that crate, which re-exports all of this.

// Imports run one way: `support`, `text` and `key`; `handle` and `store`; `result`; `index`; `search`,
// `wiring` and `aggregate`; `order` and `words`; `engine`; and last `set`, `concurrent` and `between_macros`.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod aggregate;
mod at;
mod between_macros;
#[cfg(feature = "std")]
mod concurrent;
mod engine;
mod error;
mod handle;
mod index;
mod key;
mod limit;
mod order;
mod result;
mod search;
mod set;
mod store;
mod support;
mod text;
mod wiring;
mod words;

#[doc(hidden)]
#[path = "hidden.rs"]
pub mod __private;

pub use aggregate::Aggregate;
pub use at::{At, Primary};
#[cfg(feature = "std")]
pub use concurrent::{
    Concurrent,
    guards::{ReadGuard, WriteGuard},
    shared::Shared,
    snapshot::Snapshot,
    subscribers::Subscription,
};
pub use engine::changes::Change;
pub use error::{BatchConflict, Conflict, SingleError, UpdateError};
pub use handle::Handle;
pub use index::spatial::extent::Extent;
pub use index::spatial::lat_lon::{LatLon, LatLonError};
pub use key::compare::{FloatOrder, KeyEquality, KeyOrder, Natural, Reversed};
pub use result::distance::WithDistance;
pub use result::group_by::GroupBy;
pub use result::rows::{BoxedRows, Handles, Rows};
pub use result::score::WithScore;
pub use result::ties::SortRow;
pub use search::hits::{Hit, Hits};
pub use search::matches::Match;
pub use search::options::Search;
pub use set::{IndexedSet, Searchable, WordSearchable};
pub use store::into_iter::IntoIter;
pub use store::shared::SetRow;
pub use words::analyzer::Analyzer;
pub use words::snippet::Snippet;

/// How a `words` key turns text into terms. Name one with `#[index(words, analyzer = Type)]`.
///
/// [`Plain`](analyzer::Plain) is the default. The cargo feature `stem` adds one for each language of the
/// [Snowball](https://snowballstem.org) stemmers, such as `English`.
pub mod analyzer {
    #[cfg(feature = "stem")]
    pub use crate::words::analyzer::stem::*;
    pub use crate::words::analyzer::{Analyzer, Plain};
}

/// The last type parameter of [`Rows`]: how a result finds its rows.
///
/// You need these only to name a result's type. A function can take or return
/// `Rows<'_, Foo, impl Cursor + '_>` instead.
pub mod cursor {
    pub use crate::index::equality::groups::in_group::InGroup;
    pub use crate::index::spatial::nearest::ByDistance;
    pub use crate::index::tree::run::InOrder;
    #[cfg(feature = "vector")]
    pub use crate::index::vector::nearest::ByLikeness;
    pub use crate::order::by_key::ByKey;
    pub use crate::order::in_sequence::InSequence;
    pub use crate::result::all::AllRows;
    pub use crate::result::and::{And, AndNot};
    pub use crate::result::backwards::Backwards;
    pub use crate::result::best_first::BestFirst;
    pub use crate::result::boxed::Boxed;
    pub use crate::result::cursor::{Cursor, ExactCursor};
    pub use crate::result::distance::DistanceCursor;
    pub use crate::result::fuse::Fused;
    pub use crate::result::group_by::GroupSource;
    pub use crate::result::listed::{Listed, Nearest};
    pub use crate::result::one::AtMostOne;
    pub use crate::result::or::Or;
    pub use crate::result::owners::Owners;
    pub use crate::result::predicate::Passing;
    pub use crate::result::score::ScoreCursor;
    pub use crate::result::then_by::ThenBy;
    pub use crate::result::then_by::tie_breaker::{ByClosure, ByResult};
    pub use crate::result::union::AnyOf;
    pub use crate::result::unordered::Unordered;
    pub use crate::search::hits::HitCursor;
    pub use crate::search::ranked::Ranked;
    pub use crate::words::relevant::Relevant;
}

/// The traits in the signatures of generated queries, which say what a query takes.
///
/// You need not import them. Their type parameter stands for the key: `Number<u32>` for a `u32`,
/// `Str<String>` or `Text` for a string, `Value<K>` for another type, and a tuple of these for a
/// compound key. They are not meant to be implemented or named outside this crate.
pub mod query {
    pub use crate::index::interval::bounds::IntervalBounds;
    pub use crate::key::bounds::KeyRange;
    pub use crate::key::operand::{HashOperand, OrdOperand};
    pub use crate::key::tuple::LeadingParts;
    pub use crate::key::{HashQuery, OrdQuery};
    pub use crate::search::options::SearchQuery;
}
