//! A table of tickets, the requests that a list screen makes of it, and what an answer is.

use std::ops::Range;

use fastrand::Rng;
use indexedset::IndexedSet;

pub const PAGE: usize = 25;
pub const STATUSES: usize = 5;
pub const OWNERS: usize = 500;
pub const LABELS: usize = 40;
pub const PRIORITIES: usize = 5;

#[derive(Clone, Debug, IndexedSet)]
pub struct Ticket {
    #[index(primary)]
    pub id: u32,
    #[index]
    pub status: u8,
    #[index]
    pub owner: Option<u16>,
    /// No label occurs twice.
    #[index(each)]
    pub labels: Vec<u8>,
    #[index(range)]
    pub priority: u8,
    /// It rises with the id, and two tickets share each value.
    #[index(range)]
    pub made: u32,
    /// Somewhat after `made`.
    #[index(range)]
    pub due: u32,
    pub votes: u32,
    pub title: String,
}

/// A number below `bound`. Each is about as frequent as the reciprocal of its rank.
fn skewed(rng: &mut Rng, bound: usize) -> usize {
    ((bound as f64 + 1.0).powf(rng.f64()) as usize - 1).min(bound - 1)
}

fn ticket(rng: &mut Rng, id: u32, rows: u32) -> Ticket {
    let mut labels = Vec::from_iter((0..rng.usize(..=4)).map(|_| skewed(rng, LABELS) as u8));
    labels.sort_unstable();
    labels.dedup();
    Ticket {
        id,
        status: skewed(rng, STATUSES) as u8,
        owner: (rng.u8(..10) < 8).then(|| skewed(rng, OWNERS) as u16),
        labels,
        priority: skewed(rng, PRIORITIES) as u8,
        made: id / 2,
        due: id / 2 + rng.u32(..rows / 10),
        votes: rng.u32(..1 << 20) >> rng.u32(..20),
        title: format!("Ticket number {id}"),
    }
}

/// A set that was filled by single inserts. Then a tenth of its rows were edited, and a tenth replaced by newer ones.
/// It answers some broad queries before that, so that the edits have its bit sets to keep up.
pub fn tickets(rows: u32, mut before_edits: impl FnMut(&TicketSet)) -> TicketSet {
    let (mut rng, mut set) = (Rng::with_seed(21), TicketSet::new());
    (0..rows).for_each(|id| _ = set.insert(ticket(&mut rng, id, rows)));
    before_edits(&set);
    let mut next_id = rows;
    for _ in 0..rows / 10 {
        let (edited, removed) = (rng.u32(..rows), rng.u32(..rows));
        let new = ticket(&mut rng, edited, rows);
        _ = set.modify(&edited, |ticket| *ticket = new);
        if set.remove(&removed).is_some() {
            _ = set.insert(ticket(&mut rng, next_id, rows));
            next_id += 1;
        }
    }
    set
}

#[derive(Clone, Copy, Debug)]
pub enum Sort {
    NewestFirst,
    /// By falling priority, and then newest first.
    TwoKeys,
    /// By falling `score`, which has no index.
    Closure,
}

#[inline]
pub fn score(votes: u32, priority: u8) -> u64 {
    u64::from(votes) * u64::from(priority + 1)
}

impl Sort {
    /// The page has the tickets for which this is greatest.
    #[inline]
    pub fn key(self, priority: u8, made: u32, votes: u32) -> u64 {
        match self {
            Self::NewestFirst => made.into(),
            Self::TwoKeys => u64::from(priority) << 32 | u64::from(made),
            Self::Closure => score(votes, priority),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Request {
    pub status: Option<u8>,
    pub owner: Option<u16>,
    pub label: Option<u8>,
    pub without_label: Option<u8>,
    pub least_priority: Option<u8>,
    pub made: Option<Range<u32>>,
    pub due: Option<Range<u32>>,
    pub sort: Sort,
}

/// Four requests for each sort and each number of filters from none to five.
pub fn requests(rows: u32) -> Vec<Request> {
    let rng = &mut Rng::with_seed(22);
    let request = |number: usize| {
        let mut kinds = [0, 1, 2, 3, 4, 5, 6];
        rng.shuffle(&mut kinds);
        let has = |kind: u8| kinds[..number / 3 % 6].contains(&kind);
        // A range has 1% to 80% of the rows. Half of them start at the oldest ticket, and so oppose the order.
        let range = |rng: &mut Rng| {
            let len = (f64::from(rows / 2) * 0.01 * 80_f64.powf(rng.f64())) as u32;
            let start = if rng.bool() { 0 } else { rng.u32(..=rows / 2 - len) };
            start..start + len
        };
        Request {
            status: has(0).then(|| skewed(rng, STATUSES) as u8),
            owner: has(1).then(|| skewed(rng, OWNERS) as u16),
            label: has(2).then(|| skewed(rng, LABELS) as u8),
            without_label: has(3).then(|| skewed(rng, LABELS) as u8),
            least_priority: has(4).then(|| rng.u8(1..PRIORITIES as u8)),
            made: has(5).then(|| range(rng)),
            due: has(6).then(|| range(rng)),
            sort: [Sort::NewestFirst, Sort::TwoKeys, Sort::Closure][number % 3],
        }
    };
    (0..72).map(request).collect()
}

/// A checksum of the page's sort keys in order, of the total, and of the counts by status, owner and label.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Answer {
    page: u64,
    pub total: usize,
    facets: [u64; 3],
}

impl Answer {
    pub fn add_to_page(&mut self, key: u64) {
        self.page = self.page.wrapping_mul(31).wrapping_add(key);
    }

    pub fn add_facet(&mut self, facet: usize, counts: impl IntoIterator<Item = (usize, usize)>) {
        let weighted = |(value, count): (usize, usize)| (value as u64 + 1).pow(3).wrapping_mul(count as u64);
        self.facets[facet] = counts.into_iter().map(weighted).fold(0, u64::wrapping_add);
    }
}
