//! What the engine asks of every index about rows. Like operations they are types, so only those in use are compiled.

use super::Wired;
use crate::store::Store;
use crate::support::Id;
use alloc::vec::Vec;

pub trait IndexVisitor<Row> {
    fn ask<W: Wired>(&mut self, index: &W, read: W::Reader<Row>);
}

/// Asserts that each index is sound, and that it holds exactly the keys of the rows.
pub(crate) struct Check<'set, Row>(pub(crate) &'set Store<Row>);

impl<Row> IndexVisitor<Row> for Check<'_, Row> {
    fn ask<W: Wired>(&mut self, index: &W, read: W::Reader<Row>) {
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
    fn ask<W: Wired>(&mut self, index: &W, read: W::Reader<Row>) {
        index.conflicts(self.store, self.row, read, &mut self.found);
    }
}

/// Gives each of some rows a number, which is the same for rows with equal keys and seldom else.
pub(crate) struct Fingerprints<'rows, Row> {
    rows: &'rows [&'rows Row],
    pub(crate) prints: Vec<u64>,
    /// Whether one key has told most rows apart, so that the others need not be read.
    is_sharp: bool,
}

impl<'rows, Row> Fingerprints<'rows, Row> {
    pub(crate) fn of(rows: &'rows [&'rows Row]) -> Self {
        Self { rows, prints: alloc::vec![0; rows.len()], is_sharp: false }
    }
}

impl<Row> IndexVisitor<Row> for Fingerprints<'_, Row> {
    fn ask<W: Wired>(&mut self, index: &W, read: W::Reader<Row>) {
        if !self.is_sharp {
            self.is_sharp = absorb(&mut self.prints, &index.classify(self.rows, read));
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

/// Adds one index's keys to the prints. Gives whether each row has one, and few rows share any.
fn absorb(prints: &mut [u64], keys: &[Classified]) -> bool {
    let scramble = |bits: u64| (bits ^ bits >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    prints.iter_mut().for_each(|print| *print = scramble(*print));
    let mut sizes = alloc::vec![0_usize; keys.len()];
    for key in keys {
        prints[key.row] = prints[key.row].wrapping_add(scramble(scramble(key.class as u64 + 1)));
        sizes[key.class] += 1;
    }
    keys.iter().map(|key| key.row).eq(0..prints.len()) && sizes.iter().all(|&size| size <= 8)
}
