//! A B+tree of keys and ids, with subtree counts. A new entry goes after those with an equal key.
//!
//! The tree has three layers. `IdTree` holds the ids and the links between nodes, and knows no key. `Nodes` adds the
//! keys. `Tree`, in this file, decides when nodes split and merge, and logs each step for a rollback.
//!
//! Nodes only ever split or merge: they never move single entries to a sibling. Those two steps are exact inverses, so
//! a rollback compares no key. Only the split of a leaf needs a new key, the separator, and the plan clones that
//! beforehand.

mod build;
mod check;
mod flat;
pub(crate) mod id_tree;
mod labels;
pub(crate) mod nodes;
mod rebalance;
pub(crate) mod run;
pub(crate) mod seek_cursor;
pub(crate) mod summary;
pub(crate) mod summary_cache;
#[cfg(test)]
mod tests;

use super::Maintenance;
use crate::key::{KeyRef, OrdShape};
use crate::support::bisect::partition_point;
use crate::support::journal::Journal;
use crate::support::{Id, NONE, sort};
use alloc::vec::Vec;
use core::mem;
use id_tree::{End, Location};
use nodes::Nodes;
use rebalance::Rebalance;
use summary_cache::SummaryCache;

/// The most entries in a leaf.
pub(crate) const LEAF: usize = 64;
/// The most children of an inner node. It must be 4 or more.
pub(crate) const FANOUT: usize = 64;

/// A batch is merged with the old entries into a new tree, unless the tree is this many times larger than the batch.
const REBUILD_RATIO: usize = 8;

pub struct Tree<Key, const LEAF: usize = { self::LEAF }, const FANOUT: usize = { self::FANOUT }, M = ()> {
    pub(crate) nodes: Nodes<Key, LEAF, FANOUT, M>,
    journal: Journal<Step, Key>,
    /// The nodes from before each logged `Step::Rebuilt`.
    replaced: Vec<Nodes<Key, LEAF, FANOUT, M>>,
    /// The end of the order at which the last entry was inserted, if any. The next key is compared with that end first,
    /// so rising or falling keys need no search.
    trend: Option<End>,
}

/// One step of the undo log.
enum Step {
    Put(Location),
    /// Logged with its key.
    Took(Location, Id),
    /// Logged with the old key.
    Replaced(Location),
    Split {
        level: u32,
        left: u32,
    },
    /// At level 0, logged with the separator.
    Merged {
        level: u32,
        left: u32,
        at: u16,
    },
    FirstSplit,
    RaisedRoot,
    LoweredRoot,
    Rebuilt,
}

/// The plan of an insert: where the entry is to go. `plan` finds the leaf, and `refine` the rest.
///
/// Functions that make or take one by value are always inlined. A call would copy it with wide loads, and those stall
/// on the narrow stores that just wrote it.
pub struct Placement<Key> {
    pub(crate) key: Key,
    /// Its index in the leaf is `NONE` until `refine` has found it.
    location: Location,
    /// The id's present entry, which the new one replaces.
    old: Option<Location>,
    /// If the leaf is full: where it splits, and the separator for that.
    split: Option<(u32, Key)>,
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Tree<Key, LEAF, FANOUT, M> {
    /// First step of a write: finds the leaf for a new key of `id`, and prefetches it. Gives `None` if the id has an
    /// equal key already. It runs user code and changes nothing.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plan<S: OrdShape<Key = Key>>(&self, id: Id, key: KeyRef<'_, Key>) -> Option<Placement<Key>>
    where
        Key: Clone,
    {
        self.nodes.prefetch_entry(id);
        let old = self.nodes.id_tree.locate(id);
        if old.is_some_and(|old| S::compare(self.nodes.key_at(old), &key).is_eq()) {
            return None;
        }
        let key = key.into_owned();
        let before = |other: &Key| !S::is_less(&key, other);
        let location = match (self.location_at_end::<S>(&key), old) {
            (Some(location), _) => location,
            // A key that changes little stays in its leaf. Only a key that is cheap to compare is worth that test.
            (None, Some(Location { leaf, .. })) if !mem::needs_drop::<Key>() && self.nodes.is_inside(leaf, before) => {
                Location { leaf, index: NONE }
            }
            _ => Location { leaf: self.nodes.leaf_for(before), index: NONE },
        };
        Some(Placement { key, location, old, split: None })
    }

    /// The location of a key that belongs at the end named by `trend`. Keys in random order set no trend, and so pay no
    /// comparison here.
    #[cfg_attr(for_speed, inline(always))]
    fn location_at_end<S: OrdShape<Key = Key>>(&self, key: &Key) -> Option<Location>
    where
        Key: Clone,
    {
        let leaf = self.nodes.id_tree.last_leaf;
        match (self.trend?, self.nodes.keys_in(0), self.nodes.keys_in(leaf)) {
            (End::Front, [first, ..], _) if S::is_less(key, first) => Some(Location { leaf: 0, index: 0 }),
            (End::Back, _, keys @ [.., last]) if !S::is_less(key, last) => {
                Some(Location { leaf, index: keys.len() as u32 })
            }
            _ => None,
        }
    }

    /// Second step of a write: finds the index in the leaf, and clones a separator if the leaf must split. It too runs
    /// user code and changes nothing.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn refine<S: OrdShape<Key = Key>>(&self, placement: &mut Placement<Key>)
    where
        Key: Clone,
    {
        let Placement { key, location, old, .. } = placement;
        let keys = self.nodes.keys_in(location.leaf);
        if location.index == NONE {
            location.index = partition_point(keys, |other| !S::is_less(key, other)) as u32;
        }
        if keys.len() >= LEAF && old.is_none_or(|old| old.leaf != location.leaf) {
            self.plan_split(placement);
        }
    }

    #[inline(never)]
    fn plan_split(&self, Placement { key, location, split, .. }: &mut Placement<Key>)
    where
        Key: Clone,
    {
        if let Some(at) = self.nodes.id_tree.split_point(*location) {
            *split = Some((at as u32, self.nodes.keys_in(location.leaf).get(at).unwrap_or(key).clone()));
        }
    }

    /// Gives `id` a key, in place of any that it had.
    fn insert<S: OrdShape<Key = Key>>(&mut self, id: Id, key: Key)
    where
        Key: Clone,
    {
        if let Some(mut placement) = self.plan::<S>(id, KeyRef::Owned(key)) {
            self.refine::<S>(&mut placement);
            self.link(id, placement);
        }
    }

    /// Last step of a write: carries out the plan. The tree must be unchanged since `plan`. No user code runs.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn link(&mut self, id: Id, Placement { key, mut location, old, split }: Placement<Key>) {
        if let Some(old) = old {
            location.index -= u32::from(old.leaf == location.leaf && old.index < location.index);
            if location == old {
                let old_key = self.nodes.replace(location, key);
                return self.journal.record_with(Step::Replaced(location), old_key);
            }
            self.take(old);
        }
        if let Some((at, separator)) = split {
            location = self.make_room(location, at, separator);
        }
        // Among a few keys even a random one often lands at an end, and the search is short anyway.
        self.trend = if self.nodes.len() < LEAF / 4 { None } else { self.nodes.id_tree.end_at(location) };
        self.nodes.put(location, key, id);
        self.journal.record(Step::Put(location));
        // Merging comes last, since it could move the planned location.
        if let Some(old) = old {
            self.merge_if_sparse(old.leaf);
        }
    }

    /// Splits a full leaf, and gives the place that `location` has then.
    #[cold]
    fn make_room(&mut self, location: Location, at: u32, separator: Key) -> Location {
        let right = match self.nodes.try_first_split(separator) {
            Ok(right) => {
                self.journal.record(Step::FirstSplit);
                right
            }
            Err(separator) => self.split(0, location.leaf, at as usize, Some(separator)),
        };
        if location.index > at || at as usize == LEAF {
            Location { leaf: right, index: location.index - at }
        } else {
            location
        }
    }

    #[inline]
    fn take(&mut self, location: Location) {
        let (key, id) = self.nodes.take(location);
        self.journal.record_with(Step::Took(location, id), key);
    }

    /// Splits a node, after making room in its parent. It recurses once for each level.
    #[cold]
    fn split(&mut self, level: u32, left: u32, at: usize, separator: Option<Key>) -> u32 {
        if level == self.nodes.id_tree.height {
            self.nodes.raise_root();
            self.journal.record(Step::RaisedRoot);
        }
        let parent = self.nodes.id_tree.parent_link(level, left).parent;
        if self.nodes.id_tree.width(level + 1, parent) == FANOUT {
            self.split(level + 1, parent, FANOUT / 2, None);
        }
        self.journal.record(Step::Split { level, left });
        self.nodes.split(level, left, at, separator)
    }

    #[inline]
    fn merge_if_sparse(&mut self, leaf: u32) {
        if self.nodes.id_tree.height > 0 && self.nodes.id_tree.width(0, leaf) <= LEAF / 4 {
            self.merge_upwards(leaf);
        }
    }

    /// Merges a sparse leaf with a sibling, and goes on while that leaves the parent sparse.
    fn merge_upwards(&mut self, leaf: u32) {
        let (mut level, mut node) = (0, leaf);
        while level < self.nodes.id_tree.height {
            let parent = self.nodes.id_tree.parent_link(level, node).parent;
            match self.nodes.id_tree.rebalance_step(level, node) {
                None => return,
                Some(Rebalance::Split { sibling }) => _ = self.split(level, sibling, FANOUT / 2, None),
                Some(Rebalance::Merge { left }) => {
                    self.merge(level, left);
                    (level, node) = (level + 1, parent);
                }
            }
        }
        if level > 0 && self.nodes.id_tree.width(level, node) == 1 {
            self.nodes.id_tree.lower_root();
            self.journal.record(Step::LoweredRoot);
        }
    }

    fn merge(&mut self, level: u32, left: u32) {
        let step = Step::Merged { level, left, at: self.nodes.id_tree.width(level, left) as u16 };
        match self.nodes.merge(level, left) {
            Some(separator) => self.journal.record_with(step, separator),
            None => self.journal.record(step),
        }
    }

    /// Adds ids that have no entry yet. Equal keys keep the order of `entries`.
    pub(crate) fn load<S: OrdShape<Key = Key>>(&mut self, mut entries: Vec<(Key, Id)>)
    where
        Key: Clone,
    {
        S::sort(&mut entries);
        if entries.len() <= self.nodes.len() / REBUILD_RATIO {
            return entries.into_iter().for_each(|(key, id)| self.insert::<S>(id, key));
        }
        let all = sort::merge(self.copy_entries(), entries, &|a, b| S::is_less(&a.0, &b.0));
        let old = mem::replace(&mut self.nodes, Nodes::from_sorted(all));
        if self.journal.is_open() {
            self.journal.record(Step::Rebuilt);
            self.replaced.push(old);
        } else {
            self.discard(old);
        }
    }

    fn copy_entries(&self) -> Vec<(Key, Id)>
    where
        Key: Clone,
    {
        let mut entries = Vec::with_capacity(self.nodes.len());
        self.nodes.entries().for_each(|(key, id)| entries.push((key.clone(), id)));
        entries
    }

    fn discard(&mut self, nodes: Nodes<Key, LEAF, FANOUT, M>) {
        if mem::needs_drop::<Key>() {
            nodes.into_keys().for_each(|key| self.journal.discard(key));
        }
    }

    fn undo(&mut self, step: Step) {
        match step {
            Step::Put(location) => self.journal.discard(self.nodes.take(location).0),
            Step::Took(location, id) => self.nodes.put(location, self.journal.restore(), id),
            Step::Replaced(location) => {
                let new_key = self.nodes.replace(location, self.journal.restore());
                self.journal.discard(new_key);
            }
            Step::Split { level, left } => {
                if let Some(separator) = self.nodes.merge(level, left) {
                    self.journal.discard(separator);
                }
            }
            Step::Merged { level, left, at } => {
                let separator = (level == 0).then(|| self.journal.restore());
                self.nodes.split(level, left, at.into(), separator);
            }
            Step::FirstSplit => self.journal.discard(self.nodes.undo_first_split()),
            Step::RaisedRoot => self.nodes.id_tree.lower_root(),
            Step::LoweredRoot => self.nodes.raise_root(),
            Step::Rebuilt => {
                let old = self.replaced.pop().expect("the rebuild kept the old nodes");
                let new = mem::replace(&mut self.nodes, old);
                self.discard(new);
            }
        }
    }
}

impl<Key: Clone, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Maintenance for Tree<Key, LEAF, FANOUT, M> {
    #[inline]
    fn unlink(&mut self, id: Id) {
        if let Some(location) = self.nodes.id_tree.locate(id) {
            self.take(location);
            self.merge_if_sparse(location.leaf);
        }
    }

    super::forward_maintenance!(begin(), drop_removed() => [journal]);

    fn commit(&mut self) {
        self.journal.commit();
        while !self.journal.is_open()
            && let Some(old) = self.replaced.pop()
        {
            self.discard(old);
        }
    }

    fn rollback(&mut self) {
        while let Some(step) = self.journal.undo() {
            self.undo(step);
        }
    }

    fn reserve(&mut self, additional: usize) {
        self.nodes.id_tree.reserve(additional);
    }

    fn shrink_to_fit(&mut self) {
        let packed = Nodes::from_sorted(self.copy_entries());
        drop(mem::replace(&mut self.nodes, packed));
    }
}

impl<Key, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Default for Tree<Key, LEAF, FANOUT, M> {
    fn default() -> Self {
        Self { nodes: Nodes::default(), journal: Journal::default(), replaced: Vec::new(), trend: None }
    }
}

impl<Key: Clone, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Clone for Tree<Key, LEAF, FANOUT, M> {
    fn clone(&self) -> Self {
        Self { nodes: self.nodes.clone(), ..Self::default() }
    }
}
