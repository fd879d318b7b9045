//! A derived set with every kind of key, so that you can browse real generated methods.
//!
//! Open [`PurchaseSet`] for the methods, and this module's source for the attributes that made
//! them. The module exists only in these docs.

use crate::{IndexedSet, indexed_methods};
use alloc::string::String;
use alloc::vec::Vec;

/// A row of [`PurchaseSet`].
#[derive(IndexedSet, Clone, Debug)]
#[indexed_set(crate = crate)]
pub struct Purchase {
    /// `#[index(primary)]`
    #[index(primary)]
    pub id: u32,
    /// `#[index]`
    #[index]
    pub product_id: u32,
    /// `#[index(range)]` and `#[aggregate(sum, by = product_id)]`
    #[index(range)]
    #[aggregate(sum, by = product_id)]
    pub amount: u32,
    /// No key.
    pub unit_price: f64,
    /// `#[index(unique, prefix)]`
    #[index(unique, prefix)]
    pub voucher: Option<String>,
    /// `#[index(each)]`
    #[index(each)]
    pub tags: Vec<String>,
    /// `#[index(fulltext, ignore_case)]`
    #[index(fulltext, ignore_case)]
    pub note: String,
}

#[indexed_methods(crate = crate)]
impl Purchase {
    /// `#[aggregate(sum)]`
    #[aggregate(sum)]
    pub fn total(&self) -> f64 {
        f64::from(self.amount) * self.unit_price
    }

    /// `#[index(range)]`
    #[index(range)]
    pub fn product_price(&self) -> (u32, f64) {
        (self.product_id, self.unit_price)
    }
}
