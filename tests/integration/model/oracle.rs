//! What the set should hold: a `Vec` of rows that answers everything by scanning.

use super::keys::{KEYS, Key};
use super::part::Part;
use super::walks::Expected;
use crate::support::sorted;
use fastrand::Rng;
use indexedset::Handle;
use std::rc::Rc;

/// A row, and for each of `KEYS` its distinct values with the time at which it got them.
pub struct Record {
    pub row: Part,
    values: Vec<Vec<(Key, u64)>>,
}

impl Record {
    fn has(&self, key: usize, value: &Key) -> Option<u64> {
        self.values[key].iter().find(|held| held.0 == *value).map(|held| held.1)
    }

    /// The first unique key that this shares with any of `others`, and the ids of those that share it.
    pub fn clash<'a>(&self, others: impl Iterator<Item = &'a Record> + Clone) -> Option<(&'static str, Vec<u32>)> {
        KEYS.iter().enumerate().filter(|(_, key)| key.is_unique).find_map(|(number, key)| {
            let mut owners = Vec::new();
            for (value, _) in &self.values[number] {
                owners
                    .extend(others.clone().find(|other| other.has(number, value).is_some()).map(|other| other.row.id));
            }
            (!owners.is_empty()).then_some((key.name, owners))
        })
    }
}

#[derive(Clone, Default)]
pub struct Oracle {
    pub held: Vec<(Handle<Part>, Rc<Record>)>,
    /// Handles that must never find a row again.
    pub stale: Vec<Handle<Part>>,
    clock: u64,
}

impl Oracle {
    pub fn records(&self) -> impl Iterator<Item = &Record> + Clone {
        self.held.iter().map(|held| &*held.1)
    }

    pub fn rows(&self) -> impl Iterator<Item = &Part> + Clone {
        self.records().map(|record| &record.row)
    }

    pub fn find(&self, id: u32) -> Option<(Handle<Part>, Rc<Record>)> {
        self.held.iter().find(|held| held.1.row.id == id).cloned()
    }

    pub fn any(&self, rng: &mut Rng) -> Option<(Handle<Part>, Rc<Record>)> {
        rng.choice(&self.held).cloned()
    }

    /// Reads the keys of `row`. Those that it had as `before` keep their time.
    pub fn record(&mut self, row: &Part, before: Option<&Record>) -> Record {
        self.clock += 1;
        let values = KEYS.iter().enumerate().map(|(number, key)| {
            let mut values = sorted((key.read)(row));
            values.dedup();
            let since = |value: &Key| before.and_then(|before| before.has(number, value)).unwrap_or(self.clock);
            values.into_iter().map(|value| (value.clone(), since(&value))).collect()
        });
        Record { row: row.clone(), values: values.collect() }
    }

    pub fn add(&mut self, handle: Handle<Part>, record: Record) {
        self.held.push((handle, Rc::new(record)));
    }

    /// Takes a row out, and leaves its handle alive.
    pub fn take(&mut self, id: u32) -> (Handle<Part>, Rc<Record>) {
        let at = self.held.iter().position(|held| held.1.row.id == id).expect("the row was in the set");
        self.held.swap_remove(at)
    }

    /// Removes a row that the set gave back, which must be whole.
    pub fn remove(&mut self, row: &Part) {
        let (handle, record) = self.take(row.id);
        assert_eq!(record.row, *row);
        self.stale.push(handle);
    }

    /// Goes back to `earlier`. Handles that were made since then are stale for good.
    pub fn roll_back(&mut self, earlier: Self) {
        let made_since = self.held.iter().map(|held| &held.0).chain(&self.stale[earlier.stale.len()..]);
        let stale = made_since.filter(|&&handle| earlier.held.iter().all(|held| held.0 != handle));
        self.stale = earlier.stale.iter().chain(stale).copied().collect();
        self.held = earlier.held;
    }

    /// The values of a key that pass `keep`, with their rows' ids, by value and then by time.
    pub fn entries(&self, name: &str, keep: impl Fn(&Key) -> bool) -> Vec<(&Key, u32)> {
        let number = KEYS.iter().position(|key| key.name == name).expect("the key is listed");
        let mut found = Vec::new();
        for record in self.records() {
            let kept = record.values[number].iter().filter(|held| keep(&held.0));
            found.extend(kept.map(|(value, since)| (value, since, record.row.id)));
        }
        sorted(found).into_iter().map(|(value, _, id)| (value, id)).collect()
    }

    pub fn scan(&self, name: &str, keep: impl Fn(&Key) -> bool) -> Expected {
        Expected(self.entries(name, keep).into_iter().map(|entry| entry.1).collect())
    }
}
