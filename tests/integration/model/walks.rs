//! Walks a result in every way that an iterator can be walked.

use super::part::{Part, PartSet};
use crate::support::{pick, sorted};
use fastrand::Rng;
use indexedset::Rows;
use indexedset::cursor::{Cursor, ExactCursor};
use std::collections::HashSet;

pub fn ids<'set>(rows: impl IntoIterator<Item = &'set Part>) -> Vec<u32> {
    rows.into_iter().map(|row| row.id).collect()
}

/// The ids that a result has left, in order. Under `each` an id stands at each of its keys.
#[derive(Clone)]
pub struct Expected(pub Vec<u32>);

impl Expected {
    /// Each id where it is first met.
    pub fn forwards(&self) -> Vec<u32> {
        let mut seen = HashSet::new();
        self.0.iter().copied().filter(|&id| seen.insert(id)).collect()
    }

    pub fn rev(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// Keeps the ids that are in `other`, or those that are not.
    pub fn filtered(mut self, other: &[u32], is_in_other: bool) -> Self {
        let other: HashSet<_> = other.iter().collect();
        self.0.retain(|id| other.contains(id) == is_in_other);
        self
    }

    /// Where no order is promised: checks which rows `rows` has, and from then on expects their order.
    pub fn in_order_of<'set>(self, rows: impl Iterator<Item = &'set Part>) -> Self {
        let found = ids(rows);
        assert_eq!(sorted(&found), sorted(&self.forwards()));
        Self(found)
    }

    fn nth(&mut self, n: usize, from_back: bool) -> Option<u32> {
        let mut met = if from_back { self.clone().rev().forwards() } else { self.forwards() };
        met.truncate(n.saturating_add(1));
        *self = self.clone().filtered(&met, false);
        met.get(n).copied()
    }
}

/// A result, beside what it should give.
#[derive(Clone)]
pub struct Paired<'set, C> {
    pub rows: Rows<'set, Part, C>,
    pub expected: Expected,
}

impl<'set, C: Cursor> Paired<'set, C> {
    pub fn new(rows: Rows<'set, Part, C>, expected: Expected) -> Self {
        Self { rows, expected }
    }

    pub fn unordered(rows: Rows<'set, Part, C>, expected: Expected) -> Self {
        Self { expected: expected.in_order_of(rows.clone()), rows }
    }

    /// Takes a step or a leap from either end.
    pub fn advance(&mut self, rng: &mut Rng) {
        let (len, from_back) = (self.expected.0.len(), rng.bool());
        let n = match rng.u8(..16) {
            0 => pick(rng, &[len.saturating_sub(1), len, usize::MAX]),
            1..8 => rng.usize(..=len / 2),
            _ => 0,
        };
        let row = match (n, from_back) {
            (0, false) => self.rows.next(),
            (0, true) => self.rows.next_back(),
            (_, false) => self.rows.nth(n),
            (_, true) => self.rows.nth_back(n),
        };
        assert_eq!(row.map(|row| row.id), self.expected.nth(n, from_back), "skipping {n}, from the back: {from_back}");
    }

    fn check_rest(&self, set: &PartSet) {
        let (rows, forwards) = (&self.rows, self.expected.forwards());
        assert_eq!(ids(rows.clone()), forwards);
        assert_eq!(ids(rows.clone().rev()), self.expected.clone().rev().forwards(), "from the back");
        assert_eq!(rows.clone().count(), forwards.len());
        assert_eq!(rows.clone().last().map(|row| &row.id), forwards.last());
        let mut folded = Vec::new();
        rows.clone().handles().for_each(|handle| folded.push(set[handle].id));
        assert_eq!(folded, forwards, "by handle");
        let (at_least, at_most) = rows.size_hint();
        assert!((at_least..=at_most.unwrap_or(usize::MAX)).contains(&forwards.len()));
    }

    /// Finds a row's position, and walks the rows on one side of it.
    fn check_cut(&self, set: &PartSet, rng: &mut Rng) {
        let forwards = self.expected.forwards();
        if let Some(any) = set.iter().nth(rng.usize(..=set.len())) {
            let position = self.rows.position_of(set.locate_id(&any.id).unwrap());
            assert_eq!(position, forwards.iter().position(|&id| id == any.id));
        }
        let Some(at) = rng.choice(0..forwards.len()) else { return };
        let (rows, handle) = (self.rows.clone(), set.locate_id(&forwards[at]).unwrap());
        assert_eq!(rows.position_of(handle), Some(at));
        assert_eq!(ids(rows.clone().before(handle)), forwards[..at]);
        assert_eq!(ids(rows.clone().after(handle)), forwards[at + 1..]);
        assert_eq!(rows.after(handle).count(), forwards.len() - at - 1);
    }

    fn walk(mut self, set: &PartSet, rng: &mut Rng, also: fn(&Self)) {
        self.check_rest(set);
        self.check_cut(set, rng);
        also(&self);
        for _ in 0..rng.u8(1..6) {
            self.advance(rng);
            also(&self);
        }
        self.check_rest(set);
        self.check_cut(set, rng);
    }

    pub fn check(self, set: &PartSet, rng: &mut Rng) {
        self.walk(set, rng, |_| {});
    }

    pub fn check_exact(self, set: &PartSet, rng: &mut Rng)
    where
        C: ExactCursor,
    {
        self.walk(set, rng, |paired| assert_eq!(paired.rows.len(), paired.expected.0.len()));
    }
}
