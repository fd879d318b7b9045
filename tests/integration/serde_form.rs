//! The stored form of a set and of its changes.

use crate::account::{Account, AccountSet, account, ann, bank, bob, cyd, ids};
use crate::support::implements;
use indexedset::__private::check_invariants;
use indexedset::{Change, IndexedSet};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{DeserializeOwned, DeserializeSeed, SeqAccess};
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_str, from_value, to_string, to_value};

const ACCOUNTS: &str = include_str!("../fixtures/accounts.json");
const CHANGES: &str = include_str!("../fixtures/changes.json");

#[test]
fn a_set_is_stored_as_a_vec_of_its_rows() {
    let mut set = bank();
    assert_eq!(to_value(&set).unwrap(), from_str::<Value>(ACCOUNTS).unwrap());
    set.remove(&2);
    assert_eq!(to_string(&set).unwrap(), to_string(&vec![ann(), cyd()]).unwrap());
}

#[test]
fn loading_rebuilds_indexes_and_aggregates() {
    let set: AccountSet = from_str(ACCOUNTS).unwrap();
    check_invariants(&set);
    assert_eq!((&set[&2], ids(set.contains_owner("yd")), set.sum_balance()), (&bob(), vec![3], 50));
    assert!(from_str::<AccountSet>("[]").unwrap().is_empty());
}

#[test]
fn changes_keep_their_stored_form() {
    let changes = [Change::Inserted(ann()), Change::Updated { old: bob(), new: cyd() }, Change::Removed(ann())];
    assert_eq!(to_value(&changes).unwrap(), from_str::<Value>(CHANGES).unwrap());
    assert_eq!(from_str::<Vec<Change<Account>>>(CHANGES).unwrap(), changes);
}

#[test]
fn a_clash_is_an_error_that_names_the_key_and_the_position() {
    let stored = to_value([ann(), bob(), account(3, "ann", 0)]).unwrap();
    let message = from_value::<AccountSet>(stored).unwrap_err().to_string();
    assert!(message.contains("`owner`") && message.contains("position 2"), "{message}");
}

#[test]
fn input_that_is_no_sequence_of_rows_is_an_error() {
    for input in ["{}", "null", "[1]", r#"[{"id": 1}]"#, &ACCOUNTS[..60]] {
        assert!(from_str::<AccountSet>(input).is_err(), "{input}");
    }
}

#[test]
fn a_claimed_length_is_not_trusted() {
    /// Has one row, and claims more than any machine can hold.
    struct Boaster(Option<Value>);

    impl<'de> SeqAccess<'de> for Boaster {
        type Error = serde_json::Error;

        fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Self::Error> {
            self.0.take().map(|row| seed.deserialize(row)).transpose()
        }

        fn size_hint(&self) -> Option<usize> {
            Some(usize::MAX)
        }
    }

    let set = AccountSet::deserialize(SeqAccessDeserializer::new(Boaster(to_value(ann()).ok()))).unwrap();
    assert_eq!(ids(&set), [1]);
}

#[test]
fn rows_may_borrow_from_the_input() {
    #[derive(IndexedSet, Deserialize)]
    struct Name<'input> {
        #[index(prefix)]
        owner: &'input str,
    }
    let input = ACCOUNTS.to_owned();
    let set: NameSet<'_> = from_str(&input).unwrap();
    assert!(set.starts_with_owner("b").map(|name| name.owner).eq(["bob"]));
}

#[test]
fn a_set_has_only_the_serde_traits_of_its_rows() {
    #[derive(IndexedSet, Serialize)]
    struct Outgoing {
        #[index]
        id: u32,
    }
    assert_eq!([implements!(OutgoingSet: Serialize), implements!(OutgoingSet: DeserializeOwned)], [true, false]);
}
