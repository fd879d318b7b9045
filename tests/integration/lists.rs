//! Filters, orders and pages that are chosen at run time.

use crate::support::implements;
use indexedset::cursor::Cursor;
use indexedset::{BoxedRows, Handle, IndexedSet, Rows, SetRow};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(IndexedSet, Clone, Debug, PartialEq)]
struct Job {
    #[index(primary)]
    id: u32,
    #[index(range)]
    cost: u32,
    #[index(range)]
    due: Option<u32>,
    #[index]
    queue: u32,
    #[index(each, range)]
    days: Vec<u32>,
    #[index(prefix)]
    name: String,
}

/// Four jobs share each cost.
fn jobs(count: u32) -> JobSet {
    let job = |id: u32| Job {
        id,
        cost: id / 4,
        due: (!id.is_multiple_of(3)).then_some(count - id),
        queue: id % 10,
        days: vec![id % 7, 7 + id % 5],
        name: format!("job {id}"),
    };
    (0..count).map(job).collect()
}

fn ids<'set>(rows: impl Iterator<Item = &'set Job>) -> Vec<u32> {
    rows.map(|job| job.id).collect()
}

fn handle(set: &JobSet, id: u32) -> Handle<Job> {
    set.locate_id(&id).unwrap()
}

/// All the rows, fetched three at a time, each page after the last row of the one before.
fn paged<C: Cursor>(set: &JobSet, rows: Rows<'_, Job, C>) -> Vec<u32> {
    let mut seen = ids(rows.clone().take(3));
    loop {
        let page = ids(rows.clone().after(handle(set, *seen.last().unwrap())).take(3));
        if page.is_empty() {
            return seen;
        }
        seen.extend(page);
    }
}

#[test]
fn pages_neither_skip_nor_repeat_a_row() {
    let set = jobs(200);
    for rows in [
        set.order_by_cost().boxed(),
        set.order_by_descending_cost().and(set.where_any_queue([1, 2])).boxed(),
        set.order_by_days().boxed(),
        set.order_by_descending_days().and_not(set.where_queue(&4)).boxed(),
        set.order_by_due().or(set.iter()).and(set.range_cost(5..40)).boxed(),
        set.fuzzy_starts_with_name("job 17", 1).boxed(),
    ] {
        assert_eq!(paged(&set, rows.clone()), ids(rows));
    }
}

#[test]
fn the_page_before_a_row_is_the_reverse_of_what_came_before_it_even_under_each() {
    let set = jobs(50);
    let all = ids(set.order_by_days());
    let before = ids(set.order_by_days().before(handle(&set, all[20])).rev());
    assert!(before.iter().rev().eq(&all[..20]));
}

#[test]
fn a_cut_needs_only_a_place_in_the_order() {
    let mut set = jobs(40);
    let (early, late, gone) = (handle(&set, 0), handle(&set, 38), handle(&set, 39));
    set.remove(gone);
    let middle = || set.range_cost(4..6).and(set.where_any_queue([7, 1]));
    assert_eq!((ids(middle().after(early)), ids(middle().before(early))), (vec![17, 21], vec![]));
    assert_eq!((ids(middle().after(late)), ids(middle().before(late))), (vec![], vec![17, 21]));
    assert_eq!((middle().after(gone).count(), middle().before(gone).count()), (0, 0));
    assert_eq!(set.order_by_due().after(early).len() + set.order_by_due().before(early).len(), 0, "it has no `due`");
    assert_eq!(set.where_queue(&3).after(early).len(), 0, "it is in another group");
    assert_eq!([early, gone, handle(&set, 21)].map(|at| middle().position_of(at)), [None, None, Some(1)]);
}

#[test]
fn a_cut_at_a_row_that_was_already_given_keeps_all_that_is_left() {
    let set = jobs(60);
    for mut rows in [set.order_by_days().boxed(), set.where_days(&3).boxed(), set.where_days(&8).boxed()] {
        let given = handle(&set, rows.next().unwrap().id);
        assert_eq!(ids(rows.clone().after(given)), ids(rows.clone()));
        assert_eq!(rows.before(given).count(), 0);
    }
}

#[test]
fn distances_survive_filters() {
    let set = jobs(30);
    let near = || set.fuzzy_starts_with_name("job 12", 1);
    let filtered = near().and(set.range_cost(3..)).and_not(set.where_queue(&3)).and_where(|job| job.id < 15);
    let found: Vec<(usize, u32)> = filtered.with_distance().map(|(edits, job)| (edits, job.id)).collect();
    assert_eq!(found, [(0, 12), (1, 14)]);
    assert_eq!(near().and(set.where_id(&22)).rev().with_distance().next(), Some((1, &set[&22])));
}

#[test]
fn a_boxed_result_still_knows_its_length() {
    let set = jobs(1000);
    let mut rows = set.order_by_descending_cost().boxed();
    assert_eq!((rows.nth(900).map(|job| job.id), rows.size_hint()), (Some(99), (99, Some(99))));
}

/// How many rows a closure is shown while `work` runs on every row, in order of cost.
fn rows_tested(set: &JobSet, work: impl FnOnce(BoxedRows<'_, Job>)) -> usize {
    let calls = &AtomicUsize::new(0);
    work(set.order_by_cost().and_where(|_| calls.fetch_add(1, Relaxed) < usize::MAX).boxed());
    calls.load(Relaxed)
}

#[test]
fn the_planner_tests_few_rows_wherever_those_of_a_filter_lie() {
    let set = jobs(20_000);
    let page = |filter: BoxedRows<'_, Job>| {
        rows_tested(&set, |rows| assert_eq!(rows.and(filter).boxed().take(20).count(), 20))
    };
    assert!(page(set.where_queue(&3).boxed()) < 100, "a broad filter is walked");
    assert!(page(set.range_due(..60).boxed()) <= 40, "a narrow one at the far end is picked");
    assert!(page(set.range_cost(2500..).boxed()) < 100, "a range of the order itself is skipped to");
    assert!(rows_tested(&set, |rows| assert_eq!(rows.and(set.where_id(&7)).count(), 1)) == 1);
}

#[test]
fn taking_from_both_ends_in_turn_does_not_pick_anew_for_each_row() {
    let set = jobs(20_000);
    let tested = rows_tested(&set, |rows| {
        let mut rows = rows.and(set.range_due(9000..10_500));
        let met = std::iter::from_fn(|| rows.next().and(rows.next_back())).count();
        assert_eq!(met, 500);
    });
    assert!(tested < 60_000, "{tested} tests for 1,000 rows");
}

#[test]
fn five_thousand_chained_filters_need_no_deep_stack() {
    type Link = for<'set> fn(&'set JobSet, BoxedRows<'set, Job>, u32) -> BoxedRows<'set, Job>;
    let links: [(Link, Vec<u32>); 7] = [
        (|set, rows, _| rows.and(set.range_cost(..2)).boxed(), (0..8).collect()),
        (|set, rows, _| set.range_cost(..2).and(rows).boxed(), (0..8).collect()),
        (|set, rows, n| rows.and_not(set.where_id(&(n + 3))).boxed(), (0..3).collect()),
        (|_, rows, n| rows.and_where(move |job| job.id != n + 2).rev().boxed(), (0..2).collect()),
        (|set, rows, n| rows.or(set.where_id(&(n % 14))).boxed(), (0..14).collect()),
        (|set, rows, _| set.range_cost(..4).and_not(rows).boxed(), (0..12).collect()),
        (|set, rows, _| rows.and(set.range_cost(1..)).or(set.where_id(&1)).boxed(), (4..12).chain([1]).collect()),
    ];
    let chain = move || {
        let set = jobs(20);
        for (link, expected) in links {
            let rows = (0..5000).fold(set.range_cost(..3).boxed(), |rows, n| link(&set, rows, n));
            assert_eq!((rows.clone().count(), ids(rows)), (expected.len(), expected));
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(chain).unwrap().join().unwrap();
}

#[test]
fn a_boxed_result_is_send_when_its_rows_are_sync_and_exists_when_they_are_not() {
    #[derive(IndexedSet)]
    struct Local<T> {
        #[index(range)]
        name: Rc<str>,
        uses: T,
    }
    fn narrowed<'set, Row: SetRow>(rows: BoxedRows<'set, Row>, test: fn(&Row) -> bool) -> BoxedRows<'set, Row> {
        rows.and_where(test).boxed()
    }
    let found = [implements!(BoxedRows<'static, Job>: Send + Clone), implements!(BoxedRows<'static, Local<u8>>: Send)];
    assert_eq!(found, [true, false]);

    let local = |(name, uses): (&str, u8)| Local { name: name.into(), uses: Cell::new(uses) };
    let set = LocalSet::from_iter([("b", 1), ("c", 0), ("a", 2)].map(local));
    let used = narrowed(set.order_by_name().and(set.iter()).boxed(), |row| row.uses.get() > 0);
    assert!(used.map(|row| &*row.name).eq(["a", "b"]));

    let (set, most) = (jobs(30), &12);
    let rows = set.iter().and_where(|job| job.id < *most).boxed();
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| rows.count()).join().unwrap()), 12);
}

#[test]
fn a_typed_result_that_is_not_used_again_lets_go_of_the_set() {
    let mut set = jobs(30);
    let mut rows = set.order_by_cost().and(set.where_queue(&3)).or(set.iter()).and_not(set.where_id(&3));
    let first = rows.next().map(|job| job.id);
    set.clear();
    assert_eq!(first, Some(13));
}
