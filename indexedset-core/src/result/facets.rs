//! `count_by`: how many rows of a result are in each group of a key.
//!
//! There are two ways, and neither reads a row but for the keys that it returns. Counting *by group* intersects each
//! group with the result, which is cheap if the groups are few and have bit sets. Counting *by row* looks up the
//! group of each row, which is cheap if the rows are few.

use super::chunk::{CHUNK, Mask, all_of, slice_in_chunks};
use super::cursor::Cursor;
use super::group_by::{GroupBy, GroupSource, Grouped};
use super::matcher::{Block, Matcher};
use super::order::Order;
use super::rows::Rows;
use super::unordered::Unordered;
use crate::store::entries::Entries;
use crate::support::{Id, NONE};
use alloc::vec;
use alloc::vec::Vec;

/// Finding the entries of a row under `each` costs about as much as listing this many ids.
const ENTRIES_COST: usize = 6;
/// Starting to count a group costs about as much as listing this many ids.
const GROUP_COST: usize = 12;

impl<'set, Row, C: Cursor> Rows<'set, Row, C> {
    /// Counts how many of the remaining rows have each value of a key. `groups` is the set's `group_by_k()`.
    ///
    /// The values come in the order of the groups, and those that no row has are left out. Under `each` a row
    /// counts once for each distinct item. For the rows without the key, see [`GroupBy::missing`].
    ///
    /// It finds the rows, and then costs at most O(1) for each, or O(log n) for a `range` key.
    /// For several facets of one result, call [`unordered`](Self::unordered) first, so that the rows are found once.
    ///
    /// ```
    /// # use indexedset::IndexedSet;
    /// #[derive(IndexedSet)]
    /// struct Shoe { #[index] brand: &'static str, #[index(range)] size: u8 }
    ///
    /// let stock = [("Acme", 42), ("Acme", 38), ("Other", 40), ("Acme", 42)];
    /// let shoes: ShoeSet = stock.into_iter().map(|(brand, size)| Shoe { brand, size }).collect();
    /// assert_eq!(shoes.where_brand("Acme").count_by(shoes.group_by_size()), [(38, 1), (42, 2)]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `groups` are those of another set.
    #[must_use]
    #[track_caller]
    pub fn count_by<'groups, S>(&self, mut groups: GroupBy<'groups, Row, S>) -> Vec<(S::Key, usize)>
    where
        S: GroupSource<'groups, Row>,
    {
        assert!(core::ptr::eq(self.store, groups.store), "cannot count rows by the groups of a different set");
        let mut rows = Unordered::of(&mut self.cursor.clone(), self.store.size());
        if rows.at_most() == 0 {
            return Vec::new();
        }
        let counts = count_by_group(&mut rows, groups.clone()).unwrap_or_else(|| count_by_row(&mut rows, &groups));
        let mut keyed = Vec::with_capacity(counts.len());
        keyed.extend(counts.into_iter().filter_map(|(id, count)| Some((groups.source.key_of(self.store, id)?, count))));
        keyed
    }
}

/// For each group that has any of the rows, in their order: one of its ids, and how many of the rows it has.
type Counts = Vec<(Id, usize)>;

/// Returns `None` as soon as it is clear that counting by row is cheaper.
fn count_by_group<'set, Row, S: GroupSource<'set, Row>>(
    rows: &mut Unordered,
    mut groups: GroupBy<'set, Row, S>,
) -> Option<Counts> {
    let (size, entries, len) = (groups.store.size(), groups.source.entries(), rows.at_most());
    let is_whole_set = size.is_whole_set(rows.estimate());
    // Either a group is listed and tested against the rows, or the reverse, which costs twice as much for each id.
    let tests_rows = |group: &dyn Matcher| entries.is_none() && 2 * len < group.block_cost(size.words());
    if !is_whole_set {
        let (mut unseen, row_cost) = (groups.clone(), S::Index::LOOKUP_COST + entries.map_or(0, |_| ENTRIES_COST));
        let mut budget = len.saturating_mul(row_cost);
        while let Some(group) = unseen.next_group(false) {
            let cost = if tests_rows(&group) { 2 * len } else { group.block_cost(size.words()) };
            budget = budget.checked_sub(S::Index::LOOKUP_COST + GROUP_COST + cost)?;
        }
    }
    let mut counts = Vec::new();
    while let Some(mut group) = groups.next_group(false) {
        let mut count = 0;
        if is_whole_set {
            count = group.at_most();
        } else if tests_rows(&group) {
            rows.for_each_chunk(&mut |ids, mask| count += group.filter_chunk(ids, mask).count_ones() as usize);
        } else {
            count = count_common(&mut group, entries, rows);
        }
        counts.extend(group.next().filter(|_| count > 0).map(|id| (id, count)));
    }
    Some(counts)
}

/// How many of `rows` are in a group.
fn count_common(group: &mut dyn Matcher, entries: Option<&Entries>, rows: &mut Unordered) -> usize {
    let mut count = 0;
    group.for_each_block(entries, &mut |block| {
        count += match (block, rows.bits()) {
            (Block::Bits(group), Some(rows)) => group.count_common(rows),
            (Block::Bits(group), None) => rows.clone().fold(0, |count, slot| count + usize::from(group.contains(slot))),
            (Block::Ids(ids, mask), Some(rows)) if mask == all_of(ids) => match entries {
                Some(entries) => ids.iter().filter(|&&entry| rows.contains(entries.owner(entry))).count(),
                None => ids.iter().filter(|&&slot| rows.contains(slot)).count(),
            },
            (Block::Ids(ids, mask), _) => {
                let scratch = &mut [0; CHUNK];
                let slots = entries.map_or(ids, |entries| entries.owners_of(ids, scratch));
                rows.filter_chunk(slots, mask).count_ones() as usize
            }
        };
    });
    count
}

fn count_by_row<'set, Row, S: GroupSource<'set, Row>>(rows: &mut Unordered, groups: &GroupBy<'set, Row, S>) -> Counts {
    let (index, wanted) = (groups.source.index(), groups.numbers.clone());
    // With few numbers there is a counter for each, and one more for `NONE`. With many, they are collected and sorted.
    let has_counters = (wanted.end as usize) < 8 * rows.at_most();
    let (mut counters, mut numbers) = (vec![0_u32; if has_counters { wanted.end as usize + 1 } else { 0 }], Vec::new());
    let mut count = |ids: &[Id], mask: Mask| {
        debug_assert_eq!(mask, all_of(ids));
        // Looking all numbers up before any is counted lets the cache misses overlap.
        let found = &mut [NONE; CHUNK][..ids.len()];
        found.iter_mut().zip(ids).for_each(|(number, &id)| *number = index.number_of(id));
        if has_counters {
            found.iter().for_each(|&number| counters[number.min(wanted.end) as usize] += 1);
        } else {
            numbers.extend_from_slice(found);
        }
    };
    match groups.source.entries() {
        None => rows.for_each_chunk(&mut count),
        Some(entries) => {
            let mut distinct = Vec::with_capacity(4 * CHUNK);
            rows.for_each_chunk(&mut |slots, _| {
                entries.list_distinct(slots, &mut distinct);
                slice_in_chunks(&distinct, &mut count);
            });
        }
    }
    numbers.sort_unstable();
    let by_number =
        (0..).zip(counters).filter(|&(_, count)| count > 0).chain(numbers.into_iter().map(|number| (number, 1)));
    let (mut counts, mut group_end): (Counts, u32) = (Vec::with_capacity(CHUNK), 0);
    for (number, count) in by_number.filter(|(number, _)| wanted.contains(number)) {
        match counts.last_mut() {
            Some((_, total)) if number < group_end => *total += count as usize,
            _ => {
                let (mut group, covered) = index.group_at(number);
                counts.extend(group.next().map(|id| (id, count as usize)));
                group_end = covered.end;
            }
        }
    }
    counts
}
