//! The cursor of a unique key.

use super::chunk::{Mask, Scratch, retain_by, slice_in_chunks};
use super::cursor::{Consecutive, SimpleCursor};
use super::matcher::{Estimate, Matcher};
use super::order::{Cut, Order};
use super::ties::Ties;
use crate::support::Id;
use alloc::vec::Vec;
use core::ops::Range;

/// Gives the row that has a unique key, if there is one.
#[derive(Clone)]
pub struct AtMostOne(pub(crate) Option<Id>);

impl SimpleCursor for AtMostOne {}

impl Matcher for AtMostOne {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.0.is_some().into())
    }

    #[inline]
    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        retain_by(ids, mask, |id| self.0 == Some(id))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        slice_in_chunks(self.0.as_slice(), visit);
    }
}

impl Order for AtMostOne {
    #[inline]
    fn advance(&mut self, n: usize, _back: bool) -> Option<Id> {
        self.0.take().filter(|_| n == 0)
    }

    fn sort(&mut self, _ids: &mut Vec<Id>, _count: usize, _back: bool) {}

    fn cut(&mut self, cut: Cut) -> bool {
        self.0.take_if(|id| *id == cut.id).is_some()
    }

    #[inline]
    fn peek<'a>(&'a mut self, _most: usize, _back: bool, _scratch: &'a mut Scratch) -> &'a [Id] {
        self.0.as_slice()
    }
}

impl Consecutive for AtMostOne {
    #[inline]
    fn ordinals(&self) -> Range<u64> {
        self.0.map_or(0..0, |id| id.into()..u64::from(id) + 1)
    }

    #[inline]
    fn ordinal_of(&self, id: Id) -> Option<u64> {
        Some(id.into())
    }
}

impl Ties for AtMostOne {
    fn is_unordered(&mut self) -> bool {
        true
    }
}
