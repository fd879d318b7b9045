//! Hashing for the hash indexes.
//!
//! They keep 32 bits of each key's hash. A table can then grow, and an entry can be removed or
//! restored, without running the key's `Hash`.

use crate::key::operand::HashOperand;
use crate::key::{HashQuery, HashShape, Shape};
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// The hasher of a set that names none: fast, and seeded anew for each index.
pub type DefaultHasher = foldhash::fast::RandomState;

pub trait SetHasher: BuildHasher + Default + Clone {}

impl<H: BuildHasher + Default + Clone> SetHasher for H {}

/// What `hasher = ...` must name. Generated code projects through it, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the hasher of a set",
    note = "`hasher = ...` takes a type that is `BuildHasher + Default + Clone`, such as `std::hash::RandomState`"
)]
pub trait NamedHasher<const CHECKED: bool = true> {
    type Hasher;
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<H: SetHasher> NamedHasher for H {
    type Hasher = H;
}

/// A hash of 32 bits, held twice, since a table reads both the lowest and the highest bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortHash(u64);

impl ShortHash {
    #[inline]
    fn finish(state: &impl Hasher) -> Self {
        let hash = state.finish();
        Self(hash ^ hash.rotate_left(32))
    }

    #[inline]
    pub(crate) fn of_key<S: HashShape>(hasher: &impl BuildHasher, key: &S::Key) -> Self {
        let mut state = hasher.build_hasher();
        S::hash(key, &mut state);
        Self::finish(&state)
    }

    /// The hash of a query, and a test for its key.
    #[inline]
    pub(crate) fn of_query<S: Shape, Q: HashQuery<S> + ?Sized>(
        hasher: &impl BuildHasher,
        query: &Q,
    ) -> (Self, impl Fn(&S::Key) -> bool) {
        let (state, matches) = query.matcher(hasher.build_hasher());
        (Self::finish(&state), matches)
    }

    /// As `of_query`, for an item of a list.
    #[inline]
    pub(crate) fn of_operand<S: Shape, Form, Q: HashOperand<S, Form>>(
        hasher: &impl BuildHasher,
        operand: &Q,
    ) -> (Self, impl Fn(&S::Key) -> bool) {
        let (state, matches) = operand.operand_matcher(hasher.build_hasher());
        (Self::finish(&state), matches)
    }

    /// The hash as a table wants it.
    #[inline]
    pub(crate) fn wide(self) -> u64 {
        self.0
    }

    /// The hash as it is stored.
    #[inline]
    pub(crate) fn narrow(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub(crate) fn from_narrow(bits: u32) -> Self {
        Self((u64::from(bits) << 32) | u64::from(bits))
    }
}

/// For each of `keys`, the position of the first one that equals it.
pub(crate) fn first_equals<S: HashShape>(hasher: &impl BuildHasher, keys: &[&S::Key]) -> Vec<usize> {
    let mut firsts: HashTable<(usize, ShortHash)> = HashTable::with_capacity(keys.len());
    let first_of = |(at, key): (usize, &&S::Key)| {
        let hash = ShortHash::of_key::<S>(hasher, key);
        match firsts.entry(hash.wide(), |first| S::equal(keys[first.0], key), |first| first.1.wide()) {
            Entry::Occupied(first) => first.get().0,
            Entry::Vacant(room) => room.insert((at, hash)).get().0,
        }
    };
    keys.iter().enumerate().map(first_of).collect()
}
