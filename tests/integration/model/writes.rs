//! Random writes. Each is made on the set and on the oracle, and what it returns is checked.

use super::Run;
use super::keys::KEYS;
use super::oracle::Record;
use super::part::{Part, PartSet};
use crate::support::{panic_on_purpose, pick, survive_panic};
use indexedset::{Conflict, IndexedSet, UpdateError};

#[derive(PartialEq)]
pub enum Effect {
    Changed,
    /// No order may have changed, and nothing may have been logged.
    Nothing,
}

pub type Clash = Option<(&'static str, Vec<u32>)>;

impl Run {
    /// Asserts that a write was refused if it had to be, and for the right reason.
    pub fn judge<T>(&self, outcome: Result<T, Conflict<Part>>, row: &Part, clash: Clash) -> Option<T> {
        assert_eq!(outcome.as_ref().err().map(Conflict::index), clash.as_ref().map(|clash| clash.0));
        outcome
            .map_err(|conflict| {
                let mut owners = clash.unwrap().1.into_iter().map(|id| self.oracle.find(id).unwrap().0);
                assert!(owners.any(|owner| owner == conflict.existing()));
                assert_eq!(conflict.into_row(), *row);
            })
            .ok()
    }

    pub fn plan(&mut self, row: &Part, before: Option<&Record>) -> (Record, Clash) {
        let record = self.oracle.record(row, before);
        let replaced = before.map(|before| before.row.id);
        let clash = record.clash(self.oracle.records().filter(|other| Some(other.row.id) != replaced));
        (record, clash)
    }

    pub fn insert(&mut self, set: &mut PartSet) -> Effect {
        let row = self.random_row();
        let (record, clash) = self.plan(&row, None);
        let Some(handle) = self.judge(set.insert(row.clone()), &row, clash) else { return Effect::Nothing };
        self.oracle.add(handle, record);
        Effect::Changed
    }

    /// Loads up to `size` rows. With `may_clash`, those that clash are not weeded out.
    pub fn load(&mut self, set: &mut PartSet, size: usize, may_clash: bool) -> Effect {
        let (mut batch, mut refusal) = (Vec::<Record>::new(), None);
        for _ in 0..size {
            let mut row = self.random_row();
            if may_clash && self.rng.u8(..8) == 0 {
                row = batch.last().map_or(row.clone(), |earlier| row.mixed_with(earlier.row.clone(), &mut self.rng));
            }
            let record = self.oracle.record(&row, None);
            match record.clash(self.oracle.records().chain(&batch)) {
                Some(_) if !may_clash => continue,
                clash => refusal = refusal.or(clash.map(|clash| (clash.0, batch.len()))),
            }
            batch.push(record);
        }
        let rows: Vec<Part> = batch.iter().map(|record| record.row.clone()).collect();
        let outcome = set.try_extend(rows.clone());
        assert_eq!(outcome.as_ref().err().map(|conflict| (conflict.index(), conflict.position())), refusal);
        if let Err(conflict) = outcome {
            assert_eq!(conflict.into_rows(), rows);
            return Effect::Nothing;
        }
        for record in batch {
            self.oracle.add(set.locate_id(&record.row.id).expect("the row was loaded"), record);
        }
        Effect::Changed
    }

    pub fn upsert(&mut self, set: &mut PartSet) -> Effect {
        let (id, fresh) = (self.random_id(), self.random_row());
        let old = self.oracle.find(id);
        let row = Part { id, ..old.as_ref().map_or(fresh.clone(), |old| old.1.row.mixed_with(fresh, &mut self.rng)) };
        let (record, clash) = self.plan(&row, old.as_ref().map(|old| &*old.1));
        let Some(replaced) = self.judge(set.upsert(row.clone()), &row, clash) else { return Effect::Nothing };
        assert_eq!(replaced.as_ref(), old.as_ref().map(|old| &old.1.row));
        let handle = if old.is_some() { self.oracle.take(id).0 } else { set.locate_id(&id).expect("it was inserted") };
        self.oracle.add(handle, record);
        Effect::Changed
    }

    /// An `update` or a `modify`, by handle or by key.
    pub fn edit(&mut self, set: &mut PartSet) -> Effect {
        let Some((handle, old)) = self.oracle.any(&mut self.rng) else { return Effect::Nothing };
        let (id, in_place) = (old.row.id, self.rng.bool());
        let row = old.row.mixed_with(self.random_row(), &mut self.rng);
        let (record, clash) = self.plan(&row, Some(&old));
        let edit = |part: &mut Part| std::mem::replace(part, row.clone());
        let outcome = match (in_place, self.rng.bool()) {
            (true, true) => set.modify(handle, edit),
            (true, false) => set.modify(&id, edit),
            (false, true) => set.update(handle, edit),
            (false, false) => set.update(&id, edit),
        };
        let outcome = outcome.map_err(|error| match error {
            UpdateError::Conflict(conflict) => conflict,
            UpdateError::NotFound => panic!("row {id} is in the set"),
        });
        match self.judge(outcome, &row, clash) {
            Some(seen) => {
                assert_eq!(seen, old.row);
                self.oracle.take(id);
                self.oracle.add(handle, record);
            }
            None if in_place => self.oracle.remove(&old.row),
            None => return Effect::Nothing,
        }
        Effect::Changed
    }

    /// Edits the `mutable` field of one row, or of the last few.
    pub fn lend(&mut self, set: &mut PartSet) -> Effect {
        let (id, value, count) = (self.random_id(), self.rng.u32(..), self.rng.usize(..4));
        let ids = match count {
            0 => Vec::from_iter(set.get_mut_unindexed(&id).map(|field| *field = value).map(|()| id)),
            _ => {
                set.iter_mut_unindexed().rev().take(count).for_each(|field| *field = value);
                set.iter().rev().take(count).map(|row| row.id).collect()
            }
        };
        for &id in &ids {
            let (handle, old) = self.oracle.take(id);
            let record = self.oracle.record(&Part { unindexed: value, ..old.row.clone() }, Some(&old));
            self.oracle.add(handle, record);
        }
        if ids.is_empty() { Effect::Nothing } else { Effect::Changed }
    }

    pub fn remove(&mut self, set: &mut PartSet) -> Effect {
        let id = self.random_id();
        let held = self.oracle.find(id);
        let removed = match &held {
            Some((handle, _)) if self.rng.bool() => set.remove(*handle),
            _ => set.remove(&id),
        };
        assert_eq!(removed.as_ref(), held.as_ref().map(|held| &held.1.row));
        removed.inspect(|row| self.oracle.remove(row)).map_or(Effect::Nothing, |_| Effect::Changed)
    }

    pub fn remove_by_query(&mut self, set: &mut PartSet) -> Effect {
        let key = &KEYS[self.rng.usize(..KEYS.len())];
        pick(&mut self.rng, key.removals)(set, self);
        Effect::Changed
    }

    pub fn write_to_stale_handle(&mut self, set: &mut PartSet) -> Effect {
        if let Some(&handle) = self.rng.choice(&self.oracle.stale) {
            assert_eq!(set.remove(handle), None);
            assert_eq!(set.update(handle, |row| row.bin += 1), Err(UpdateError::NotFound));
            assert_eq!(set.modify(handle, |row| row.bin += 1), Err(UpdateError::NotFound));
        }
        Effect::Nothing
    }

    /// Drops about one row in `one_in`. For all of them it calls `clear` or `drain`.
    pub fn thin_out(&mut self, set: &mut PartSet, one_in: u32) -> Effect {
        let remainder = self.rng.u32(..one_in);
        let goes = |row: &Part| row.unindexed % one_in == remainder;
        match one_in {
            1 if self.rng.bool() => set.clear(),
            1 => assert_eq!(Vec::from_iter(set.iter().cloned()), Vec::from_iter(set.drain())),
            _ => set.retain(|row| !goes(row)),
        }
        let gone: Vec<Part> = self.oracle.rows().filter(|row| goes(row)).cloned().collect();
        gone.iter().for_each(|row| self.oracle.remove(row));
        Effect::Changed
    }

    pub fn reallocate(&mut self, set: &mut PartSet) -> Effect {
        match self.rng.u8(..3) {
            0 => set.reserve(self.rng.usize(..200)),
            1 if self.depth == 0 => *set = set.clone(),
            _ => set.shrink_to_fit(),
        }
        Effect::Nothing
    }

    /// Runs `body` in a transaction that commits, fails or panics.
    pub fn transaction(&mut self, set: &mut PartSet, body: impl FnOnce(&mut Self, &mut PartSet)) -> Effect {
        let (before, ending) = (self.oracle.clone(), self.rng.u8(..4));
        self.depth += 1;
        let transaction = || {
            set.transaction(|set| {
                body(self, set);
                match ending {
                    0 => panic_on_purpose(),
                    1 => Err("failed"),
                    _ => Ok("kept"),
                }
            })
        };
        match ending {
            0 => survive_panic(transaction),
            1 => assert_eq!(transaction(), Err("failed")),
            _ => assert_eq!(transaction(), Ok("kept")),
        }
        self.depth -= 1;
        if ending > 1 {
            return Effect::Changed;
        }
        self.oracle.roll_back(before);
        Effect::Nothing
    }
}
