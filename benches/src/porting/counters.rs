//! A counter on each row, as a `mutable` field.

use fastrand::Rng;
use foldhash::HashMap;
use indexedset::IndexedSet;
use slab::Slab;

use super::Work;
use crate::OURS;
use crate::contest::{Entry, Run, Sample, checksum, timed};
use crate::records::BY_HAND;
use crate::report::numbers::grouped;
use crate::session::Session;

const BUMPS: usize = 1_000_000;

pub fn run(session: &mut Session, rows: usize) {
    let table = &format!("A `mutable` counter, {} rows", grouped(rows));
    let work = |name| Work { table, name, operations: BUMPS, floors: &[(BY_HAND, 0.9)] };
    work("iter_mut").compare(session, [bumping_all::<PageSet>(OURS, rows), bumping_all::<ByHand>(BY_HAND, rows)]);
    work("get_mut").compare(session, [bumping_some::<PageSet>(OURS, rows), bumping_some::<ByHand>(BY_HAND, rows)]);
}

fn id(number: usize) -> u64 {
    (number as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

fn filled<P: Pages>(rows: usize) -> P {
    P::of((0..rows).map(|number| Page { id: id(number), size: number as u64, hits: 0 }))
}

fn audit(pages: &impl Pages) -> u64 {
    checksum(pages.rows(), |page| page.hits.wrapping_mul(page.size))
}

fn bumping_all<P: Pages + 'static>(name: &str, rows: usize) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |_: Run| {
        let pages: &mut P = kept.get_or_insert_with(|| filled(rows));
        let ((), elapsed) = timed(|| (0..BUMPS / rows).for_each(|_| std::hint::black_box(&mut *pages).bump_all()));
        Sample::checked(elapsed, audit(pages))
    })
}

fn bumping_some<P: Pages + 'static>(name: &str, rows: usize) -> Entry<'_> {
    let mut kept = None;
    Entry::new(name, move |run: Run| {
        let (pages, mut rng): (&mut P, _) = (kept.get_or_insert_with(|| filled(rows)), Rng::with_seed(run.round));
        let ids = Vec::from_iter((0..BUMPS).map(|_| id(rng.usize(..rows))));
        let ((), elapsed) = timed(|| ids.iter().for_each(|id| *pages.hits(id).expect("the page exists") += 1));
        Sample::checked(elapsed, audit(pages))
    })
}

#[derive(IndexedSet)]
struct Page {
    #[index(primary)]
    id: u64,
    size: u64,
    #[indexed_set(mutable)]
    hits: u64,
}

trait Pages {
    fn of(pages: impl Iterator<Item = Page>) -> Self;
    fn rows(&self) -> impl Iterator<Item = &Page>;
    fn bump_all(&mut self);
    fn hits(&mut self, id: &u64) -> Option<&mut u64>;
}

impl Pages for PageSet {
    fn of(pages: impl Iterator<Item = Page>) -> Self {
        pages.collect()
    }

    fn rows(&self) -> impl Iterator<Item = &Page> {
        self.iter()
    }

    #[inline]
    fn bump_all(&mut self) {
        for hits in self.iter_mut_hits() {
            *hits += 1;
        }
    }

    #[inline]
    fn hits(&mut self, id: &u64) -> Option<&mut u64> {
        self.get_mut_hits(id)
    }
}

struct ByHand {
    pages: Slab<Page>,
    slots: HashMap<u64, u32>,
}

impl Pages for ByHand {
    fn of(pages: impl Iterator<Item = Page>) -> Self {
        let pages: Slab<Page> = pages.enumerate().collect();
        Self { slots: pages.iter().map(|(slot, page)| (page.id, slot as u32)).collect(), pages }
    }

    fn rows(&self) -> impl Iterator<Item = &Page> {
        self.pages.iter().map(|(_, page)| page)
    }

    #[inline]
    fn bump_all(&mut self) {
        for (_, page) in &mut self.pages {
            page.hits += 1;
        }
    }

    #[inline]
    fn hits(&mut self, id: &u64) -> Option<&mut u64> {
        Some(&mut self.pages[*self.slots.get(id)? as usize].hits)
    }
}
