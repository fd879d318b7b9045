//! A cache that evicts the entry that was used least recently, as a `sequenced` set.

use std::num::NonZeroUsize;

use fastrand::Rng;
use foldhash::fast::RandomState;
use indexedset::IndexedSet;

use super::Work;
use crate::OURS;
use crate::contest::{Entry, Run, Sample};
use crate::items::DISTINCT;
use crate::report::numbers::grouped;
use crate::session::Session;

const REQUESTS: usize = 200_000;
const LRU: &str = "lru";
const HASHLINK: &str = "hashlink";

/// Gives the number of a request's key. The cache starts with the numbers below its capacity.
type Draw = fn(&mut Rng, u64) -> u64;

pub fn run(session: &mut Session, capacity: usize) {
    let table = &format!("A cache by `sequenced`, {} entries", grouped(capacity));
    let works: [(&str, Draw); 3] = [
        ("hit", |rng, capacity| rng.u64(..capacity)),
        ("miss, insert and evict", |rng, capacity| rng.u64(capacity..)),
        // Zipf's law: a key is asked for in inverse proportion to its rank.
        ("both, by Zipf's law", |rng, capacity| (10.0 * capacity as f64).powf(rng.f64()) as u64),
    ];
    for (name, draw) in works {
        let entries = [
            serving::<CachedSet>(OURS, capacity, draw),
            serving::<Lru>(LRU, capacity, draw),
            serving::<Linked>(HASHLINK, capacity, draw),
        ];
        Work { table, name, operations: REQUESTS, floors: &[(LRU, 0.8), (HASHLINK, 0.9)] }.compare(session, entries);
    }
}

fn key(number: u64) -> u64 {
    number.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

fn serving<C: Cache + 'static>(name: &str, capacity: usize, draw: Draw) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |run: Run| {
        let cache = kept.get_or_insert_with(|| {
            let mut cache = C::holding(capacity);
            (0..capacity as u64).for_each(|number| _ = cache.add(key(number), number, capacity));
            cache
        });
        let mut rng = Rng::with_seed(run.round);
        let requests = Vec::from_iter((0..REQUESTS).map(|_| key(draw(&mut rng, capacity as u64))));
        let serve = |sum: u64, &key: &u64| {
            let answer = cache.touch(key).or_else(|| cache.add(key, key / 3, capacity));
            sum.wrapping_mul(31).wrapping_add(answer.unwrap_or(0))
        };
        Sample::of(|| requests.iter().fold(0, serve))
    })
}

trait Cache {
    fn holding(capacity: usize) -> Self;
    /// The value of a key, which is now the one that was used last.
    fn touch(&mut self, key: u64) -> Option<u64>;
    /// Adds a key that is missing, and gives the value that had to go for it.
    fn add(&mut self, key: u64, value: u64, capacity: usize) -> Option<u64>;
}

#[derive(IndexedSet)]
#[indexed_set(sequenced)]
struct Cached {
    #[index(primary)]
    key: u64,
    value: u64,
}

impl Cache for CachedSet {
    fn holding(capacity: usize) -> Self {
        Self::with_capacity(capacity)
    }

    #[inline]
    fn touch(&mut self, key: u64) -> Option<u64> {
        if self.move_to_back(&key) { self.back().map(|entry| entry.value) } else { None }
    }

    #[inline]
    fn add(&mut self, key: u64, value: u64, capacity: usize) -> Option<u64> {
        let evicted = if self.len() == capacity { self.pop_front() } else { None };
        self.insert(Cached { key, value }).expect(DISTINCT);
        evicted.map(|entry| entry.value)
    }
}

type Lru = lru::LruCache<u64, u64, RandomState>;

impl Cache for Lru {
    fn holding(capacity: usize) -> Self {
        Self::with_hasher(NonZeroUsize::new(capacity).expect("a cache has room"), RandomState::default())
    }

    #[inline]
    fn touch(&mut self, key: u64) -> Option<u64> {
        self.get(&key).copied()
    }

    /// `push` reuses the node of the entry that it evicts.
    #[inline]
    fn add(&mut self, key: u64, value: u64, _capacity: usize) -> Option<u64> {
        self.push(key, value).map(|evicted| evicted.1)
    }
}

type Linked = hashlink::LinkedHashMap<u64, u64, RandomState>;

impl Cache for Linked {
    fn holding(capacity: usize) -> Self {
        Self::with_capacity_and_hasher(capacity, RandomState::default())
    }

    #[inline]
    fn touch(&mut self, key: u64) -> Option<u64> {
        self.to_back(&key).copied()
    }

    #[inline]
    fn add(&mut self, key: u64, value: u64, capacity: usize) -> Option<u64> {
        let evicted = if self.len() == capacity { self.pop_front() } else { None };
        self.insert(key, value);
        evicted.map(|evicted| evicted.1)
    }
}
