//! Compares every aggregate with a fresh count of the rows.

use super::oracle::Oracle;
use super::part::{BINS, Census, Part, PartSet};
use indexedset::Aggregate;

fn sum_and_mean(values: impl Iterator<Item = i64> + Clone) -> (i64, Option<f64>) {
    let (sum, count) = (values.clone().sum(), values.count());
    (sum, (count > 0).then(|| sum as f64 / count as f64))
}

fn census<'set>(rows: impl Iterator<Item = &'set Part>) -> Census {
    let mut census = Census::default();
    rows.for_each(|row| census.add(&row.maker));
    census
}

fn assert_mass<'set>(sum: f64, rows: impl Iterator<Item = &'set Part>) {
    let expected: f64 = rows.map(Part::mass).sum();
    assert!(sum == expected || sum.is_nan() && expected.is_nan(), "the mass is {sum}, and not {expected}");
}

pub fn check(set: &PartSet, oracle: &Oracle) {
    let rows = oracle.rows();
    assert_eq!((set.sum_stock(), set.mean_stock()), sum_and_mean(rows.clone().map(|row| row.stock.into())));
    let dues = rows.clone().filter_map(|row| row.due).map(i64::from);
    assert_eq!((set.sum_due() as i64, set.mean_due()), sum_and_mean(dues));
    assert_eq!(*set.aggregate_maker(), census(rows.clone()));
    assert_mass(set.sum_mass(), rows.clone());

    for bin in 0..=BINS {
        let rows = rows.clone().filter(|row| row.bin == bin);
        let stocks = rows.clone().map(|row| row.stock.into());
        assert_eq!((set.sum_stock_by_bin(&bin), set.mean_stock_by_bin(&bin)), sum_and_mean(stocks));
        assert_eq!(set.aggregate_maker_by_bin(&bin), rows.clone().next().map(|_| census(rows)).as_ref());
    }
    for is_stocked in [false, true] {
        assert_mass(set.sum_mass_by_is_stocked(&is_stocked), rows.clone().filter(|row| row.is_stocked() == is_stocked));
    }
}
