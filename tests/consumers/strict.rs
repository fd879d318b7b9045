//! Derives under the strictest lints, and where the usual names mean something else.

#![forbid(missing_docs, unsafe_code)]
#![deny(warnings, clippy::all, clippy::pedantic, rust_2018_idioms, unused_qualifications, unreachable_pub)]

/// A public set with a private key type, none of whose queries is called.
pub mod public {
    use indexedset::{IndexedSet, indexed_methods};

    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
    struct Code(u8);

    /// A row.
    #[derive(IndexedSet)]
    pub struct Part<'text, Extra> {
        #[index(primary, range)]
        code: Code,
        #[index(range)]
        #[aggregate(sum, by = code)]
        mass: f64,
        #[index(each, fulltext, ignore_case)]
        names: Vec<&'text str>,
        #[index]
        extra: Option<Extra>,
        #[index(each, interval, unique)]
        codes: Vec<core::ops::Range<Code>>,
        #[index(spatial)]
        place: Option<[f32; 3]>,
    }

    #[indexed_methods]
    impl<Extra> Part<'_, Extra> {
        #[index(unique, range)]
        fn label(&self) -> Option<(&str, f64)> {
            Some((self.names.first()?, self.mass))
        }
    }

    type MaybeCode = Option<Code>;

    /// A row with the options of the set, and with types that the macro does not know.
    #[derive(IndexedSet, PartialEq, Eq)]
    #[indexed_set(order_by = code, derive(PartialEq, Eq))]
    pub struct Order<'text, Extra> {
        #[index(unique, range, no_hash, optional)]
        code: MaybeCode,
        #[aggregate(sum)]
        time: core::time::Duration,
        #[indexed_set(mutable)]
        extra: &'text Extra,
    }

    #[derive(IndexedSet)]
    struct Private {
        #[index(range, prefix)]
        name: String,
    }

    /// Uses one method of a private set. The others must not count as dead code.
    #[must_use]
    pub fn accepts(name: String) -> bool {
        PrivateSet::new().insert(Private { name }).is_ok()
    }
}

/// No prelude, and traps under the names that generated code might use.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, unused_macros)]
pub mod shadowed {
    mod core {}
    mod std {}
    mod alloc {}
    mod indexedset {}
    mod serde {}
    struct Option;
    struct Result;
    struct Vec;
    struct String;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct usize;
    struct bool;
    struct str;
    trait Clone {}
    trait Default {}
    trait Sized {}
    trait Iterator {}
    trait IntoIterator {}
    trait FnOnce {}

    macro_rules! panic {
        () => {};
    }

    /// A row.
    #[derive(::indexedset::IndexedSet)]
    pub struct Entry {
        #[index(primary, range)]
        #[aggregate(sum)]
        id: u32,
        #[index(unique, fulltext)]
        note: ::core::option::Option<::std::string::String>,
        #[index(each, range)]
        days: ::core::ops::Range<u8>,
    }

    /// A row of a sequence.
    #[derive(::indexedset::IndexedSet, ::core::cmp::PartialEq)]
    #[indexed_set(sequenced, derive(PartialEq))]
    pub struct Queued {
        #[index(primary)]
        #[aggregate(sum)]
        time: ::core::time::Duration,
        #[indexed_set(mutable)]
        hits: u32,
    }

    /// A row that a method orders.
    #[derive(::indexedset::IndexedSet)]
    #[indexed_set(order_by = half)]
    pub struct Halved(u32);

    #[::indexedset::indexed_methods]
    impl Halved {
        #[index(range)]
        fn half(&self) -> u32 {
            self.0 / 2
        }
    }

    #[::indexedset::indexed_methods]
    impl Entry {
        #[index(range)]
        #[aggregate(sum, by = pair)]
        fn half(&self) -> u32 {
            self.id / 2
        }

        #[index(range)]
        fn pair(&self) -> (u32, u8) {
            (self.id, self.days.start)
        }
    }
}

/// An impl block apart from its derive, without a prelude.
#[no_implicit_prelude]
pub mod apart {
    /// A row.
    #[derive(::indexedset::IndexedSet)]
    pub struct Word<'text>(&'text str);

    mod keys {
        use super::{Word, WordSet};

        #[::indexedset::indexed_methods]
        impl Word<'_> {
            #[index(primary, range)]
            fn length(&self) -> usize {
                self.0.len()
            }
        }
    }
}
