//! A table of jobs, and the requests that a list screen makes of it.

use std::ops::Range;

use fastrand::Rng;
use indexedset::IndexedSet;

use crate::items::shuffled;

pub const PAGE: usize = 20;
/// The queues below this each have a tenth of the rows, less those in the small queues.
pub const LARGE_QUEUES: u32 = 10;
pub const SMALL_QUEUES: u32 = 4;
const SMALL_QUEUE_ROWS: u32 = 200;

/// The numbers run from zero to the number of rows.
#[derive(Clone, Debug, IndexedSet)]
pub struct Job {
    #[index(primary)]
    pub id: u32,
    /// The order of every page. No two rows tie.
    #[index(range)]
    pub cost: u32,
    /// Close to `cost`.
    #[index(range)]
    pub hours: u32,
    #[index(range)]
    pub made: u32,
    #[index(range)]
    pub size: u32,
    #[index]
    pub queue: u32,
    /// True for half the rows.
    #[index]
    pub is_paid: bool,
    #[index]
    pub is_local: bool,
    /// True for 97 rows in 100.
    #[index]
    pub is_open: bool,
    #[index]
    pub is_valid: bool,
    pub payload: u64,
}

pub fn jobs(count: usize) -> Vec<Job> {
    let (mut rng, end) = (Rng::with_seed(12), count as u32);
    let mut by_hours: Vec<u32> = (0..end).collect();
    by_hours.chunks_mut(50).for_each(|neighbours| rng.shuffle(neighbours));
    let mut by_made = by_hours.clone();
    rng.shuffle(&mut by_made);
    let mut queues: Vec<u32> = (0..end).map(|row| row % LARGE_QUEUES).collect();
    (0..SMALL_QUEUES * SMALL_QUEUE_ROWS).for_each(|row| queues[row as usize] = LARGE_QUEUES + row % SMALL_QUEUES);
    rng.shuffle(&mut queues);
    let job = |(id, cost): (u32, u32)| Job {
        id,
        cost,
        hours: by_hours[cost as usize],
        made: by_made[id as usize],
        size: rng.u32(..end),
        queue: queues[id as usize],
        is_paid: rng.bool(),
        is_local: rng.bool(),
        is_open: rng.u8(..100) < 97,
        is_valid: rng.u8(..100) < 97,
        payload: rng.u64(..1 << 32),
    };
    (0..).zip(shuffled(count)).map(job).collect()
}

/// Where the rows of the first filter lie in the order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Independent,
    Follows,
    Opposes,
}

/// A kind of request for a first page.
#[derive(Clone, Copy)]
pub struct Case {
    /// The share of rows that pass all filters.
    pub share: f64,
    pub relation: Relation,
    /// They are a range, a flag, a range and a flag, in that order.
    pub filters: usize,
}

/// The bounds of one request.
#[derive(Clone)]
pub struct Request {
    /// Of `made` if the case is independent, and else of `hours`.
    pub lead: Range<u32>,
    pub size_below: u32,
}

impl Case {
    pub fn all() -> impl Iterator<Item = Self> {
        let relations = [Relation::Independent, Relation::Follows, Relation::Opposes];
        let with_share = move |share| {
            relations
                .into_iter()
                .flat_map(move |relation| (1..=4).map(move |filters| Self { share, relation, filters }))
        };
        [0.0001, 0.001, 0.01, 0.1, 0.9].into_iter().flat_map(with_share)
    }

    pub fn name(self) -> String {
        let relation = format!("{:?}", self.relation).to_lowercase();
        format!("page, {}% pass, {relation}, {} of 4 filters", self.share * 100.0, self.filters)
    }

    /// Whether each further filter passes 97 rows in 100, and not half of them.
    pub fn is_broad(self) -> bool {
        self.share > 0.1
    }

    pub fn requests(self, rows: usize, count: usize) -> Vec<Request> {
        let (mut rng, further) = (Rng::with_seed(13), if self.is_broad() { 0.97 } else { 0.5_f64 });
        let width = (rows as f64 * self.share / further.powi(self.filters as i32 - 1)).round() as u32;
        let last_start = rows as u32 - width;
        let request = |_| {
            let start = match self.relation {
                Relation::Independent => rng.u32(..=last_start),
                Relation::Follows => 0,
                Relation::Opposes => last_start,
            };
            Request { lead: start..start + width, size_below: (rows as f64 * further) as u32 }
        };
        (0..count).map(request).collect()
    }
}

/// The checksum of a page, which depends on its order.
#[inline]
pub fn page_sum<'set>(rows: impl Iterator<Item = &'set Job>) -> u64 {
    let mut sum = 0_u64;
    for job in rows.take(PAGE) {
        sum = sum.wrapping_mul(31).wrapping_add(job.payload);
    }
    sum
}
