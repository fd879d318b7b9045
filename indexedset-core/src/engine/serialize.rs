//! Loads the stored form of a set: a plain sequence of its rows, the same as a `Vec`.

use super::Engine;
use super::batch::BatchFailure;
use super::keys::Keys;
use alloc::vec::Vec;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

impl<'de, Row: Deserialize<'de>, Fields: Keys<Row>, Methods: Keys<Row>> Deserialize<'de>
    for Engine<Row, Fields, Methods>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // serde reserves at most a megabyte for a `Vec`, whatever length the input claims.
        let rows = Vec::<Row>::deserialize(deserializer)?;
        let mut engine = Self::default();
        match engine.load(rows.into_iter()) {
            Ok(()) => Ok(engine),
            Err(BatchFailure::Conflict(conflict)) => Err(Error::custom(conflict)),
            Err(BatchFailure::Limit { position, exceeded }) => {
                Err(Error::custom(format_args!("at position {position}, {exceeded}")))
            }
        }
    }
}
