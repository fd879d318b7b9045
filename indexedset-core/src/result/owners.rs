//! Turns a walk over the entries of an `each` key into a walk over their rows.

use super::chunk::{CHUNK, Mask, Scratch, all_of, retain_by, retain_in};
use super::cursor::{Composable, ExactCursor, SimpleCursor};
use super::distance::DistanceCursor;
use super::listed::Nearest;
use super::matcher::{Block, Estimate, Matcher, SetSize};
use super::order::{Cut, Order, chunks_by_stepping};
use super::ties::{IndexNumber, KeyComparer, KeyOf, Ties};
use super::unordered::Unordered;
use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::{BitSet, ones};
use crate::support::id_set::IdSet;
use alloc::boxed::Box;
use alloc::vec::Vec;
use foldhash::fast::FixedState;
use hashbrown::HashSet;
use smallvec::SmallVec;

/// Gives the rows behind the items of an `each` key.
///
/// With `SEVERAL_KEYS` a row may match more than once. It then comes where it is first met.
#[derive(Clone)]
pub struct Owners<'set, C, const SEVERAL_KEYS: bool> {
    cursor: C,
    entries: &'set Entries,
    /// With `SEVERAL_KEYS`, the rows that were given from the front and from the back, if any was.
    given: Option<Box<[IdSet; 2]>>,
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
        if SEVERAL_KEYS { Self { cursor, entries, given: None, pin: None } } else { Self::pinned(cursor, entries) }
    }

    #[inline]
    pub(crate) fn pinned(cursor: C, entries: &'set Entries) -> Self {
        let pin = Some(Pin { whole: cursor.clone(), from_back: false });
        Self { cursor, entries, given: None, pin }
    }

    /// Whether the remaining rows are just the owners of the remaining entries.
    fn has_all_entries(&self) -> bool {
        !SEVERAL_KEYS || (self.pin.is_none() && self.given.is_none())
    }

    /// The remaining rows, if `has_all_entries`.
    fn all_rows(&mut self) -> Unordered
    where
        C: Send,
    {
        let slots = self.entries.slot_bound();
        Unordered::of(self, SetSize { rows: slots, slots })
    }

    /// Whether a row is given at this entry, from one end. If so, it is recorded as given.
    #[inline]
    fn gives_at(&mut self, entry: Id, slot: Id, back: bool) -> bool {
        if let Some(pin) = &mut self.pin
            && let of_row @ [_, _, ..] = self.entries.of_row(slot)
            && first_entry(&mut pin.whole, of_row, pin.from_back) != Some(entry)
        {
            return false;
        }
        let given = self.given.get_or_insert_with(|| Box::new([(); 2].map(|()| IdSet::new(0, usize::MAX))));
        given[usize::from(back)].adapt(self.entries.slot_bound() as usize);
        !given[usize::from(!back)].contains(slot) && given[usize::from(back)].insert(slot)
    }

    /// The entries at which a row can still be met.
    fn entries_left(&mut self, slot: Id) -> SmallVec<[Id; 8]> {
        let of_row = self.entries.of_row(slot);
        match &mut self.pin {
            _ if self.given.iter().flat_map(|ends| &**ends).any(|end| end.contains(slot)) => SmallVec::new(),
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
        if !self.has_all_entries() {
            return retain_by(ids, mask, |slot| !self.entries_left(slot).is_empty());
        }
        if let Some(rows) = self.cursor.owner_bits() {
            return retain_in(rows, ids, mask);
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
        if !SEVERAL_KEYS {
            let (entries, scratch) = (self.entries, &mut [0; CHUNK]);
            self.cursor.for_each_chunk(&mut |ids, mask| visit(entries.owners_of(ids, scratch), mask));
        } else if self.has_all_entries() {
            self.all_rows().for_each_chunk(visit);
        } else {
            chunks_by_stepping(self.clone(), visit);
        }
    }

    fn count(&mut self) -> usize {
        match (SEVERAL_KEYS, self.has_all_entries()) {
            (false, _) => self.cursor.count(),
            (true, true) => self.all_rows().count(),
            (true, false) => self.clone().fold(0, |count, _| count + 1),
        }
    }

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        if !self.has_all_entries() {
            return self.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask)));
        }
        let (entries, scratch) = (self.entries, &mut [0; CHUNK]);
        self.cursor.for_each_block(Some(entries), &mut |block| match block {
            Block::Ids(ids, mask) => visit(Block::Ids(entries.owners_of(ids, scratch), mask)),
            Block::Bits(_) => visit(block),
        });
    }

    fn bits(&self) -> Option<&BitSet> {
        self.cursor.owner_bits().filter(|_| self.has_all_entries())
    }

    fn block_cost(&self, words: usize) -> usize {
        if self.has_all_entries() { self.cursor.block_cost(words) } else { self.at_most() }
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
            if self.gives_at(entry, slot, back) {
                let Some(rest) = n.checked_sub(1) else { return Some(slot) };
                n = rest;
            }
        }
    }

    #[inline]
    fn fold<T>(mut self, mut state: T, mut f: impl FnMut(T, Id) -> T) -> T {
        let entries = self.entries;
        if !SEVERAL_KEYS {
            return self.cursor.fold(state, |state, entry| f(state, entries.owner(entry)));
        }
        if self.has_all_entries() {
            let mut given = IdSet::new(self.at_most(), entries.slot_bound() as usize);
            return self.cursor.fold(state, |state, entry| {
                let slot = entries.owner(entry);
                if given.insert(slot) { f(state, slot) } else { state }
            });
        }
        while let Some(slot) = self.next() {
            state = f(state, slot);
        }
        state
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
        // A row that was given lies beyond that end, so all the rows that remain are on one side of it.
        if let Some(end) = self.given.iter().find_map(|ends| ends.iter().position(|end| end.contains(cut.id))) {
            if cut.keeps_front == (end == 0) {
                self.clear();
            }
            return true;
        }
        let of_row = self.entries.of_row(cut.id);
        let was_pinned = self.pin.is_some();
        let pin = self.pin.get_or_insert_with(|| Pin { whole: self.cursor.clone(), from_back: cut.from_back });
        let own = first_entry(&mut pin.whole, of_row, pin.from_back);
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
        self.entries.owners_of(entries, scratch)
    }

    fn clear(&mut self) {
        self.cursor.clear();
    }
}

/// Compares the keys of entries, by those of their rows' items.
struct EntryKeys<'a>(&'a Entries, &'a dyn KeyComparer);

impl KeyComparer for EntryKeys<'_> {
    fn are_equal(&self, index: IndexNumber, keys: [KeyOf<Id>; 2]) -> bool {
        let of_row = |KeyOf { row: entry, .. }: KeyOf<Id>| {
            let row = self.0.owner(entry);
            KeyOf { row, item: self.0.of_row(row).iter().take_while(|&&other| other != entry).count() }
        };
        self.1.are_equal(index, keys.map(of_row))
    }
}

impl<C: Composable + Send, const SEVERAL_KEYS: bool> Ties for Owners<'_, C, SEVERAL_KEYS> {
    fn is_unordered(&mut self) -> bool {
        self.cursor.is_unordered()
    }

    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        // A row that is not in the result stands at the first of its items that has a position, as in `cut`.
        let [a, b] = [a, b].map(|slot| {
            let (of_row, pin) = (self.entries.of_row(slot), self.pin.as_mut()?);
            first_entry(&mut pin.whole, of_row, pin.from_back).or(of_row.first().copied())
        });
        a.zip(b).is_none_or(|(a, b)| self.cursor.ties(a, b, &EntryKeys(self.entries, keys)))
    }

    fn pin(&mut self, back: bool) {
        self.pin.get_or_insert_with(|| Pin { whole: self.cursor.clone(), from_back: back });
    }
}
