//! Long chains that a loop builds, with a `boxed` after each link.

use super::ticket::{ids, tickets};
use super::ties::leaf;
use crate::support::for_each_seed;
use fastrand::Rng;

#[test]
fn a_long_chain_keeps_its_rows_order_and_ties() {
    for_each_seed(40, |rng| {
        let (set, or) = (&tickets(rng, 120), rng.u8(..4));
        // Each chain uses only some kinds of link, so that long runs of one kind occur.
        let kinds = Vec::from_iter((0..8).filter(|&kind| kind == or || rng.u8(..3) == 0));
        let mut chain = leaf(set, rng, false);
        for _ in 0..60 {
            let term = leaf(set, rng, false).and(leaf(set, rng, false)).and(leaf(set, rng, false));
            chain = match kinds[rng.usize(..kinds.len())] {
                0 => chain.or(term, false),
                1 => term.or(chain, false),
                2 => chain.or(term, true),
                3 => term.or(chain, true),
                4 => chain.and_not(term),
                5 => chain.and(leaf(set, rng, false).or(leaf(set, rng, false), false)),
                6 => chain.rev(),
                _ => {
                    chain.advance(set, rng);
                    chain
                }
            };
            if rng.u8(..15) == 0 {
                chain.check(set, rng);
            }
        }
        let mut sorted = chain.or(leaf(set, rng, false), rng.bool()).then_by(set, leaf(set, rng, true));
        sorted.check(set, rng);
        (0..4).for_each(|_| sorted.advance(set, rng));
        sorted.then_by(set, leaf(set, rng, true)).check(set, rng);
    });
}

#[test]
fn a_row_that_an_early_link_cut_off_keeps_its_position() {
    let set = &tickets(&mut Rng::with_seed(6), 1000);
    let first = ids(set.where_owner(&0));
    let (handle, mut expected) = (set.locate_id(&first[3]).unwrap(), first[4..].to_vec());
    let mut rows = set.where_owner(&0).boxed();
    for owner in 1..2000 {
        rows = rows.or(set.where_owner(&owner)).after(handle).boxed();
        expected.extend(ids(set.where_owner(&owner)));
    }
    assert_eq!(ids(rows), expected);
}

#[test]
fn a_chain_of_sorts_needs_no_deep_stack() {
    let set = &tickets(&mut Rng::with_seed(7), 40);
    let once = set.order_by_priority().then_by(set.order_by_due());
    let mut rows = once.clone().boxed();
    for _ in 0..3000 {
        rows = rows.then_by(set.order_by_priority()).boxed();
    }
    assert!(rows.map(|row| (row.priority, row.due)).eq(once.map(|row| (row.priority, row.due))));
}

#[test]
fn a_chain_that_cuts_in_its_newest_part_needs_no_deep_stack() {
    let set = &tickets(&mut Rng::with_seed(8), 60);
    let (soonest, latest) =
        (set.order_by_due().handles().next().unwrap(), set.order_by_due().handles().last().unwrap());
    let [mut after, mut before] = [(); 2].map(|()| set.where_id(&999).boxed());
    for _ in 0..5000 {
        after = after.or(set.order_by_due()).after(soonest).boxed();
        before = before.or(set.order_by_due()).before(latest).boxed();
    }
    // Each link cuts off the rows of the one before it, and so has none of its own to give.
    assert_eq!(after.count(), 0);
    assert_eq!(ids(before), ids(set.order_by_due().before(latest)));
}
