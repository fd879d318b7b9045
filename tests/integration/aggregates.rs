//! Sums at the limits of their types, and aggregates that the user defines.

use crate::support::{for_each_seed, pick};
use indexedset::{Aggregate, IndexedSet};

#[test]
fn integer_sums_are_wider_than_their_values() {
    #[derive(IndexedSet)]
    struct Extremes {
        #[aggregate(sum)]
        byte: u8,
        #[aggregate(sum)]
        word: u32,
        #[aggregate(sum)]
        debt: i32,
        #[aggregate(sum)]
        long: u64,
        #[aggregate(sum)]
        deep: i64,
    }
    let row = |_| Extremes { byte: u8::MAX, word: u32::MAX, debt: i32::MIN, long: u64::MAX, deep: i64::MIN };
    let set: ExtremesSet = (0..3).map(row).collect();
    assert_eq!(set.sum_byte(), 765_u64);
    assert_eq!(set.sum_word(), 3 * u64::from(u32::MAX));
    assert_eq!(set.sum_debt(), 3 * i64::from(i32::MIN));
    assert_eq!(set.sum_long(), 3 * u128::from(u64::MAX));
    assert_eq!(set.sum_deep(), 3 * i128::from(i64::MIN));
    assert_eq!((set.mean_long(), set.mean_deep()), (Some(u64::MAX as f64), Some(i64::MIN as f64)));
}

#[derive(IndexedSet)]
struct Sample {
    #[index]
    station: Option<String>,
    #[aggregate(sum)]
    #[aggregate(sum, by = station)]
    value: Option<f64>,
}

fn sample(value: f64) -> Sample {
    Sample { station: Some("north".to_owned()), value: Some(value) }
}

#[test]
fn a_float_sum_heals_when_an_outlier_leaves() {
    for outlier in [1e100, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN] {
        let mut set = SampleSet::new();
        let [handle, _] = [outlier, 1.0].map(|value| set.insert(sample(value)).unwrap());
        assert_eq!(set.sum_value().to_string(), outlier.to_string());
        set.remove(handle);
        assert_eq!((set.sum_value(), set.sum_value_by_station("north"), set.mean_value()), (1.0, 1.0, Some(1.0)));
    }
}

#[test]
fn a_float_sum_is_rounded_once() {
    let sum = |values: &[f64]| SampleSet::from_iter(values.iter().copied().map(sample)).sum_value();
    let least = f64::from_bits(1);
    assert_eq!(sum(&[0.1; 10]), 1.0);
    assert_eq!(sum(&[f64::MAX, f64::MAX, -f64::MAX]), f64::MAX);
    assert_eq!(sum(&[f64::MAX, f64::MAX]), f64::INFINITY);
    assert_eq!(sum(&[1.0, least, least, -1.0]), 2.0 * least);
    assert_eq!(sum(&[1.0, f64::EPSILON / 2.0]), 1.0, "a tie goes to the even neighbour");
    assert_eq!(sum(&[1.0, f64::EPSILON / 2.0, least]), 1.0 + f64::EPSILON);
    assert!(sum(&[f64::INFINITY, f64::NEG_INFINITY]).is_nan());
}

/// The values are whole numbers times a power of two, so an `i128` adds them exactly and its cast rounds once.
#[test]
fn a_float_sum_equals_an_exact_sum_through_inserts_and_removals() {
    for_each_seed(20, |rng| {
        let (mut set, mut held) = (SampleSet::new(), Vec::new());
        let scale = pick(rng, &[f64::MIN_POSITIVE, 1.0 / 1024.0, 1.0, f64::from_bits(1900 << 52)]);
        for _ in 0..100 {
            if rng.u8(..3) == 0 && !held.is_empty() {
                let (handle, _) = held.swap_remove(rng.usize(..held.len()));
                set.remove(handle);
            } else {
                let whole = i128::from(rng.i64(..) >> 11) << rng.u8(..64);
                held.push((set.insert(sample(whole as f64 * scale)).unwrap(), whole));
            }
            assert_eq!(set.sum_value(), held.iter().map(|held| held.1).sum::<i128>() as f64 * scale);
        }
    });
}

#[test]
fn none_is_left_out_as_a_value_and_as_a_group() {
    let mut set = SampleSet::from_iter([Sample { value: None, ..sample(0.0) }]);
    assert_eq!((set.sum_value(), set.mean_value(), set.mean_value_by_station("north")), (0.0, None, None));
    set.extend([sample(2.0), Sample { station: None, ..sample(4.0) }]);
    assert_eq!((set.mean_value(), set.mean_value_by_station("north")), (Some(3.0), Some(2.0)));
    assert_eq!((set.sum_value_by_station("south"), set.mean_value_by_station("south")), (0.0, None));
}

#[test]
fn a_user_aggregate_needs_no_clone_of_row_value_or_state() {
    struct Payload(Vec<u8>);

    #[derive(Default)]
    struct Bytes(usize);

    impl Aggregate<Payload> for Bytes {
        fn add(&mut self, payload: &Payload) {
            self.0 += payload.0.len();
        }

        fn remove(&mut self, payload: &Payload) {
            self.0 -= payload.0.len();
        }
    }

    #[derive(IndexedSet)]
    struct Packet {
        port: u16,
        #[aggregate(with = Bytes)]
        #[aggregate(with = Bytes, by = port)]
        payload: Payload,
    }

    let totals = |set: &PacketSet| {
        (set.aggregate_payload().0, [1, 2].map(|port| set.aggregate_payload_by_port(&port).map(|bytes| bytes.0)))
    };
    let mut set = PacketSet::new();
    let [small, large] = [3, 40].map(|size| set.insert(Packet { port: 1, payload: Payload(vec![0; size]) }).unwrap());
    assert_eq!(totals(&set), (43, [Some(43), None]));
    set.modify(small, |packet| packet.payload.0.push(0)).unwrap();
    set.modify(large, |packet| packet.port = 2).unwrap();
    assert_eq!(totals(&set), (44, [Some(4), Some(40)]));
    set.remove(small);
    assert_eq!(totals(&set), (40, [None, Some(40)]));
    set.clear();
    assert_eq!(totals(&set), (0, [None, None]));
}
