//! The cursor of `then_by`, `then_by_key` and `order_by_key`.
//!
//! It takes one *group* of tied rows at a time from its first order, and lets a `TieBreaker` sort the first page of
//! that group. So a page costs about as much as the groups that it touches. For `order_by_key`, and where the first
//! order is not promised, all rows are one group.

mod end;
mod methods;
pub(crate) mod tie_breaker;

use super::chunk::{CHUNK, Mask, Scratch, all_of, extend_masked, partition, peek_into};
use super::cursor::Composable;
use super::matcher::{Block, Estimate, Matcher, SetSize};
use super::or::part::Part;
use super::order::{Cut, Order};
use super::plan::Plan;
use super::plan::filters::Filters;
use super::plan::state::PlanState;
use super::ties::{IndexNumber, KeyComparer, KeyOf, SortRow, Ties};
use crate::store::Store;
use crate::store::entries::Entries;
use crate::store::shared::RowSource;
use crate::support::Id;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;
use end::End;
use tie_breaker::TieBreaker;

/// The first sort of a group gives this many rows. Each later one gives `SORT_GROWTH` times the rows before it.
const PAGE: usize = 32;
const SORT_GROWTH: usize = 16;
/// Once a group has this many rows, it is taken a chunk at a time.
const LARGE_GROUP: usize = 8;
/// Walking the second order pays if the first group is expected to have this many pages that pass the filters.
const LEAST_PAGES: usize = 8;
/// Sorting a row of a narrow filter costs about as much as taking this many rows of a group.
const GROUP_ROWS_PER_SORTED_ROW: usize = 4;

/// Gives the rows of a result, with its ties in another order. See [`Rows::then_by`](crate::Rows::then_by).
pub struct ThenBy<'set, Row, C, T, Source: ?Sized = Store<Row>> {
    rows: &'set Source,
    /// `first.copy` has the rows that were not yet moved to `ends`. `first.whole` is never advanced, and so can sort any row.
    first: Part<C>,
    second: T,
    is_one_group: bool,
    /// The front and the back.
    ends: [End; 2],
    row: PhantomData<fn() -> &'set Row>,
}

impl<Row: SortRow> KeyComparer for Store<Row> {
    fn are_equal(&self, index: IndexNumber, keys: [KeyOf<Id>; 2]) -> bool {
        Row::__are_equal(index, keys.map(|KeyOf { row, item }| KeyOf { row: self.row(row), item }))
    }
}

/// Moves the rows that tie with `head` from one end of `order` to `group`. Returns the row after them, which it takes too.
fn take_ties(order: &mut dyn Order, head: Id, back: bool, keys: &dyn KeyComparer, group: &mut Vec<Id>) -> Option<Id> {
    // Ties are side by side, so if the farthest row of a chunk ties, they all do.
    let (scratch, mut takes_chunks) = (&mut [0; CHUNK], true);
    loop {
        let len = group.len();
        if takes_chunks && len >= LARGE_GROUP {
            group.extend_from_slice(order.peek(CHUNK, back, scratch));
            if let Some(&farthest) = if back { group.get(len) } else { group[len..].last() } {
                takes_chunks = order.ties(head, farthest, keys);
                if takes_chunks {
                    order.advance(group.len() - len - 1, back);
                    continue;
                }
                group.truncate(len);
            }
        }
        let id = order.step(back)?;
        if !order.ties(head, id, keys) {
            return Some(id);
        }
        group.push(id);
    }
}

impl<'set, Row: SortRow, C: Composable, T: TieBreaker<'set, Row>, Source> ThenBy<'set, Row, C, T, Source>
where
    Source: RowSource<Row> + ?Sized,
{
    #[inline]
    fn store(&self) -> &'set Store<Row> {
        self.rows.store()
    }

    /// Takes the next group, for an end whose group is used up. Returns `false` if no rows remain.
    fn take_group(&mut self, back: bool) -> bool {
        let (store, rest) = (self.store(), self.first.copied());
        let [own, other] = self.ends.get_disjoint_mut([usize::from(back), usize::from(!back)]).expect("two ends");
        let mut group = mem::take(own.group_mut());
        if self.is_one_group {
            group.reserve(rest.at_most());
            rest.for_each_chunk(&mut |ids, mask| extend_masked(&mut group, ids, mask, false));
            rest.clear();
        } else if let Some(head) = own.next.take().or_else(|| rest.step(back)).or_else(|| other.next.take()) {
            group.push(head);
            own.next = take_ties(rest, head, back, store, &mut group);
            if own.next.is_none() {
                group.extend(other.next.take_if(|next| rest.ties(head, *next, store)));
            }
        }
        if group.is_empty() && other.group_len() > 0 {
            // The ends have met in one group. Each gets half, so that taking rows from both in turn stays cheap.
            group = self.second.first_of(store, other.group_mut(), usize::MAX, back);
            *other.group_mut() = group.split_off(group.len().div_ceil(2));
        }
        *own.group_mut() = group;
        own.group_len() > 0
    }

    /// Sorts more of the group at one end, unless `wanted` rows are ready. Returns those that are.
    fn ready(&mut self, wanted: usize, back: bool) -> &[Id] {
        let (store, end) = (self.store(), &mut self.ends[usize::from(back)]);
        if end.sorted.len().saturating_sub(end.given) < wanted.min(end.group_len()) {
            if let &[only] = end.whole_group() {
                end.sorted.push(only);
            } else {
                let count = end.given.saturating_mul(SORT_GROWTH).saturating_add(wanted).saturating_add(PAGE);
                end.sorted = self.second.first_of(store, end.whole_group(), count, back);
            }
        }
        end.sorted.get(end.given..).unwrap_or(&[])
    }

    #[inline]
    fn has_group(&mut self, back: bool) -> bool {
        self.ends[usize::from(back)].group_len() > 0 || self.take_group(back)
    }
}

impl<'set, Row: SortRow, C: Composable, T: TieBreaker<'set, Row>, Source> Matcher for ThenBy<'set, Row, C, T, Source>
where
    Source: RowSource<Row> + ?Sized,
{
    fn estimate(&self) -> Estimate {
        let rest = self.first.copy.as_deref().unwrap_or(&self.first.whole).estimate();
        Estimate { at_most: rest.at_most + self.ends[0].len() + self.ends[1].len(), ..rest }
    }

    fn filter_chunk(&mut self, ids: &[Id], mask: Mask) -> Mask {
        let found = self.first.current().filter_chunk(ids, mask);
        self.ends.iter_mut().fold(found, |found, end| found | end.filter_chunk(ids, mask & !found))
    }

    fn for_each_chunk(&mut self, visit: &mut dyn FnMut(&[Id], Mask)) {
        self.first.current().for_each_chunk(visit);
        self.ends.iter_mut().for_each(|end| end.for_each_chunk(visit));
    }

    fn count(&mut self) -> usize {
        self.first.current().count() + self.ends[0].len() + self.ends[1].len()
    }

    fn for_each_block(&mut self, _entries: Option<&Entries>, visit: &mut dyn FnMut(Block<'_>)) {
        self.first.current().for_each_block(None, visit);
        self.ends.iter_mut().for_each(|end| end.for_each_chunk(&mut |ids, mask| visit(Block::Ids(ids, mask))));
    }
}

impl<'set, Row: SortRow, C: Composable, T: TieBreaker<'set, Row>, Source> Order for ThenBy<'set, Row, C, T, Source>
where
    Source: RowSource<Row> + ?Sized,
{
    fn advance(&mut self, mut n: usize, back: bool) -> Option<Id> {
        while self.has_group(back) {
            let len = self.ends[usize::from(back)].group_len();
            // Keys that compare inconsistently may leave fewer rows than were asked for. The group then ends early.
            let found = if n < len { self.ready(n + 1, back).get(n).copied() } else { None };
            self.ends[usize::from(back)].given += if found.is_some() { n + 1 } else { len };
            if found.is_some() {
                return found;
            }
            n = n.saturating_sub(len);
        }
        None
    }

    fn peek<'a>(&'a mut self, most: usize, back: bool, scratch: &'a mut Scratch) -> &'a [Id] {
        let ready = if self.has_group(back) { self.ready(1, back) } else { &[] };
        peek_into(ready, most, back, scratch)
    }

    fn sort(&mut self, ids: &mut Vec<Id>, count: usize, back: bool) {
        let (store, first) = (self.store(), &mut self.first.whole);
        if self.is_one_group {
            *ids = self.second.first_of(store, ids, count, back);
            return;
        }
        let (mut all, mut leading) = (mem::take(ids), Vec::new());
        leading.clone_from(&all);
        first.sort(&mut leading, count, back);
        leading.truncate(count);
        let mut rest = &leading[..];
        while let Some(&head) = rest.first() {
            let len = 1 + rest[1..].iter().take_while(|&&id| first.ties(head, id, store)).count();
            let mut group = &rest[..len];
            if len == rest.len() && leading.len() < all.len() {
                // The last group may go on beyond the rows that were sorted.
                let by_index = (all.len() > 4 * CHUNK).then(|| first.ties_of(head, store)).flatten();
                match by_index.map(|mut ties| partition(&all, &mut *ties).0) {
                    Some(tied) => all = tied,
                    None => all.retain(|&id| id == head || first.ties(head, id, store)),
                }
                group = &all;
            }
            match group {
                [only] => ids.push(*only),
                _ => ids.extend(self.second.first_of(store, group, count - (leading.len() - rest.len()), back)),
            }
            rest = &rest[len..];
        }
    }

    fn cut(&mut self, cut: Cut) -> bool {
        // The cut removes rows from the `near` end. The rows that tie with its own are collected there, and then cut.
        let (store, cut, near, mut tied) =
            (self.store(), Cut { from_back: false, ..cut }, cut.removed_end(), Vec::new());
        if self.is_one_group {
            self.has_group(near);
            self.ends.iter_mut().for_each(|end| tied.append(end.group_mut()));
        } else {
            if self.ends.iter().any(|end| end.len() > 0) {
                let mut kept = self.first.whole.clone();
                if !kept.cut(cut) {
                    return false;
                }
                for end in &mut self.ends {
                    let mut next = Vec::from_iter(end.next);
                    for rows in [end.group_mut(), &mut next] {
                        match rows.first() {
                            Some(&row) if kept.ties(cut.id, row, store) => tied.append(rows),
                            Some(&row) if !kept.contains(row) => rows.clear(),
                            _ => {}
                        }
                    }
                    end.next = next.pop();
                }
                if self.ends[usize::from(near)].len() > 0 && tied.is_empty() {
                    return true;
                }
            }
            let rest = self.first.copied();
            let mut removed = rest.clone();
            if !rest.cut(cut) {
                return false;
            }
            removed.cut(Cut { keeps_front: !near, ..cut });
            take_ties(&mut removed, cut.id, !near, store, &mut tied);
            let end = &mut self.ends[usize::from(near)];
            if end.next.is_none() {
                end.next = take_ties(rest, cut.id, near, store, &mut tied);
            }
        }
        self.second.cut(store, &mut tied, cut);
        *self.ends[usize::from(near)].group_mut() = tied;
        true
    }

    fn skip_through(&mut self, id: Id, back: bool) {
        let end = &mut self.ends[usize::from(back)];
        match end.sorted.iter().skip(end.given).position(|&ready| ready == id) {
            Some(at) => end.given += at + 1,
            None => _ = self.cut(Cut { id, keeps_front: back, from_back: false }),
        }
    }

    fn clear(&mut self) {
        self.first.copied().clear();
        self.ends = Default::default();
    }

    fn is_slow_to_start(&mut self, ids: usize, back: bool) -> bool {
        let (store, rest) = (self.store(), self.first.current());
        let (estimate, large_group) = (rest.estimate(), ids.saturating_mul(GROUP_ROWS_PER_SORTED_ROW));
        if self.is_one_group {
            return ids < estimate.at_most;
        }
        if rest.is_slow_to_start(ids, back) {
            return true;
        }
        if !estimate.is_exact {
            // Skipping would be slow, so a group is assumed to have a quarter of the rows.
            return large_group < estimate.at_most / 4;
        }
        let mut copy = rest.clone();
        copy.step(back).zip(copy.advance(large_group, back)).is_some_and(|(head, far)| copy.ties(head, far, store))
    }

    /// If the first group is large, a walk of the second order soon meets a page of it. The group is then never listed.
    fn first_passing(&mut self, filters: &mut Filters<'_>, size: SetSize, count: usize, back: bool) -> Option<Vec<Id>> {
        if self.is_one_group || self.ends.iter().any(|end| end.len() > 0) {
            return None;
        }
        let (store, rest) = (self.store(), self.first.current());
        let required = filters.0.iter().filter(|filter| !filter.is_negated);
        let passing = required.map(|filter| filter.matcher.at_most()).fold(rest.at_most(), usize::min);
        let least_rows = count.saturating_mul(LEAST_PAGES);
        // The rows that the second order lacks come first from the back, and a walk would miss them.
        let mut second = self
            .second
            .as_order()
            .filter(|order| passing >= least_rows && (!back || size.is_whole_set(order.estimate())))?;
        let (head, mut copy) = (*rest.peek(1, back, &mut [0; CHUNK]).first()?, rest.clone());
        let mut group = rest.ties_of(head, store)?;
        if (group.at_most() as u64 * passing as u64 / u64::from(size.rows)) < least_rows as u64 {
            return None;
        }
        let all = &mut Filters::default();
        let order = second.split(all);
        all.push(&mut *group, false);
        all.push(&mut copy, false);
        all.extend(filters);
        let (mut plan, mut state) = (Plan { order, filters: all, size }, PlanState::default());
        (0..count).map(|_| state.next_ready(back).or_else(|| state.advance(&mut plan, 0, back, false))).collect()
    }

    fn skip_rejected(&mut self, filters: &mut Filters<'_>, back: bool) -> usize {
        if self.ends[usize::from(back)].group_len() > 0 {
            return 0;
        }
        if !self.is_one_group {
            let (rest, next) = (self.first.copied(), &mut self.ends[usize::from(back)].next);
            if next.take_if(|next| filters.filter_chunk(&[*next], 1) == 0).is_some() {
                return 1;
            }
            let scratch = &mut [0; CHUNK];
            let ids = if next.is_none() { rest.peek(CHUNK, back, scratch) } else { &[] };
            let passed = filters.filter_chunk(ids, all_of(ids));
            let rejected = if back {
                passed.leading_zeros() as usize - (CHUNK - ids.len())
            } else {
                (passed.trailing_zeros() as usize).min(ids.len())
            };
            if rejected > 0 {
                rest.advance(rejected - 1, back);
                return rejected;
            }
        }
        if !self.take_group(back) {
            return 0;
        }
        let (group, mut passing) = (self.ends[usize::from(back)].group_mut(), Vec::new());
        let tested = group.len();
        if tested == 1 {
            return 0;
        }
        group
            .chunks(CHUNK)
            .for_each(|ids| extend_masked(&mut passing, ids, filters.filter_chunk(ids, all_of(ids)), false));
        *group = passing;
        tested.div_ceil(GROUP_ROWS_PER_SORTED_ROW)
    }
}

impl<'set, Row: SortRow, C: Composable, T: TieBreaker<'set, Row>, Source> Ties for ThenBy<'set, Row, C, T, Source>
where
    Source: RowSource<Row> + ?Sized,
{
    fn ties(&mut self, a: Id, b: Id, keys: &dyn KeyComparer) -> bool {
        (self.is_one_group || self.first.current().ties(a, b, keys)) && self.second.ties(self.store(), a, b, keys)
    }
}

impl<Row, C: Clone, T: Clone, Source: ?Sized> Clone for ThenBy<'_, Row, C, T, Source> {
    fn clone(&self) -> Self {
        Self { first: self.first.clone(), second: self.second.clone(), ends: self.ends.clone(), ..*self }
    }
}
