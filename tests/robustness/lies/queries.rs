//! Every query, on a set whose keys lie. The answers may be wrong, but hold only rows of the set.

use super::suspect::{Suspect, SuspectSet, WORDS, shifty};
use indexedset::cursor::Cursor;
use indexedset::{IndexedSet, Rows};
use std::collections::BTreeSet;

struct Inspector<'test> {
    set: &'test SuspectSet,
    numbers: &'test BTreeSet<u32>,
}

impl Inspector<'_> {
    /// No result is longer, even if it gives a row for each of its keys and for each key asked for.
    fn longest(&self) -> usize {
        100 * (self.numbers.len() + 1)
    }

    fn rows<'set>(&self, rows: impl IntoIterator<Item = &'set Suspect>) {
        for (at, row) in rows.into_iter().enumerate() {
            assert!(self.numbers.contains(&row.number), "row {} was removed", row.number);
            assert!(at < self.longest(), "the result has no end");
        }
    }

    fn walk(&self, mut rows: Rows<'_, Suspect, impl Cursor>) {
        match fastrand::u8(..3) {
            0 => self.rows(rows),
            1 => rows.handles().for_each(|handle| self.rows([&self.set[handle]])),
            _ => self.rows(std::iter::from_fn(|| {
                let skipped = fastrand::usize(..3);
                if fastrand::bool() { rows.nth(skipped) } else { rows.nth_back(skipped) }
            })),
        }
    }

    fn combine<'set>(&self, a: Rows<'set, Suspect, impl Cursor + 'set>, b: Rows<'set, Suspect, impl Cursor>) {
        match fastrand::u8(..8) {
            0 => self.walk(a),
            1 => self.walk(a.and(b)),
            2 => self.walk(b.and(a)),
            3 => self.walk(a.or(b)),
            4 => self.walk(a.and_not(b)),
            5 => self.walk(a.boxed().and(b).and_where(|_| fastrand::bool()).boxed()),
            6 => b.handles().take(2).for_each(|last| self.walk(a.clone().after(last).or(a.clone().before(last)))),
            _ => self.walk(b.clone().or(a.clone()).and(b.and_not(a))),
        }
    }

    fn result<'set>(&'set self, rows: Rows<'set, Suspect, impl Cursor + 'set>) {
        let keys = [0; 3].map(|_| shifty(fastrand::u32(..8)));
        match fastrand::u8(..3) {
            0 => self.combine(rows, self.set.where_any_rank(&keys)),
            1 => self.combine(rows, self.set.where_any_marks(&keys)),
            _ => self.combine(rows, self.set.where_tags(&keys[0])),
        }
    }

    fn groups<'set, Key, C: Cursor>(&self, mut groups: impl DoubleEndedIterator<Item = (Key, Rows<'set, Suspect, C>)>) {
        let from_both_ends = std::iter::from_fn(|| if fastrand::bool() { groups.next() } else { groups.next_back() });
        for (at, (_, rows)) in from_both_ends.enumerate() {
            self.walk(rows);
            assert!(at < self.longest(), "the groups have no end");
        }
    }
}

pub fn run_one(set: &SuspectSet, numbers: &BTreeSet<u32>) {
    let check = Inspector { set, numbers };
    let keys = [8, 8, 40, 40].map(|end| shifty(fastrand::u32(..end)));
    let ([small, _, from, to], word) = (&keys, WORDS[fastrand::usize(..WORDS.len())]);
    match fastrand::u8(..26) {
        0 => check.rows([set.get(from), set.get_codes(from), set.get_badge(to)].into_iter().flatten()),
        1 => check.rows([set.single_rank(from), set.single_tags(small)].into_iter().flatten()),
        2 => check.result(set.where_team(small)),
        3 => check.result(set.where_rank(from)),
        4 => check.result(set.where_marks(small)),
        5 => check.result(set.where_any_id(&keys)),
        6 => check.result(set.where_any_team(&keys)),
        7 => check.result(set.where_any_rank(&keys)),
        8 => check.result(set.where_any_tags(&keys)),
        9 => check.result(set.where_any_codes(&keys)),
        10 => check.result(set.range_rank(from..to)),
        11 => check.result(set.range_marks(small..=to)),
        12 => check.result(set.less_than_badge(to)),
        13 => check.result(set.order_by_descending_marks()),
        14 => check.combine(set.min_by_rank(), set.max_by_marks()),
        15 => check.combine(set.min_by_marks(), set.max_by_score()),
        16 => check.combine(set.starts_with_text(word), set.contains_words(word)),
        17 => check.combine(set.fuzzy_contains_text(word, 1), set.fuzzy_starts_with_words(word, 1)),
        18 => check.rows(set.search(word, 5).iter().map(|hit| hit.row)),
        19 => {
            check.groups(set.group_by_rank());
            check.groups(set.group_by_badge());
        }
        20 => {
            check.groups(set.group_by_marks());
            check.groups(set.group_by_words());
        }
        21 => {
            check.groups(set.group_by_team());
            check.groups(set.group_by_tags());
        }
        22 => {
            check.groups(set.group_by_id());
            check.groups(set.group_by_codes());
        }
        23 => check.result(set.relevant(word)),
        24 => check.combine(set.all_words(word), set.phrase_words(word)),
        _ => {
            assert_eq!((set.min_rank().is_some(), set.max_score().is_some()), (!set.is_empty(), !set.is_empty()));
            assert!(set.min_marks().is_some() == set.max_marks().is_some());
            // These may be anything, but reading them must not overflow.
            std::hint::black_box((set.mean_score(), set.mean_ratio_by_score(&3), set.sum_number_by_team(small)));
        }
    }
}
