//! The visitors that only read indexes. Each is a type, so a program compiles only those that it uses.

use super::Wired;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;

/// One query of every index of a set.
pub trait IndexVisitor<Row> {
    /// `Keys::visit` calls this once for each index. `read` reads the index's key from a row.
    fn visit<const CHECKED: bool, W: Wired<CHECKED>>(&mut self, index: &W, read: W::Reader<Row>);
}

/// Asserts that each index is sound, and that it holds exactly the keys of the rows.
pub(crate) struct Check<'set, Row>(pub(crate) &'set Store<Row>);

impl<Row> IndexVisitor<Row> for Check<'_, Row> {
    fn visit<const C: bool, W: Wired<C>>(&mut self, index: &W, read: W::Reader<Row>) {
        index.check(self.0, read);
    }
}

/// Finds the rows in the set that share a unique key with `row`, once for each such key.
pub(crate) struct Conflicts<'set, Row> {
    pub(crate) store: &'set Store<Row>,
    pub(crate) row: &'set Row,
    pub(crate) found: Vec<Id>,
}

impl<Row> IndexVisitor<Row> for Conflicts<'_, Row> {
    fn visit<const C: bool, W: Wired<C>>(&mut self, index: &W, read: W::Reader<Row>) {
        index.conflicts(self.store, self.row, read, &mut self.found);
    }
}

/// Starts to load what a row's keys have on the heap.
pub(crate) struct PrefetchKeys<'set, Row>(pub(crate) &'set Row);

impl<Row> IndexVisitor<Row> for PrefetchKeys<'_, Row> {
    #[inline]
    fn visit<const C: bool, W: Wired<C>>(&mut self, index: &W, read: W::Reader<Row>) {
        index.prefetch_key(self.0, read);
    }
}

/// Gives each of `rows` a hash of its keys. It needs no `Hash`, because it hashes which keys are equal to which.
pub(crate) struct KeyHashes<'rows, Row> {
    rows: &'rows [&'rows Row],
    pub(crate) hashes: Vec<u64>,
    /// Whether one key has told most rows apart, so that the others need not be read.
    is_selective: bool,
}

impl<'rows, Row> KeyHashes<'rows, Row> {
    pub(crate) fn of(rows: &'rows [&'rows Row]) -> Self {
        Self { rows, hashes: alloc::vec![0; rows.len()], is_selective: false }
    }
}

impl<Row> IndexVisitor<Row> for KeyHashes<'_, Row> {
    fn visit<const C: bool, W: Wired<C>>(&mut self, index: &W, read: W::Reader<Row>) {
        if !self.is_selective {
            self.is_selective = mix_in(&mut self.hashes, &index.classify(self.rows, read));
        }
    }
}

/// One key of one of several rows.
pub struct Classified {
    /// The row's position among them.
    pub(crate) row: usize,
    /// The position of the first key that equals this one.
    pub(crate) class: usize,
}

impl Classified {
    /// Takes keys with the positions of their rows, and `Index::first_equals`.
    pub(super) fn all<Key>(
        keys: &[(usize, impl core::ops::Deref<Target = Key>)],
        first_equals: impl FnOnce(&[&Key]) -> Vec<usize>,
    ) -> Vec<Self> {
        let classes = first_equals(&keys.iter().map(|key| &*key.1).collect::<Vec<_>>());
        keys.iter().zip(classes).map(|(key, class)| Self { row: key.0, class }).collect()
    }
}

/// Mixes one index's keys into the hashes. Returns whether each row has exactly one key, which few rows share.
fn mix_in(hashes: &mut [u64], keys: &[Classified]) -> bool {
    let scramble = |bits: u64| (bits ^ bits >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    hashes.iter_mut().for_each(|hash| *hash = scramble(*hash));
    let mut sizes = alloc::vec![0_usize; keys.len()];
    for key in keys {
        hashes[key.row] = hashes[key.row].wrapping_add(scramble(scramble(key.class as u64 + 1)));
        sizes[key.class] += 1;
    }
    keys.iter().map(|key| key.row).eq(0..hashes.len()) && sizes.iter().all(|&size| size <= 8)
}
