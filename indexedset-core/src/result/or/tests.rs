//! The work of boxed trees of `and`, `or` and `and_not` must grow about as their terms and rows do.

use super::Or;
use crate::result::and::{And, AndNot};
use crate::result::backwards::Backwards;
use crate::result::boxed::Boxed;
use crate::result::cursor::Composable;
use crate::result::matcher::Matcher;
use crate::result::order::{Cut, Order};
use crate::result::testing::{ROWS, SIZE, Work, every, stretch, work_of};
use alloc::vec::Vec;
use fastrand::Rng;

const TERM_ROWS: u32 = 40;

fn boxed(cursor: impl Composable + 'static) -> Boxed<'static> {
    Boxed::new(cursor.into_plan())
}

/// Takes a row from one end, and may then cut at that row.
fn advanced<C: Composable>(mut cursor: C, rng: &mut Rng) -> C {
    let back = rng.bool();
    if let Some(id) = cursor.step(back).filter(|_| rng.bool()) {
        cursor.cut(Cut { id, keeps_front: back, from_back: false });
    }
    cursor
}

/// Makes one link of a kind. The kinds that filter keep most rows, so that the result does not stay small.
fn link(kind: u8, rows: Boxed<'static>, other: Boxed<'static>, rng: &mut Rng) -> Boxed<'static> {
    match kind {
        0 => boxed(Or::new(rows, other, SIZE)),
        1 => boxed(Or::new(other, rows, SIZE)),
        2 => boxed(advanced(Or::new(rows, other, SIZE), rng)),
        3 => advanced(boxed(Or::new(rows, other, SIZE)), rng),
        4 => advanced(boxed(Or::new(other, rows, SIZE)), rng),
        5 => boxed(Backwards(Or::new(rows, other, SIZE))),
        6 => boxed(AndNot::new(Or::new(rows, other, SIZE), term(rng), SIZE)),
        7 => boxed(advanced(Or::new(other, rows, SIZE), rng)),
        // This filter has all rows of the set, so a chain of these may test every row at each link.
        _ => boxed(And::new(Or::new(rows, other, SIZE), every(1), SIZE)),
    }
}

fn term(rng: &mut Rng) -> Boxed<'static> {
    let start = rng.u32(..ROWS - TERM_ROWS);
    boxed(stretch(start..start + TERM_ROWS))
}

/// Builds a result of so many terms, and reads it in every way. Gives the work for each row of a term.
fn work_for_each_row(terms: u32, build: impl FnOnce() -> Boxed<'static>) -> usize {
    let ((), Work { walked, tested, listed, ordered, cloned }) = work_of(|| {
        let rows = build();
        let all = rows.clone().into_vec();
        assert!(all.len() > (terms * TERM_ROWS / 4) as usize, "the result is not trivial");
        assert_eq!(rows.clone().count(), all.len());
        assert_eq!(Backwards(rows.clone()).into_vec().len(), all.len());
        assert_eq!(And::new(every(1), rows, SIZE).into_vec().len(), all.len());
    });
    (walked + tested + listed + ordered + cloned * 8) / (terms * TERM_ROWS) as usize
}

#[test]
fn a_chain_costs_no_more_for_each_row_when_it_is_longer() {
    for kind in 0..8 {
        let [short, long] = [50, 400].map(|terms| {
            let rng = &mut Rng::with_seed(kind.into());
            work_for_each_row(terms, || (1..terms).fold(term(rng), |rows, _| link(kind, rows, term(rng), rng)))
        });
        assert!(long <= 2 * short && long < 100, "kind {kind}: {short} for each row of 50 terms, and {long} of 400");
    }
}

#[test]
fn a_random_tree_costs_little_more_for_each_row_when_it_is_larger() {
    for seed in 0..6 {
        let [small, large] = [50, 400].map(|terms| {
            let rng = &mut Rng::with_seed(seed);
            work_for_each_row(terms, || {
                let mut trees = Vec::from_iter((0..terms).map(|_| term(rng)));
                while trees.len() > 1 {
                    // Odd seeds prefer the newest tree, and so give deep ones.
                    let newest = trees.len() - 1;
                    let rows =
                        trees.swap_remove(if seed % 2 == 1 && rng.u8(..8) > 0 { newest } else { rng.usize(..=newest) });
                    let other = trees.swap_remove(rng.usize(..newest));
                    trees.push(link(rng.u8(..9), rows, other, rng));
                }
                trees.remove(0)
            })
        });
        assert!(large <= 4 * small, "seed {seed}: {small} for each row of 50 terms, and {large} of 400");
    }
}
