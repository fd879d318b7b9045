//! Random calls of the methods that the trait `IndexedSet` adds.

use super::Run;
use super::part::{Part, PartSet};
use super::writes::Effect;
use crate::support::{sorted, up_to};
use indexedset::{Handle, IndexedSet, UpdateError};

impl Run {
    /// Handles of rows, with repeats and stale ones among them.
    fn random_handles(&mut self) -> Vec<Handle<Part>> {
        let all = Vec::from_iter(self.oracle.held.iter().map(|held| held.0).chain(self.oracle.stale.last().copied()));
        up_to(&mut self.rng, 3, |rng| rng.choice(&all).copied()).into_iter().flatten().collect()
    }

    pub fn overwrite(&mut self, set: &mut PartSet) -> Effect {
        let mut row = self.random_row();
        for (_, other) in [self.oracle.any(&mut self.rng), self.oracle.any(&mut self.rng)].into_iter().flatten() {
            row = row.mixed_with(other.row.clone(), &mut self.rng);
        }
        let record = self.oracle.record(&row, None);
        let rivals = self.oracle.records().filter(|&other| record.clash([other].into_iter()).is_some());
        let rivals = sorted(rivals.map(|rival| rival.row.id));
        let removed = set.insert_overwrite(row.clone());
        assert_eq!(sorted(removed.iter().map(|row| row.id)), rivals);
        removed.iter().for_each(|row| self.oracle.remove(row));
        self.oracle.add(set.locate_id(&row.id).expect("it was inserted"), record);
        Effect::Changed
    }

    pub fn insert_each(&mut self, set: &mut PartSet) -> Effect {
        let rows = [self.random_row(), self.random_row(), self.random_row()];
        let mut conflicts = set.insert_each(rows.clone()).into_iter();
        let mut effect = Effect::Nothing;
        for row in rows {
            let (record, clash) = self.plan(&row, None);
            let outcome = if clash.is_some() { Err(conflicts.next().expect("the row clashes")) } else { Ok(()) };
            if self.judge(outcome, &row, clash).is_some() {
                self.oracle.add(set.locate_id(&row.id).expect("it was inserted"), record);
                effect = Effect::Changed;
            }
        }
        assert!(conflicts.next().is_none());
        effect
    }

    pub fn locate_or_insert(&mut self, set: &mut PartSet) -> Effect {
        let row = Part { id: self.random_id(), ..self.random_row() };
        if let Some((handle, _)) = self.oracle.find(row.id) {
            assert_eq!(set.locate_or_insert_with(&row.id, || panic!("the key is there")), Ok(handle));
            return Effect::Nothing;
        }
        let (record, clash) = self.plan(&row, None);
        let outcome = set.locate_or_insert_with(&row.id, || row.clone());
        let Some(handle) = self.judge(outcome, &row, clash) else { return Effect::Nothing };
        self.oracle.add(handle, record);
        Effect::Changed
    }

    pub fn try_update(&mut self, set: &mut PartSet) -> Effect {
        let Some((handle, old)) = self.oracle.any(&mut self.rng) else { return Effect::Nothing };
        let (row, fails) = (old.row.mixed_with(self.random_row(), &mut self.rng), self.rng.bool());
        let outcome = set.try_update(set.locate_rank(&old.row.rank), |part| {
            *part = row.clone();
            if fails { Err("failed") } else { Ok("done") }
        });
        if fails {
            assert_eq!(outcome, Ok(Err("failed")));
            return Effect::Nothing;
        }
        let (record, clash) = self.plan(&row, Some(&old));
        let Some(answer) = self.judge(outcome.map_err(into_conflict), &row, clash) else { return Effect::Nothing };
        assert_eq!(answer, Ok("done"));
        self.oracle.take(old.row.id);
        self.oracle.add(handle, record);
        Effect::Changed
    }

    pub fn modify_each(&mut self, set: &mut PartSet) -> Effect {
        let handles = self.random_handles();
        let edit = |part: &mut Part| (part.rank, part.due) = (part.rank / 2, Some(3));
        let mut errors = set.modify_each(handles.clone(), edit).into_iter();
        for handle in handles {
            let Some((_, old)) = self.oracle.held.iter().find(|held| held.0 == handle).cloned() else {
                assert_eq!(errors.next(), Some(UpdateError::NotFound));
                continue;
            };
            let mut row = old.row.clone();
            edit(&mut row);
            let (record, clash) = self.plan(&row, Some(&old));
            let outcome = if clash.is_some() { Err(into_conflict(errors.next().unwrap())) } else { Ok(()) };
            if self.judge(outcome, &row, clash).is_some() {
                self.oracle.take(row.id);
                self.oracle.add(handle, record);
            } else {
                self.oracle.remove(&old.row);
            }
        }
        assert_eq!(errors.next(), None);
        Effect::Changed
    }

    pub fn remove_each(&mut self, set: &mut PartSet) -> Effect {
        let handles = self.random_handles();
        let mut removed = set.remove_each(handles.clone()).into_iter();
        for handle in handles {
            if let Some((_, old)) = self.oracle.held.iter().find(|held| held.0 == handle).cloned() {
                assert_eq!(removed.next().as_ref(), Some(&old.row));
                self.oracle.remove(&old.row);
            }
        }
        assert_eq!(removed.next(), None);
        Effect::Changed
    }

    /// Compares the set with one of the same rows in another order, and then with one that differs in no key.
    pub fn compare(&mut self, set: &mut PartSet) -> Effect {
        let mut rows = Vec::from_iter(self.oracle.rows().cloned());
        self.rng.shuffle(&mut rows);
        let mut other = PartSet::from_iter(rows);
        assert_eq!([*set == other, other == *set], [true; 2]);
        if let Some((_, any)) = self.oracle.any(&mut self.rng) {
            other.modify(&any.row.id, |row| row.unindexed ^= 1).unwrap();
            assert_eq!([*set == other, other == *set], [false; 2]);
        }
        Effect::Nothing
    }
}

fn into_conflict(error: UpdateError<Part>) -> indexedset::Conflict<Part> {
    match error {
        UpdateError::Conflict(conflict) => conflict,
        UpdateError::NotFound => panic!("the row is in the set"),
    }
}
