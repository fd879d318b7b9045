//! The job, and the three tables that hold it.

#![allow(dead_code, reason = "multi_index_map generates methods and iterators that go unused")]

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::mem;

use foldhash::{HashMap, HashSet};
use indexedset::IndexedSet;
use jiff::Timestamp;
use multi_index_map::MultiIndexMap;
use slab::Slab;
use uuid::Uuid;

use crate::items::DISTINCT;
use crate::programs::Slot;

const EXISTS: &str = "the job exists";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JobId(pub Uuid);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    Waiting,
    Running,
    Failed,
}

#[derive(Clone, Debug, IndexedSet, MultiIndexMap)]
#[multi_index_hash(foldhash::fast::RandomState)]
pub struct Job {
    #[index(primary)]
    #[multi_index(hashed_unique)]
    pub id: JobId,
    #[index(unique)]
    #[multi_index(hashed_unique)]
    pub name: String,
    #[index]
    #[multi_index(hashed_non_unique)]
    pub state: State,
    #[index]
    #[multi_index(hashed_non_unique)]
    pub priority: u8,
    #[index(range)]
    #[multi_index(ordered_non_unique)]
    pub created: Timestamp,
    #[index(range)]
    #[multi_index(ordered_non_unique)]
    pub cost: u32,
    pub progress: u64,
}

/// Each setter gives the old value.
pub trait Table: Default {
    fn add(&mut self, job: Job);
    fn by_id(&self, id: &JobId) -> Option<&Job>;
    fn by_name(&self, name: &str) -> Option<&Job>;
    fn set_progress(&mut self, id: &JobId, progress: u64) -> u64;
    fn set_priority(&mut self, id: &JobId, priority: u8) -> u8;
    fn set_state(&mut self, id: &JobId, state: State) -> State;
    fn pop_oldest(&mut self) -> Option<Job>;
    fn count_with_priority(&self, priority: u8) -> usize;
    fn count_in_state(&self, state: State) -> usize;
    fn least_cost(&self) -> Option<u32>;
}

impl Table for JobSet {
    #[inline]
    fn add(&mut self, job: Job) {
        self.insert(job).expect(DISTINCT);
    }

    #[inline]
    fn by_id(&self, id: &JobId) -> Option<&Job> {
        self.get(id)
    }

    #[inline]
    fn by_name(&self, name: &str) -> Option<&Job> {
        self.get_name(name)
    }

    #[inline]
    fn set_progress(&mut self, id: &JobId, progress: u64) -> u64 {
        self.modify(id, |job| mem::replace(&mut job.progress, progress)).expect(EXISTS)
    }

    #[inline]
    fn set_priority(&mut self, id: &JobId, priority: u8) -> u8 {
        self.modify(id, |job| mem::replace(&mut job.priority, priority)).expect(EXISTS)
    }

    #[inline]
    fn set_state(&mut self, id: &JobId, state: State) -> State {
        self.modify(id, |job| mem::replace(&mut job.state, state)).expect(EXISTS)
    }

    #[inline]
    fn pop_oldest(&mut self) -> Option<Job> {
        self.pop_min_created()
    }

    fn count_with_priority(&self, priority: u8) -> usize {
        self.where_priority(&priority).len()
    }

    fn count_in_state(&self, state: State) -> usize {
        self.where_state(&state).len()
    }

    fn least_cost(&self) -> Option<u32> {
        self.min_cost()
    }
}

/// A key has few values and each has many rows, so a `Vec` of slots would be too slow to remove from.
struct Groups<Key>(HashMap<Key, HashSet<Slot>>);

impl<Key: Copy + Eq + Hash> Groups<Key> {
    #[inline]
    fn join(&mut self, key: Key, slot: Slot) {
        self.0.entry(key).or_default().insert(slot);
    }

    #[inline]
    fn leave(&mut self, key: Key, slot: Slot) {
        self.0.get_mut(&key).expect("every job is in its group").remove(&slot);
    }

    #[inline]
    fn set(&mut self, field: &mut Key, key: Key, slot: Slot) -> Key {
        let old = mem::replace(field, key);
        if old != key {
            self.leave(old, slot);
            self.join(key, slot);
        }
        old
    }

    fn count(&self, key: Key) -> usize {
        self.0.get(&key).map_or(0, HashSet::len)
    }
}

impl<Key> Default for Groups<Key> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

#[derive(Default)]
pub struct ByHand {
    jobs: Slab<Job>,
    ids: HashMap<JobId, Slot>,
    names: HashMap<String, Slot>,
    states: Groups<State>,
    priorities: Groups<u8>,
    by_created: BTreeSet<(Timestamp, Slot)>,
    by_cost: BTreeSet<(u32, Slot)>,
}

impl Table for ByHand {
    #[inline]
    fn add(&mut self, job: Job) {
        let slot = self.jobs.vacant_key() as Slot;
        let (Entry::Vacant(id), Entry::Vacant(name)) = (self.ids.entry(job.id), self.names.entry(job.name.clone()))
        else {
            panic!("{DISTINCT}");
        };
        id.insert(slot);
        name.insert(slot);
        self.states.join(job.state, slot);
        self.priorities.join(job.priority, slot);
        self.by_created.insert((job.created, slot));
        self.by_cost.insert((job.cost, slot));
        self.jobs.insert(job);
    }

    #[inline]
    fn by_id(&self, id: &JobId) -> Option<&Job> {
        self.ids.get(id).map(|&slot| &self.jobs[slot as usize])
    }

    #[inline]
    fn by_name(&self, name: &str) -> Option<&Job> {
        self.names.get(name).map(|&slot| &self.jobs[slot as usize])
    }

    #[inline]
    fn set_progress(&mut self, id: &JobId, progress: u64) -> u64 {
        mem::replace(&mut self.jobs[self.ids[id] as usize].progress, progress)
    }

    #[inline]
    fn set_priority(&mut self, id: &JobId, priority: u8) -> u8 {
        let slot = self.ids[id];
        self.priorities.set(&mut self.jobs[slot as usize].priority, priority, slot)
    }

    #[inline]
    fn set_state(&mut self, id: &JobId, state: State) -> State {
        let slot = self.ids[id];
        self.states.set(&mut self.jobs[slot as usize].state, state, slot)
    }

    #[inline]
    fn pop_oldest(&mut self) -> Option<Job> {
        let (_, slot) = self.by_created.pop_first()?;
        let job = self.jobs.remove(slot as usize);
        self.ids.remove(&job.id);
        self.names.remove(&job.name);
        self.states.leave(job.state, slot);
        self.priorities.leave(job.priority, slot);
        self.by_cost.remove(&(job.cost, slot));
        Some(job)
    }

    fn count_with_priority(&self, priority: u8) -> usize {
        self.priorities.count(priority)
    }

    fn count_in_state(&self, state: State) -> usize {
        self.states.count(state)
    }

    fn least_cost(&self) -> Option<u32> {
        self.by_cost.first().map(|&(cost, _)| cost)
    }
}

impl Table for MultiIndexJobMap {
    #[inline]
    fn add(&mut self, job: Job) {
        self.try_insert(job).expect(DISTINCT);
    }

    #[inline]
    fn by_id(&self, id: &JobId) -> Option<&Job> {
        self.get_by_id(id)
    }

    #[inline]
    fn by_name(&self, name: &str) -> Option<&Job> {
        self.get_by_name(name)
    }

    #[inline]
    fn set_progress(&mut self, id: &JobId, mut progress: u64) -> u64 {
        self.update_by_id(id, |field| mem::swap(field, &mut progress)).expect(EXISTS);
        progress
    }

    #[inline]
    fn set_priority(&mut self, id: &JobId, mut priority: u8) -> u8 {
        self.modify_by_id(id, |job| mem::swap(&mut job.priority, &mut priority)).expect(EXISTS);
        priority
    }

    #[inline]
    fn set_state(&mut self, id: &JobId, mut state: State) -> State {
        self.modify_by_id(id, |job| mem::swap(&mut job.state, &mut state)).expect(EXISTS);
        state
    }

    #[inline]
    fn pop_oldest(&mut self) -> Option<Job> {
        let id = self.iter_by_created().next()?.id;
        self.remove_by_id(&id)
    }

    fn count_with_priority(&self, priority: u8) -> usize {
        self.get_by_priority(&priority).len()
    }

    fn count_in_state(&self, state: State) -> usize {
        self.get_by_state(&state).len()
    }

    fn least_cost(&self) -> Option<u32> {
        self.iter_by_cost().next().map(|job| job.cost)
    }
}
