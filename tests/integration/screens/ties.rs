//! Random trees of results beside a model that knows which rows tie.

use super::ticket::{Ticket, TicketSet, ids, skewed, tickets};
use crate::support::{for_each_seed, pick, sorted};
use fastrand::Rng;
use indexedset::cursor::Cursor;
use indexedset::{BoxedRows, IndexedSet, Rows};
use std::collections::{BTreeMap, HashMap, HashSet};

/// A result, and the ids that it should give. Each id comes with a class, which is equal for the rows that tie.
#[derive(Clone)]
pub struct Paired<'set> {
    pub rows: BoxedRows<'set, Ticket>,
    pub expected: Vec<(u32, usize)>,
}

impl<'set> Paired<'set> {
    /// Checks that `rows` are those with a key, by rising key. From then on it expects ties in the order found.
    fn by<K: Ord>(
        set: &'set TicketSet,
        rows: Rows<'set, Ticket, impl Cursor + 'set>,
        key: impl Fn(&Ticket) -> Option<K>,
    ) -> Self {
        let found = Vec::from_iter(rows.clone().map(|row| (row.id, key(row))));
        assert_eq!(sorted(found.iter().map(|row| row.0)), sorted(ids(set.iter().filter(|row| key(row).is_some()))));
        assert!(found.is_sorted_by_key(|row| &row.1), "the keys rise");
        let classes = found.chunk_by(|a, b| a.1 == b.1).enumerate();
        let expected = classes.flat_map(|(class, rows)| rows.iter().map(move |row| (row.0, class))).collect();
        Self { rows: rows.boxed(), expected }
    }

    pub fn ids(&self) -> Vec<u32> {
        self.expected.iter().map(|row| row.0).collect()
    }

    fn classes(&self) -> HashMap<u32, usize> {
        let mut class = 0;
        let runs = self.expected.chunk_by(|a, b| a.1 == b.1);
        runs.flat_map(|run| {
            class += 1;
            run.iter().map(move |row| (row.0, class))
        })
        .collect()
    }

    fn filtered(&self, other: &Self, is_in_other: bool) -> Vec<(u32, usize)> {
        let other: HashSet<u32> = other.ids().into_iter().collect();
        self.expected.iter().copied().filter(|row| other.contains(&row.0) == is_in_other).collect()
    }

    pub fn and(self, other: Self) -> Self {
        Self { expected: self.filtered(&other, true), rows: self.rows.and(other.rows).boxed() }
    }

    pub fn and_not(self, other: Self) -> Self {
        Self { expected: self.filtered(&other, false), rows: self.rows.and_not(other.rows).boxed() }
    }

    /// With `takes`, the result is advanced before it is boxed.
    pub fn or(self, other: Self, takes: bool) -> Self {
        let after = self.expected.iter().map(|row| row.1 + 1).max().unwrap_or(0);
        let rest = other.filtered(&self, false).into_iter().map(|(id, class)| (id, class + after));
        let (mut expected, mut rows) =
            (Vec::from_iter(self.expected.iter().copied().chain(rest)), self.rows.or(other.rows));
        if takes {
            assert_eq!(rows.next().map(|row| row.id), (!expected.is_empty()).then(|| expected.remove(0).0));
        }
        Self { expected, rows: rows.boxed() }
    }

    pub fn rev(mut self) -> Self {
        self.expected.reverse();
        Self { rows: self.rows.rev().boxed(), ..self }
    }

    pub fn then_by(self, set: &'set TicketSet, other: Self) -> Self {
        let (first, second) = (self.classes(), other.classes());
        let key = |row: &Ticket| Some((*first.get(&row.id)?, *second.get(&row.id).unwrap_or(&usize::MAX)));
        let mut rows = self.rows.then_by(other.rows);
        // Some results are advanced before they are boxed.
        let taken = rows.by_ref().take(usize::from(first.len() % 3 == 1)).map(|row| (row.id, key(row))).next();
        let sorted = Self::by(set, rows, |row| key(row).filter(|_| taken.is_none_or(|taken| taken.0 != row.id)));
        assert!(taken.zip(sorted.expected.first()).is_none_or(|(taken, next)| taken.1 <= key(&set[&next.0])));
        sorted
    }

    /// Takes some rows from either end, or cuts at one.
    pub fn advance(&mut self, set: &TicketSet, rng: &mut Rng) {
        let len = self.expected.len();
        let n = if rng.u8(..4) == 0 { rng.usize(..=len / 3) } else { 0 };
        let (n, expected) = (if rng.u8(..200) == 0 { len } else { n }, &mut self.expected);
        let handle = |at: usize| set.locate_id(&expected[at].0).unwrap();
        match rng.u8(..6) {
            0 if n < len => (self.rows, _) = (self.rows.clone().after(handle(n)), expected.drain(..=n)),
            1 if n < len => {
                (self.rows, _) = (self.rows.clone().before(handle(len - 1 - n)), expected.drain(len - 1 - n..))
            }
            2 | 3 => {
                assert_eq!(self.rows.nth(n).map(|row| row.id), expected.drain(..len.min(n + 1)).nth(n).map(|row| row.0))
            }
            _ => {
                let row = expected.drain(len.saturating_sub(n + 1)..).nth_back(n);
                assert_eq!(self.rows.nth_back(n).map(|row| row.id), row.map(|row| row.0));
            }
        }
    }

    pub fn check(&self, set: &TicketSet, rng: &mut Rng) {
        let (rows, expected) = (&self.rows, self.ids());
        assert_eq!(ids(rows.clone()), expected);
        assert_eq!(ids(rows.clone().rev()), Vec::from_iter(expected.iter().rev().copied()));
        assert_eq!(rows.clone().count(), expected.len());
        assert_eq!(sorted(ids(rows.clone().unordered())), sorted(expected.clone()));
        let (at_least, at_most) = rows.size_hint();
        assert!((at_least..=at_most.unwrap()).contains(&expected.len()));
        if let Some(row) = set.iter().nth(rng.usize(..set.len())) {
            let position = expected.iter().position(|&id| id == row.id);
            assert_eq!(rows.position_of(set.locate_id(&row.id).unwrap()), position);
        }
        let mut by_priority = BTreeMap::new();
        expected.iter().for_each(|id| *by_priority.entry(set[id].priority).or_insert(0) += 1);
        assert_eq!(rows.count_by(set.group_by_priority()), Vec::from_iter(by_priority));
    }
}

/// A result of one query. `order` tells that it will be a side of `then_by`, which fixes the position of each row.
pub fn leaf<'set>(set: &'set TicketSet, rng: &mut Rng, is_order: bool) -> Paired<'set> {
    let (small, due) = (skewed(rng, 4) as u8, rng.u16(..400));
    match rng.u8(..if is_order { 20 } else { 17 }) {
        0 => Paired::by(set, set.iter(), |_| Some(())),
        1 => Paired::by(set, set.where_status(&small), |row| (row.status == small).then_some(())),
        2 => Paired::by(set, set.where_labels(&small), |row| row.labels.contains(&small).then_some(())),
        3 => Paired::by(set, set.where_owner(&(due % 30)), |row| row.owner.filter(|&owner| owner == due % 30)),
        4 => Paired::by(set, set.order_by_priority(), |row| Some(row.priority)),
        5 => Paired::by(set, set.order_by_descending_due(), |row| row.due.map(std::cmp::Reverse)),
        6 => Paired::by(set, set.range_due(due..due + 40), |row| row.due.filter(|at| (due..due + 40).contains(at))),
        7 => Paired::by(set, set.where_priority(&small), |row| (row.priority == small).then_some(())),
        8 => Paired::by(set, set.range_team(u32::from(small)..), |row| {
            Some(row.team()).filter(|&team| team >= small.into())
        }),
        9 => Paired::by(set, set.where_any_status([3, small]), |row| [3, small].iter().position(|&s| s == row.status)),
        10 => Paired::by(set, set.starts_with_title("c"), |row| Some(row.title.to_lowercase()).filter(|t| t != "slow")),
        11 => Paired::by(set, set.contains_title("ash"), |row| row.title.to_lowercase().contains("ash").then_some(())),
        12 => Paired::by(set, set.fuzzy_starts_with_title("crash", 1), |row| {
            (row.title != "slow").then(|| !row.title.eq_ignore_ascii_case("crash"))
        }),
        13 => Paired::by(set, set.containing_span(&2), |row| {
            row.span.contains(&2).then_some((row.span.start, row.span.end))
        }),
        14 => Paired::by(set, set.nearest_desk([1.0, 0.0]), |row| Some((row.desk[0] - 1.0).abs() as u8)),
        15 => Paired::by(set, set.group_by_owner().missing(), |row| row.owner.is_none().then_some(())),
        16 => {
            let wanted = Vec::from_iter((0..due).map(|_| rng.u32(..400)));
            Paired::by(set, set.rows_at(&wanted), |row| wanted.iter().position(|&id| id == row.id))
        }
        17 => Paired::by(set, set.order_by_sizes(), |row| row.sizes.iter().min().copied()),
        18 => Paired::by(set, set.order_by_descending_sizes(), |row| row.sizes.iter().max().map(|&size| 9 - size)),
        _ => Paired::by(set, set.where_any_labels([5, small]), |row| {
            [5, small].iter().position(|l| row.labels.contains(l))
        }),
    }
}

/// NaN comes last, and the two zeros tie.
fn cost_class(row: &Ticket) -> u32 {
    if row.cost.is_nan() { u32::MAX } else { row.cost.abs().to_bits() }
}

fn tree<'set>(set: &'set TicketSet, rng: &mut Rng, depth: u8) -> Paired<'set> {
    let Some(depth) = depth.checked_sub(1) else { return leaf(set, rng, false) };
    let side = |rng: &mut Rng| if rng.u8(..3) == 0 { leaf(set, rng, true) } else { tree(set, rng, depth) };
    let operator = rng.u8(..12);
    let left = if operator < 4 { side(rng) } else { tree(set, rng, depth) };
    let classes = left.classes();
    let mut result = match operator {
        0..3 => left.then_by(set, side(rng)),
        3 => {
            Paired::by(set, left.rows.then_by_key(|row| row.cost), |row| Some((classes.get(&row.id)?, cost_class(row))))
        }
        4 => Paired::by(set, left.rows.order_by_key(|row| &row.title), |row| {
            classes.get(&row.id).map(|_| row.title.clone())
        }),
        5 => Paired::by(set, left.rows.unordered(), |row| classes.get(&row.id).map(drop)),
        6 | 7 => left.and(side(rng)),
        8 => left.and_not(side(rng)),
        9 | 10 => left.or(tree(set, rng, depth), rng.u8(..4) == 0),
        _ => left.rev(),
    };
    while rng.u8(..4) == 0 {
        result.advance(set, rng);
    }
    result
}

#[test]
fn ties_follow_the_model_in_any_tree() {
    for_each_seed(9, |rng| {
        let (len, trees) = pick(rng, &[(12, 100), (150, 60), (1500, 8)]);
        let set = &tickets(rng, len);
        for _ in 0..trees {
            let depth = rng.u8(1..4);
            let mut result = tree(set, rng, depth);
            // One more sort shows whether the tree has kept its ties.
            if rng.bool() {
                result = result.then_by(set, leaf(set, rng, true));
            }
            result.check(set, rng);
            (0..rng.u8(..5)).for_each(|_| result.advance(set, rng));
            result.check(set, rng);
        }
    });
}

#[test]
fn a_sort_under_a_filter_pages_from_any_row() {
    let rng = &mut Rng::with_seed(4);
    let set = &tickets(rng, 600);
    for _ in 0..150 {
        let (order, filter) = (leaf(set, rng, true).then_by(set, leaf(set, rng, true)), leaf(set, rng, true));
        let Some(at) = rng.choice(0..order.expected.len()) else { continue };
        let (handle, passing) = (set.locate_id(&order.expected[at].0).unwrap(), filter.classes());
        let expected = |ids: &[u32]| Vec::from_iter(ids.iter().copied().filter(|id| passing.contains_key(id)));
        let rows = order.rows.clone().and(filter.rows);
        assert_eq!(ids(rows.clone().after(handle)), expected(&order.ids()[at + 1..]));
        assert_eq!(ids(rows.before(handle)), expected(&order.ids()[..at]));
    }
}
