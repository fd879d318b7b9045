//! Random trees of boxed results, with closures and cuts, as a request builds them at run time.

use super::Run;
use super::combinations::Draw;
use super::part::{Part, PartSet};
use super::walks::{Expected, Paired, ids};
use crate::support::pick;
use indexedset::cursor::{Boxed, Cursor};

type Tree<'set> = Paired<'set, Boxed<'set>>;

impl<'set, C: Cursor + 'set> Paired<'set, C> {
    pub fn boxed(self) -> Tree<'set> {
        Paired::new(self.rows.boxed(), self.expected)
    }

    /// Keeps the rows that leave one of two remainders. The closure must never see a row from outside.
    pub fn and_where(self, set: &PartSet, remainder: u32) -> Paired<'set, impl Cursor + use<'set, C>> {
        let (own, passes) = (self.expected.0.clone(), move |row: &Part| row.unindexed % 3 != remainder);
        let expected = self.expected.filtered(&ids(set.iter().filter(|row| passes(row))), true);
        let rows = self.rows.and_where(move |row| {
            assert!(own.contains(&row.id), "row {} is not in the result", row.id);
            passes(row)
        });
        Paired::new(rows, expected)
    }
}

impl<'set> Draw<'set, '_> {
    fn leaf(&mut self) -> Tree<'set> {
        match self.run.rng.u8(..13) {
            0 | 1 => self.all().boxed(),
            2 => self.few().boxed(),
            3 => self.one().boxed(),
            4 | 5 => self.group().boxed(),
            6..9 => self.ordered().boxed(),
            9 => self.each().boxed(),
            10 => self.any_stock().boxed(),
            11 => self.substring().boxed(),
            _ => self.fuzzy().boxed(),
        }
    }

    fn tree(&mut self, depth: u8) -> Tree<'set> {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        let (left, right_depth) = (self.tree(depth), self.run.rng.u8(..=depth));
        let tree = match self.run.rng.u8(..12) {
            0 | 1 => left.and(self.tree(right_depth)).maybe_started(&mut self.run.rng).boxed(),
            2 => left.and(self.ordered()).and(self.group()).boxed(),
            3 => self.ordered().rev().and(left).boxed(),
            4 => left.and(self.few()).maybe_started(&mut self.run.rng).boxed(),
            5..8 => left.or(self.tree(right_depth)).maybe_started(&mut self.run.rng).boxed(),
            8 => left.and_not(self.tree(right_depth)).maybe_started(&mut self.run.rng).boxed(),
            9 => left.and_where(self.set, self.run.rng.u32(..3)).maybe_started(&mut self.run.rng).boxed(),
            _ => left.rev().boxed(),
        };
        tree.maybe_started(&mut self.run.rng)
    }
}

pub fn check_a_tree(set: &PartSet, run: &mut Run) {
    let depth = run.rng.u8(..5);
    let tree = Draw { set, run }.tree(depth);
    tree.check(set, &mut run.rng);
}

/// A row that fails the filter has its place in the order all the same.
pub fn check_a_cut_at_any_row(set: &PartSet, run: &mut Run) {
    let Some((handle, record)) = run.oracle.any(&mut run.rng) else { return };
    let (rows, order) = match run.rng.u8(..3) {
        0 => (set.order_by_due().boxed(), run.oracle.scan("due", |_| true).0),
        1 => (set.order_by_descending_stock().boxed(), run.oracle.scan("stock", |_| true).rev().0),
        _ => (set.order_by_sizes().boxed(), run.oracle.scan("sizes", |_| true).forwards()),
    };
    let filter = Draw { set, run }.tree(1);
    let (before, after) = match order.iter().position(|&id| id == record.row.id) {
        Some(at) => (&order[..at], &order[at + 1..]),
        None => (&[][..], &[][..]),
    };
    let rows = rows.and(filter.rows);
    let (rows, part) = pick(&mut run.rng, &[(rows.clone().before(handle), before), (rows.after(handle), after)]);
    Paired::new(rows, Expected(part.to_vec()).filtered(&filter.expected.0, true)).check(set, &mut run.rng);
}
