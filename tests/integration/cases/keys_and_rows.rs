//! Keys and values whose types the macro cannot see through, or that lack a trait.

use crate::support::{for_each_seed, pick};
use indexedset::__private::check_invariants;
use indexedset::{IndexedSet, indexed_methods};
use rust_decimal::Decimal;
use std::collections::BTreeMap;
use std::num::Wrapping;
use std::time::Duration;

type MaybeCode = Option<u8>;
type Maybe<Value> = Option<Value>;

#[test]
fn optional_leaves_none_out_wherever_the_alias_stands() {
    #[derive(IndexedSet, Default)]
    struct Voucher {
        #[index(unique, range, optional)]
        code: MaybeCode,
        #[index(unique, prefix, ignore_case, optional)]
        name: Maybe<String>,
        #[index(each, unique, optional)]
        spares: Vec<MaybeCode>,
        #[index(each, unique, optional)]
        tags: Maybe<Vec<u8>>,
        #[index(unique, optional)]
        spelled: Option<Duration>,
        #[aggregate(sum, by = code)]
        value: u8,
    }

    #[indexed_methods]
    impl Voucher {
        #[index(unique, optional)]
        fn made(&self) -> MaybeCode {
            self.code
        }

        #[index(unique, optional)]
        fn lent(&self) -> &Maybe<String> {
            &self.name
        }
    }
    let blank = || Voucher { spares: vec![None], ..Voucher::default() };
    let full = Voucher { code: Some(4), name: Some("Gift".into()), tags: Some(vec![1, 2]), value: 9, ..blank() };
    let mut set = VoucherSet::from_iter([blank(), blank(), full]);
    let found = [set.get_code(&4), set.get_name("GIFT"), set.get_tags(&2), set.get_made(&4), set.get_lent("Gift")];
    assert_eq!(found.map(|row| row.map(|row| row.value)), [Some(9); 5]);
    assert_eq!((set.order_by_code().len(), set.min_code(), set.sum_value_by_code(&4)), (1, Some(4), 9));
    assert_eq!(set.insert(Voucher { code: Some(4), ..blank() }).unwrap_err().index(), "code");
    check_invariants(&set);
}

#[test]
fn optional_goes_with_a_type_parameter() {
    #[derive(IndexedSet)]
    struct Slot<Code>(#[index(unique, optional, name = code)] Maybe<Code>);

    let set = SlotSet::from_iter([None, None, Some('a')].map(Slot));
    assert_eq!((set.len(), set.where_code(&'a').len()), (3, 1));
}

#[test]
#[deny(deprecated)]
fn without_optional_none_stays_a_key() {
    #[derive(IndexedSet)]
    struct Voucher {
        #[index(unique)]
        #[allow(deprecated)]
        code: MaybeCode,
    }

    #[indexed_methods]
    impl Voucher {
        #[index]
        #[allow(deprecated)]
        fn again(&self) -> MaybeCode {
            self.code
        }
    }
    let mut set = VoucherSet::from_iter([Voucher { code: None }]);
    assert!(set.insert(Voucher { code: None }).is_err() && set.get_code(&None).is_some());
}

#[test]
fn a_type_with_operators_sums_as_itself() {
    type Cents = u32;

    #[derive(IndexedSet, Clone)]
    struct Line<Count> {
        #[index(primary)]
        id: u8,
        #[aggregate(sum)]
        #[aggregate(sum, by = id)]
        price: Decimal,
        #[aggregate(sum)]
        time: Option<Duration>,
        #[aggregate(sum)]
        cents: Cents,
        #[aggregate(sum)]
        huge: u128,
        #[aggregate(sum)]
        turns: Wrapping<Count>,
    }

    /// The set has no method of this name.
    impl LineSet<u8> {
        fn mean_price(&self) -> Decimal {
            self.sum_price() / Decimal::from(self.len())
        }
    }
    let line = |id, price: &str, time| Line {
        id,
        price: price.parse().unwrap(),
        time,
        cents: u32::MAX,
        huge: 1 << 100,
        turns: Wrapping(200_u8),
    };
    let mut set = LineSet::from_iter([line(1, "2.50", Some(Duration::from_secs(3))), line(2, "0.1", None)]);
    assert_eq!([set.sum_price(), set.mean_price()].map(|sum| sum.to_string()), ["2.60", "1.30"]);
    assert_eq!((set.sum_price_by_id(&2), set.sum_price_by_id(&3)), (Decimal::new(1, 1), Decimal::ZERO));
    assert_eq!((set.sum_cents(), set.mean_cents()), (2 * u64::from(u32::MAX), Some(u32::MAX.into())));
    assert_eq!((set.sum_huge(), set.sum_turns()), (1 << 101, Wrapping(144)));
    set.update(&1, |line| line.time = Some(Duration::from_secs(1))).unwrap();
    assert_eq!(set.sum_time(), Duration::from_secs(1));
    set.retain(|_| false);
    assert_eq!(set.sum_price().to_string(), "0");
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Version(u16);

#[derive(IndexedSet, Clone, Debug, PartialEq)]
struct Release {
    #[index(primary, range, no_hash)]
    version: Version,
    #[index(each, unique, range, no_hash)]
    replaces: Vec<Version>,
}

#[test]
fn a_key_without_a_hash_is_unique_by_its_order() {
    for_each_seed(4, |rng| {
        let (mut set, mut model, spread) =
            (ReleaseSet::new(), BTreeMap::<Version, Release>::new(), pick(rng, &[9, 300]));
        for _ in 0..300 {
            let [version, other, replaced] = [(); 3].map(|()| Version(rng.u16(..spread)));
            let row = Release { version, replaces: vec![replaced; 2] };
            let clashes = |rival: &Release| rival.version == version || rival.replaces[0] == replaced;
            let is_free = |but: Option<Version>| !model.values().any(|it| Some(it.version) != but && clashes(it));
            let went_in = match rng.u8(..5) {
                0 => (set.insert(row.clone()).is_ok(), is_free(None)),
                1 => (set.try_extend([row.clone()]).is_ok(), is_free(None)),
                2 if !model.contains_key(&version) => {
                    (set.locate_or_insert_with(&version, || row.clone()).is_ok(), is_free(None))
                }
                3 => {
                    let expected = model.contains_key(&other) && is_free(Some(other));
                    model.retain(|key, _| !expected || *key != other);
                    (set.update(&other, |old| *old = row.clone()).is_ok(), expected)
                }
                _ => {
                    set.insert_overwrite(row.clone());
                    model.retain(|_, rival| !clashes(rival));
                    (true, true)
                }
            };
            assert_eq!(went_in.0, went_in.1);
            model.extend(went_in.0.then_some((version, row)));
            assert!(set.order_by_version().eq(model.values()));
            assert_eq!(set.get(&other), model.get(&other));
            assert_eq!(set.get_replaces(&other), model.values().find(|row| row.replaces[0] == other));
        }
        check_invariants(&set);
    });
}

#[test]
fn a_compound_key_has_up_to_six_parts() {
    #[derive(IndexedSet)]
    struct Flow {
        #[index(unique, range)]
        five: (String, u8, u8, u8, Option<u8>),
        #[index(range)]
        six: (u8, u8, u8, u8, f32, u8),
        #[index(range)]
        seven: (u8, u8, u8, u8, u8, u8, u8),
    }
    let flow = |n: u8| Flow {
        five: ("tcp".into(), 1, 2, n / 2, Some(n)),
        six: (1, 2, 3, 4, f32::from(n / 2), n),
        seven: (0, 0, 0, 0, 0, 0, n),
    };
    let set = FlowSet::from_iter((0..6).map(flow));
    assert_eq!([set.starts_with_five(&("tcp",)).len(), set.starts_with_five(&("tcp", 1, 2, 1)).len()], [6, 2]);
    assert_eq!(set.starts_with_six(&(1, 2, 3, 4, 2.0)).len(), 2);
    // The owned tuple looks rows up too, as for any other key.
    let (low, high) = (flow(1), flow(4));
    assert_eq!([set.where_five(&low.five).len(), set.range_five(&low.five..&high.five).len()], [1, 3]);
    assert_eq!([set.range_five(low.five..high.five).len(), set.range_seven(low.seven..high.seven).len()], [3, 3]);
}
