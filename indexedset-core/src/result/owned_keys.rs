//! Reads the keys that queries return, for `min_k`, `max_k` and `group_by_k`.
//!
//! The key is read from a row and not from the index. The index may hold it folded, or as another
//! row spelled it.

use super::cursor::Cursor;
use crate::store::Store;
use crate::store::entries::Entries;
use crate::support::Id;
use alloc::vec::Vec;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// Reads a row's key, owned.
pub type ReadOwnedKey<Row, Key> = fn(&Row) -> Option<Key>;
/// Reads all items of a row's `each` key, owned.
pub type ReadOwnedKeys<Row, Key> = fn(&Row, &mut Vec<Key>);

/// Reads the keys of entries. It keeps a row's other keys for later, so that each row is read once.
pub struct EachKeyReader<'set, Row, Key> {
    pub(super) entries: &'set Entries,
    read: ReadOwnedKeys<Row, Key>,
    read_ahead: HashMap<Id, Key, FixedState>,
}

impl<'set, Row, Key> EachKeyReader<'set, Row, Key> {
    /// Rows with no more keys than this are simply read again.
    const FEW_KEYS: usize = 8;

    pub(super) fn new(entries: &'set Entries, read: ReadOwnedKeys<Row, Key>) -> Self {
        Self { entries, read, read_ahead: HashMap::default() }
    }

    /// The entries of the row that owns `entry`, each with its key.
    fn keys_beside(
        &self,
        store: &Store<Row>,
        entry: Id,
    ) -> impl ExactSizeIterator<Item = (Id, Key)> + use<'set, Row, Key> {
        let (slot, mut keys) = (self.entries.owner(entry), Vec::new());
        (self.read)(store.row(slot), &mut keys);
        self.entries.of_row(slot).iter().copied().zip(keys)
    }

    pub(super) fn key_of(&mut self, store: &Store<Row>, entry: Id) -> Option<Key> {
        if let Some(key) = self.read_ahead.remove(&entry) {
            return Some(key);
        }
        let mut keys = self.keys_beside(store, entry);
        if keys.len() <= Self::FEW_KEYS {
            return keys.find(|found| found.0 == entry).map(|found| found.1);
        }
        keys.for_each(|(entry, key)| _ = self.read_ahead.entry(entry).or_insert(key));
        self.read_ahead.remove(&entry)
    }
}

/// What was read ahead can be read again, so keys need not be `Clone` here.
impl<Row, Key> Clone for EachKeyReader<'_, Row, Key> {
    fn clone(&self) -> Self {
        Self::new(self.entries, self.read)
    }
}

impl<Row> Store<Row> {
    /// The key of the cursor's first row.
    #[inline]
    pub fn first_key<Key>(&self, mut cursor: impl Cursor, read: ReadOwnedKey<Row, Key>) -> Option<Key> {
        read(self.row(cursor.next()?))
    }

    /// The key of the cursor's first entry.
    pub fn first_each_key<Key>(
        &self,
        mut cursor: impl Cursor,
        entries: &Entries,
        read: ReadOwnedKeys<Row, Key>,
    ) -> Option<Key> {
        let entry = cursor.next()?;
        EachKeyReader::new(entries, read).keys_beside(self, entry).find(|found| found.0 == entry).map(|found| found.1)
    }
}
