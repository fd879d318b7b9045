//! The two ways to order rows that tie: by another result, or by a closure.

use crate::result::boxed::Boxed;
use crate::result::chunk::partition;
use crate::result::cursor::Composable;
use crate::result::listed::Listed;
use crate::result::order::Cut;
use crate::result::ties::KeyComparer;
use crate::store::Store;
use crate::support::Id;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A total order of all rows of the set. It never changes.
pub trait TieBreaker<'set, Row>: Clone {
    /// The same order, in a form that is `Send`.
    type Boxed<'boxed>: TieBreaker<'set, Row> + Send + 'boxed
    where
        Self: 'boxed;

    /// The first of `ids` from one end, in that order: at least `count`, if there are so many. `count` is not zero.
    fn first_of(&mut self, store: &'set Store<Row>, ids: &[Id], count: usize, back: bool) -> Vec<Id>;

    /// Whether two rows still tie, so that a further `then_by` may reorder them.
    fn ties(&mut self, store: &'set Store<Row>, a: Id, b: Id, keys: &dyn KeyComparer) -> bool;

    /// Keeps the ids that lie on the side of `cut.id` that the cut keeps.
    fn cut(&mut self, store: &'set Store<Row>, ids: &mut Vec<Id>, cut: Cut);

    /// A copy of the result that this orders by, if it is one.
    fn as_order(&self) -> Option<impl Composable> {
        None::<Listed>
    }

    /// `Composable::terms`.
    fn terms(&self) -> usize {
        0
    }

    /// Also gives `OwnedPlan::depth`.
    fn into_boxed<'boxed>(self) -> (Self::Boxed<'boxed>, u8)
    where
        Self: 'boxed;
}

/// Orders ties by another result. See [`Rows::then_by`](crate::Rows::then_by).
///
/// The rows that it lacks come last, in the order of their slots.
#[derive(Clone)]
pub struct ByResult<C>(pub(super) C);

impl<'set, Row, C: Composable> TieBreaker<'set, Row> for ByResult<C> {
    type Boxed<'boxed>
        = ByResult<Boxed<'boxed>>
    where
        Self: 'boxed;

    fn first_of(&mut self, store: &'set Store<Row>, ids: &[Id], count: usize, back: bool) -> Vec<Id> {
        let is_whole_set = store.size().is_whole_set(self.0.estimate());
        let (mut present, mut lacking) =
            if is_whole_set { (ids.to_vec(), Vec::new()) } else { partition(ids, &mut self.0) };
        let mut first = Vec::new();
        for is_present in [!back, back] {
            let (share, wanted) =
                (if is_present { &mut present } else { &mut lacking }, count.saturating_sub(first.len()));
            match (share.len(), wanted) {
                (_, 0) => break,
                (0 | 1, _) => {}
                _ if is_present => self.0.sort(share, wanted, back),
                _ => crate::result::select::sort_by_position(share, wanted, back, u64::from),
            }
            first.append(share);
        }
        first
    }

    fn ties(&mut self, _store: &'set Store<Row>, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        match self.0.filter_chunk(&[a, b], 0b11) {
            0b11 => self.0.ties(a, b, keys),
            present => present == 0,
        }
    }

    fn cut(&mut self, _store: &'set Store<Row>, ids: &mut Vec<Id>, cut: Cut) {
        let (mut present, mut lacking) = partition(ids, &mut self.0);
        if self.0.contains(cut.id) {
            let mut kept = self.0.clone();
            kept.cut(cut);
            present = partition(&present, &mut kept).0;
            lacking.retain(|_| !cut.keeps_front);
        } else {
            present.retain(|_| cut.keeps_front);
            lacking.retain(|&id| if cut.keeps_front { id < cut.id } else { id > cut.id });
        }
        *ids = present;
        ids.append(&mut lacking);
    }

    fn as_order(&self) -> Option<impl Composable> {
        Some(self.0.clone())
    }

    fn terms(&self) -> usize {
        self.0.terms()
    }

    fn into_boxed<'boxed>(self) -> (ByResult<Boxed<'boxed>>, u8)
    where
        Self: 'boxed,
    {
        let plan = self.0.into_plan();
        let depth = plan.depth;
        (ByResult(Boxed::new(plan)), depth)
    }
}

/// Orders ties by a closure. See [`Rows::then_by_key`](crate::Rows::then_by_key).
///
/// Rows with equal keys come in the order of their slots.
#[derive(Clone)]
pub struct ByClosure<F>(pub(super) F);

/// A row with its key. It compares as the row is met from the front, or with `BACK` from the back.
struct Keyed<K, const BACK: bool> {
    /// `None` stands for a key that is not equal to itself.
    key: Option<K>,
    id: Id,
}

impl<K: PartialOrd, const BACK: bool> Keyed<K, BACK> {
    #[inline]
    fn new(key: K, id: Id) -> Self {
        Self { key: key.partial_cmp(&key).is_some().then_some(key), id }
    }

    #[inline]
    fn compare_keys(&self, other: &Self) -> Ordering {
        match (&self.key, &other.key) {
            (Some(a), Some(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
            (a, b) => a.is_none().cmp(&b.is_none()),
        }
    }
}

impl<K: PartialOrd, const BACK: bool> Ord for Keyed<K, BACK> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let from_front = self.compare_keys(other).then(self.id.cmp(&other.id));
        if BACK { from_front.reverse() } else { from_front }
    }
}

impl<K: PartialOrd, const BACK: bool> PartialOrd for Keyed<K, BACK> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: PartialOrd, const BACK: bool> PartialEq for Keyed<K, BACK> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: PartialOrd, const BACK: bool> Eq for Keyed<K, BACK> {}

/// The `count` least of `ids`, sorted. Unlike the sorts of `std`, a heap does not panic if keys compare inconsistently.
fn least<K: PartialOrd, const BACK: bool>(ids: &[Id], count: usize, key_of: impl Fn(Id) -> K) -> Vec<Id> {
    let keyed = |&id: &Id| Keyed::<K, BACK>::new(key_of(id), id);
    // Keys often rise with the slots. Starting at the better end then keeps every later row out of the heap.
    let starts_at_end = ids.len() > count && keyed(&ids[ids.len() - 1]) < keyed(&ids[0]);
    let count = count.min(ids.len());
    let (first, rest) =
        if starts_at_end { (&ids[ids.len() - count..], &ids[..ids.len() - count]) } else { ids.split_at(count) };
    let mut heap: BinaryHeap<Keyed<K, BACK>> = first.iter().map(keyed).collect();
    let offer = |id: &Id| {
        let row = keyed(id);
        if let Some(mut worst) = heap.peek_mut().filter(|worst| row < **worst) {
            *worst = row;
        }
    };
    if starts_at_end {
        rest.iter().rev().for_each(offer)
    } else {
        rest.iter().for_each(offer)
    }
    heap.into_sorted_vec().into_iter().map(|row| row.id).collect()
}

impl<'set, Row: 'set, K: PartialOrd, F: Fn(&'set Row) -> K + Clone + Send> TieBreaker<'set, Row> for ByClosure<F> {
    type Boxed<'boxed>
        = Self
    where
        Self: 'boxed;

    fn first_of(&mut self, store: &'set Store<Row>, ids: &[Id], count: usize, back: bool) -> Vec<Id> {
        let key_of = |slot: Id| self.0(store.row(slot));
        if back { least::<K, true>(ids, count, key_of) } else { least::<K, false>(ids, count, key_of) }
    }

    fn ties(&mut self, store: &'set Store<Row>, a: Id, b: Id, _keys: &dyn KeyComparer) -> bool {
        let [a, b] = [a, b].map(|slot| Keyed::<K, false>::new(self.0(store.row(slot)), slot));
        a.compare_keys(&b).is_eq()
    }

    fn cut(&mut self, store: &'set Store<Row>, ids: &mut Vec<Id>, cut: Cut) {
        let keyed = |slot: Id| Keyed::<K, false>::new(self.0(store.row(slot)), slot);
        let (edge, kept) = (keyed(cut.id), if cut.keeps_front { Ordering::Less } else { Ordering::Greater });
        ids.retain(|&slot| keyed(slot).cmp(&edge) == kept);
    }

    fn into_boxed<'boxed>(self) -> (Self, u8)
    where
        Self: 'boxed,
    {
        (self, 0)
    }
}
