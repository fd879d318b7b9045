//! A row with every kind of index and aggregate, all of whose user code ticks the fuse.

use super::fuse::{Call, Token, tick};
use indexedset::{Aggregate, Analyzer, IndexedSet, KeyEquality, KeyOrder, indexed_methods};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};
use std::ops::Range;

#[derive(Clone)]
pub struct Key {
    pub number: u32,
    _token: Token,
}

pub fn key(number: u32) -> Key {
    Key { number, _token: Token::new() }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        tick(Call::Hash);
        self.number.hash(state);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        tick(Call::Eq);
        self.number == other.number
    }
}

impl Eq for Key {}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        tick(Call::Ord);
        self.number.cmp(&other.number)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone)]
pub struct Note(String);

impl AsRef<str> for Note {
    fn as_ref(&self) -> &str {
        tick(Call::Method);
        &self.0
    }
}

pub struct ByThirds;

impl KeyOrder<u32> for ByThirds {
    fn compare(a: &u32, b: &u32) -> Ordering {
        tick(Call::Comparer);
        (a / 3).cmp(&(b / 3))
    }
}

impl KeyEquality<u32> for ByThirds {
    fn equal(a: &u32, b: &u32) -> bool {
        Self::compare(a, b).is_eq()
    }

    fn hash<H: Hasher>(key: &u32, state: &mut H) {
        tick(Call::Comparer);
        state.write_u32(key / 3);
    }
}

/// It has no seed, so each run of a write makes the same calls.
pub struct TickingHasher;

impl Default for TickingHasher {
    fn default() -> Self {
        tick(Call::Hasher);
        Self
    }
}

impl Clone for TickingHasher {
    fn clone(&self) -> Self {
        tick(Call::Clone);
        Self
    }
}

impl BuildHasher for TickingHasher {
    type Hasher = DefaultHasher;

    fn build_hasher(&self) -> DefaultHasher {
        tick(Call::Hasher);
        DefaultHasher::new()
    }
}

pub struct TickingAnalyzer;

impl Analyzer for TickingAnalyzer {
    fn term(word: &str) -> Cow<'_, str> {
        tick(Call::Analyzer);
        word.into()
    }
}

pub struct Total {
    pub sum: u64,
    _token: Token,
}

impl Default for Total {
    fn default() -> Self {
        tick(Call::Aggregate);
        Self { sum: 0, _token: Token::new() }
    }
}

/// Each method panics halfway, so a state that is used again after that is wrong.
impl Aggregate<u32> for Total {
    fn add(&mut self, value: &u32) {
        self.sum += 1000;
        tick(Call::Aggregate);
        self.sum = self.sum + u64::from(*value) - 1000;
    }

    fn remove(&mut self, value: &u32) {
        self.sum += 1000;
        tick(Call::Aggregate);
        self.sum -= u64::from(*value) + 1000;
    }
}

/// All that a row is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spec {
    pub id: u32,
    /// Decides the unique keys of fields.
    pub serial: u32,
    /// Decides the unique key of a method, which is the last to be checked.
    pub badge: u32,
    /// Decides all other keys.
    pub shade: u32,
    /// The `mutable` field, which decides no key.
    pub visits: u32,
}

impl Spec {
    pub fn numbered(id: u32, shade: u32) -> Self {
        Self { id, serial: id, badge: id, shade, visits: 0 }
    }
}

pub const SHELVES: u32 = 3;

#[derive(IndexedSet, Clone)]
#[indexed_set(hasher = TickingHasher, sequenced)]
pub struct Item {
    #[index(primary)]
    id: Key,
    #[index(unique, range)]
    serial: Option<Key>,
    #[index]
    shelf: Key,
    #[index(range)]
    rank: Key,
    #[index(range, compare = ByThirds)]
    #[index(name = third, compare = ByThirds)]
    #[aggregate(sum, by = shelf)]
    #[aggregate(with = Total)]
    shade: u32,
    #[index(each)]
    tags: Vec<Key>,
    #[index(each, unique)]
    #[index(name = ranked_codes, each, unique, range, no_hash)]
    codes: Vec<Key>,
    #[index(fulltext)]
    note: Note,
    spec: Spec,
    #[indexed_set(mutable)]
    visits: u32,
    _token: Token,
}

#[indexed_methods]
impl Item {
    #[index(each, range)]
    fn marks(&self) -> impl Iterator<Item = &Key> {
        tick(Call::Method);
        self.tags.iter().inspect(|_| tick(Call::EachItem))
    }

    #[index(each, prefix, ignore_case, words, analyzer = TickingAnalyzer)]
    fn words(&self) -> impl Iterator<Item = &str> {
        self.note.0.split(' ').inspect(|_| tick(Call::EachItem))
    }

    #[index(unique)]
    fn badge(&self) -> (Key, u8) {
        tick(Call::Method);
        (key(self.spec.badge), 0)
    }

    /// It clashes just when `serial` does.
    #[index(interval, unique)]
    fn term(&self) -> Range<Key> {
        key(self.spec.serial)..key(self.spec.serial + 1)
    }

    #[index(each, interval)]
    fn spans(&self) -> [Range<Key>; 2] {
        [key(self.shade)..key(self.shade + 3), key(0)..key(self.shade % 2)]
    }

    #[index(spatial)]
    fn place(&self) -> [f32; 2] {
        tick(Call::Method);
        [self.shade as f32, 1.0]
    }

    #[index(vector, metric = euclidean)]
    fn likeness(&self) -> [f32; 2] {
        self.place()
    }

    #[aggregate(sum)]
    #[aggregate(with = Total, by = parity)]
    fn weight(&self) -> u32 {
        tick(Call::Aggregate);
        self.shade + 1
    }

    fn parity(&self) -> Key {
        tick(Call::Aggregate);
        key(self.shade % 2)
    }
}

impl Item {
    pub fn spec(&self) -> Spec {
        Spec { visits: self.visits, ..self.spec }
    }
}

impl From<Spec> for Item {
    fn from(spec: Spec) -> Self {
        let Spec { id, serial, shade, .. } = spec;
        Self {
            id: key(id),
            serial: Some(key(serial)),
            shelf: key(shade % SHELVES),
            rank: key(shade / 2),
            shade,
            tags: [shade % 4, 10 + shade, shade % 4].map(key).into(),
            codes: [2 * serial, 2 * serial + 1].map(key).into(),
            note: Note(format!("{shade:03} X")),
            spec,
            visits: spec.visits,
            _token: Token::new(),
        }
    }
}
