//! Whether two sets have equal rows, in any order. Rows have only `PartialEq`, so their keys serve to pair them.

use super::Engine;
use super::keys::Keys;
use crate::wiring::visit::KeyHashes;
use alloc::vec::Vec;

impl<Row: PartialEq, Fields: Keys<Row>, Methods: Keys<Row>> Engine<Row, Fields, Methods> {
    pub fn has_same_rows(&self, other: &Self) -> bool {
        if self.store.len() != other.store.len() {
            return false;
        }
        // A clone has most rows in the same places.
        let pairs = self.store.iter().zip(other.store.iter());
        let (mut rows, theirs): (Vec<&Row>, Vec<&Row>) = pairs.filter(|(ours, theirs)| ours != theirs).unzip();
        rows.extend(theirs);

        let mut keys = KeyHashes::of(&rows);
        self.visit(&mut keys);
        let mut hashed = Vec::from_iter(keys.hashes.into_iter().zip(0..));
        let (ours, theirs) = hashed.split_at_mut(rows.len() / 2);
        ours.sort_unstable();
        theirs.sort_unstable();
        // The order only shortens each search. So the result is right even if `eq` ignores a key.
        ours.iter().enumerate().all(|(paired, &(_, row)): (usize, &(u64, usize))| {
            let partner = theirs[paired..].iter().position(|&(_, candidate)| rows[row] == rows[candidate]);
            partner.inspect(|distance| theirs.swap(paired, paired + distance)).is_some()
        })
    }
}
