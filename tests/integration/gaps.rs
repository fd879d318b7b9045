//! Reading a set that has lost most of its rows. The benchmark `growth` shows what that costs.

use crate::support::{for_each_seed, pick, sorted};
use indexedset::__private::check_invariants;
use indexedset::IndexedSet;

#[derive(IndexedSet, Clone)]
struct Event {
    #[index(primary)]
    #[index(name = plain)]
    id: u32,
    #[index(each, unique)]
    items: [u32; 1],
    #[indexed_set(mutable)]
    copy: u32,
}

fn event(id: u32) -> Event {
    Event { id, items: [id], copy: id }
}

fn assert_reads(set: &mut EventSet, kept: &[u32]) {
    check_invariants(set);
    let all = Vec::from_iter(set.iter().map(|row| row.id));
    assert_eq!(sorted(all.clone()), kept);
    assert_eq!(set.iter().map(|row| u64::from(row.id)).sum::<u64>(), kept.iter().copied().map(u64::from).sum::<u64>());
    assert!(set.iter().rev().map(|row| &row.id).eq(all.iter().rev()));
    assert!(set.iter_mut_copy().map(|copy| &*copy).eq(&all));
    assert!(set.iter_mut_copy().rev().map(|copy| &*copy).eq(all.iter().rev()));
    for (at, handle) in set.iter().handles().enumerate().step_by(1 + all.len() / 20) {
        assert_eq!((set.iter().position_of(handle), set.iter().after(handle).len()), (Some(at), all.len() - at - 1));
        assert_eq!(
            [set.iter().handles().nth(at), set.iter().handles().nth_back(all.len() - at - 1)],
            [Some(handle); 2]
        );
    }
    assert_eq!(sorted(Vec::from_iter(set.group_by_id().map(|group| group.0))), kept);
    assert_eq!(sorted(Vec::from_iter(set.group_by_plain().rev().map(|group| group.0))), kept);
    assert_eq!(sorted(Vec::from_iter(set.group_by_items().map(|group| group.0))), kept);
    assert_eq!([set.group_by_id().missing().count(), set.group_by_items().missing().count()], [0; 2]);
    assert_eq!(set.iter().count_by(set.group_by_plain()).len(), kept.len());
}

#[test]
fn the_rows_that_are_left_are_found_from_both_ends() {
    for_each_seed(4, |rng| {
        let (len, one_in) = (pick(rng, &[3000, 9000, 13_000]), pick(rng, &[2, 100, 3000]));
        let mut kept = Vec::from_iter((0..len).filter(|id| id + 3 >= len || rng.u32(..one_in) == 0));
        let mut set = EventSet::from_iter((0..len).map(event));
        set.retain(|row| kept.binary_search(&row.id).is_ok());
        assert_reads(&mut set, &kept);
        _ = set.transaction(|set| {
            set.retain(|row| row.id % 2 == 0);
            set.extend((len..len + 100).map(event));
            Err::<(), ()>(())
        });
        set.extend((len..len + 70).map(event));
        kept.extend(len..len + 70);
        set.remove(&kept.remove(0));
        assert_reads(&mut set, &kept);
        set.shrink_to_fit();
        assert_reads(&mut set.clone(), &kept);
    });
}

#[test]
fn a_sparse_sequence_lends_its_fields_in_order() {
    #[derive(IndexedSet)]
    #[indexed_set(sequenced)]
    struct Job(#[indexed_set(mutable, name = number)] u32);

    let mut jobs = JobSet::from_iter((0..1000).map(Job));
    jobs.retain(|job| job.0 % 300 == 1);
    jobs.move_to_back(jobs.iter().handles().next());
    assert!(jobs.iter_mut_number().map(|number| *number).eq([301, 601, 901, 1]));
}
