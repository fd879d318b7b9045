//! Makes random calls on a set with every kind of key, and compares it with a `Vec` after each one.

mod combinations;
mod key_checks;
mod keys;
mod oracle;
mod part;
mod sharing;
mod totals;
mod trait_writes;
mod trees;
mod walks;
mod writes;

use crate::support::{for_each_seed, pick};
use combinations::COMBINATIONS;
use fastrand::Rng;
use indexedset::__private::check_invariants;
use indexedset::{Change, Handle};
use keys::KEYS;
use oracle::Oracle;
use part::{Part, PartSet, random_text};
use std::collections::{BTreeMap, VecDeque};
use writes::Effect;

/// One seeded run, but for its set, which a transaction borrows.
struct Run {
    rng: Rng,
    oracle: Oracle,
    /// How many values a unique key has. The fewer, the more writes clash.
    spread: u32,
    /// How many transactions are open.
    depth: usize,
    /// The rows according to the change log, by id, if it is on. While rows swap their ids, an id has two.
    replica: Option<BTreeMap<u32, VecDeque<Part>>>,
    /// The result of [`layout`] after the last step.
    layout: Vec<Vec<Handle<Part>>>,
}

/// The order of the rows in the set and under every key.
fn layout(set: &PartSet) -> Vec<Vec<Handle<Part>>> {
    KEYS.iter().map(|key| (key.layout)(set)).chain([set.iter().handles().collect()]).collect()
}

impl Run {
    fn start(rng: &mut Rng, spread: u32) -> (Self, PartSet) {
        // Writes take shorter paths while nothing records them, so only some runs keep a log.
        let (mut set, replica) = (PartSet::new(), rng.bool().then(BTreeMap::new));
        set.track_changes(replica.is_some());
        (Self { rng: rng.fork(), oracle: Oracle::default(), spread, depth: 0, replica, layout: layout(&set) }, set)
    }

    fn random_row(&mut self) -> Part {
        Part::random(&mut self.rng, self.spread)
    }

    /// Mostly the id of a row in the set.
    fn random_id(&mut self) -> u32 {
        let held = self.oracle.any(&mut self.rng).filter(|_| self.rng.u8(..4) > 0);
        held.map_or_else(|| self.rng.u32(..self.spread), |held| held.1.row.id)
    }

    fn single_write(&mut self, set: &mut PartSet) -> Effect {
        match self.rng.u8(..16) {
            12 => self.overwrite(set),
            13 => self.insert_each(set),
            14 => self.locate_or_insert(set),
            15 => self.try_update(set),
            0..4 => self.insert(set),
            4..8 => self.edit(set),
            8..10 => self.upsert(set),
            _ => self.remove(set),
        }
    }

    fn any_write(&mut self, set: &mut PartSet) -> Effect {
        let amount = self.rng.u8(..12);
        match self.rng.u8(..40) {
            0..3 => self.load(set, usize::from(amount) * 2, false),
            3..6 => self.load(set, amount.into(), true),
            6..10 => self.remove_by_query(set),
            10 => self.thin_out(set, u32::from(amount / 3) + 1),
            11 => self.write_to_stale_handle(set),
            12..14 => self.reallocate(set),
            19 => self.modify_each(set),
            20 => self.remove_each(set),
            22..25 => self.lend(set),
            21 => self.compare(set),
            25..28 => self.update_each(set),
            14..19 if self.depth < 3 => self.transaction(set, |run, set| {
                for _ in 0..amount / 2 {
                    run.step(set, Self::any_write);
                }
            }),
            _ => self.single_write(set),
        }
    }

    /// Makes a write, and then checks everything.
    fn step(&mut self, set: &mut PartSet, write: impl FnOnce(&mut Self, &mut PartSet) -> Effect) {
        let before = self.layout.clone();
        let effect = write(self, set);
        check_invariants(set);
        self.layout = layout(set);
        if effect == Effect::Nothing {
            for (number, (now, before)) in self.layout.iter().zip(&before).enumerate() {
                assert_eq!(now, before, "the order of {}", KEYS.get(number).map_or("the set", |key| key.name));
            }
        }
        self.check_rows(set);
        totals::check(set, &self.oracle);
        if self.depth == 0 {
            self.replay(set.take_changes(), &effect);
        }
        for _ in 0..4 {
            let key = &KEYS[self.rng.usize(..KEYS.len())];
            pick(&mut self.rng, key.queries)(set, self);
        }
        for _ in 0..2 {
            pick(&mut self.rng, COMBINATIONS)(set, self);
        }
        trees::check_a_tree(set, self);
        trees::check_a_cut_at_any_row(set, self);
    }

    fn check_rows(&self, set: &PartSet) {
        assert_eq!((set.len(), set.is_empty()), (self.oracle.held.len(), self.oracle.held.is_empty()));
        for (handle, record) in &self.oracle.held {
            assert_eq!(set.get(*handle), Some(&record.row));
            assert_eq!(set.locate_id(&record.row.id), Some(*handle));
        }
        for &handle in &self.oracle.stale {
            assert!(!set.contains(handle), "{handle:?} is stale");
        }
    }

    fn replay(&mut self, changes: Vec<Change<Part>>, effect: &Effect) {
        let Some(replica) = self.replica.as_mut().filter(|_| *effect == Effect::Changed) else {
            return assert_eq!(changes, []);
        };
        for change in changes {
            let (old, new) = match change {
                Change::Inserted(new) => (None, Some(new)),
                Change::Updated { old, new } => (Some(old), Some(new)),
                Change::Removed(old) => (Some(old), None),
            };
            if let Some(old) = old {
                assert_eq!(replica.entry(old.id).or_default().pop_front(), Some(old));
            }
            if let Some(new) = new {
                replica.entry(new.id).or_default().push_back(new);
            }
        }
        assert_eq!(replica.values().flatten().count(), self.oracle.held.len());
        self.oracle.rows().for_each(|row| assert_eq!(replica[&row.id].front(), Some(row)));
    }

    /// Many writes that are checked as one step, for sets that are too large to check after each.
    fn burst(&mut self, set: &mut PartSet, count: usize, write: fn(&mut Self, &mut PartSet) -> Effect) -> Effect {
        (0..count).for_each(|_| _ = write(self, set));
        Effect::Changed
    }
}

#[test]
fn small_sets_with_many_clashes_agree_with_a_scan() {
    for_each_seed(10, |rng| {
        let spread = pick(rng, &[16, 40, 120]);
        let (mut run, mut set) = Run::start(rng, spread);
        (0..60).for_each(|_| run.step(&mut set, Run::any_write));
    });
}

#[test]
fn sets_whose_leaves_split_and_merge_agree_with_a_scan() {
    for_each_seed(2, |rng| {
        let (mut run, mut set) = Run::start(rng, 2000);
        for _ in 0..3 {
            run.step(&mut set, |run, set| run.transaction(set, |run, set| _ = run.burst(set, 90, Run::insert)));
            run.step(&mut set, |run, set| run.load(set, 90, false));
            (0..6).for_each(|_| run.step(&mut set, Run::any_write));
        }
    });
}

#[test]
fn a_set_whose_inner_nodes_split_and_merge_agrees_with_a_scan() {
    for_each_seed(1, |rng| {
        let (mut run, mut set) = Run::start(rng, 200_000);
        run.step(&mut set, |run, set| run.load(set, 1500, false));
        run.step(&mut set, |run, set| run.burst(set, 800, Run::insert));
        for one_in in [2, 3] {
            run.step(&mut set, |run, set| {
                run.transaction(set, |run, set| {
                    run.burst(set, 60, Run::single_write);
                    run.thin_out(set, one_in);
                })
            });
            run.step(&mut set, |run, set| run.thin_out(set, 2));
        }
    });
}

/// The planner turns from walking to picking only if results are far longer than a page.
#[test]
fn filters_and_orders_of_a_large_set_agree_with_a_scan() {
    for_each_seed(2, |rng| {
        let (mut run, mut set) = Run::start(rng, 20_000);
        run.step(&mut set, |run, set| run.load(set, 600, false));
        run.step(&mut set, |run, set| run.thin_out(set, 5));
        for _ in 0..40 {
            pick(&mut run.rng, COMBINATIONS)(&set, &mut run);
            trees::check_a_tree(&set, &mut run);
            trees::check_a_cut_at_any_row(&set, &mut run);
        }
    });
}

/// Each set seeds its own hasher, so an order that follows a hash table would differ.
#[test]
fn two_sets_given_the_same_calls_give_the_same_orders() {
    let orders = |mut rng: Rng| {
        let (mut run, mut set) = Run::start(&mut rng, 200);
        let mut orders = Vec::new();
        for _ in 0..40 {
            run.step(&mut set, Run::any_write);
            let query = random_text(&mut rng);
            orders.extend(run.layout.clone());
            orders.extend([
                set.where_any_tags(["wet", "red"]).handles().collect(),
                set.contains_remarks(&query).handles().collect(),
                set.fuzzy_contains_note(&query, 1).handles().collect(),
                set.fuzzy_contains_remarks(&query, 1).handles().collect(),
                set.fuzzy_starts_with_words(&query, 1).handles().collect(),
                set.search(&query, 5).iter().map(|hit| hit.handle).collect(),
            ]);
        }
        orders
    };
    for_each_seed(2, |rng| assert!(orders(rng.clone()) == orders(rng.clone())));
}
