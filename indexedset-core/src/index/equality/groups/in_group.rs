//! The cursor of a plain key.

use super::members::{Members, Place};
use crate::result::chunk::{Mask, Scratch, end_of, retain_by, retain_in, slice_in_chunks};
use crate::result::cursor::{Consecutive, SimpleCursor};
use crate::result::matcher::{Block, Estimate, Matcher};
use crate::result::order::{Cut, Order, cut_by_number};
use crate::result::select::sort_by_position;
use crate::result::ties::Ties;
use crate::store::entries::Entries;
use crate::support::bit_set::BitSet;
use crate::support::{Id, NONE};
use alloc::vec::Vec;
use core::ops::Range;
use core::slice;

/// Gives the rows that share one key of a plain index.
#[derive(Clone)]
pub struct InGroup<'set> {
    members: &'set Members,
    group: u32,
    /// The place after the last id that is left.
    end: u32,
    ids: slice::Iter<'set, Id>,
}

impl<'set> InGroup<'set> {
    #[inline]
    pub(super) fn new(members: &'set Members, group: Option<u32>) -> Self {
        let ids = members.ids_in(group);
        Self { members, group: group.unwrap_or(NONE), end: ids.len() as u32, ids: ids.iter() }
    }
}

impl SimpleCursor for InGroup<'_> {}

impl Matcher for InGroup<'_> {
    #[inline]
    fn estimate(&self) -> Estimate {
        Estimate::exactly(self.ids.len())
    }

    #[inline]
    fn contains(&mut self, id: Id) -> bool {
        let (start, len) = (self.ordinals().start, self.ids.len() as u64);
        self.members.places.get(id as usize).is_some_and(|place| place.ordinal().wrapping_sub(start) < len)
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        match self.bits() {
            Some(bits) => retain_in(bits, ids, mask),
            None => retain_by(ids, mask, |id| self.contains(id)),
        }
    }

    #[inline]
    fn bits(&self) -> Option<&BitSet> {
        self.members.existing_bitmap(self.group, self.ids.as_slice(), false)
    }

    #[inline]
    fn owner_bits(&self) -> Option<&BitSet> {
        self.members.existing_bitmap(self.group, self.ids.as_slice(), true)
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        slice_in_chunks(self.ids.as_slice(), visit);
    }

    fn for_each_block(&mut self, entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        match self.members.bitmap(self.group, self.ids.as_slice(), entries) {
            Some(rows) => visit(Block::Bits(rows)),
            None => self.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask))),
        }
    }

    fn block_cost(&self, words: usize) -> usize {
        if self.members.is_large(self.group, self.ids.as_slice(), words) { words } else { self.ids.len() }
    }
}

impl Order for InGroup<'_> {
    #[inline]
    fn advance(&mut self, n: usize, back: bool) -> Option<Id> {
        if !back {
            return self.ids.nth(n).copied();
        }
        self.end -= n.saturating_add(1).min(self.ids.len()) as u32;
        self.ids.nth_back(n).copied()
    }

    #[inline]
    fn fold<T>(self, init: T, f: impl FnMut(T, Id) -> T) -> T {
        self.ids.copied().fold(init, f)
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        sort_by_position(ids, count, back, |id| self.members.places[id as usize].index.into());
    }

    fn cut(&mut self, cut: Cut) -> bool {
        let ordinal = self.ordinal_of(cut.id).filter(|ordinal| ordinal >> 32 == self.group.into());
        cut_by_number(self, self.ordinals(), ordinal, cut)
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, _scratch: &'a mut Scratch) -> &'a [Id] {
        end_of(self.ids.as_slice(), most, back)
    }
}

impl Consecutive for InGroup<'_> {
    #[inline]
    fn ordinals(&self) -> Range<u64> {
        let end = (u64::from(self.group) << 32) | u64::from(self.end);
        end - self.ids.len() as u64..end
    }

    #[inline]
    fn ordinal_of(&self, id: Id) -> Option<u64> {
        self.members.places.get(id as usize).filter(|place| place.group.get().is_some()).map(Place::ordinal)
    }
}

impl Ties for InGroup<'_> {
    fn is_unordered(&mut self) -> bool {
        true
    }
}
