//! Gives the rows of a `vector` key from the nearest on, and measures only those that may come next.
//!
//! A row's rank is its true measure, or the bound of its code where that is worse. So even an
//! approximate order is one fixed order: filters and pages agree with it.

use super::Vectors;
use super::key::{Coding, Vector};
use super::metric::Metric;
use super::queue::Queue;
use super::scan::Query;
use crate::result::best_first::{BestFirst, Rank, Ranking};
use crate::result::chunk::{Mask, retain_by};
use crate::store::Store;
use crate::store::entries::Entries;
use crate::store::shared::{RowSource, SetRow};
use crate::support::{Id, prefetch};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::slice;
use foldhash::fast::FixedState;
use hashbrown::HashSet;

/// Walks the rows of a `vector` key, nearest first. They are measured as they are taken.
pub type ByLikeness<'set, Row, V, C, M> = BestFirst<NearestVectors<'set, Row, V, C, M>>;

/// Visits the vectors of a row.
pub type ReadVectors<Row> = fn(&Row, &mut dyn FnMut(&[f32]));

/// Where the true measures come from.
enum MeasureSource<'set, Row> {
    Rows(&'set (dyn RowSource<Row> + Sync), ReadVectors<Row>),
    /// By slot. A result must be `Send`, so it cannot keep rows that are not `Sync`, and measures them all at once.
    Measured(Vec<f64>),
}

/// The entries that are yet to be measured, and the rows that were.
#[derive(Clone)]
struct Search {
    queue: Queue,
    /// The place of the entry of each bound in `queue`, unless that has all entries in their order.
    places: Option<Vec<usize>>,
    measured: BinaryHeap<Reverse<Rank>>,
    /// Under `each`, the rows that were measured.
    seen: HashSet<Id, FixedState>,
}

pub struct NearestVectors<'set, Row, V, C: Coding, M> {
    index: &'set Vectors<V, C, M>,
    entries: Option<&'set Entries>,
    vector: Vec<f32>,
    /// A query that cannot be measured has none, and finds nothing.
    query: Option<Query<C>>,
    source: MeasureSource<'set, Row>,
    search: Option<Search>,
}

/// The measure, as bits that order as it does, and then the slot.
#[inline]
fn rank(measure: f64, slot: Id) -> Rank {
    let bits = (measure + 0.0).to_bits();
    Rank::from(if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }) << 64 | Rank::from(slot)
}

/// The measure of a row's nearest vector.
fn measure<Row, M: Metric>(row: &Row, read: ReadVectors<Row>, query: &[f32], query_length: f64) -> f64 {
    let mut least = f64::INFINITY;
    read(row, &mut |vector| {
        least = M::measure(query, query_length, vector).map_or(least, |measure| measure.min(least))
    });
    least
}

impl<V: Vector, C: Coding, M: Metric> Vectors<V, C, M> {
    pub fn nearest<'set, Row: SetRow>(
        &'set self,
        entries: Option<&'set Entries>,
        (store, read): (&'set Store<Row>, ReadVectors<Row>),
        vector: &V,
    ) -> ByLikeness<'set, Row, V, C, M> {
        let (vector, query) = (vector.as_ref().to_vec(), Query::new::<M>(vector.as_ref()));
        let mut nearest = NearestVectors {
            index: self,
            entries,
            vector,
            query,
            source: MeasureSource::Measured(Vec::new()),
            search: None,
        };
        nearest.source = Row::__shared(store).map(|rows| MeasureSource::Rows(rows, read)).unwrap_or_else(|| {
            let (mut measures, length) = (alloc::vec![0.0; store.slot_count() as usize], nearest.query_length());
            for slot in nearest.ids() {
                measures[slot as usize] = measure::<Row, M>(store.row(slot), read, &nearest.vector, length);
            }
            MeasureSource::Measured(measures)
        });
        BestFirst::new(nearest)
    }
}

impl<Row, V: Vector, C: Coding, M: Metric> NearestVectors<'_, Row, V, C, M> {
    fn query_length(&self) -> f64 {
        self.query.as_ref().map_or(0.0, |query| query.length)
    }

    fn true_measure(&self, slot: Id) -> f64 {
        match &self.source {
            MeasureSource::Rows(rows, read) => {
                measure::<Row, M>(rows.store().row(slot), *read, &self.vector, self.query_length())
            }
            MeasureSource::Measured(measures) => measures[slot as usize],
        }
    }

    #[inline]
    fn slot_at(&self, place: usize) -> Id {
        let id = self.index.ids[place];
        self.entries.map_or(id, |entries| entries.owner(id))
    }

    #[inline]
    fn places_of<'call>(&'call self, slot: &'call Id) -> impl Iterator<Item = usize> {
        let ids = self.entries.map_or(slice::from_ref(slot), |entries| entries.of_row(*slot));
        ids.iter().filter_map(|&id| self.index.place_of(id))
    }

    #[inline]
    fn prefetch(&self, slot: Id) {
        if let MeasureSource::Rows(rows, read) = &self.source {
            read(rows.store().row(slot), &mut prefetch::start_of);
        }
    }

    #[inline]
    fn rank_by(&self, bound: f32, slot: Id) -> Rank {
        rank(self.true_measure(slot).max(bound.into()), slot)
    }

    /// A search among those of some rows that have a vector.
    fn search_among(&self, slots: &[Id]) -> Option<Search> {
        let mut places: Vec<usize> = Vec::with_capacity(slots.len());
        slots.iter().flat_map(|slot| self.places_of(slot)).for_each(|place| places.push(place));
        Some(Search::new(self.index.bounds_at(self.query.as_ref()?, &places), Some(places)))
    }

    fn next_of(&self, search: &mut Search) -> Option<Rank> {
        while let Some((bound, position)) = search.queue.peek()
            && search.measured.peek().is_none_or(|best| rank(bound.into(), 0) <= best.0)
        {
            if let Some(later) = search.queue.upcoming() {
                self.prefetch(self.slot_at(search.place(later)));
            }
            search.queue.advance();
            let slot = self.slot_at(search.place(position));
            if self.entries.is_none() || search.seen.insert(slot) {
                search.measured.push(Reverse(self.rank_by(bound, slot)));
            }
        }
        search.measured.pop().map(|best| best.0)
    }
}

impl Search {
    fn new(bounds: Vec<f32>, places: Option<Vec<usize>>) -> Self {
        Self { queue: Queue::new(bounds), places, measured: BinaryHeap::with_capacity(32), seen: HashSet::default() }
    }

    #[inline]
    fn place(&self, position: usize) -> usize {
        self.places.as_ref().map_or(position, |places| places[position])
    }
}

impl<Row, V: Vector, C: Coding, M: Metric> Ranking for NearestVectors<'_, Row, V, C, M> {
    type Distance = f32;

    const BEST_OF_FILTERS: bool = true;

    fn at_most(&self) -> usize {
        self.query.as_ref().map_or(0, |_| self.index.ids.len())
    }

    fn count(&mut self) -> usize {
        if self.entries.is_some() { self.ids().len() } else { self.at_most() }
    }

    fn start_cost(&self) -> usize {
        if self.search.is_some() { 0 } else { self.at_most() / C::SCANNED_FOR_ONE }
    }

    fn pop(&mut self) -> Option<Rank> {
        let query = self.query.as_ref()?;
        let mut search = self.search.take().unwrap_or_else(|| Search::new(self.index.all_bounds(query), None));
        let best = self.next_of(&mut search);
        self.search = Some(search);
        best
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.query.as_ref().map_or(0, |_| retain_by(ids, mask, |slot| self.places_of(&slot).next().is_some()))
    }

    fn rank_of(&mut self, slot: Id) -> Option<Rank> {
        let bounds = self.index.bounds_at(self.query.as_ref()?, &Vec::from_iter(self.places_of(&slot)));
        Some(self.rank_by(bounds.into_iter().reduce(f32::min)?, slot))
    }

    fn best_of(&mut self, slots: &[Id], count: usize) -> Option<Vec<Rank>> {
        let mut search = self.search_among(slots)?;
        Some(core::iter::from_fn(|| self.next_of(&mut search)).take(count).collect())
    }

    fn narrow(&mut self, slots: &[Id]) -> bool {
        self.search = self.search_among(slots);
        true
    }

    fn ids(&mut self) -> Vec<Id> {
        let mut slots: Vec<Id> = (0..self.at_most()).map(|place| self.slot_at(place)).collect();
        if self.entries.is_some() {
            slots.sort_unstable();
            slots.dedup();
        }
        slots
    }

    fn distance(&mut self, rank: Rank) -> f32 {
        M::distance(self.true_measure(rank as Id))
    }
}

impl<Row, V, C: Coding, M> Clone for NearestVectors<'_, Row, V, C, M> {
    fn clone(&self) -> Self {
        let source = match &self.source {
            MeasureSource::Rows(rows, read) => MeasureSource::Rows(*rows, *read),
            MeasureSource::Measured(measures) => MeasureSource::Measured(measures.clone()),
        };
        Self { vector: self.vector.clone(), query: self.query.clone(), source, search: self.search.clone(), ..*self }
    }
}
