//! What allocates, and what gives memory back.

use crate::allocator::{Meter, allocations_in};
use indexedset::__private::check_invariants;
use indexedset::{IndexedSet, indexed_methods};
use std::cell::Cell;
use std::hint::black_box;

const LONG_NAME: &str = "A Name So Long That No Buffer On The Stack Is Likely To Hold It, ";

#[derive(IndexedSet, Clone)]
struct Account {
    #[index(primary)]
    id: u32,
    #[index]
    branch: u32,
    #[index(range)]
    #[aggregate(sum, by = branch)]
    balance: u32,
    #[index(unique, ignore_case)]
    #[index(name = alias, ignore_case)]
    #[index(name = sorted, range, prefix, ignore_case)]
    name: String,
    #[index(fulltext)]
    city: String,
}

#[indexed_methods]
impl Account {
    #[index(range)]
    #[index(name = exact_place)]
    fn place(&self) -> (&str, u32) {
        (&self.city, self.branch)
    }
}

fn accounts() -> AccountSet {
    let account = |id: u32| Account {
        id,
        branch: id % 10,
        balance: id,
        name: format!("{}Ann{id}", LONG_NAME.repeat(id as usize % 2 * 8)),
        city: format!("city {}", id % 5),
    };
    (0..200).map(account).collect()
}

#[test]
fn a_new_set_allocates_nothing() {
    assert!(allocations_in(|| drop(black_box(accounts()))) > 0, "the allocator counts");
    assert_eq!(allocations_in(|| drop(black_box(AccountSet::new()))), 0);
}

#[derive(IndexedSet)]
struct Login {
    #[index(primary)]
    token: u128,
    #[index(range)]
    expires: u64,
}

#[test]
fn a_set_of_a_few_rows_allocates_only_five_short_lists() {
    let (meter, mut set) = (Meter::start(), LoginSet::new());
    let allocations = allocations_in(|| {
        (0..8).for_each(|number| assert!(set.insert(Login { token: number, expires: number as u64 % 3 }).is_ok()));
    });
    assert_eq!(allocations, 5, "the rows, the table and its hashes, and the keys and ids in order");
    assert!(meter.bytes() <= 20 * size_of::<Login>() as isize, "{} bytes", meter.bytes());
}

#[test]
fn an_emptied_set_gives_all_its_memory_back() {
    let meter = Meter::start();
    let mut set: LoginSet = (0..500).map(|number| Login { token: number, expires: number as u64 }).collect();
    while set.pop_min_expires().is_some() {}
    set.shrink_to_fit();
    assert_eq!(meter.bytes(), 0);
}

#[test]
fn reserving_makes_room_beside_the_rows_that_are_there() {
    let mut set: LoginSet = (0..500).map(|number| Login { token: number, expires: 0 }).collect();
    set.remove(&7);
    set.reserve(600);
    assert!(set.capacity() >= set.len() + 600, "{}", set.capacity());
}

#[test]
fn equality_and_range_results_allocate_nothing() {
    let set = accounts();
    let allocations = allocations_in(|| {
        assert_eq!(set[&7].id + set.single_balance(&8).unwrap().id, 15);
        assert_eq!(set.where_branch(&3).filter(|account| account.id % 10 == 3).count(), 20);
        assert_eq!(set.range_balance(10..150).rev().skip(100).map(|account| account.id).max(), Some(49));
        assert_eq!(set.greater_than_balance(&190).handles().filter(|&handle| set.contains(handle)).count(), 9);
        assert_eq!(set.order_by_descending_balance().nth(9).map(|account| account.id), Some(190));
        assert_eq!((set.min_balance(), set.max_by_balance().len()), (Some(0), 1));
        assert_eq!((set.where_city("city 1").len(), set.starts_with_city("city").len()), (40, 200));
        assert_eq!((set.where_place(&("city 1", 6)).len(), set.where_exact_place(&("city 1", 6)).len()), (20, 20));
        assert_eq!(set.range_place(("city 1", 0)..("city 2", 0)).len(), set.starts_with_place(&("city 1",)).len());
        assert_eq!(set.sum_balance_by_branch(&0), 1900);
    });
    assert_eq!(allocations, 0);
}

#[test]
fn ascii_look_ups_that_ignore_case_allocate_nothing() {
    let set = accounts();
    for query in [set[&198].name.to_uppercase(), set[&199].name.to_uppercase()] {
        let query = query.as_str();
        let allocations = allocations_in(|| {
            assert!(set.get_name(query).is_some());
            assert_eq!((set.where_alias(query).len(), set.where_sorted(query).len()), (1, 1));
            assert_eq!((set.starts_with_sorted(query).len(), set.range_sorted(query..=query).len()), (1, 1));
        });
        assert_eq!(allocations, 0, "a query of {} bytes", query.len());
    }
}

/// Text of a fixed length that no other number gives, too long to be stored inline.
fn text(number: u32) -> String {
    format!("{:08x} is text number {number:09}", number.wrapping_mul(0x9e37_79b9))
}

/// Writes the tests for a set whose only index, or aggregate, is the one given.
macro_rules! growth_tests {
    ($($kind:ident: #[$attribute:meta] $key:ty = $make:expr;)*) => {$(
        mod $kind {
            use super::*;

            /// Under churn, a hash table that is over half full doubles once. This many rows nearly
            /// fill theirs, so that comes early. The hasher is fixed, since its seed decides just when.
            const ROWS: u32 = 880;

            #[derive(IndexedSet, Clone)]
            #[indexed_set(hasher = std::hash::BuildHasherDefault<std::hash::DefaultHasher>)]
            struct Row {
                #[$attribute]
                key: $key,
                number: u32,
            }

            fn row(number: u32) -> Row {
                Row { key: $make(number), number }
            }

            #[test]
            fn memory_stays_flat_under_churn() {
                let mut handles = Vec::with_capacity(ROWS as usize);
                let (mut random, meter, mut set) = (fastrand::Rng::with_seed(1), Meter::start(), RowSet::new());
                handles.extend((0..ROWS).map(|number| set.insert(row(number)).unwrap()));
                let (filled, mut peaks) = (meter.bytes(), [0; 2]);
                for number in ROWS..11 * ROWS {
                    let handle = &mut handles[random.usize(..ROWS as usize)];
                    if random.bool() {
                        set.modify(*handle, |old| *old = row(number)).unwrap();
                    } else {
                        set.remove(*handle).unwrap();
                        *handle = set.insert(row(number)).unwrap();
                    }
                    let peak = &mut peaks[usize::from(number >= 6 * ROWS)];
                    *peak = meter.bytes().max(*peak);
                }
                let [early, late] = peaks;
                assert!(late <= early + early / 8 && late <= filled * 5 / 2, "{filled}, {early}, then {late} bytes");
                check_invariants(&set);
            }

            #[test]
            fn shrinking_gives_memory_back() {
                let meter = Meter::start();
                let mut set: RowSet = (0..4 * ROWS).map(row).collect();
                let full = meter.bytes();
                set.retain(|row| row.number < 40);
                set.shrink_to_fit();
                assert!(meter.bytes() < full / 20, "{full} bytes shrank to {}", meter.bytes());
                check_invariants(&set);
            }

            #[test]
            fn a_finished_transaction_leaves_no_log() {
                for outcome in [Ok(()), Err(())] {
                    let mut set: RowSet = (0..20).map(row).collect();
                    let (handle, meter) = (set.iter().handles().next().unwrap(), Meter::start());
                    let mut logged = 0;
                    let result = set.transaction(|set| {
                        (ROWS..5 * ROWS).for_each(|number| set.update(handle, |old| *old = row(number)).unwrap());
                        logged = meter.bytes();
                        outcome
                    });
                    assert_eq!(result, outcome);
                    assert!(meter.bytes() < logged / 6, "{} bytes of {logged} are left", meter.bytes());
                }
            }
        }
    )*};
}

growth_tests! {
    primary: #[index(primary)] String = text;
    folded_unique: #[index(unique, ignore_case)] String = text;
    plain: #[index] String = |number| text(number / 3);
    range: #[index(range)] u32 = |number| number;
    prefix: #[index(prefix)] String = text;
    fulltext: #[index(fulltext)] String = |number: u32| format!("{:08x}", number.wrapping_mul(0x9e37_79b9));
    words: #[index(words)] String = |number| text(number % 50).repeat(3);
    each_plain: #[index(each)] Vec<u32> = |number| (number..number + 5).collect();
    each_unique: #[index(each, unique)] [u32; 2] = |number| [2 * number, 2 * number + 1];
    each_range: #[index(each, range)] [u32; 2] = |number: u32| [number, !number];
    each_fulltext: #[index(each, fulltext)] [String; 2] = |number| [format!("{number:05}"), format!("{number:04x}")];
    grouped_sum: #[aggregate(sum, by = number)] f64 = f64::from;
}

#[test]
fn words_that_no_row_has_any_more_are_forgotten() {
    #[derive(IndexedSet, Clone)]
    struct Line {
        #[index(words)]
        text: String,
    }
    let (meter, mut set, mut numbers) = (Meter::start(), LineSet::new(), 0..);
    let mut bytes_after = |rounds: u32| {
        for round in 0..rounds {
            let _ = set.transaction(|set| {
                set.retain(|_| false);
                set.extend(numbers.by_ref().take(50).map(|number| Line { text: text(number) }));
                if round % 2 == 0 { Ok(()) } else { Err(()) }
            });
        }
        meter.bytes()
    };
    let (early, late) = (bytes_after(10), bytes_after(100));
    assert!(late < early * 3 / 2, "{early}, then {late} bytes");
}

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Counted(u32);

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

#[derive(IndexedSet, Clone)]
struct Ticket {
    #[index(primary)]
    id: Counted,
    #[index]
    #[index(name = sorted_queue, range)]
    queue: Counted,
    #[index(each)]
    #[index(name = sorted_label, each, range)]
    labels: [Counted; 2],
    #[index(fulltext)]
    title: String,
    views: u32,
}

#[test]
fn an_edit_that_no_key_reads_clones_no_key_and_moves_no_row() {
    let ticket = |id: u32| Ticket {
        id: Counted(id),
        queue: Counted(id % 2),
        labels: [Counted(0), Counted(id % 3)],
        title: LONG_NAME.to_owned(),
        views: 0,
    };
    let mut set: TicketSet = (0..100).map(ticket).collect();
    let orders = |set: &TicketSet| -> [Vec<_>; 5] {
        [
            set.where_queue(&Counted(0)).handles().collect(),
            set.order_by_sorted_queue().handles().collect(),
            set.where_labels(&Counted(0)).handles().collect(),
            set.order_by_sorted_label().handles().collect(),
            set.starts_with_title("A").handles().collect(),
        ]
    };
    let before = orders(&set);
    CLONES.set(0);
    set.modify(&Counted(10), |ticket| ticket.views += 1).unwrap();
    set.upsert(Ticket { views: 1, ..ticket(20) }).unwrap();
    assert_eq!(CLONES.get(), 0);
    set.update(&Counted(30), |ticket| ticket.views += 1).unwrap();
    assert_eq!(CLONES.get(), 4, "`update` clones only the row, which has four keys");
    assert_eq!(orders(&set), before);
    assert_eq!(set.iter().map(|ticket| ticket.views).sum::<u32>(), 3);
}
