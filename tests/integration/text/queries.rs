//! Compares every text query with a plain edit-distance table, between random writes.

use super::samples;
use crate::support::{Folding, for_each_seed, pick, prefix_distance, sorted, substring_distance, up_to};
use fastrand::Rng;
use indexedset::__private::check_invariants;
use indexedset::IndexedSet;

fn query(rng: &mut Rng, keys: &[&String]) -> String {
    let key = rng.choice(keys).map_or("", |key| key.as_str());
    match rng.u8(..12) {
        0 => pick(rng, &["", "\0", "\u{301}", "🦀"]).to_owned(),
        1 => samples::text(rng, 6),
        2 if rng.bool() => key.to_owned() + &"bd".repeat(45),
        2..5 => key.to_owned(),
        _ => {
            let part = samples::part_of(rng, key);
            samples::misspelt(rng, &part, 3)
        }
    }
}

/// The rows' folded keys, by id, and one folded query.
struct Scan {
    rows: Vec<(u32, Vec<String>)>,
    query: String,
}

impl Scan {
    /// The ids of the rows with a key that passes `matches`, by the first such key.
    fn ids(&self, matches: impl Fn(&str, &str) -> bool) -> Vec<(&String, u32)> {
        let rows = self.rows.iter();
        sorted(rows.filter_map(|(id, keys)| Some((keys.iter().filter(|key| matches(key, &self.query)).min()?, *id))))
    }

    #[track_caller]
    fn check_exact(&self, found: impl Iterator<Item = u32>, matches: fn(&str, &str) -> bool) {
        assert_eq!(sorted(found), sorted(self.ids(matches).iter().map(|entry| entry.1)), "for {:?}", self.query);
    }

    #[track_caller]
    fn check_starts_with(&self, found: impl Iterator<Item = u32>) {
        let expected = self.ids(|key, query| key.starts_with(query));
        let with_key = |id| *expected.iter().find(|entry| entry.1 == id).expect("the row matches");
        let found: Vec<_> = found.map(with_key).collect();
        assert!(found.is_sorted_by_key(|entry| entry.0), "not in key order: {found:?}");
        assert_eq!(sorted(found), expected, "for {:?}", self.query);
    }

    #[track_caller]
    fn check_fuzzy(&self, find: impl Fn(usize) -> Vec<(usize, u32)>, distance: fn(&str, &str) -> usize) {
        let nearest = |keys: &[String]| keys.iter().map(|key| distance(&self.query, key)).min();
        let all = sorted(self.rows.iter().filter_map(|(id, keys)| Some((nearest(keys)?, *id))));
        for most in [0, 1, 2, 3, 4, 5, usize::MAX] {
            let found = find(most);
            assert!(found.is_sorted_by_key(|entry| entry.0), "not nearest first: {found:?}");
            let expected = &all[..all.partition_point(|entry| entry.0 <= most)];
            assert_eq!(sorted(found), expected, "for {:?} within {most}", self.query);
        }
    }
}

/// Declares a test for one way of folding. Both keys get every kind that the queries need.
macro_rules! agree_with_the_table {
    ($test:ident, $folding:expr, $($option:ident),*) => {
        #[test]
        fn $test() {
            #[derive(IndexedSet, Clone)]
            struct Note {
                #[index(primary)]
                id: u32,
                #[index(name = title_start, prefix $(, $option)*)]
                #[index(name = title, fulltext $(, $option)*)]
                title: Option<String>,
                #[index(name = line_start, each, prefix $(, $option)*)]
                #[index(name = line, each, fulltext $(, $option)*)]
                lines: Vec<String>,
            }

            fn note(rng: &mut Rng, id: u32) -> Note {
                Note { id, title: (rng.u8(..8) > 0).then(|| samples::key(rng)), lines: up_to(rng, 3, samples::key) }
            }

            fn scan(rng: &mut Rng, set: &NoteSet, keys: fn(&Note) -> &[String]) -> (String, Scan) {
                let query = query(rng, &set.iter().flat_map(keys).collect::<Vec<_>>());
                let rows = set.iter().map(|row| (row.id, keys(row).iter().map(|key| $folding.apply(key)).collect()));
                let scan = Scan { rows: rows.collect(), query: $folding.apply(&query) };
                (query, scan)
            }

            for_each_seed(2, |rng| {
                let size = pick(rng, &[12, 100]);
                let mut set: NoteSet = (0..rng.u32(..size)).map(|id| note(rng, id)).collect();
                for _ in 0..16 {
                    for id in up_to(rng, 12, |rng| rng.u32(..size)) {
                        if rng.u8(..3) == 0 {
                            set.remove(&id);
                        } else {
                            set.upsert(note(rng, id)).unwrap();
                        }
                    }
                    check_invariants(&set);

                    let titles = scan(rng, &set, |row| row.title.as_slice());
                    check!(set, titles, where_title_start starts_with_title_start fuzzy_starts_with_title_start);
                    check!(set, titles, where_title starts_with_title fuzzy_starts_with_title);
                    check!(set, titles, contains_title fuzzy_contains_title);
                    let lines = scan(rng, &set, |row| &row.lines);
                    check!(set, lines, where_line_start starts_with_line_start fuzzy_starts_with_line_start);
                    check!(set, lines, where_line starts_with_line fuzzy_starts_with_line);
                    check!(set, lines, contains_line fuzzy_contains_line);
                }
            });
        }
    };
}

macro_rules! check {
    ($set:ident, $case:ident, $where:ident $starts_with:ident $fuzzy:ident) => {
        $case.1.check_exact($set.$where(&$case.0).map(|row| row.id), |key, query| key == query);
        $case.1.check_starts_with($set.$starts_with(&$case.0).map(|row| row.id));
        check!($set, $case, $fuzzy, prefix_distance);
    };
    ($set:ident, $case:ident, $contains:ident $fuzzy:ident) => {
        $case.1.check_exact($set.$contains(&$case.0).map(|row| row.id), |key, query| key.contains(query));
        check!($set, $case, $fuzzy, substring_distance);
    };
    ($set:ident, $case:ident, $fuzzy:ident, $distance:ident) => {
        let find = |most| $set.$fuzzy(&$case.0, most).with_distance().map(|(edits, row)| (edits, row.id)).collect();
        $case.1.check_fuzzy(find, $distance);
    };
}

agree_with_the_table!(unfolded_keys_agree_with_the_table, Folding { case: false, accents: false },);
agree_with_the_table!(keys_that_ignore_case_agree_with_the_table, Folding { case: true, accents: false }, ignore_case);
agree_with_the_table!(
    keys_that_ignore_accents_agree_with_the_table,
    Folding { case: false, accents: true },
    ignore_accents
);
agree_with_the_table!(keys_that_ignore_both_agree_with_the_table, Folding::BOTH, ignore_case, ignore_accents);
