//! Runs tables against a list of hashes, with so few hashes that most are shared.

use super::{FEW, Form, IdTable};
use crate::index::Maintenance;
use crate::index::equality::hashing::ShortHash;
use crate::support::Id;
use alloc::vec::Vec;
use fastrand::Rng;

const IDS: usize = FEW + 4;

type Model = [Option<ShortHash>; IDS];

#[test]
fn a_table_agrees_with_a_list_in_both_forms() {
    let mut changes_of_form = 0;
    for seed in 0..20 {
        let (mut random, mut table, mut model) = (Rng::with_seed(seed), IdTable::default(), Model::default());
        let hashes: [ShortHash; 5] =
            core::array::from_fn(|at| ShortHash::from_narrow(random.u32(..) * (at as u32 % 2)));
        let mut saved: Vec<Model> = Vec::new();
        for _ in 0..400 {
            let was_few = matches!(table.form, Form::Few(_));
            let id = random.usize(..IDS);
            match random.u32(..20) {
                0 => {
                    table.begin();
                    saved.push(model);
                }
                1..=3 if !saved.is_empty() => {
                    table.rollback();
                    model = saved.pop().unwrap();
                }
                4..=6 if saved.is_empty() => table.shrink_to_fit(),
                7 => table.reserve(random.usize(..6)),
                _ if model[id].is_some() || (id >= FEW && random.u8(..4) > 0) => {
                    table.unlink(id as Id);
                    model[id] = None;
                }
                _ => table.insert(id as Id, *model[id].insert(hashes[random.usize(..hashes.len())])),
            }
            changes_of_form += usize::from(was_few != matches!(table.form, Form::Few(_)));
            assert_eq!(table.check(), model.iter().flatten().count());
            for ((id, stored), hash) in (0..).zip(model).flat_map(|entry| hashes.map(|hash| (entry, hash))) {
                let is_held = stored == Some(hash);
                assert_eq!(table.holds(id, hash), is_held);
                let matches = |other: Id| other == id && model[other as usize] == Some(hash);
                assert_eq!(table.find_clash(hash, &matches), is_held.then_some(id));
                assert_eq!(table.find(hash, matches), is_held.then_some(id));
                assert_eq!(table.find_by_large_test(hash, matches), is_held.then_some(id));
                assert!(!is_held || table.hash_of(id) == hash);
            }
        }
    }
    assert!(changes_of_form > 60, "the form changed only {changes_of_form} times");
}
