//! Turns a walk over the entries of an `each` key into a walk over their rows.

use super::chunk::{CHUNK, Mask, Scratch, all_of, retain_by};
use super::cursor::{Composable, ExactCursor, SimpleCursor};
use super::distance::DistanceCursor;
use super::listed::Nearest;
use super::matcher::{Estimate, Matcher};
use super::order::{Cut, Order, chunks_by_stepping};
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::ones;
use alloc::vec::Vec;
use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

/// Gives the rows behind the items of an `each` key.
///
/// With `SEVERAL_KEYS` a row may match more than once. It then comes where it is first met.
#[derive(Clone)]
pub struct Owners<'set, C, const SEVERAL_KEYS: bool> {
    cursor: C,
    entries: &'set Entries,
    /// The rows with several entries that were already given, each with the entry that gave it.
    given: HashMap<Id, Id, FixedState>,
    /// Once it is set, a row counts at just one entry, from whichever end it is walked.
    pin: Option<Pin<C>>,
}

/// A row counts at the first of its entries that `whole` meets from one end.
///
/// A cut sets it. Otherwise a row from before the cut could come again at a later entry.
#[derive(Clone)]
struct Pin<C> {
    whole: C,
    from_back: bool,
}

impl Entries {
    /// The rows of a cursor over entries that all have one key.
    #[inline]
    pub fn of_one_key<C: Composable>(&self, cursor: C) -> Owners<'_, C, false> {
        Owners::new(cursor, self)
    }

    /// The rows of any cursor over entries, each once.
    #[inline]
    pub fn of_several_keys<C: Composable>(&self, cursor: C) -> Owners<'_, C, true> {
        Owners::new(cursor, self)
    }

    /// The same, but from either end a row comes at the first of its entries.
    #[inline]
    pub fn of_first_keys<C: Composable>(&self, cursor: C) -> Owners<'_, C, true> {
        Owners::pinned(cursor, self)
    }

    /// The rows of a fuzzy query, each at its nearest entry.
    pub fn of_nearest(&self, cursor: Nearest) -> Nearest {
        let mut seen: HashSet<Id, FixedState> = HashSet::default();
        Nearest::new(
            cursor
                .matches()
                .map(|(entry, distance)| (self.owner(entry), distance))
                .filter(|found| seen.insert(found.0)),
        )
    }
}

/// The entries of a row that a cursor has left, in any order.
fn entries_in(cursor: &mut impl Order, entries: &[Id]) -> SmallVec<[Id; 8]> {
    let mut held = SmallVec::new();
    for chunk in entries.chunks(CHUNK) {
        held.extend(ones(cursor.filter_chunk(chunk, all_of(chunk))).map(|at| chunk[at]));
    }
    held
}

/// The one of a row's entries that a cursor meets first from one end.
fn first_entry(cursor: &mut impl Order, entries: &[Id], back: bool) -> Option<Id> {
    let held = entries_in(cursor, entries);
    if held.len() <= 1 {
        return held.first().copied();
    }
    let mut held = held.into_vec();
    cursor.sort(&mut held, 1, back);
    held.first().copied()
}

impl<'set, C: Composable, const SEVERAL_KEYS: bool> Owners<'set, C, SEVERAL_KEYS> {
    #[inline]
    pub(crate) fn new(cursor: C, entries: &'set Entries) -> Self {
        // With one key a row has one entry here. The copy tells which, even after it was given.
        if SEVERAL_KEYS {
            Self { cursor, entries, given: HashMap::default(), pin: None }
        } else {
            Self::pinned(cursor, entries)
        }
    }

    #[inline]
    pub(crate) fn pinned(cursor: C, entries: &'set Entries) -> Self {
        let pin = Some(Pin { whole: cursor.clone(), from_back: false });
        Self { cursor, entries, given: HashMap::default(), pin }
    }

    /// Whether a row is met at this entry, if it has not been given yet.
    #[inline]
    fn counts_at(&mut self, entry: Id, of_row: &[Id]) -> bool {
        self.pin.as_mut().is_none_or(|pin| first_entry(&mut pin.whole, of_row, pin.from_back) == Some(entry))
    }

    /// The entries at which a row can still be met.
    fn entries_left(&mut self, slot: Id) -> SmallVec<[Id; 8]> {
        let of_row = self.entries.of_row(slot);
        match &mut self.pin {
            _ if self.given.contains_key(&slot) => SmallVec::new(),
            Some(pin) if SEVERAL_KEYS && of_row.len() > 1 => {
                entries_in(&mut self.cursor, first_entry(&mut pin.whole, of_row, pin.from_back).as_slice())
            }
            _ => entries_in(&mut self.cursor, of_row),
        }
    }
}

/// A row is as near as its nearest item.
impl<C: DistanceCursor<Distance: PartialOrd> + Send> DistanceCursor for Owners<'_, C, true> {
    type Distance = C::Distance;

    fn distance_of(&mut self, slot: Id) -> C::Distance {
        let distances = self.entries.of_row(slot).iter().map(|&entry| self.cursor.distance_of(entry));
        distances.reduce(|a, b| if b < a { b } else { a }).expect("the row was given")
    }
}

impl<C: ExactCursor + Send> ExactCursor for Owners<'_, C, false> {}

impl<C: Composable + Send, const SEVERAL_KEYS: bool> SimpleCursor for Owners<'_, C, SEVERAL_KEYS> {}

impl<C: Composable + Send, const SEVERAL_KEYS: bool> Matcher for Owners<'_, C, SEVERAL_KEYS> {
    #[inline]
    fn estimate(&self) -> Estimate {
        let entries = self.cursor.estimate();
        Estimate { is_exact: entries.is_exact && !SEVERAL_KEYS, ..entries }
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        if SEVERAL_KEYS && (self.pin.is_some() || !self.given.is_empty()) {
            return retain_by(ids, mask, |slot| !self.entries_left(slot).is_empty());
        }
        // The entries of all the rows are tested together. `rows` has the place of each one's row.
        let (mut entries, mut rows, mut len, mut found) = ([0; CHUNK], [0_u8; CHUNK], 0, 0);
        let mut test = |entries: &[Id], rows: &[u8; CHUNK]| {
            found =
                ones(self.cursor.filter_chunk(entries, all_of(entries))).fold(found, |found, at| found | 1 << rows[at]);
        };
        for row in ones(mask) {
            for &entry in self.entries.of_row(ids[row]) {
                (entries[len], rows[len], len) = (entry, row as u8, (len + 1) % CHUNK);
                if len == 0 {
                    test(&entries, &rows);
                }
            }
        }
        test(&entries[..len], &rows);
        found
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        chunks_by_stepping(self.clone(), visit);
    }
}

impl<C: Composable + Send, const SEVERAL_KEYS: bool> Order for Owners<'_, C, SEVERAL_KEYS> {
    #[inline]
    fn advance(&mut self, mut n: usize, back: bool) -> Option<Id> {
        if !SEVERAL_KEYS {
            return Some(self.entries.owner(self.cursor.advance(n, back)?));
        }
        loop {
            let entry = self.cursor.step(back)?;
            let slot = self.entries.owner(entry);
            let of_row = self.entries.of_row(slot);
            if of_row.len() == 1 || (self.counts_at(entry, of_row) && self.given.try_insert(slot, entry).is_ok()) {
                let Some(rest) = n.checked_sub(1) else { return Some(slot) };
                n = rest;
            }
        }
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let mut entries: Vec<Id> = ids.iter().flat_map(|&slot| self.entries_left(slot)).collect();
        // Even if the first rows have all the entries to spare, this many reach `count` rows.
        let enough = count.saturating_add(entries.len().saturating_sub(ids.len()));
        self.cursor.sort(&mut entries, enough, back);
        let mut met: HashSet<Id, FixedState> = HashSet::default();
        ids.clear();
        ids.extend(entries.into_iter().map(|entry| self.entries.owner(entry)).filter(|&slot| met.insert(slot)));
    }

    fn cut(&mut self, cut: Cut) -> bool {
        let of_row = self.entries.of_row(cut.id);
        let was_pinned = self.pin.is_some();
        let pin = self.pin.get_or_insert_with(|| Pin { whole: self.cursor.clone(), from_back: cut.from_back });
        let own = self.given.get(&cut.id).copied().or_else(|| first_entry(&mut pin.whole, of_row, pin.from_back));
        // A row that is not in the result stands at the first of its items that has a place in the order.
        let has_place = own.iter().chain(of_row).any(|&id| self.cursor.cut(Cut { id, ..cut }));
        if !has_place && !was_pinned {
            self.pin = None;
        }
        has_place
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let mut own = [0; CHUNK];
        let entries = if SEVERAL_KEYS { &[] } else { self.cursor.peek(most, back, &mut own) };
        scratch.iter_mut().zip(entries).for_each(|(slot, &entry)| *slot = self.entries.owner(entry));
        &scratch[..entries.len()]
    }

    fn clear(&mut self) {
        self.cursor.clear();
    }
}
