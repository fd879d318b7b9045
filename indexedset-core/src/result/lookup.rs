//! The calls by which generated queries turn a cursor into their result.

use super::backwards::Backwards;
use super::cursor::Cursor;
use super::rows::Rows;
use crate::error::SingleError;
use crate::handle::Handle;
use crate::store::Store;
use crate::support::Id;

impl<Row> Store<Row> {
    #[inline]
    pub fn rows<C: Cursor>(&self, cursor: C) -> Rows<'_, Row, C> {
        Rows::new(self, cursor)
    }

    #[inline]
    pub fn row_at(&self, slot: Option<Id>) -> Option<&Row> {
        match slot {
            Some(slot) => Some(self.row(slot)),
            None => None,
        }
    }

    #[inline]
    pub fn first_row(&self, mut cursor: impl Cursor) -> Option<&Row> {
        self.row_at(cursor.next())
    }

    #[inline]
    pub fn first_handle(&self, mut cursor: impl Cursor) -> Option<Handle<Row>> {
        Some(self.handle(cursor.next()?))
    }

    #[inline]
    pub fn only_row(&self, mut cursor: impl Cursor) -> Result<&Row, SingleError> {
        let slot = cursor.next().ok_or(SingleError::NotFound)?;
        match cursor.next() {
            None => Ok(self.row(slot)),
            Some(_) => Err(SingleError::Multiple),
        }
    }
}

#[inline]
pub fn first_slot(mut cursor: impl Cursor) -> Option<Id> {
    cursor.next()
}

#[inline]
pub fn slots(cursor: impl Cursor) -> alloc::vec::Vec<Id> {
    cursor.into_vec()
}

#[inline]
pub fn backwards<C>(cursor: C) -> Backwards<C> {
    Backwards(cursor)
}
