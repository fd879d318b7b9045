//! The works of the records benchmark, and the ratios that we aim for.

use super::{BY_HAND, MULTI_INDEX_MAP};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    BulkLoad,
    Insert,
    Get,
    Where,
    Range,
    Count,
    Page,
    ModifyKey,
    ModifyNoKey,
    Remove,
}

impl Work {
    pub const ALL: [Self; 10] = [
        Self::BulkLoad,
        Self::Insert,
        Self::Get,
        Self::Where,
        Self::Range,
        Self::Count,
        Self::Page,
        Self::ModifyKey,
        Self::ModifyNoKey,
        Self::Remove,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::BulkLoad => "bulk load, a row",
            Self::Insert => "insert",
            Self::Get => "get by primary key",
            Self::Where => "where, 100 rows",
            Self::Range => "range, 100 rows",
            Self::Count => "count a tenth of the rows",
            Self::Page => "page of 20 at any offset",
            Self::ModifyKey => "modify an ordered key",
            Self::ModifyNoKey => "modify no key",
            Self::Remove => "remove",
        }
    }

    /// Whether it changes the rows of a store that other works use too.
    pub fn edits_rows(self) -> bool {
        matches!(self, Self::ModifyKey | Self::ModifyNoKey | Self::Remove)
    }

    /// The floors for integer keys, at 10,000 rows or, if `large`, at a million.
    pub fn floors(self, large: bool) -> Vec<(&'static str, f64)> {
        let both = |by_hand, multi_index_map| vec![(BY_HAND, by_hand), (MULTI_INDEX_MAP, multi_index_map)];
        let by_size = |at_small, at_large| vec![(BY_HAND, if large { at_large } else { at_small })];
        match self {
            Self::BulkLoad => both(1.0, 3.0),
            Self::Insert => both(1.3, 1.7),
            Self::Get => both(0.85, 0.8),
            Self::Where => both(0.9, 3.0),
            Self::Range => by_size(1.5, 1.25),
            Self::Count => by_size(12.0, 3000.0),
            Self::Page => by_size(50.0, 10_000.0),
            Self::ModifyKey => both(1.3, 1.7),
            Self::ModifyNoKey => both(0.7, 0.7),
            Self::Remove => both(1.4, 2.5),
        }
    }
}

pub const HEAP: &str = "heap bytes, a row";
pub const HEAP_FLOORS: [(&str, f64); 2] = [(BY_HAND, 1.0), (MULTI_INDEX_MAP, 2.2)];
