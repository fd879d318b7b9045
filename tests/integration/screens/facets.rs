//! Facets and broad filters beside a scan, while the set is edited between requests.

use super::ticket::{Ticket, TicketSet, edit, ids, tickets};
use super::ties::leaf;
use crate::support::{for_each_seed, pick, sorted};
use indexedset::cursor::GroupSource;
use indexedset::{BoxedRows, GroupBy};
use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;
use std::hash::Hash;

/// `expected` are the ids of `found`.
fn check_facet<'set, K: Ord + Hash + Debug, I: IntoIterator<Item = K>>(
    (set, found, expected): (&'set TicketSet, &BoxedRows<'set, Ticket>, &[u32]),
    mut groups: GroupBy<'set, Ticket, impl GroupSource<'set, Ticket, Key = K>>,
    keys: impl Fn(&Ticket) -> I,
) {
    let mut counts: HashMap<K, usize> = HashMap::new();
    for id in expected {
        BTreeSet::from_iter(keys(&set[id])).into_iter().for_each(|key| *counts.entry(key).or_insert(0) += 1);
    }
    let lacking = expected.iter().copied().filter(|id| keys(&set[id]).into_iter().next().is_none());
    assert_eq!(sorted(ids(found.clone().and(groups.missing()))), sorted(lacking));
    // Groups that the iterator has given already are left out.
    for _ in 0..2 {
        let in_order = groups.clone().filter_map(|(key, _)| counts.get(&key).map(|&count| (key, count)));
        assert_eq!(found.count_by(groups.clone()), Vec::from_iter(in_order));
        _ = (groups.next(), groups.next_back());
    }
}

#[test]
fn facets_and_filters_agree_with_a_scan_between_edits() {
    for_each_seed(4, |rng| {
        let len = pick(rng, &[20, 2500, 2500]);
        let mut set = tickets(rng, len);
        for request in 0..25 {
            let writes = rng.u32(..len / 10);
            edit(&mut set, rng, len, writes);
            match request {
                11 => set.shrink_to_fit(),
                23 => set = set.clone(),
                _ => {}
            }
            let (set, mut found) = (&set, leaf(&set, rng, false));
            for _ in 0..rng.u8(..3) {
                let other = leaf(set, rng, true);
                found = if rng.u8(..3) == 0 { found.and_not(other) } else { found.and(other) };
            }
            found.check(set, rng);
            let rows = if rng.bool() { found.rows.clone().unordered().boxed() } else { found.rows.clone() };
            let request = (set, &rows, &found.ids()[..]);
            check_facet(request, set.group_by_status(), |row| [row.status]);
            check_facet(request, set.group_by_owner(), |row| row.owner);
            check_facet(request, set.group_by_labels(), |row| row.labels.clone());
            match rng.u8(..4) {
                0 => check_facet(request, set.group_by_sizes(), |row| row.sizes.clone()),
                1 => check_facet(request, set.group_by_due(), |row| row.due),
                2 => check_facet(request, set.group_by_number(), |row| row.number),
                _ => check_facet(request, set.group_by_team(), |row| [row.team()]),
            }
            let label = rng.u8(..3);
            let has_label = set.iter().filter(|row| row.status == 0 && row.labels.contains(&label));
            assert_eq!(set.where_status(&0).and(set.where_labels(&label)).count(), has_label.count());
        }
        indexedset::__private::check_invariants(&set);
    });
}
