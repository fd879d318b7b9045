//! The checks of the methods that are named after a key, written once for all keys.

use super::Run;
use super::keys::Key;
use super::part::Part;
use super::walks::{Expected, ids};
use crate::support::pick;
use std::fmt::Debug;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

/// A key's values as rows spell them, and their plain form.
pub struct Spelling<K> {
    pub name: &'static str,
    pub read: fn(&Part) -> Vec<K>,
    pub plain: fn(&K) -> Key,
}

impl<K: Clone + Debug> Spelling<K> {
    /// A value that some row has, or one that perhaps none has.
    pub fn probe(&self, run: &mut Run) -> K {
        loop {
            let row = run.oracle.any(&mut run.rng).filter(|_| run.rng.u8(..4) > 0).map(|held| held.1.row.clone());
            if let Some(value) = (self.read)(&row.unwrap_or_else(|| run.random_row())).pop() {
                return value;
            }
        }
    }

    pub fn bound(&self, run: &mut Run) -> Bound<K> {
        let value = self.probe(run);
        pick(&mut run.rng, &[Included(value.clone()), Excluded(value), Unbounded])
    }

    pub fn within(&self, run: &Run, low: Bound<&K>, high: Bound<&K>) -> Expected {
        let bounds = (low.map(self.plain), high.map(self.plain));
        run.oracle.scan(self.name, |key| bounds.contains(key))
    }

    pub fn equal(&self, run: &Run, value: &K) -> Expected {
        self.within(run, Included(value), Included(value))
    }

    /// The rows with the least value, and those with the greatest.
    pub fn extremes(&self, run: &Run) -> [Expected; 2] {
        let entries = run.oracle.entries(self.name, |_| true);
        [entries.first(), entries.last()]
            .map(|end| run.oracle.scan(self.name, |key| end.is_some_and(|end| end.0 == key)))
    }

    /// Compares as text, which tells `-0.0` from `0.0`.
    pub fn assert_spelled_by<'set>(&self, value: &K, rows: impl Iterator<Item = &'set Part>) {
        let spelling = format!("{value:?}");
        assert!(rows.flat_map(self.read).any(|own| format!("{own:?}") == spelling), "no row has {spelling}");
    }

    pub fn check_groups(&self, run: &Run, groups: Vec<(K, Vec<&Part>)>, is_ordered: bool) {
        let mut found = Vec::new();
        for (value, rows) in groups {
            self.assert_spelled_by(&value, rows.iter().copied());
            found.push(((self.plain)(&value), ids(rows)));
        }
        let entries = run.oracle.entries(self.name, |_| true);
        let groups = entries.chunk_by(|a, b| a.0 == b.0);
        let mut expected: Vec<(Key, Vec<u32>)> =
            groups.map(|group| (group[0].0.clone(), group.iter().map(|entry| entry.1).collect())).collect();
        if !is_ordered {
            found.iter_mut().chain(&mut expected).for_each(|group| group.1.sort_unstable());
            found.sort();
        }
        assert_eq!(found, expected);
    }
}

/// Lists a key's methods. `$check` is `check_exact` where results must know their length.
macro_rules! key {
    (
        $name:ident: $ty:ty, $read:expr, $plain:expr, $check:ident,
        [$where:ident $where_any:ident $single:ident $group_by:ident $remove_where:ident]
        $(unique [$get:ident $locate:ident])?
        $(range [
            $range:ident $less:ident $at_most:ident $greater:ident $at_least:ident $order_by:ident $descending:ident
            $min:ident $max:ident $min_by:ident $max_by:ident $pop_min:ident $pop_max:ident $remove_range:ident
        ])?
    ) => {{
        const KEY: Spelling<$ty> = Spelling { name: stringify!($name), read: $read, plain: $plain };
        const IS_ORDERED: bool = !stringify!($($range)?).is_empty();
        ModelKey {
            name: KEY.name,
            is_unique: !stringify!($($get)?).is_empty(),
            read: |row| (KEY.read)(row).iter().map(KEY.plain).collect(),
            layout: |set| set.$group_by().flat_map(|group| group.1.handles()).collect(),
            queries: &[
                |set, run| {
                    let value = KEY.probe(run);
                    let (rows, expected) = (set.$where(&value), KEY.equal(run, &value));
                    let only = match expected.0[..] {
                        [] => Err(SingleError::NotFound),
                        [id] => Ok(id),
                        _ => Err(SingleError::Multiple),
                    };
                    assert_eq!(set.$single(&value).map(|row| row.id), only);
                    $(
                        assert_eq!(set.$get(&value).map(|row| row.id), only.ok());
                        assert_eq!(set.$locate(&value), only.ok().map(|id| run.oracle.find(id).unwrap().0));
                    )?
                    let paired = if IS_ORDERED { Paired::new(rows, expected) } else { Paired::unordered(rows, expected) };
                    paired.check_exact(set, &mut run.rng);
                },
                |set, run| {
                    let mut values = up_to(&mut run.rng.fork(), 4, |_| KEY.probe(run));
                    values.extend(run.rng.choice(&values).cloned());
                    let (mut given, mut expected) = (Vec::new(), Vec::new());
                    for value in &values {
                        if !given.contains(&(KEY.plain)(value)) {
                            given.push((KEY.plain)(value));
                            expected.extend(KEY.equal(run, value).in_order_of(set.$where(value)).0);
                        }
                    }
                    Paired::new(set.$where_any(&values), Expected(expected)).$check(set, &mut run.rng);
                },
                |set, run| {
                    let groups = set.$group_by().map(|(value, rows)| (value, rows.collect()));
                    KEY.check_groups(run, groups.collect(), IS_ORDERED);
                },
                $(
                    |set, run| {
                        let (low, high) = (KEY.bound(run), KEY.bound(run));
                        let expected = KEY.within(run, low.as_ref(), high.as_ref());
                        Paired::new(set.$range((low, high)), expected).$check(set, &mut run.rng);
                    },
                    |set, run| {
                        let value = &KEY.probe(run);
                        let (rows, low, high) = match run.rng.u8(..5) {
                            0 => (set.$less(value), Unbounded, Excluded(value)),
                            1 => (set.$at_most(value), Unbounded, Included(value)),
                            2 => (set.$greater(value), Excluded(value), Unbounded),
                            3 => (set.$at_least(value), Included(value), Unbounded),
                            _ => (set.$order_by(), Unbounded, Unbounded),
                        };
                        Paired::new(rows, KEY.within(run, low, high)).$check(set, &mut run.rng);
                    },
                    |set, run| {
                        let expected = KEY.within(run, Unbounded, Unbounded).rev();
                        Paired::new(set.$descending(), expected).$check(set, &mut run.rng);
                    },
                    |set, run| {
                        let ends = [(set.$min(), set.$min_by()), (set.$max(), set.$max_by())];
                        for ((value, rows), expected) in ends.into_iter().zip(KEY.extremes(run)) {
                            assert_eq!(value.as_ref().map_or(Vec::new(), |value| KEY.equal(run, value).0), expected.0);
                            value.inspect(|value| KEY.assert_spelled_by(value, rows.clone()));
                            Paired::new(rows, expected).check_exact(set, &mut run.rng);
                        }
                    },
                )?
            ],
            removals: &[
                |set, run| {
                    let value = KEY.probe(run);
                    let removed = set.$remove_where(&value);
                    assert_eq!(sorted(ids(&removed)), sorted(KEY.equal(run, &value).0));
                    removed.iter().for_each(|row| run.oracle.remove(row));
                },
                $(
                    |set, run| {
                        let (low, high) = (KEY.bound(run), KEY.bound(run));
                        let expected = KEY.within(run, low.as_ref(), high.as_ref());
                        let removed = set.$remove_range((low, high));
                        assert_eq!(ids(&removed), expected.forwards());
                        removed.iter().for_each(|row| run.oracle.remove(row));
                    },
                    |set, run| {
                        let [least, greatest] = KEY.extremes(run);
                        let (popped, expected) =
                            if run.rng.bool() { (set.$pop_min(), least) } else { (set.$pop_max(), greatest) };
                        assert_eq!(popped.as_ref().map(|row| &row.id), expected.0.first());
                        popped.inspect(|row| run.oracle.remove(row));
                    },
                )?
            ],
        }
    }};
}

pub(super) use key;
