//! Cursors over ids that were found all at once, as text queries find them.

use super::chunk::{Mask, Scratch, end_of, retain_by, slice_in_chunks};
use super::cursor::{ExactCursor, SimpleCursor};
use super::matcher::{Estimate, Matcher};
use super::order::{Cut, Order, cut_by_number};
use super::select::sort_by_position;
use super::ties::{ALL_TIE, IndexNumber, KeyComparer, SortedBy, Ties, have_equal_keys};
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// Gives a list of rows that its query has already found.
#[derive(Clone)]
pub struct Listed {
    ids: Vec<Id>,
    remaining: Range<usize>,
    /// Where each id is in `ids`. It is filled only if the result is combined with another.
    positions: HashMap<Id, u32, FixedState>,
    /// The index by whose keys the rows are sorted, or `None` if no rows tie.
    sorted_by: Option<IndexNumber>,
}

impl Default for Listed {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl Listed {
    /// Rows in no promised order.
    pub(crate) fn new(ids: Vec<Id>) -> Self {
        Self { remaining: 0..ids.len(), ids, positions: HashMap::default(), sorted_by: Some(ALL_TIE) }
    }

    /// Rows in the order given, each at its first position. None of them tie.
    pub(crate) fn in_order(ids: impl Iterator<Item = Id>) -> Self {
        let mut positions = HashMap::default();
        let is_new = |&id: &Id| {
            let next = positions.len() as u32;
            *positions.entry(id).or_insert(next) == next
        };
        let listed = Self::new(ids.filter(is_new).collect());
        Self { positions, sorted_by: None, ..listed }
    }

    #[inline]
    fn remaining(&self) -> &[Id] {
        &self.ids[self.remaining.clone()]
    }

    fn fill_positions(&mut self) {
        if self.positions.is_empty() {
            self.positions.extend(self.ids.iter().copied().zip(0..));
        }
    }

    /// Where an id is in the list. One that was just given is found without a table.
    fn position_of(&mut self, id: Id) -> Option<usize> {
        let just_given = [self.remaining.start.wrapping_sub(1), self.remaining.end];
        just_given.into_iter().find(|&at| self.ids.get(at) == Some(&id)).or_else(|| {
            self.fill_positions();
            self.positions.get(&id).map(|&at| at as usize)
        })
    }
}

/// Gives the rows of a fuzzy query, nearest first.
#[derive(Clone)]
pub struct Nearest {
    listed: Listed,
    distances: Vec<u32>,
}

impl Nearest {
    /// Takes ids with their distances, nearest first.
    pub(crate) fn new(matches: impl IntoIterator<Item = (Id, u32)>) -> Self {
        let (ids, distances) = matches.into_iter().unzip();
        Self { listed: Listed::new(ids), distances }
    }

    /// The ids that are left, with their distances.
    pub(crate) fn matches(&self) -> impl Iterator<Item = (Id, u32)> {
        self.listed.remaining.clone().map(|at| (self.listed.ids[at], self.distances[at]))
    }

    pub(super) fn edits_of(&mut self, id: Id) -> usize {
        self.distances[self.listed.position_of(id).expect("the id is in the list")] as usize
    }
}

/// Implements the cursor traits for `Listed`, or for a type that has one in the field `$field`.
macro_rules! list_cursor {
    ($cursor:ident $(.$field:ident)?) => {
        impl ExactCursor for $cursor {}

        impl SimpleCursor for $cursor {}

        impl Matcher for $cursor {
            #[inline]
            fn estimate(&self) -> Estimate {
                Estimate::exactly(self$(.$field)?.remaining.len())
            }

            fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
                let list = &mut (*self)$(.$field)?;
                list.fill_positions();
                retain_by(ids, mask, |id| list.positions.get(&id).is_some_and(|&at| list.remaining.contains(&(at as usize))))
            }

            fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
                slice_in_chunks(self$(.$field)?.remaining(), visit);
            }
        }

        impl Order for $cursor {
            #[inline]
            fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
                let Listed { ids, remaining, .. } = &mut (*self)$(.$field)?;
                Some(ids[if back { remaining.nth_back(n) } else { remaining.nth(n) }?])
            }

            #[inline]
            fn fold<T>(self, init: T, f: impl FnMut(T, Id) -> T) -> T {
                self$(.$field)?.remaining().iter().copied().fold(init, f)
            }

            fn peek<'a>(&'a mut self, most: usize, back: bool, _scratch: &'a mut Scratch) -> &'a [Id] {
                end_of(self$(.$field)?.remaining(), most, back)
            }

            fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
                let list = &mut (*self)$(.$field)?;
                list.fill_positions();
                sort_by_position(ids, count, back, |id| list.positions[&id].into());
            }

            fn cut(&mut self, cut: Cut) -> bool {
                let list = &mut (*self)$(.$field)?;
                let (remaining, position) = (list.remaining.start as u64..list.remaining.end as u64, list.position_of(cut.id));
                cut_by_number(list, remaining, position.map(|at| at as u64), cut)
            }
        }
    };
}

list_cursor!(Listed);
list_cursor!(Nearest.listed);

impl SortedBy for Listed {
    fn set_index(&mut self, index: IndexNumber) {
        self.sorted_by = Some(index);
    }
}

impl Ties for Listed {
    fn is_unordered(&mut self) -> bool {
        self.sorted_by == Some(ALL_TIE)
    }

    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        self.sorted_by.is_some_and(|index| have_equal_keys(index, a, b, keys))
    }
}

impl Ties for Nearest {
    fn ties(&mut self, a: Id, b: Id, _keys: &dyn KeyComparer) -> bool {
        self.edits_of(a) == self.edits_of(b)
    }
}
