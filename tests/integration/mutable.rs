//! Fields that are lent as `&mut`.

use indexedset::{Change, IndexedSet, indexed_methods};

#[derive(IndexedSet, Clone, Debug, PartialEq)]
struct Page {
    #[index(primary)]
    id: u32,
    #[indexed_set(mutable)]
    hits: u32,
}

#[indexed_methods]
impl Page {
    /// It has the name of the field, and is no read of it.
    fn hits(&self) -> u32 {
        self.id + 2
    }

    #[index]
    fn parity(&self) -> u32 {
        let Self { id, hits: _ } = self;
        (self.hits() * id) % 2
    }

    fn is_popular(&self) -> bool {
        self.hits > 1
    }
}

fn page(id: u32, hits: u32) -> Page {
    Page { id, hits }
}

fn hit(id: u32, hits: u32) -> Change<Page> {
    Change::Updated { old: page(id, hits - 1), new: page(id, hits) }
}

#[test]
fn a_function_can_return_the_field() {
    fn counter(set: &mut PageSet, id: u32) -> &mut u32 {
        let handle = set.locate_or_insert_with(&id, || page(id, 0)).unwrap();
        set.get_mut_hits(handle).unwrap()
    }
    let mut set = PageSet::new();
    [1, 2, 1].into_iter().for_each(|id| *counter(&mut set, id) += 1);
    assert_eq!((set[&1].is_popular(), set[&2].hits, set.get_mut_hits(&3)), (true, 1, None));
}

#[test]
fn the_log_lists_each_loan_in_its_turn() {
    let mut set = PageSet::from_iter([page(1, 0), page(2, 0), page(3, 0)]);
    set.track_changes(true);
    *set.get_mut_hits(&1).unwrap() += 1;
    Vec::from_iter(set.iter_mut_hits().take(2)).into_iter().for_each(|hits| *hits += 1);
    set.remove(&1);
    *set.get_mut_hits(&3).unwrap() += 1;
    let mut copy = set.clone();
    set.track_changes(false);
    *set.get_mut_hits(&3).unwrap() += 1;
    let expected = [hit(1, 1), hit(1, 2), hit(2, 1), Change::Removed(page(1, 2)), hit(3, 1)];
    assert_eq!([set.take_changes(), copy.take_changes()], [expected.clone(), expected]);
}

#[test]
fn a_rollback_undoes_only_its_own_loans() {
    let mut set = PageSet::from_iter([page(1, 0)]);
    set.track_changes(true);
    *set.get_mut_hits(&1).unwrap() += 1;
    let outcome = set.transaction(|set| {
        set.iter_mut_hits().for_each(|hits| *hits = 9);
        Err::<(), _>("failed")
    });
    assert_eq!((outcome, set[&1].hits, set.take_changes()), (Err("failed"), 1, vec![hit(1, 1)]));
}

#[test]
fn fields_are_lent_in_the_order_of_the_set_and_need_no_trait() {
    struct Opaque(u8);

    #[derive(IndexedSet)]
    #[indexed_set(order_by = rank)]
    struct Entry<'text, Value>(
        #[index(range, name = rank)] &'text str,
        #[indexed_set(mutable, name = value, vis = pub(self))] Value,
    );
    let mut set = EntrySet::from_iter(["c", "x", "a", "b"].map(|rank| Entry(rank, Opaque(0))));
    set.pop_max_rank();
    assert_eq!(set.iter_mut_value().len(), 3);
    set.iter_mut_value().zip(1..).for_each(|(value, place)| value.0 = place);
    assert_eq!(Vec::from_iter(set.iter().map(|entry| (entry.0, entry.1.0))), [("a", 1), ("b", 2), ("c", 3)]);
}

#[test]
fn the_iterator_over_a_field_knows_its_length_from_both_ends() {
    let mut set: PageSet = (0..5).map(|id| page(id, id)).collect();
    set.remove(&0);
    let mut hits = set.iter_mut_hits();
    assert_eq!(hits.size_hint(), (4, Some(4)));
    assert_eq!((hits.next().copied(), hits.len()), (Some(1), 3));
    assert_eq!((hits.next_back().copied(), hits.len()), (Some(4), 2));
}

#[test]
fn a_modify_that_changes_no_key_is_logged() {
    let mut set = PageSet::from_iter([page(1, 0)]);
    set.track_changes(true);
    set.modify(&1, |page| page.hits += 1).unwrap();
    assert_eq!(set.take_changes(), [hit(1, 1)]);
}
