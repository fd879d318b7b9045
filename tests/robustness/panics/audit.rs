//! What must hold of a set after any panic.

use super::item::{Item, ItemSet, SHELVES, Spec, key};
use indexedset::{Change, Handle};

/// The rows of a set with their handles, and every order that a user can see.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub rows: Vec<(Handle<Item>, Spec)>,
    orders: [Vec<Handle<Item>>; 11],
}

impl Picture {
    pub fn of(set: &ItemSet) -> Self {
        Self {
            rows: set.iter().handles().zip(set.iter().map(|item| item.spec())).collect(),
            orders: [
                set.order_by_rank().handles().collect(),
                set.order_by_shade().handles().collect(),
                set.order_by_marks().handles().collect(),
                set.overlapping_spans(key(2)..key(9)).handles().collect(),
                set.nearest_place([3.0, 0.0]).handles().collect(),
                set.nearest_likeness(&[3.0, 0.0]).handles().collect(),
                set.starts_with_words("").handles().collect(),
                set.starts_with_note("").handles().collect(),
                set.relevant_words("X 001 005").handles().collect(),
                set.group_by_shelf().flat_map(|(_, rows)| rows.handles()).collect(),
                set.where_any_tags((0..4).map(key)).handles().collect(),
            ],
        }
    }

    pub fn specs(&self) -> Vec<Spec> {
        let mut specs: Vec<Spec> = self.rows.iter().map(|row| row.1).collect();
        specs.sort_unstable();
        specs
    }
}

pub fn check_aggregates(set: &ItemSet) {
    let shades = || set.iter().map(|item| u64::from(item.spec().shade));
    assert_eq!(set.aggregate_shade().sum, shades().sum::<u64>());
    assert_eq!(set.sum_weight(), shades().map(|shade| shade + 1).sum::<u64>());
    for shelf in 0..SHELVES {
        let expected: u64 = shades().filter(|shade| shade % u64::from(SHELVES) == u64::from(shelf)).sum();
        assert_eq!(set.sum_shade_by_shelf(&key(shelf)), expected);
    }
    for parity in 0..2 {
        let weights = shades().filter(|shade| shade % 2 == u64::from(parity)).map(|shade| shade + 1);
        assert_eq!(set.aggregate_weight_by_parity(&key(parity)).map(|total| total.sum), weights.reduce(|a, b| a + b));
    }
}

/// The sorted rows that `changes` make of `specs`.
pub fn replay(mut specs: Vec<Spec>, changes: Vec<Change<Item>>) -> Vec<Spec> {
    for change in changes {
        let (old, new) = match change {
            Change::Inserted(new) => (None, Some(new)),
            Change::Updated { old, new } => (Some(old), Some(new)),
            Change::Removed(old) => (Some(old), None),
        };
        if let Some(old) = old {
            specs.swap_remove(
                specs.iter().position(|&spec| spec == old.spec()).expect("the log names a row of the set"),
            );
        }
        specs.extend(new.map(|new| new.spec()));
    }
    specs.sort_unstable();
    specs
}

/// Inserts, edits and removes a row. A plan that a panic left behind would be applied to it.
pub fn write_again(set: &mut ItemSet) {
    let handle = set.insert(Spec::numbered(9000, 5).into()).expect("the keys are free");
    set.modify(handle, |item| *item = Spec::numbered(9001, 6).into()).expect("the keys are free");
    assert_eq!(set.remove(&key(9001)).map(|item| item.spec().shade), Some(6));
}
