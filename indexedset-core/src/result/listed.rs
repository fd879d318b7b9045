//! Cursors over ids that were found all at once, as text queries find them.

use super::cursor::{ExactCursor, Walk, next_by_nth};
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// Walks a list of rows that its query has already found.
#[derive(Clone, Default)]
pub struct Listed {
    ids: Vec<Id>,
    left: Range<usize>,
    /// Where each id is in `ids`. It is filled only if the result is combined with another.
    places: HashMap<Id, u32, FixedState>,
}

impl Listed {
    pub(crate) fn new(ids: Vec<Id>) -> Self {
        Self { left: 0..ids.len(), ids, places: HashMap::default() }
    }
}

/// Walks the rows of a fuzzy query, nearest first.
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
        self.listed.left.clone().map(|at| (self.listed.ids[at], self.distances[at]))
    }

    /// The distance of the id that was last given, from the front or from the back.
    pub(crate) fn last_distance(&self, from_back: bool) -> usize {
        let left = &self.listed.left;
        self.distances[if from_back { left.end } else { left.start - 1 }] as usize
    }
}

macro_rules! walk_the_list {
    ($cursor:ty $(, $field:ident)?) => {
        impl ExactCursor for $cursor {}

        impl Walk for $cursor {
            const EXACT: bool = true;

            #[inline]
            fn at_most(&self) -> usize {
                self$(.$field)?.left.len()
            }

            next_by_nth!();

            #[inline]
            fn nth(&mut self, n: usize) -> Option<Id> {
                let Listed { ids, left, .. } = &mut (*self)$(.$field)?;
                Some(ids[left.nth(n)?])
            }

            #[inline]
            fn nth_back(&mut self, n: usize) -> Option<Id> {
                let Listed { ids, left, .. } = &mut (*self)$(.$field)?;
                Some(ids[left.nth_back(n)?])
            }

            #[inline]
            fn fold<T>(self, init: T, f: impl FnMut(T, Id) -> T) -> T {
                let Listed { ids, left, .. } = self$(.$field)?;
                ids[left].iter().copied().fold(init, f)
            }

            fn prepare(&mut self) {
                let Listed { ids, left, places } = &mut (*self)$(.$field)?;
                if places.is_empty() {
                    places.extend(left.clone().map(|at| (ids[at], at as u32)));
                }
            }

            fn position(&self, id: Id, _from_back: bool) -> Option<u64> {
                let Listed { left, places, .. } = &(*self)$(.$field)?;
                places.get(&id).filter(|&&at| left.contains(&(at as usize))).map(|&at| at.into())
            }
        }
    };
}

walk_the_list!(Listed);
walk_the_list!(Nearest, listed);
