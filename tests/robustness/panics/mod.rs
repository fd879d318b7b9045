//! Panics injected into each call of user code in turn.
//!
//! Every call of every write is tried outside a transaction on a small set. The other settings and
//! the larger sets take an even sample of the calls, which grows with the scale until it holds them all.

mod audit;
mod fuse;
mod item;
mod operation;
mod snapshots;
mod trial;

use crate::{Case, scale};
use audit::{Picture, check_aggregates, replay, write_again};
use fuse::{Burn, Call, Fuse, burn, tokens_alive};
use indexedset::__private::check_invariants;
use item::{ItemSet, Spec};
use operation::{IN_PLACE, LARGE_BATCHES, LOANS, MANY_ROWS, OF_THE_TRAIT, Operation, SINGLE_ROW, SMALL_BATCHES, Write};
use std::collections::BTreeSet;
use trial::{SETTINGS, Setting, Trial};

/// Inserts one by one, since a bulk load would leave room in each leaf.
fn ascending(len: u32) -> ItemSet {
    let mut set = ItemSet::new();
    for id in 0..len {
        set.insert(Spec::numbered(id, id).into()).unwrap();
    }
    set
}

fn run_on_copy(base: &ItemSet, trial: &Trial, setting: Setting, is_logged: bool, fuse: Fuse) -> Burn {
    let _case = Case(format!("{:?}, {setting:?}, log {is_logged}, {fuse:?}", trial.write.operation));
    let alive = tokens_alive();
    let mut set = base.clone();
    set.track_changes(is_logged);
    let burn = trial.run(&mut set, setting, fuse);
    check_invariants(&set);
    check_aggregates(&set);
    write_again(&mut set);
    check_aggregates(&set);
    let changes = set.take_changes();
    if is_logged {
        assert_eq!(replay(trial.before.specs(), changes), Picture::of(&set).specs());
    } else {
        assert!(changes.is_empty());
    }
    drop(set);
    assert_eq!(tokens_alive(), alive, "a panic in {:?} leaked", burn.fired);
    burn
}

/// Fires at `samples(setting)` calls of each write, and gives the kinds of call that fired.
fn inject(base: &ItemSet, operations: &[Operation], samples: impl Fn(Setting, bool) -> usize) -> BTreeSet<Call> {
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(base.len() as u64), BTreeSet::new());
    for &operation in operations {
        let trial = Trial::new(Write::new(operation, base, 21), base);
        for (setting, is_logged) in SETTINGS.into_iter().flat_map(|setting| [(setting, false), (setting, true)]) {
            let samples = samples(setting, is_logged).saturating_mul(scale() as usize);
            if samples == 0 {
                continue;
            }
            let calls = run_on_copy(base, &trial, setting, is_logged, Fuse::ENDLESS).calls;
            let stride = calls.div_ceil(samples).max(1);
            for spared in (random.usize(..stride)..calls).step_by(stride) {
                let fuse = Fuse { spared, persists: random.bool() };
                kinds.insert(run_on_copy(base, &trial, setting, is_logged, fuse).fired.expect("the fuse fires"));
            }
        }
    }
    kinds
}

fn all_when_alone(setting: Setting, is_logged: bool) -> usize {
    if setting == Setting::Alone && is_logged { usize::MAX } else { 6 }
}

/// The log makes no difference to a tree, so it alternates.
fn few(setting: Setting, is_logged: bool) -> usize {
    match (setting, is_logged) {
        (Setting::Alone, false) => 8,
        (Setting::Fails, true) | (Setting::CaughtThenFails, false) | (Setting::CaughtThenCommits, true) => 3,
        _ => 0,
    }
}

#[test]
fn a_write_of_one_row_is_all_or_nothing() {
    let kinds = inject(&ascending(3), SINGLE_ROW, all_when_alone);
    use Call::*;
    assert_eq!(
        kinds,
        [Method, EachItem, Hash, Eq, Ord, Clone, Drop, Comparer, Hasher, Analyzer, Aggregate, Closure].into()
    );
}

#[test]
fn the_writes_of_the_trait_keep_the_same_promises() {
    assert!(inject(&ascending(3), OF_THE_TRAIT, all_when_alone).contains(&Call::Aggregate));
}

#[test]
fn writes_that_judge_unique_keys_at_the_end_are_all_or_nothing() {
    let operations = [Operation::SwapKeys, Operation::Apply, Operation::ApplyRefused];
    assert!(inject(&ascending(3), &operations, |_, _| 40).contains(&Call::Hash));
}

#[test]
fn the_log_misses_no_edit_of_a_mutable_field() {
    assert!(inject(&ascending(3), LOANS, all_when_alone).contains(&Call::Clone));
}

#[test]
fn modify_keeps_its_row_or_drops_only_that() {
    assert!(inject(&ascending(3), IN_PLACE, all_when_alone).contains(&Call::Closure));
}

#[test]
fn a_batch_is_all_or_nothing() {
    assert!(inject(&ascending(3), SMALL_BATCHES, all_when_alone).contains(&Call::BatchItem));
    assert!(inject(&ascending(3), LARGE_BATCHES, few).contains(&Call::Ord));
}

#[test]
fn a_write_of_many_rows_leaves_the_rest_sound() {
    assert!(inject(&ascending(3), MANY_ROWS, all_when_alone).contains(&Call::Drop));
}

#[test]
fn a_panic_leaves_a_full_leaf_sound() {
    use Operation::*;
    // A row has two distinct `each` keys, so those leaves are full at half the rows.
    for len in [32, 64] {
        let operations =
            [Insert, InsertRefused, SmallBatch, SmallBatchRefused, LargeBatchRefused, Update, OverwriteTwo];
        assert!(inject(&ascending(len), &operations, few).contains(&Call::Ord));
    }
}

#[test]
fn a_panic_leaves_a_sparse_leaf_sound() {
    use Operation::*;
    // The first leaf keeps 17 of its 64 rows. With one less it merges with the second.
    let mut base = ascending(65);
    base.retain(|item| item.spec().id >= 47);
    let operations = [Remove, Modify, ModifyRefused, ModifyPanics, RemoveRange, Retain, ShrinkToFit];
    assert!(inject(&base, &operations, few).contains(&Call::Drop));
}

#[test]
fn dropping_a_set_goes_on_after_a_drop_that_panics() {
    let base = ascending(3);
    let drop_copy = |fuse: Fuse| {
        let (alive, copy) = (tokens_alive(), base.clone());
        let burn = burn(fuse, || drop(copy));
        assert_eq!(tokens_alive(), alive, "{fuse:?} leaked");
        burn
    };
    for spared in 0..drop_copy(Fuse::ENDLESS).calls {
        assert_eq!(drop_copy(Fuse { spared, persists: false }).fired, Some(Call::Drop));
    }
}

/// Each write meets what earlier panics left behind: stale aggregates, old plans and keys not yet dropped.
#[test]
fn one_set_survives_panic_after_panic() {
    let operations = [SINGLE_ROW, OF_THE_TRAIT, LOANS, IN_PLACE, SMALL_BATCHES, MANY_ROWS].concat();
    for seed in 0..2 * scale() {
        let (mut random, mut set, mut fired) = (fastrand::Rng::with_seed(seed), ascending(6), 0);
        let mut replayed = Picture::of(&set).specs();
        set.track_changes(true);
        for step in 0..150 {
            let _case = Case(format!("seed {seed}, step {step}"));
            if set.len() < 2 {
                set.clear();
                set.extend((0..6).map(|id| Spec::numbered(id, random.u32(..20)).into()));
            }
            let write = Write::new(random.choice(&operations).copied().unwrap(), &set, random.u32(..20));
            let fuse = Fuse { spared: random.usize(..150), persists: random.bool() };
            let burnt = Trial::new(write, &set).run(&mut set, random.choice(SETTINGS).unwrap(), fuse);
            fired += usize::from(burnt.fired.is_some());
            check_invariants(&set);
            match random.u8(..3) {
                0 => check_aggregates(&set),
                1 => _ = burn(Fuse { spared: random.usize(..20), persists: false }, || check_aggregates(&set)),
                _ => {}
            }
            replayed = replay(replayed, set.take_changes());
            assert_eq!(replayed, Picture::of(&set).specs());
        }
        assert!(fired > 30, "only {fired} fuses fired");
    }
}
