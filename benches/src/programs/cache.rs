//! A cache that evicts the entry that was used least recently. Two crates that do only that take part too.

#![allow(dead_code, reason = "multi_index_map generates methods and iterators that go unused")]

use std::collections::BTreeSet;

use fastrand::Rng;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexedset::IndexedSet;
use multi_index_map::MultiIndexMap;
use slab::Slab;
use uuid::Uuid;

use super::{Slot, Work, chain, playing, random_uuid};
use crate::OURS;
use crate::contest::Sample;
use crate::items::DISTINCT;
use crate::records::{BY_HAND, MULTI_INDEX_MAP};
use crate::session::Session;

const CAPACITY: usize = 10_000;
const KEYS: usize = 10 * CAPACITY;
/// So many requests fill the cache, off the clock.
const WARM_UP: usize = 5 * CAPACITY;
const REQUESTS: usize = 200_000;

pub fn run(session: &mut Session) {
    let mut rng = Rng::with_seed(1);
    let keys: Vec<Uuid> = (0..KEYS).map(|_| random_uuid(&mut rng)).collect();
    // Zipf's law: a key is asked for in inverse proportion to its rank.
    let request = |_| keys[(KEYS as f64).powf(rng.f64()) as usize - 1];
    let requests: &[Uuid] = &Vec::from_iter((0..WARM_UP + REQUESTS).map(request));
    let entries = [
        playing(OURS, requests, |requests| play(CachedSet::new(), requests)),
        playing(BY_HAND, requests, |requests| play(ByHand::default(), requests)),
        playing(MULTI_INDEX_MAP, requests, |requests| play(MultiIndexCachedMap::default(), requests)),
        playing("lru", requests, |requests| play(Lru::unbounded_with_hasher(RandomState::default()), requests)),
        playing("hashlink", requests, |requests| play(Linked::with_hasher(usize::MAX, Default::default()), requests)),
    ];
    Work::script("hit, or insert and evict", REQUESTS, 1.0).compare(session, "A cache, 10,000 entries", entries);
}

trait Cache {
    /// The value of a key, which is now the one that was used last.
    fn touch(&mut self, key: &Uuid, now: u64) -> Option<u64>;
    fn add(&mut self, entry: Cached);
    fn count(&self) -> usize;
    /// Gives the value.
    fn evict(&mut self) -> Option<u64>;
}

fn play(mut cache: impl Cache, requests: &[Uuid]) -> Sample {
    let mut now = 0;
    let mut serve = |sum: u64, key: &Uuid| {
        now += 1;
        let answer = cache.touch(key, now).or_else(|| {
            cache.add(Cached { key: *key, used: now, value: now });
            if cache.count() > CAPACITY { cache.evict() } else { None }
        });
        chain(sum, answer.unwrap_or(0))
    };
    let warmed = requests[..WARM_UP].iter().fold(0, &mut serve);
    Sample::of(|| requests[WARM_UP..].iter().fold(warmed, serve))
}

#[derive(Debug, IndexedSet, MultiIndexMap)]
#[multi_index_hash(foldhash::fast::RandomState)]
struct Cached {
    #[index(primary)]
    #[multi_index(hashed_unique)]
    key: Uuid,
    #[index(range)]
    #[multi_index(ordered_unique)]
    used: u64,
    value: u64,
}

impl Cache for CachedSet {
    #[inline]
    fn touch(&mut self, key: &Uuid, now: u64) -> Option<u64> {
        let touch = |entry: &mut Cached| {
            entry.used = now;
            entry.value
        };
        self.modify(key, touch).ok()
    }

    #[inline]
    fn add(&mut self, entry: Cached) {
        self.insert(entry).expect(DISTINCT);
    }

    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn evict(&mut self) -> Option<u64> {
        self.pop_min_used().map(|entry| entry.value)
    }
}

#[derive(Default)]
struct ByHand {
    entries: Slab<Cached>,
    keys: HashMap<Uuid, Slot>,
    by_use: BTreeSet<(u64, Slot)>,
}

impl Cache for ByHand {
    #[inline]
    fn touch(&mut self, key: &Uuid, now: u64) -> Option<u64> {
        let slot = *self.keys.get(key)?;
        let entry = &mut self.entries[slot as usize];
        self.by_use.remove(&(entry.used, slot));
        self.by_use.insert((now, slot));
        entry.used = now;
        Some(entry.value)
    }

    #[inline]
    fn add(&mut self, entry: Cached) {
        let slot = self.entries.vacant_key() as Slot;
        assert!(self.keys.insert(entry.key, slot).is_none(), "{DISTINCT}");
        self.by_use.insert((entry.used, slot));
        self.entries.insert(entry);
    }

    fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn evict(&mut self) -> Option<u64> {
        let entry = self.entries.remove(self.by_use.pop_first()?.1 as usize);
        self.keys.remove(&entry.key);
        Some(entry.value)
    }
}

impl Cache for MultiIndexCachedMap {
    #[inline]
    fn touch(&mut self, key: &Uuid, now: u64) -> Option<u64> {
        self.modify_by_key(key, |entry| entry.used = now).map(|entry| entry.value)
    }

    #[inline]
    fn add(&mut self, entry: Cached) {
        self.try_insert(entry).expect(DISTINCT);
    }

    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn evict(&mut self) -> Option<u64> {
        let key = self.iter_by_used().next()?.key;
        self.remove_by_key(&key).map(|entry| entry.value)
    }
}

type Lru = lru::LruCache<Uuid, u64, RandomState>;
type Linked = hashlink::LruCache<Uuid, u64, RandomState>;

macro_rules! linked_cache {
    ($cache:ty, $insert:ident, $evict:ident) => {
        impl Cache for $cache {
            #[inline]
            fn touch(&mut self, key: &Uuid, _now: u64) -> Option<u64> {
                self.get(key).copied()
            }

            #[inline]
            fn add(&mut self, entry: Cached) {
                self.$insert(entry.key, entry.value);
            }

            fn count(&self) -> usize {
                self.len()
            }

            #[inline]
            fn evict(&mut self) -> Option<u64> {
                self.$evict().map(|(_, value)| value)
            }
        }
    };
}

linked_cache!(Lru, put, pop_lru);
linked_cache!(Linked, insert, remove_lru);
