//! One ordinary set, used as the manual's first example uses it.

use indexedset::__private::check_invariants;
use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet, Clone, Debug)]
pub struct Purchase {
    #[index(primary)]
    id: u32,
    #[index]
    product_id: u32,
    #[index(range)]
    amount: u32,
    #[index(range)]
    unit_price: u32,
    #[index(fulltext, ignore_case)]
    note: String,
}

#[indexed_methods]
impl Purchase {
    #[index(range)]
    fn total(&self) -> u32 {
        self.amount * self.unit_price
    }

    #[index]
    fn product_price(&self) -> (u32, u32) {
        (self.product_id, self.unit_price)
    }
}

fn ids<'set>(rows: impl Iterator<Item = &'set Purchase>) -> Vec<u32> {
    rows.map(|row| row.id).collect()
}

#[test]
fn every_kind_of_key_answers_and_follows_an_edit() -> Result<(), Box<dyn std::error::Error>> {
    let rows = [(5, 4, 3, 10, "Gift"), (6, 1, 2, 5, "DISCOUNT"), (7, 4, 1, 12, ""), (8, 2, 4, 4, "no discount")];
    let mut set = PurchaseSet::try_from_iter(rows.map(|(id, product_id, amount, unit_price, note)| Purchase {
        id,
        product_id,
        amount,
        unit_price,
        note: note.to_owned(),
    }))?;

    assert_eq!(set[&6].note, "DISCOUNT");
    assert_eq!(ids(set.where_product_id(&4)), [5, 7]);
    assert_eq!(ids(set.range_amount(1..=3)), [7, 6, 5]);
    assert_eq!(ids(set.greater_than_or_equal_unit_price(&10)), [5, 7]);
    assert_eq!(ids(set.max_by_total()), [5]);
    assert_eq!(ids(set.where_product_price(&(4, 10))), [5]);
    assert_eq!(ids(set.order_by_total().skip(1).take(2)), [7, 8]);
    assert_eq!(ids(set.fuzzy_contains_note("discont", 1).and(set.where_product_id(&2))), [8]);
    assert_eq!(ids(set.order_by_total().and(set.where_product_id(&4))), [7, 5]);
    assert_eq!(ids(set.search("discont", 5).into_iter().map(|hit| hit.row)), [6, 8]);

    set.update(&7, |purchase| purchase.amount = 9)?;
    assert_eq!(ids(set.max_by_total()), [7]);
    assert_eq!(set.max_total(), Some(108));
    check_invariants(&set);
    Ok(())
}
