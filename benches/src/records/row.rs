//! The row that every contestant stores, once with integer keys and once with `String` keys.

#![allow(dead_code, reason = "multi_index_map generates methods and iterators that go unused")]

use std::hash::Hash;

use indexedset::IndexedSet;
use multi_index_map::MultiIndexMap;

/// A key made from a number. Keys sort as their numbers do.
pub trait Key: Clone + Default + Hash + Ord + 'static {
    fn from_number(number: u64) -> Self;
}

impl Key for u32 {
    fn from_number(number: u64) -> Self {
        number.try_into().expect("narrow keys are made from small numbers")
    }
}

impl Key for u64 {
    fn from_number(number: u64) -> Self {
        number
    }
}

impl Key for String {
    /// Hex digits behind a letter for their count: `e3f2a` sorts before `f10000`.
    fn from_number(number: u64) -> Self {
        let digits = format!("{number:x}");
        [&char::from(b'a' + digits.len() as u8).to_string(), digits.as_str()].concat()
    }
}

/// What the contestants that are generic over the row need of it.
pub trait Record: Clone + 'static {
    type Wide: Key;
    type Narrow: Key;

    fn new(id: u64, group: u64, amount: u64, time: u64, payload: u64) -> Self;
    /// The primary key.
    fn id(&self) -> &Self::Wide;
    /// A plain key that 100 rows share.
    fn group(&self) -> &Self::Narrow;
    /// An ordered key with about one row for each value, and some ties.
    fn amount(&self) -> &Self::Narrow;
    fn amount_mut(&mut self) -> &mut Self::Narrow;
    /// An ordered key without ties, so that every contestant gives the same pages.
    fn time(&self) -> &Self::Wide;
    /// The field that has no key. Checksums add it up, so every contestant must reach its rows.
    fn payload(&self) -> u64;
    fn payload_mut(&mut self) -> &mut u64;
}

macro_rules! record {
    ($name:ident, $wide:ident, $narrow:ident) => {
        /// `repr(C)` lets the C++ driver read the same rows.
        #[derive(Clone, Debug, IndexedSet, MultiIndexMap)]
        #[multi_index_hash(foldhash::fast::RandomState)]
        #[repr(C)]
        pub struct $name {
            #[index(primary)]
            #[multi_index(hashed_unique)]
            pub id: $wide,
            #[index]
            #[multi_index(hashed_non_unique)]
            pub group: $narrow,
            #[index(range)]
            #[multi_index(ordered_non_unique)]
            pub amount: $narrow,
            #[index(range)]
            #[multi_index(ordered_non_unique)]
            pub time: $wide,
            pub payload: u64,
        }

        impl Record for $name {
            type Wide = $wide;
            type Narrow = $narrow;

            fn new(id: u64, group: u64, amount: u64, time: u64, payload: u64) -> Self {
                Self {
                    id: Key::from_number(id),
                    group: Key::from_number(group),
                    amount: Key::from_number(amount),
                    time: Key::from_number(time),
                    payload,
                }
            }

            fn id(&self) -> &$wide {
                &self.id
            }

            fn group(&self) -> &$narrow {
                &self.group
            }

            fn amount(&self) -> &$narrow {
                &self.amount
            }

            fn amount_mut(&mut self) -> &mut $narrow {
                &mut self.amount
            }

            fn time(&self) -> &$wide {
                &self.time
            }

            fn payload(&self) -> u64 {
                self.payload
            }

            fn payload_mut(&mut self) -> &mut u64 {
                &mut self.payload
            }
        }
    };
}

record!(NumberRow, u64, u32);
record!(StringRow, String, String);
