//! An order book: orders arrive near the best price, most are cancelled soon, and the best ones trade.
//!
//! Orders at one price trade oldest first. A bid's price is negated, so the best of either side is its least.

#![allow(dead_code, reason = "multi_index_map generates methods and iterators that go unused")]

use std::collections::BTreeSet;

use fastrand::Rng;
use foldhash::HashMap;
use indexedset::IndexedSet;
use multi_index_map::MultiIndexMap;
use rust_decimal::Decimal;
use slab::Slab;

use super::{Slot, Work, chain, playing};
use crate::OURS;
use crate::contest::Sample;
use crate::items::DISTINCT;
use crate::records::{BY_HAND, MULTI_INDEX_MAP};
use crate::session::Session;

const TABLE: &str = "An order book, 10,000 resting orders";
const RESTING: usize = 10_000;
const EVENTS: usize = 200_000;
/// A cancel names one of so many latest orders.
const RECENT: usize = 200;

pub fn run(session: &mut Session) {
    let script = Script::new(|ticks| ticks);
    let entries = [
        playing(OURS, &script, play::<_, TickOrderSet>),
        playing(BY_HAND, &script, play::<_, ByHand<_>>),
        playing(MULTI_INDEX_MAP, &script, play::<_, MultiIndexQueuedTickOrderMap>),
    ];
    Work::script("add, cancel or trade, integer prices", EVENTS, 1.3).compare(session, TABLE, entries);

    let script = Script::new(|ticks| Decimal::new(ticks, 2));
    let entries = [
        playing(OURS, &script, play::<_, DecimalOrderSet>),
        playing(BY_HAND, &script, play::<_, ByHand<_>>),
        playing(MULTI_INDEX_MAP, &script, play::<_, MultiIndexQueuedDecimalOrderMap>),
    ];
    Work::script("add, cancel or trade, Decimal prices", EVENTS, 1.3).compare(session, TABLE, entries);
}

/// Ids rise with time.
#[derive(Clone, Copy)]
enum Event<Price> {
    Add { id: u64, price: Price, quantity: u64 },
    Cancel(u64),
    Trade,
}

/// Each event is for one of the two sides.
struct Script<Price> {
    opening: Vec<(usize, Event<Price>)>,
    events: Vec<(usize, Event<Price>)>,
}

impl<Price> Script<Price> {
    fn new(price_of: fn(i64) -> Price) -> Self {
        let (mut rng, mut middle, mut recent) = (Rng::with_seed(1), 100_000, Vec::new());
        let mut event = |number: usize| match if number < RESTING { 0 } else { rng.u8(..10) } {
            0..5 => {
                let (side, id) = (rng.usize(..2), number as u64);
                // Each further tick from the middle is less likely. The opening orders lie deeper.
                let spread = if number < RESTING { 300.0 } else { 10.0 };
                let distance = 1 + (-(1.0 - rng.f64()).ln() * spread) as i64;
                middle += if rng.u8(..50) == 0 { rng.i64(-1..=1) } else { 0 };
                recent.push((side, id));
                let price = price_of(if side == 0 { middle + distance } else { distance - middle });
                (side, Event::Add { id, price, quantity: rng.u64(1..1000) })
            }
            5..9 => {
                let (side, id) = recent.remove(rng.usize(recent.len() - RECENT..recent.len()));
                (side, Event::Cancel(id))
            }
            _ => (rng.usize(..2), Event::Trade),
        };
        Self {
            opening: (0..RESTING).map(&mut event).collect(),
            events: (RESTING..RESTING + EVENTS).map(event).collect(),
        }
    }
}

/// One side of the book. A removal gives the order's quantity.
trait Side<Price>: Default {
    fn add(&mut self, id: u64, price: Price, quantity: u64);
    fn cancel(&mut self, id: u64) -> Option<u64>;
    fn trade(&mut self) -> Option<u64>;
}

fn play<Price: Copy, S: Side<Price>>(script: &Script<Price>) -> Sample {
    let mut sides = [S::default(), S::default()];
    let mut follow = |events: &[(usize, Event<Price>)]| {
        events.iter().fold(0, |sum, &(side, event)| match event {
            Event::Add { id, price, quantity } => {
                sides[side].add(id, price, quantity);
                sum
            }
            Event::Cancel(id) => chain(sum, sides[side].cancel(id).unwrap_or(0)),
            Event::Trade => chain(sum, sides[side].trade().unwrap_or(0)),
        })
    };
    follow(&script.opening);
    Sample::of(|| follow(&script.events))
}

#[derive(Default)]
struct ByHand<Price> {
    /// Each order's id, price and quantity.
    orders: Slab<(u64, Price, u64)>,
    ids: HashMap<u64, Slot>,
    queue: BTreeSet<(Price, u64, Slot)>,
}

impl<Price: Copy + Default + Ord> Side<Price> for ByHand<Price> {
    #[inline]
    fn add(&mut self, id: u64, price: Price, quantity: u64) {
        let slot = self.orders.insert((id, price, quantity)) as Slot;
        assert!(self.ids.insert(id, slot).is_none(), "{DISTINCT}");
        self.queue.insert((price, id, slot));
    }

    #[inline]
    fn cancel(&mut self, id: u64) -> Option<u64> {
        let slot = self.ids.remove(&id)?;
        let (_, price, quantity) = self.orders.remove(slot as usize);
        self.queue.remove(&(price, id, slot));
        Some(quantity)
    }

    #[inline]
    fn trade(&mut self) -> Option<u64> {
        let (_, id, slot) = self.queue.pop_first()?;
        self.ids.remove(&id);
        Some(self.orders.remove(slot as usize).2)
    }
}

macro_rules! sides {
    ($price:ident: $order:ident in $set:ident, $queued:ident in $map:ident) => {
        #[derive(Debug, IndexedSet)]
        struct $order {
            #[index(primary)]
            id: u64,
            #[index(range)]
            price: $price,
            quantity: u64,
        }

        impl Side<$price> for $set {
            #[inline]
            fn add(&mut self, id: u64, price: $price, quantity: u64) {
                self.insert($order { id, price, quantity }).expect(DISTINCT);
            }

            #[inline]
            fn cancel(&mut self, id: u64) -> Option<u64> {
                self.remove(&id).map(|order| order.quantity)
            }

            #[inline]
            fn trade(&mut self) -> Option<u64> {
                self.pop_min_price().map(|order| order.quantity)
            }
        }

        /// `multi_index_map` does not keep equal keys in order of arrival, so the id is part of the key.
        #[derive(Debug, MultiIndexMap)]
        #[multi_index_hash(foldhash::fast::RandomState)]
        struct $queued {
            #[multi_index(hashed_unique)]
            id: u64,
            #[multi_index(ordered_unique)]
            place: ($price, u64),
            quantity: u64,
        }

        impl Side<$price> for $map {
            #[inline]
            fn add(&mut self, id: u64, price: $price, quantity: u64) {
                self.try_insert($queued { id, place: (price, id), quantity }).expect(DISTINCT);
            }

            #[inline]
            fn cancel(&mut self, id: u64) -> Option<u64> {
                self.remove_by_id(&id).map(|order| order.quantity)
            }

            #[inline]
            fn trade(&mut self) -> Option<u64> {
                let id = self.iter_by_place().next()?.id;
                self.cancel(id)
            }
        }
    };
}

sides!(i64: TickOrder in TickOrderSet, QueuedTickOrder in MultiIndexQueuedTickOrderMap);
sides!(Decimal: DecimalOrder in DecimalOrderSet, QueuedDecimalOrder in MultiIndexQueuedDecimalOrderMap);
