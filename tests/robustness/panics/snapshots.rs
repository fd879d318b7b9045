//! Panics while a copy catches up, and in a writer whose writes are logged for the copies.

use super::ascending;
use super::audit::{Picture, check_aggregates, write_again};
use super::fuse::{Call, Fuse, burn, tokens_alive};
use super::item::ItemSet;
use super::operation::{Operation::*, Write};
use crate::scale;
use indexedset::__private::check_invariants;
use indexedset::Concurrent;
use std::collections::BTreeSet;

fn assert_shows(set: &ItemSet, expected: &Picture) {
    check_invariants(set);
    check_aggregates(set);
    assert_eq!(Picture::of(set), *expected);
}

#[test]
fn a_panic_while_a_copy_catches_up_leaves_the_set_and_all_snapshots_sound() {
    let (base, mut kinds) = (ascending(3), BTreeSet::new());
    for is_held in [false, true] {
        for spared in (0..).step_by(7_usize.div_ceil(scale() as usize)) {
            let (alive, shared) = (tokens_alive(), Concurrent::new(base.clone()));
            let held = Some(shared.snapshot()).filter(|_| is_held);
            for operation in [Insert, SwapKeys, MoveAndPop] {
                let mut set = shared.write();
                Write::new(operation, &set, 21).run(&mut set);
            }
            let fired = burn(Fuse { spared, persists: false }, || drop(shared.snapshot())).fired;
            write_again(&mut shared.write());
            let now = Picture::of(&shared.read());
            assert_shows(&shared.snapshot(), &now);
            held.into_iter().for_each(|held| assert_shows(&held, &Picture::of(&base)));
            drop(shared);
            assert_eq!(tokens_alive(), alive, "a panic in {fired:?} leaked");
            let Some(call) = fired else { break };
            kinds.insert(call);
        }
    }
    assert!([Call::Clone, Call::Hash, Call::Ord].iter().all(|call| kinds.contains(call)), "{kinds:?}");
}

#[test]
fn snapshots_follow_whatever_a_panic_leaves_of_a_write() {
    let (mut random, shared) = (fastrand::Rng::with_seed(1), Concurrent::new(ascending(6)));
    let operations = [Insert, SmallBatch, Update, OverwriteTwo, Modify, ModifyPanics, ModifyRefused, LendAll, SwapKeys];
    for _ in 0..150 * scale() {
        let mut set = shared.write();
        if set.len() < 2 {
            *set = ascending(6);
        }
        let write = Write::new(random.choice(operations).unwrap(), &set, random.u32(..20));
        burn(Fuse { spared: random.usize(..150), persists: random.bool() }, || write.run(&mut set));
        let now = Picture::of(&set);
        drop(set);
        assert_shows(&shared.snapshot(), &now);
    }
}
