//! A set of generated rows, for the benchmarks that set one of our own costs beside another.

use fastrand::Rng;
use indexedset::IndexedSet;

/// Why filling a set of generated rows cannot fail.
pub const DISTINCT: &str = "generated rows do not clash";

#[derive(Clone, Debug, IndexedSet)]
pub struct Item {
    #[index(primary)]
    pub id: u32,
    /// Starts equal to the id.
    #[index(range)]
    pub rank: u32,
    /// Shared by each ten neighbouring ids.
    #[index]
    pub ten: u32,
    /// Shared by each three neighbouring ids.
    #[index]
    pub three: u32,
    /// True for nine rows in ten.
    #[index]
    pub open: bool,
}

/// The rows with ids from 0 to `count`, stored in random order.
pub fn items(count: usize) -> ItemSet {
    let item = |id| Item { id, rank: id, ten: id / 10, three: id / 3, open: id % 10 != 0 };
    ItemSet::try_from_iter(shuffled(count).into_iter().map(item)).expect(DISTINCT)
}

pub fn shuffled(count: usize) -> Vec<u32> {
    let mut numbers: Vec<u32> = (0..count as u32).collect();
    Rng::with_seed(6).shuffle(&mut numbers);
    numbers
}

/// `count` random numbers below `end`.
pub fn draws(count: usize, end: usize, seed: u64) -> Vec<u32> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| rng.u32(..end as u32)).collect()
}

/// The checksum of rows that depends on their order.
pub fn ordered_checksum<'a>(rows: impl Iterator<Item = &'a Item>) -> u64 {
    rows.fold(0, |sum, row| sum.wrapping_mul(31).wrapping_add(row.id.into()))
}
