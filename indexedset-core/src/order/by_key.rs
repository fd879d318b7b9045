//! The cursor of `iter()` under `order_by`: the rows of a `range` key, and then those that lack it.

use super::keyless::KeylessRows;
use crate::index::tree::run::InOrder;
use crate::result::all::AllRows;
use crate::result::chunk::{Mask, Scratch, extend_masked, partition};
use crate::result::cursor::{ExactCursor, SimpleCursor};
use crate::result::listed::Listed;
use crate::result::matcher::{Estimate, IndexRange, Matcher};
use crate::result::order::{Cut, Order, chunks_by_stepping};
use crate::result::ties::{KeyComparer, Ties};
use crate::support::Id;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// Gives every row of a set that has `order_by`.
#[derive(Clone)]
pub struct ByKey<'set> {
    keyed: InOrder<'set>,
    /// The whole index. It is never walked, and tells which rows have the key.
    index: InOrder<'set>,
    keyless: Keyless<'set>,
}

#[derive(Clone)]
enum Keyless<'set> {
    None,
    /// Those of these rows that are not in the index, which have yet to be found.
    Among(AllRows<'set, ()>, &'set KeylessRows),
    /// Those that the set keeps track of.
    Kept(AllRows<'set, ()>),
    /// Without `std` it keeps none, and each walk finds them anew.
    Found(Box<Listed>),
}

impl<'set> ByKey<'set> {
    #[inline]
    pub(crate) fn new(index: InOrder<'set>, all: AllRows<'set, ()>, kept: &'set KeylessRows) -> Self {
        let keyless = if index.at_most() == all.at_most() { Keyless::None } else { Keyless::Among(all, kept) };
        Self { keyed: index.clone(), index, keyless }
    }

    pub(crate) fn has_key(&mut self, slot: Id) -> bool {
        self.index.contains(slot)
    }

    #[inline]
    fn keyless_len(&self) -> usize {
        match &self.keyless {
            Keyless::None => 0,
            Keyless::Among(all, _) => all.at_most() - self.index.at_most(),
            Keyless::Kept(rows) => rows.at_most(),
            Keyless::Found(rows) => rows.at_most(),
        }
    }

    fn keyless(&mut self) -> Option<&mut dyn Order> {
        if let Keyless::Among(all, kept) = &mut self.keyless {
            self.keyless = kept.rows(all, &mut self.index).map(Keyless::Kept).unwrap_or_else(|| {
                let mut slots = Vec::new();
                all.for_each_chunk(&mut |ids, mask| {
                    extend_masked(&mut slots, ids, mask & !self.index.filter_chunk(ids, mask), false)
                });
                Keyless::Found(Box::new(Listed::new(slots)))
            });
        }
        match &mut self.keyless {
            Keyless::Kept(rows) => Some(rows),
            Keyless::Found(rows) => Some(&mut **rows),
            _ => None,
        }
    }
}

impl ExactCursor for ByKey<'_> {}

impl SimpleCursor for ByKey<'_> {}

impl Matcher for ByKey<'_> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.keyed.at_most() + self.keyless_len())
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        self.keyed.filter_chunk(ids, mask)
            | match &mut self.keyless {
                Keyless::None => 0,
                Keyless::Among(..) => mask & !self.index.filter_chunk(ids, mask),
                Keyless::Kept(rows) => rows.filter_chunk(ids, mask & !self.index.filter_chunk(ids, mask)),
                Keyless::Found(rows) => rows.filter_chunk(ids, mask),
            }
    }

    #[inline]
    fn index_range(&self) -> Option<IndexRange> {
        self.keyed.index_range().filter(|_| self.keyless_len() == 0)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        chunks_by_stepping(self.clone(), visit);
    }
}

impl Order for ByKey<'_> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if !back {
            let keyed = self.keyed.at_most();
            return self.keyed.advance(n, false).or_else(|| self.keyless()?.advance(n - keyed, false));
        }
        let Some(beyond) = n.checked_sub(self.keyless_len()) else { return self.keyless()?.advance(n, true) };
        self.keyless = Keyless::None;
        self.keyed.advance(beyond, true)
    }

    #[inline]
    fn step(&mut self, back: bool) -> Option<Id> {
        if back { self.advance(0, true) } else { self.keyed.next().or_else(|| self.keyless()?.next()) }
    }

    #[inline]
    fn fold<T>(mut self, init: T, mut f: impl FnMut(T, Id) -> T) -> T {
        self.keyless();
        let state = self.keyed.fold(init, &mut f);
        match self.keyless {
            Keyless::Kept(rows) => rows.fold(state, f),
            Keyless::Found(rows) => rows.fold(state, f),
            _ => state,
        }
    }

    fn clear(&mut self) {
        self.keyed.clear();
        self.keyless = Keyless::None;
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let (mut keyed, mut keyless) = partition(ids, &mut self.index);
        let keyed_len = keyed.len();
        self.keyed.sort(&mut keyed, count, back);
        keyless.sort_unstable();
        *ids = keyed;
        if back {
            ids.splice(..0, keyless.into_iter().rev());
        } else if ids.len() == keyed_len {
            ids.append(&mut keyless);
        }
    }

    fn cut(&mut self, cut: Cut) -> bool {
        match (self.keyed.cut(cut), cut.keeps_front) {
            (true, true) => self.keyless = Keyless::None,
            (true, false) => {}
            (false, keeps_front) => {
                if !keeps_front {
                    self.keyed.clear();
                }
                if let Some(rows) = self.keyless() {
                    rows.cut(cut);
                }
            }
        }
        true
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let is_at_keyed = if back { self.keyless_len() == 0 } else { self.keyed.at_most() > 0 };
        if is_at_keyed {
            return self.keyed.peek(most, back, scratch);
        }
        self.keyless().map_or(&[], |rows| rows.peek(most, back, scratch))
    }

    fn restrict(&mut self, ranks: Range<u32>) {
        self.keyed.restrict(ranks);
    }
}

/// The rows that lack the key tie with each other.
impl Ties for ByKey<'_> {
    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        match self.index.filter_chunk(&[a, b], 0b11) {
            0b11 => self.index.ties(a, b, keys),
            keyed => keyed == 0,
        }
    }

    fn ties_of(&mut self, id: Id, keys: &dyn KeyComparer) -> Option<Box<dyn Matcher + '_>> {
        self.index.ties_of(id, keys)
    }
}
