//! A bit set of rows for each large group, so that broad filters and facets work on 64 rows at a time.
//!
//! The first query that can use them builds them, in one pass over the large groups. From then on each write keeps
//! them up to date. A group is large if it has at least as many members as its bit set has words. So they take at
//! most 8 bytes for each member, and a key whose groups are all small has none.
//!
//! Groups grow and shrink, so the bit sets are dropped after as many writes as they have members. The next broad query
//! chooses the large groups anew. Without `std` there is no cell that readers can share, and none are built.

use crate::store::entries::Entries;
use crate::support::Id;
use crate::support::bit_set::BitSet;
use crate::support::lazy::Lazy;
use alloc::vec::Vec;

#[derive(Clone, Default)]
pub(super) struct Bitmaps {
    built: Lazy<Built>,
}

#[derive(Clone)]
struct Built {
    /// The numbers of the large groups, sorted, and the bit set of each.
    groups: Vec<u32>,
    rows: Vec<BitSet>,
    /// Whether the members are entries of an `each` key. The bits are then those of their rows.
    is_each: bool,
    writes_left: usize,
}

/// Whether a group of `len` members has a bit set, in a set whose bit sets have this many `words`.
#[inline]
pub(super) fn is_large(len: usize, words: usize) -> bool {
    cfg!(feature = "std") && len >= words.max(64)
}

impl Bitmaps {
    /// The bit set of a group, if it was large when they were built. `lists` has the members of all groups.
    pub(super) fn get<'a>(
        &self,
        group: u32,
        lists: impl Iterator<Item = &'a [Id]>,
        slots: usize,
        entries: Option<&Entries>,
    ) -> Option<&BitSet> {
        let built = self.built.get_or_build(|| {
            let mut built = Built { groups: Vec::new(), rows: Vec::new(), is_each: entries.is_some(), writes_left: 0 };
            for (group, list) in (0..).zip(lists).filter(|(_, list)| is_large(list.len(), slots.div_ceil(64))) {
                let mut rows = BitSet::with_bound(slots);
                list.iter().for_each(|&id| _ = rows.insert(entries.map_or(id, |entries| entries.owner(id))));
                built.groups.push(group);
                built.rows.push(rows);
                built.writes_left += list.len();
            }
            built
        })?;
        self.existing(group, built.is_each)
    }

    /// The same, but it builds nothing.
    #[inline]
    pub(super) fn existing(&self, group: u32, is_each: bool) -> Option<&BitSet> {
        let built = self.built.get().filter(|built| built.is_each == is_each)?;
        Some(&built.rows[built.groups.binary_search(&group).ok()?])
    }

    /// Records that the row in `slot` joins or leaves a group. Under `each` only the wiring knows the slot, so
    /// each change is reported twice, and `is_each` tells which report this is.
    #[inline]
    pub(super) fn update(&mut self, group: u32, slot: Id, joins: bool, is_each: bool) {
        if self.built.get_mut().is_some_and(|built| built.is_each == is_each) {
            self.update_built(group, slot, joins);
        }
    }

    #[inline(never)]
    fn update_built(&mut self, group: u32, slot: Id, joins: bool) {
        if self.built.get_mut().is_some_and(|built| built.update(group, slot, joins) == 0) {
            self.built = Lazy::new();
        }
    }

    /// Drops the bit sets of an `each` key. It is called before changes that the wiring will not report.
    pub(super) fn drop_if_each(&mut self) {
        if self.built.get().is_some_and(|built| built.is_each) {
            self.built = Lazy::new();
        }
    }
}

impl Built {
    /// Returns `writes_left`.
    fn update(&mut self, group: u32, slot: Id, joins: bool) -> usize {
        match self.groups.binary_search(&group) {
            Ok(at) if joins => _ = self.rows[at].insert(slot),
            Ok(at) => self.rows[at].remove(slot),
            Err(_) => {}
        }
        self.writes_left = self.writes_left.saturating_sub(1);
        self.writes_left
    }
}
