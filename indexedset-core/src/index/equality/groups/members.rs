//! Which ids are in which group. It holds no keys, so it is compiled once.
//!
//! Each id knows its group and its place there, so a removal is a `swap_remove` however large the
//! group is. A linked list would do that too, but would cost a cache miss for each row of a result.
//!
//! Invariants:
//! 1. `lists[group][index] == id` exactly when `places[id]` is that group and index.
//! 2. `free` holds each empty group once, and no other.

use super::bitmaps::{Bitmaps, is_large};
use super::in_group::InGroup;
use crate::result::all::AllRows;
use crate::result::group_by::Grouped;
use crate::result::plan::owned::OwnedMatcher;
use crate::result::predicate::IdsWhere;
use crate::store::entries::Entries;
use crate::support::bit_set::BitSet;
use crate::support::free_list::FreeList;
use crate::support::journal::Journal;
use crate::support::vacancies::Vacancies;
use crate::support::{Id, MaybeId, NONE, cover, grow, prefetch, trim};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;
use smallvec::SmallVec;

#[derive(Clone, Default)]
pub struct Members {
    /// A small group needs no allocation of its own.
    lists: Vec<SmallVec<[Id; 4]>>,
    free: FreeList,
    pub(super) places: Vec<Place>,
    pub(super) bitmaps: Bitmaps,
    journal: Journal<Step, ()>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub(super) struct Place {
    pub(super) index: u32,
    pub(super) group: MaybeId,
}

impl Place {
    /// The fields are in the order that makes this one load.
    #[inline]
    pub(super) fn ordinal(&self) -> u64 {
        (u64::from(self.group.0) << 32) | u64::from(self.index)
    }
}

enum Step {
    Joined(Id),
    Left(Id, Place),
}

impl Members {
    #[inline]
    pub(super) fn group_of(&self, id: Id) -> Option<u32> {
        self.places.get(id as usize)?.group.get()
    }

    #[inline]
    pub(super) fn prefetch(&self, id: Id) {
        if let Some(group) = self.group_of(id) {
            let list = &self.lists[group as usize];
            prefetch::item(list, self.places[id as usize].index as usize);
            self.prefetch_end(group);
        }
    }

    #[inline]
    pub(super) fn prefetch_end(&self, group: u32) {
        let list = &self.lists[group as usize];
        prefetch::item(list, list.len());
    }

    /// The number of the next new group.
    #[inline]
    pub(super) fn next_group(&self) -> u32 {
        self.free.numbers().last().copied().unwrap_or(self.lists.len() as u32)
    }

    /// Adds an id that is in no group to a group in use, or to `next_group()`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn join(&mut self, id: Id, group: u32) {
        self.push(id, group);
        self.journal.record(Step::Joined(id));
    }

    /// Takes an id out of its group. Gives that group if it is now empty.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn leave(&mut self, id: Id) -> Option<u32> {
        let group = self.group_of(id)?;
        let (place, is_empty) = self.swap_remove(id);
        self.journal.record(Step::Left(id, place));
        is_empty.then_some(group)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn push(&mut self, id: Id, group: u32) {
        if group as usize == self.lists.len() {
            self.add_list();
        }
        cover(&mut self.places, id);
        let list = &mut self.lists[group as usize];
        let index = list.len() as u32;
        list.push(id);
        self.places[id as usize] = Place { group: MaybeId(group), index };
        self.bitmaps.update(group, id, true, false);
        if index == 0 {
            self.free.pop();
        }
    }

    #[inline(never)]
    fn add_list(&mut self) {
        grow(&mut self.lists, 1);
        self.lists.push(SmallVec::new());
    }

    /// Gives the place that the id had, and whether its group is now empty.
    #[cfg_attr(for_speed, inline(always))]
    fn swap_remove(&mut self, id: Id) -> (Place, bool) {
        let place = mem::take(&mut self.places[id as usize]);
        let list = &mut self.lists[place.group.0 as usize];
        let last = list.pop().expect("the group has this id");
        let (len, capacity) = (list.len(), list.capacity());
        if let Some(gap) = list.get_mut(place.index as usize) {
            *gap = last;
            self.places[last as usize] = place;
        }
        self.bitmaps.update(place.group.0, id, false, false);
        if len * 8 < capacity {
            self.shrink_list(place.group.0);
        }
        (place, len == 0)
    }

    #[inline(never)]
    fn shrink_list(&mut self, group: u32) {
        let list = &mut self.lists[group as usize];
        if list.is_empty() {
            *list = SmallVec::new();
            self.free.push(group);
        } else {
            list.shrink_to_fit();
        }
    }

    pub(super) fn begin(&mut self) {
        self.journal.begin();
    }

    pub(super) fn commit(&mut self) {
        self.journal.commit();
    }

    pub(super) fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            self.bitmaps.drop_if_each();
            match step {
                Step::Joined(id) => _ = self.swap_remove(id),
                Step::Left(id, place) => {
                    self.push(id, place.group.0);
                    let list = &mut self.lists[place.group.0 as usize];
                    let last = list.len() - 1;
                    list.swap(place.index as usize, last);
                    self.places.swap(id as usize, list[last] as usize);
                }
            }
        }
    }

    pub(super) fn reserve(&mut self, additional: usize) {
        grow(&mut self.places, additional);
    }

    /// Drops the empty groups, and numbers the others from zero in their old order.
    pub(super) fn compact(&mut self) {
        self.lists.retain(|list| !list.is_empty());
        self.lists.shrink_to_fit();
        (self.free, self.bitmaps) = Default::default();
        trim(&mut self.places, |place| place.group.get().is_some());
        for (group, list) in (0..).zip(&mut self.lists) {
            list.shrink_to_fit();
            list.iter().for_each(|&id| self.places[id as usize].group = MaybeId(group));
        }
    }

    #[inline]
    pub(super) fn ids_in(&self, group: Option<u32>) -> &[Id] {
        let ids = group.map_or(&[][..], |group| &self.lists[group as usize]);
        if self.places.len() >= prefetch::LEAST_LEN {
            prefetch::start_of(ids);
        }
        ids
    }

    /// Whether `ids` are all the members of a group that is large enough for a bit set.
    pub(super) fn is_large(&self, group: u32, ids: &[Id], words: usize) -> bool {
        is_large(ids.len(), words) && self.lists[group as usize].len() == ids.len()
    }

    /// As `bitmap`, but it builds none.
    #[inline]
    pub(super) fn existing_bitmap(&self, group: u32, ids: &[Id], is_each: bool) -> Option<&BitSet> {
        self.bitmaps.existing(group, is_each).filter(|_| self.lists[group as usize].len() == ids.len())
    }

    /// The rows of a group as a bit set, if `ids` are all its members and it has one.
    pub(super) fn bitmap(&self, group: u32, ids: &[Id], entries: Option<&Entries>) -> Option<&BitSet> {
        let slots = entries.map_or(self.places.len(), |entries| entries.slot_bound() as usize);
        let lists = self.lists.iter().map(|list| list.as_slice());
        self.is_large(group, ids, slots.div_ceil(64)).then(|| self.bitmaps.get(group, lists, slots, entries))?
    }

    /// Asserts the invariants, and gives the number of ids.
    pub(super) fn check(&self) -> usize {
        let mut len = 0;
        for (group, list) in (0..).zip(&self.lists) {
            for (index, &id) in (0..).zip(list) {
                assert_eq!(self.places[id as usize], Place { group: MaybeId(group), index }, "an id knows its place");
            }
            len += list.len();
        }
        assert_eq!(
            self.places.iter().filter(|place| place.group.get().is_some()).count(),
            len,
            "only members have a place"
        );
        let mut free = self.free.numbers().to_vec();
        free.sort_unstable();
        let empty = (0..).zip(&self.lists).filter(|(_, list)| list.is_empty());
        assert!(empty.map(|(group, _)| group).eq(free), "the free groups are the empty ones");
        len
    }
}

/// An id's number is that of its group.
impl<'set> Grouped<'set> for &'set Members {
    type Group = InGroup<'set>;
    const LOOKUP_COST: usize = 2;

    fn number_bound(self) -> u32 {
        self.lists.len() as u32
    }

    #[inline]
    fn number_of(self, id: Id) -> u32 {
        self.places.get(id as usize).map_or(NONE, |place| place.group.0)
    }

    #[inline]
    fn group_at(self, number: u32) -> (InGroup<'set>, Range<u32>) {
        (InGroup::new(self, Some(number)), number..number + 1)
    }

    fn unused_numbers(self, _unused_ids: impl FnOnce() -> Option<&'set Vacancies>) -> Option<&'set Vacancies> {
        self.free.vacancies()
    }

    fn members(self, all: AllRows<'set, ()>) -> Box<dyn OwnedMatcher + 'set> {
        Box::new(IdsWhere { all, test: move |id| self.number_of(id) != NONE })
    }
}
