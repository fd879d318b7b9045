//! A row whose keys lie in the way that the test chooses.

use indexedset::{IndexedSet, indexed_methods};
use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash, Hasher};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lie {
    /// The test changes keys inside the set.
    ChangedCell,
    ConstantHash,
    RandomHash,
    RandomEq,
    RandomOrd,
    /// Rock, paper, scissors.
    CyclicOrd,
    AlwaysLess,
    /// Key methods give other values, and other numbers of items.
    FickleMethods,
    Everything,
}

thread_local! {
    /// The lie, and in one of how many calls a random one is told.
    static TOLD: Cell<Option<(Lie, u32)>> = const { Cell::new(None) };
}

/// Random lies draw from the thread's generator, which the test seeds.
pub fn tell(lie: Option<(Lie, u32)>) {
    TOLD.set(lie);
}

fn always(lie: Lie) -> bool {
    TOLD.get().is_some_and(|told| told.0 == lie)
}

pub fn sometimes(lie: Lie) -> bool {
    TOLD.get().is_some_and(|(told, rarity)| (told == lie || told == Lie::Everything) && fastrand::u32(..rarity) == 0)
}

#[derive(Clone, Debug)]
pub struct Shifty(Cell<u32>);

pub fn shifty(value: u32) -> Shifty {
    Shifty(Cell::new(value))
}

impl Hash for Shifty {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if sometimes(Lie::RandomHash) {
            state.write_u32(fastrand::u32(..8));
        } else if !always(Lie::ConstantHash) {
            state.write_u32(self.0.get());
        }
    }
}

impl PartialEq for Shifty {
    fn eq(&self, other: &Self) -> bool {
        if sometimes(Lie::RandomEq) { fastrand::bool() } else { self.0 == other.0 }
    }
}

impl Eq for Shifty {}

impl Ord for Shifty {
    fn cmp(&self, other: &Self) -> Ordering {
        const ORDERS: [Ordering; 3] = [Ordering::Equal, Ordering::Less, Ordering::Greater];
        if sometimes(Lie::RandomOrd) {
            ORDERS[fastrand::usize(..3)]
        } else if always(Lie::CyclicOrd) {
            ORDERS[(3 + self.0.get() % 3 - other.0.get() % 3) as usize % 3]
        } else if always(Lie::AlwaysLess) {
            Ordering::Less
        } else {
            self.0.cmp(&other.0)
        }
    }
}

impl PartialOrd for Shifty {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub const WORDS: [&str; 6] = ["", "ash", "aspen", "ashen oak", "oak", "a word that is too long to be kept inline"];

impl AsRef<str> for Shifty {
    fn as_ref(&self) -> &str {
        WORDS[fickle(self.0.get()) as usize % WORDS.len()]
    }
}

fn fickle(value: u32) -> u32 {
    if sometimes(Lie::FickleMethods) { fastrand::u32(..40) } else { value }
}

#[derive(IndexedSet, Clone, Debug)]
#[indexed_set(hasher = BuildHasherDefault<DefaultHasher>)]
pub struct Suspect {
    /// The one honest key. No two rows ever have the same.
    #[index(range)]
    #[aggregate(sum, by = team)]
    pub number: u32,
    #[index(primary)]
    id: Shifty,
    #[index]
    team: Shifty,
    #[index(range)]
    #[index(name = text, fulltext, words)]
    rank: Shifty,
    #[index(each)]
    #[index(name = marks, each, range)]
    tags: Vec<Shifty>,
    #[index(each, unique)]
    codes: Vec<Shifty>,
}

#[indexed_methods]
impl Suspect {
    #[index(unique, range)]
    fn badge(&self) -> Option<Shifty> {
        (!fickle(self.number).is_multiple_of(4)).then(|| shifty(fickle(self.number + 40)))
    }

    #[index(range)]
    #[aggregate(sum)]
    fn score(&self) -> u32 {
        fickle(self.rank.0.get())
    }

    #[aggregate(sum, by = score)]
    fn ratio(&self) -> f64 {
        1.0 / f64::from(fickle(self.team.0.get()))
    }

    #[index(each, fulltext, words)]
    fn words(&self) -> impl Iterator<Item = &str> {
        self.tags.iter().cycle().take(fickle(2) as usize % 12).map(AsRef::as_ref)
    }
}

impl Suspect {
    /// A row whose unique keys come from `id`. Some have enough tags to be hashed or sorted.
    pub fn new(number: u32, id: u32) -> Self {
        let tags = if fastrand::u8(..8) == 0 { 12 } else { fastrand::u32(..4) };
        Self {
            number,
            id: shifty(id),
            team: shifty(fastrand::u32(..8)),
            rank: shifty(fastrand::u32(..40)),
            tags: (0..tags).map(|_| shifty(fastrand::u32(..8))).collect(),
            codes: [2 * id, 2 * id + 1, 2 * id].map(shifty).into_iter().take(fastrand::usize(..4)).collect(),
        }
    }

    pub fn change_a_key(&self) {
        let keys: Vec<_> =
            [&self.id, &self.team, &self.rank].into_iter().chain(&self.tags).chain(&self.codes).collect();
        keys[fastrand::usize(..keys.len())].0.set(fastrand::u32(..40));
    }
}
