//! What only generated code and this project's tests call. It is unstable, and may change in any release.

pub use crate::aggregate::Sign;
pub use crate::aggregate::by_group::ByGroup;
pub use crate::aggregate::cell::{AggregateCell, Event};
pub use crate::aggregate::operators::{Addable, HasMean, IfNumber, NotNumber, OperatorSum};
pub use crate::aggregate::sum::{Mean, Sum, Summable, Total};
pub use crate::at::{Primary, expect_row, hash_finds, order_finds};
pub use crate::between_macros::{
    FieldKeys, HasPrimaryKey, HasTextKey, HasWordsKey, MethodKeys, MethodsAreFree, NameIsFree, PrimaryIsFree,
    SetInScope, Unmarked, Writable, any_among, listed_with, not_a_constant,
};
pub use crate::engine::Engine;
pub use crate::engine::keys::{Keys, NoKeys};
pub use crate::index::equality::groups::Groups;
pub use crate::index::equality::hashing::{DefaultHasher, NamedHasher, SetHasher};
pub use crate::index::equality::in_row::InRow;
pub use crate::index::equality::unique::Unique;
pub use crate::index::equality::unique_ordered::UniqueOrdered;
pub use crate::index::interval::exclusive::Exclusive;
pub use crate::index::interval::key::{AnyBounds, Closed, FromBounds, HalfOpen, Interval, IntervalKey, IntervalOf};
pub use crate::index::interval::{Intervals, Overlaps};
pub use crate::index::ordered::{KeyGroups, Ordered};
pub use crate::index::spatial::Spatial;
pub use crate::index::spatial::key::{Placed, SpatialKey};
pub use crate::index::text::fulltext::FullText;
#[cfg(feature = "vector")]
pub use crate::index::vector::{
    Approximate, Exact, Vectors,
    key::{CodeOf, VectorKey, encode},
    metric::{Cosine, Dot, Euclidean},
};
pub use crate::key::KeyRef;
pub use crate::key::borrow::{IfClone, NotClone};
pub use crate::key::needs::{BorrowedKey, Collection, OwnedKey, Sequence, TextKey};
pub use crate::key::number::Number;
pub use crate::key::operand::{Open, Pointee};
pub use crate::key::optional::{KeyType, NotAnOption, Optional};
pub use crate::key::string::Str;
pub use crate::key::text::compact::CompactText;
pub use crate::key::text::{Text, TextShape};
pub use crate::key::value::Value;
pub use crate::order::keyless::KeylessRows;
pub use crate::order::slot_list::SlotList;
pub use crate::result::lookup::{backwards, first_slot, slots};
pub use crate::result::ties::{IndexNumber, KeyOf, sorted_by};
pub use crate::search::{RowTexts, TextSource};
pub use crate::store::Store;
pub use crate::store::shared::{IfSync, NotSync, RowSource};
pub use crate::support::Id;
pub use crate::wiring::Wired;
pub use crate::wiring::each::Each;
pub use crate::wiring::key_copy::text::TextCopy;
pub use crate::wiring::key_copy::value::{KeyComparison, KeyCopier, ValueCopy};
pub use crate::wiring::key_copy::{Changed, IfAny};
pub use crate::wiring::single::Single;
pub use crate::wiring::visit::IndexVisitor;
pub use crate::wiring::visit_mut::IndexVisitorMut;
pub use crate::words::key::{Field, WordKey};
pub use crate::words::wiring::{NamedAnalyzer, TakeText, Words};
pub use alloc::string::String;
pub use alloc::vec::Vec;
#[cfg(feature = "serde")]
pub use serde;

pub use crate::__if_serde as if_serde;

/// Keeps its input only with the `serde` feature, which the macro crate cannot see.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($items:tt)*) => {};
}

/// Asserts that every structure of a set is sound, and that every index agrees with the rows.
pub fn check_invariants<Row>(set: &impl Writable<Row>) {
    set.check();
}
