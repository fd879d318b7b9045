//! The maps that a careful programmer writes by hand: a slab, hash maps and `BTreeSet`s.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, btree_set};
use std::mem;

use foldhash::HashMap;
use slab::Slab;

use super::row::Record;
use super::store::{Edit, PAGE_LENGTH, Span, Store};
use crate::contest::checksum;

type Slot = u32;

pub struct ByHand<R: Record> {
    rows: Slab<R>,
    by_id: HashMap<R::Wide, Slot>,
    by_group: HashMap<R::Narrow, Vec<Slot>>,
    by_amount: BTreeSet<(R::Narrow, Slot)>,
    by_time: BTreeSet<(R::Wide, Slot)>,
}

impl<R: Record> Default for ByHand<R> {
    fn default() -> Self {
        Self {
            rows: Slab::new(),
            by_id: HashMap::default(),
            by_group: HashMap::default(),
            by_amount: BTreeSet::new(),
            by_time: BTreeSet::new(),
        }
    }
}

impl<R: Record> ByHand<R> {
    fn payload(&self, slot: Slot) -> u64 {
        self.rows[slot as usize].payload()
    }

    /// Stores a row and links its hashed keys, but not its ordered ones.
    fn store(&mut self, row: R) -> Slot {
        let slot = self.rows.vacant_key() as Slot;
        match self.by_id.entry(row.id().clone()) {
            Entry::Vacant(entry) => entry.insert(slot),
            Entry::Occupied(_) => panic!("ids are distinct"),
        };
        // Not `entry`, which would clone the key for every row.
        if let Some(group) = self.by_group.get_mut(row.group()) {
            group.push(slot);
        } else {
            self.by_group.insert(row.group().clone(), vec![slot]);
        }
        self.rows.insert(row);
        slot
    }

    fn leave_group(&mut self, key: &R::Narrow, slot: Slot) {
        let group = self.by_group.get_mut(key).expect("every row is in its group");
        let place = group.iter().position(|&member| member == slot);
        group.swap_remove(place.expect("every row is in its group"));
        if group.is_empty() {
            self.by_group.remove(key);
        }
    }

    fn over_spans(
        &self,
        spans: &[Span<R::Narrow>],
        read: impl Fn(btree_set::Range<'_, (R::Narrow, Slot)>) -> u64,
    ) -> u64 {
        let (mut from, mut to) = (Probe::default(), Probe::default());
        checksum(spans, |span| read(self.by_amount.range(from.at(&span.from, 0)..to.at(&span.to, 0))))
    }
}

/// A `(key, slot)` pair to search with. It is reused, so that a `String` key needs no allocation.
#[derive(Default)]
struct Probe<K>((K, Slot));

impl<K: Clone> Probe<K> {
    fn at(&mut self, key: &K, slot: Slot) -> &(K, Slot) {
        self.0.0.clone_from(key);
        self.0.1 = slot;
        &self.0
    }
}

impl<R: Record> Store<R> for ByHand<R> {
    fn load(&mut self, rows: Vec<R>) {
        self.rows.reserve(rows.len());
        self.by_id.reserve(rows.len());
        for row in rows {
            self.store(row);
        }
        // Collecting sorts once and builds each tree from the bottom.
        let slots = || self.rows.iter().map(|(slot, row)| (slot as Slot, row));
        self.by_amount = slots().map(|(slot, row)| (row.amount().clone(), slot)).collect();
        self.by_time = slots().map(|(slot, row)| (row.time().clone(), slot)).collect();
    }

    fn insert(&mut self, rows: Vec<R>) {
        for row in rows {
            let (amount, time) = (row.amount().clone(), row.time().clone());
            let slot = self.store(row);
            self.by_amount.insert((amount, slot));
            self.by_time.insert((time, slot));
        }
    }

    fn get(&self, ids: &[R::Wide]) -> u64 {
        checksum(ids, |id| self.by_id.get(id).map_or(0, |&slot| self.payload(slot)))
    }

    fn in_groups(&self, groups: &[R::Narrow]) -> u64 {
        let found = groups.iter().filter_map(|group| self.by_group.get(group));
        checksum(found, |slots| checksum(slots, |&slot| self.payload(slot)))
    }

    fn in_spans(&self, spans: &[Span<R::Narrow>]) -> u64 {
        self.over_spans(spans, |entries| checksum(entries, |&(_, slot)| self.payload(slot)))
    }

    fn count_spans(&self, spans: &[Span<R::Narrow>]) -> u64 {
        self.over_spans(spans, |entries| entries.count() as u64)
    }

    fn pages(&self, offsets: &[usize]) -> u64 {
        checksum(offsets, |&offset| {
            let page = self.by_time.iter().skip(offset).take(PAGE_LENGTH);
            checksum(page, |&(_, slot)| self.payload(slot))
        })
    }

    fn set_amounts(&mut self, edits: &mut [Edit<R::Wide, R::Narrow>]) {
        let mut old = Probe::default();
        for Edit { id, value } in edits {
            let slot = self.by_id[id];
            let amount = self.rows[slot as usize].amount_mut();
            mem::swap(amount, value);
            if amount != value {
                self.by_amount.remove(old.at(value, slot));
                self.by_amount.insert((amount.clone(), slot));
            }
        }
    }

    fn set_payloads(&mut self, edits: &mut [Edit<R::Wide, u64>]) {
        for Edit { id, value } in edits {
            mem::swap(self.rows[self.by_id[id] as usize].payload_mut(), value);
        }
    }

    fn remove(&mut self, ids: &[R::Wide]) -> u64 {
        let (mut amount, mut time) = (Probe::default(), Probe::default());
        checksum(ids, |id| {
            let Some(slot) = self.by_id.remove(id) else {
                return 0;
            };
            let row = self.rows.remove(slot as usize);
            self.leave_group(row.group(), slot);
            self.by_amount.remove(amount.at(row.amount(), slot));
            self.by_time.remove(time.at(row.time(), slot));
            row.payload()
        })
    }
}
