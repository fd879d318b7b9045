use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use fastrand::Rng;

use super::{MAX_INDEX_BYTES, SubstringIndex};
use crate::text::testing::{misspell, plain_substring_distance, random_text, seeds};

/// An index beside the plain map that it must agree with.
#[derive(Default)]
struct Model<const LEAF: usize, const BRANCH: usize> {
    index: SubstringIndex<LEAF, BRANCH>,
    texts: BTreeMap<u32, String>,
}

impl<const LEAF: usize, const BRANCH: usize> Model<LEAF, BRANCH> {
    fn remove(&mut self, id: u32) {
        self.index.remove(id);
        self.texts.remove(&id);
        assert_eq!(self.index.text(id), None);
    }

    fn replace(&mut self, id: u32, text: String) {
        self.remove(id);
        self.index.insert(id, &text);
        self.texts.insert(id, text);
    }

    fn extend(&mut self, batch: impl Iterator<Item = (u32, String)>) {
        let batch: Vec<(u32, String)> = batch.filter(|(id, _)| !self.texts.contains_key(id)).collect();
        self.index.extend(batch.iter().map(|(id, text)| (*id, text.as_str())));
        self.texts.extend(batch);
    }

    fn check(&self) {
        self.index.check();
        assert_eq!(self.index.len(), self.texts.len());
        for (&id, text) in &self.texts {
            assert_eq!(self.index.text(id), Some(text.as_bytes()));
        }
    }

    /// A stretch of a stored text, perhaps misspelled.
    fn query(&self, rng: &mut Rng, alphabet: &[char]) -> String {
        let text = rng.choice(self.texts.values()).map_or("", String::as_str);
        let skipped = rng.usize(..=text.chars().count() / 2);
        let stretch: String = text.chars().skip(skipped).take(rng.usize(..=text.len())).collect();
        misspell(rng, alphabet, &stretch, 2)
    }

    fn assert_contains(&self, query: &str) {
        let holders = self.texts.iter().filter(|(_, text)| text.contains(query));
        let expected: Vec<u32> = holders.map(|(&id, _)| id).collect();
        let mut found = self.index.contains(query);
        found.sort_unstable();
        assert_eq!(found, expected, "{query:?}");
        assert!(self.index.estimate(query) >= expected.len(), "{query:?}");
    }

    fn assert_fuzzy(&self, query: &str) {
        let measure = |(&id, text): (&u32, &String)| (id, plain_substring_distance(query, text) as u32);
        let distances: Vec<(u32, u32)> = self.texts.iter().map(measure).collect();
        for max in [0, 1, 2, 3, 5, usize::MAX] {
            let mut expected = distances.clone();
            expected.retain(|hit| hit.1 as usize <= max);
            for (method, mut found) in self.index.fuzzy_by_every_method(query, max) {
                assert!(found.is_sorted_by_key(|hit| hit.1), "{method} {query:?} {max}");
                found.sort_unstable();
                assert_eq!(found, expected, "{method} {query:?} {max}");
            }
        }
    }
}

fn agrees_under_random_writes<const LEAF: usize, const BRANCH: usize>(seed_count: u64) {
    for (mut rng, alphabet) in seeds(seed_count) {
        let mut model = Model::<LEAF, BRANCH>::default();
        let longest = [4, 12, 12, 40][rng.usize(..4)];
        for step in 0..200 {
            let id = rng.u32(..50);
            // Growing and shrinking by turns takes the tree through every height.
            let growing = step % 100 < 50;
            match rng.u8(..40) {
                0 => model.index.shrink_to_fit(),
                1 => model.index = model.index.clone(),
                2 | 3 => {
                    model.extend((id..id + rng.u32(..20)).map(|id| (id, random_text(&mut rng, &alphabet, longest))))
                }
                _ if growing => model.replace(id, random_text(&mut rng, &alphabet, longest)),
                _ => model.remove(rng.choice(model.texts.keys()).map_or(id, |&id| id)),
            }
            model.check();
            let query = model.query(&mut rng, &alphabet);
            model.assert_contains(&query);
            if step % 8 == 0 {
                model.assert_fuzzy(&query);
            }
        }
    }
}

#[test]
fn tiny_nodes_agree_with_a_scan() {
    agrees_under_random_writes::<4, 4>(10);
}

#[test]
fn small_nodes_agree_with_a_scan() {
    agrees_under_random_writes::<16, 9>(5);
}

#[test]
fn a_bulk_load_of_many_texts_agrees_with_a_scan() {
    for (mut rng, alphabet) in seeds(5) {
        let mut model = Model::<512, 128>::default();
        // Sparse ids make small answers use the hash table.
        model.extend((0..700).map(|id| (id * 400, random_text(&mut rng, &alphabet, 26))));
        for id in 0..150 {
            model.replace(id * 400, random_text(&mut rng, &alphabet, 26));
        }
        model.check();
        for _ in 0..30 {
            model.assert_contains(&model.query(&mut rng, &alphabet));
        }
        model.assert_fuzzy(&model.query(&mut rng, &alphabet));
    }
}

#[test]
fn odd_texts_and_queries() {
    let odd = ["", "\0", "\0\0a", "\u{301}", "e\u{301}", "👩‍👧", "\u{10FFFF}", "a"];
    let mut model = Model::<4, 4>::default();
    model.assert_contains("a");
    model.assert_fuzzy("abc");
    model.extend((0..).zip(odd.map(String::from)));
    for query in odd.into_iter().chain(["👧", "a\0", &"long".repeat(40)]) {
        model.assert_contains(query);
        model.assert_fuzzy(query);
    }
    model.index.clear();
    model.texts.clear();
    model.check();
}

#[test]
fn repetitive_texts_are_reported_once() {
    let mut model = Model::<16, 4>::default();
    (0..20).for_each(|id| model.replace(id, "ab".repeat(40)));
    model.replace(20, format!("{}walnut", ".".repeat(1000)));
    model.remove(7);
    model.check();
    for query in ["a", "ba", "walnot", &"ab".repeat(39), &"ab".repeat(41), "..............w"] {
        model.assert_contains(query);
        model.assert_fuzzy(query);
    }
    assert_eq!(model.index.estimate("ba"), 19 * 39);
}

#[test]
fn room_counts_live_text_only() {
    let mut index: SubstringIndex = SubstringIndex::default();
    index.insert(0, &"x".repeat(99));
    index.insert(1, "gone");
    index.remove(1);
    assert!(index.has_room(1, MAX_INDEX_BYTES - 101));
    assert!(!index.has_room(2, MAX_INDEX_BYTES - 101));
    assert!(!index.has_room(usize::MAX, usize::MAX));
}
