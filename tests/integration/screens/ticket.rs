//! A row with every kind of order, and few values for each, so that many rows tie.

use fastrand::Rng;
use indexedset::{IndexedSet, indexed_methods};
use std::ops::Range;

#[derive(IndexedSet, Clone, Debug)]
pub struct Ticket {
    #[index(primary)]
    pub id: u32,
    #[index]
    pub status: u8,
    #[index]
    pub owner: Option<u16>,
    #[index(each)]
    pub labels: Vec<u8>,
    #[index(each, range)]
    pub sizes: Vec<u8>,
    #[index(range)]
    pub priority: u8,
    #[index(range)]
    pub due: Option<u16>,
    #[index(unique)]
    pub number: Option<u32>,
    #[index(fulltext, ignore_case)]
    pub title: String,
    #[index(interval)]
    pub span: Range<u8>,
    #[index(spatial)]
    pub desk: [f64; 2],
    pub cost: f32,
}

#[indexed_methods]
impl Ticket {
    #[index(range)]
    pub fn team(&self) -> u32 {
        self.id % 7
    }
}

/// A number below `bound`, and most often a small one.
pub fn skewed(rng: &mut Rng, bound: u16) -> u16 {
    rng.u16(..bound).min(rng.u16(..bound)).min(rng.u16(..bound))
}

pub fn ticket(rng: &mut Rng, id: u32) -> Ticket {
    let start = rng.u8(..4);
    Ticket {
        id,
        status: skewed(rng, 4) as u8,
        owner: (rng.u8(..4) > 0).then(|| skewed(rng, 60)),
        labels: Vec::from_iter((0..rng.u8(..4)).map(|_| skewed(rng, 30) as u8)),
        sizes: Vec::from_iter((0..rng.u8(..3)).map(|_| rng.u8(..5))),
        priority: skewed(rng, 4) as u8,
        due: (rng.u8(..3) > 0).then(|| rng.u16(..400)),
        number: rng.bool().then_some(id + 1000),
        title: ["Crash", "crash", "CRASH", "clash", "crush it", "slow"][rng.usize(..6)].to_owned(),
        span: start..start + rng.u8(1..3),
        desk: [f64::from(rng.u8(..4)), 0.0],
        cost: [f32::NAN, -0.0, 0.0, 1.5, 7.0][rng.usize(..5)],
    }
}

pub fn tickets(rng: &mut Rng, len: u32) -> TicketSet {
    let mut set: TicketSet = (0..len).map(|id| ticket(rng, id)).collect();
    edit(&mut set, rng, len, len / 5);
    set
}

/// Makes `writes` writes of every kind, on ids below `bound`.
pub fn edit(set: &mut TicketSet, rng: &mut Rng, bound: u32, writes: u32) {
    for _ in 0..writes {
        let id = rng.u32(..bound);
        let row = ticket(rng, id);
        match rng.u8(..12) {
            0..4 => _ = set.remove(&id),
            4..10 => _ = set.upsert(row).unwrap(),
            10 => _ = set.try_extend([row]),
            _ => _ = set.transaction(|set| set.upsert(row).map_err(drop).and(Err::<(), ()>(()))),
        }
    }
}

pub fn ids<'set>(rows: impl IntoIterator<Item = &'set Ticket>) -> Vec<u32> {
    rows.into_iter().map(|row| row.id).collect()
}
