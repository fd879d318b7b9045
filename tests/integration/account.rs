//! One small row for the tests that need no particular keys.

use indexedset::IndexedSet;
use serde::{Deserialize, Serialize};

#[derive(IndexedSet, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Account {
    #[index(primary)]
    pub id: u32,
    #[index(unique, fulltext)]
    pub owner: String,
    #[index(range)]
    #[aggregate(sum)]
    pub balance: i32,
}

pub fn account(id: u32, owner: &str, balance: i32) -> Account {
    Account { id, owner: owner.to_owned(), balance }
}

pub fn ann() -> Account {
    account(1, "ann", 10)
}

pub fn bob() -> Account {
    account(2, "bob", 10)
}

pub fn cyd() -> Account {
    account(3, "cyd", 30)
}

pub fn bank() -> AccountSet {
    AccountSet::from_iter([ann(), bob(), cyd()])
}

pub fn ids<'set>(rows: impl IntoIterator<Item = &'set Account>) -> Vec<u32> {
    rows.into_iter().map(|row| row.id).collect()
}
