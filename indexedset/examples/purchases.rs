//! A sales report whose totals are always up to date, and cost nothing to read.

use indexedset::{Aggregate, IndexedSet, indexed_methods};
use std::collections::BTreeMap;
use std::error::Error;

#[derive(IndexedSet, Clone)]
struct Purchase {
    #[index(primary)]
    id: u32,
    #[index(range)]
    product: &'static str,
    #[aggregate(with = Distinct, by = product)]
    customer: &'static str,
    #[aggregate(sum, by = product)]
    amount: u32,
    unit_cents: u32,
}

#[indexed_methods]
impl Purchase {
    #[index(range)]
    #[aggregate(sum)]
    fn cents(&self) -> u64 {
        u64::from(self.amount) * u64::from(self.unit_cents)
    }
}

/// How often each value occurs.
#[derive(Default)]
struct Distinct(BTreeMap<&'static str, usize>);

impl Aggregate<&'static str> for Distinct {
    fn add(&mut self, value: &&'static str) {
        *self.0.entry(value).or_default() += 1;
    }

    fn remove(&mut self, value: &&'static str) {
        match self.0.get_mut(value) {
            Some(count) if *count > 1 => *count -= 1,
            _ => _ = self.0.remove(value),
        }
    }
}

fn report(title: &str, sales: &PurchaseSet) {
    println!("{title}");
    for (product, purchases) in sales.group_by_product() {
        let customers = sales.aggregate_customer_by_product(product).map_or(0, |distinct| distinct.0.len());
        let units = sales.sum_amount_by_product(product);
        println!("  {product:<8} purchases: {}, units: {units:>2}, customers: {customers}", purchases.len());
    }
    println!("  revenue: {} cents, {:.0} for each purchase", sales.sum_cents(), sales.mean_cents().unwrap_or(0.0));
    for largest in sales.max_by_cents() {
        println!("  largest: {} x {} for {}\n", largest.amount, largest.product, largest.customer);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let orders = [
        ("coffee", "Corner Cafe", 12, 890),
        ("tea", "Corner Cafe", 3, 450),
        ("coffee", "Hill Hotel", 20, 850),
        ("cocoa", "Night Bakery", 5, 620),
        ("coffee", "Corner Cafe", 6, 890),
    ];
    let purchase =
        |(id, (product, customer, amount, unit_cents))| Purchase { id, product, customer, amount, unit_cents };
    let mut sales = PurchaseSet::try_from_iter((1..).zip(orders).map(purchase))?;
    report("Monday", &sales);

    sales.remove(&3);
    sales.update(&2, |purchase| purchase.amount = 30)?;
    report("After the hotel cancels, and the cafe wants more tea", &sales);
    Ok(())
}
