//! Turns a walk over the entries of an `each` key into a walk over their rows.

use super::cursor::{ExactCursor, Walk, next_by_nth};
use crate::support::Id;
use crate::wiring::entries::Entries;
use foldhash::fast::FixedState;
use hashbrown::HashSet;

/// Walks the rows behind the items of an `each` key.
///
/// With `SEVERAL_KEYS` a row may match more than once. It then comes where it is first met.
#[derive(Clone)]
pub struct Owners<'set, C, const SEVERAL_KEYS: bool> {
    cursor: C,
    entries: &'set Entries,
    /// The rows with several entries that were already given.
    seen: HashSet<Id, FixedState>,
}

impl<'set, C: Walk, const SEVERAL_KEYS: bool> Owners<'set, C, SEVERAL_KEYS> {
    #[inline]
    pub(crate) fn new(cursor: C, entries: &'set Entries) -> Self {
        Self { cursor, entries, seen: HashSet::default() }
    }

    #[inline]
    fn nth_from(&mut self, mut n: usize, back: bool) -> Option<Id> {
        if !SEVERAL_KEYS {
            let entry = if back { self.cursor.nth_back(n) } else { self.cursor.nth(n) };
            return Some(self.entries.owner(entry?));
        }
        loop {
            let slot = self.entries.owner(self.cursor.next_from(back)?);
            if self.entries.of_row(slot).len() == 1 || self.seen.insert(slot) {
                let Some(rest) = n.checked_sub(1) else { return Some(slot) };
                n = rest;
            }
        }
    }
}

impl<C: ExactCursor> ExactCursor for Owners<'_, C, false> {}

impl<C: Walk, const SEVERAL_KEYS: bool> Walk for Owners<'_, C, SEVERAL_KEYS> {
    const EXACT: bool = C::EXACT && !SEVERAL_KEYS;

    #[inline]
    fn at_most(&self) -> usize {
        self.cursor.at_most()
    }

    next_by_nth!();

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Id> {
        self.nth_from(n, false)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Id> {
        self.nth_from(n, true)
    }

    fn prepare(&mut self) {
        self.cursor.prepare();
    }

    fn position(&self, slot: Id, from_back: bool) -> Option<u64> {
        if self.seen.contains(&slot) {
            return None;
        }
        let positions = self.entries.of_row(slot).iter().filter_map(|&entry| self.cursor.position(entry, from_back));
        if from_back { positions.max() } else { positions.min() }
    }
}
