//! Single cases of ties, facets and `rows_at` that the models do not reach.

use super::ticket::{TicketSet, ids, ticket, tickets};
use fastrand::Rng;
use indexedset::IndexedSet;
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[test]
fn a_page_calls_the_key_about_once_for_each_row_of_the_filter() {
    let (set, calls) = (tickets(&mut Rng::with_seed(2), 3000), AtomicUsize::new(0));
    let rows = set.iter().order_by_key(|row| (calls.fetch_add(1, Relaxed), row.due).1);
    assert_eq!(rows.clone().take(25).count(), 25);
    assert!(calls.swap(0, Relaxed) < set.len() + 10);
    assert_eq!(rows.and(set.where_owner(&20)).take(5).count(), 5);
    assert!(calls.load(Relaxed) < set.where_owner(&20).len() + 10);
}

#[test]
fn a_page_starts_after_a_row_that_no_longer_passes_the_filter() {
    let mut set = tickets(&mut Rng::with_seed(3), 200);
    let page = |set: &TicketSet, after| {
        let by_result = ids(set.where_status(&0).then_by(set.order_by_priority()).after(after));
        [by_result, ids(set.where_status(&0).order_by_key(|row| row.due).after(after))]
    };
    let last = set.where_status(&0).handles().nth(10).unwrap();
    let before = page(&set, last);
    set.modify(last, |row| row.status = 1).unwrap();
    assert!(before.iter().all(|rows| !rows.is_empty()));
    assert_eq!(page(&set, last), before);
}

#[test]
fn ties_are_ordered_where_keys_are_generic_or_not_sync() {
    #[derive(IndexedSet)]
    #[indexed_set(order_by = group)]
    struct Pair<T> {
        #[index(range)]
        group: Option<T>,
        #[index(range)]
        rank: u8,
    }
    let rows = [(None, 5), (Some("b"), 2), (Some("a"), 4), (Some("b"), 1), (None, 0), (Some("a"), 3)];
    let set: PairSet<Rc<&str>> =
        rows.into_iter().map(|(group, rank)| Pair { group: group.map(Rc::new), rank }).collect();
    let sorted = set.iter().then_by(set.order_by_rank());
    assert_eq!(Vec::from_iter(sorted.clone().map(|row| row.rank)), [3, 4, 1, 2, 0, 5]);
    let boxed = set.iter().then_by_key(|row| row.rank / 2).boxed().then_by(set.order_by_descending_rank());
    assert_eq!(Vec::from_iter(boxed.map(|row| row.rank)), [3, 4, 1, 2, 0, 5]);
}

#[test]
fn no_rows_of_a_sequence_tie() {
    #[derive(IndexedSet)]
    #[indexed_set(sequenced)]
    struct Step(#[index(range, name = value)] u8);
    let set: StepSet = [3, 1, 2].map(Step).into_iter().collect();
    assert_eq!(Vec::from_iter(set.iter().then_by(set.order_by_value()).map(|step| step.0)), [3, 1, 2]);
}

#[test]
fn a_long_order_without_ties_loses_no_row_when_it_is_sorted_in_pages() {
    let set = &tickets(&mut Rng::with_seed(10), 600);
    let expected = ids(set.order_by_descending_due());
    let order = || set.rows_at(&expected).then_by(set.order_by_priority());
    assert_eq!(ids(set.iter().then_by(order()))[..expected.len()], expected);
    let last = &expected[expected.len() - 100..];
    assert_eq!(ids(order().and(set.rows_at(last))), last);
}

#[test]
fn a_sorted_result_can_be_sent_to_another_thread() {
    let set = tickets(&mut Rng::with_seed(4), 50);
    let found = set.group_by_owner().missing().unordered();
    let rows = set.order_by_priority().then_by_key(|row| row.title.as_str()).and(found).boxed();
    let expected = ids(rows.clone());
    assert_eq!(std::thread::scope(|scope| scope.spawn(move || ids(rows)).join().unwrap()), expected);
}

#[test]
#[should_panic(expected = "groups of a different set")]
fn a_facet_of_another_set_is_refused() {
    let [one, other] = [1, 2].map(|seed| tickets(&mut Rng::with_seed(seed), 3));
    _ = one.iter().count_by(other.group_by_status());
}

#[test]
fn rows_at_handles_come_in_their_order_once_and_only_while_they_are_there() {
    let (rng, mut set) = (&mut Rng::with_seed(5), TicketSet::new());
    let handles = [0, 1, 2, 3].map(|id| set.insert(ticket(rng, id)).unwrap());
    set.remove(&1);
    // It takes the slot of the removed row, whose handle must not find it.
    set.insert(ticket(rng, 4)).unwrap();
    assert_eq!(ids(set.rows_at([3, 0, 3, 1, 2].map(|at| handles[at]))), [3, 0, 2]);
}

#[test]
fn a_page_in_a_large_group_of_ties_is_right_at_any_depth_and_from_either_end() {
    let set = &tickets(&mut Rng::with_seed(9), 6000);
    let order = || set.order_by_priority().then_by(set.order_by_descending_due());
    let (all, filters) = (Vec::from_iter(order()), [set.iter().boxed(), set.where_status(&0).unordered().boxed()]);
    for filter in filters {
        let mut members = filter.clone().map(|row| row.id).collect::<HashSet<u32>>();
        let expected = ids(all.iter().copied().filter(|row| members.remove(&row.id)));
        assert_eq!(ids(order().and(filter.clone())), expected);
        assert_eq!(ids(order().and(filter.clone()).skip(40).take(25)), expected[40..65]);
        let by_team = || set.order_by_priority().rev().then_by(set.order_by_team());
        let last = ids(by_team().rev().and(filter.clone()).take(50));
        assert!(last.iter().eq(ids(by_team().and(filter)).iter().rev().take(50)));
    }
}
