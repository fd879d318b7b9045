//! The errors of writes and of `single_k`.

use crate::handle::Handle;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

/// A row was refused, because another row has the same value for a unique key.
#[derive(Clone, PartialEq, Eq)]
pub struct Conflict<Row> {
    index: &'static str,
    existing: Handle<Row>,
    /// Boxed, so that a `Result` is small however large the row is.
    row: Box<Row>,
}

impl<Row> Conflict<Row> {
    pub(crate) fn new(index: &'static str, existing: Handle<Row>, row: Row) -> Self {
        Self { index, existing, row: Box::new(row) }
    }

    /// The name of the first key that clashes: fields as declared, then methods.
    #[must_use]
    pub fn index(&self) -> &'static str {
        self.index
    }

    /// The row in the set that has this key.
    #[must_use]
    pub fn existing(&self) -> Handle<Row> {
        self.existing
    }

    /// The refused row.
    #[must_use]
    pub fn row(&self) -> &Row {
        &self.row
    }

    /// Gives the refused row back.
    #[must_use]
    pub fn into_row(self) -> Row {
        *self.row
    }
}

impl<Row> fmt::Debug for Conflict<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Conflict").field("index", &self.index).field("existing", &self.existing).finish_non_exhaustive()
    }
}

impl<Row> fmt::Display for Conflict<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "another row has the same value for the unique key `{}`", self.index)
    }
}

impl<Row> Error for Conflict<Row> {}

/// A batch was refused whole, because one of its rows clashes on a unique key.
///
/// The other row may be in the set, or earlier in the batch.
#[derive(Clone, PartialEq, Eq)]
pub struct BatchConflict<Row> {
    index: &'static str,
    position: usize,
    rows: Vec<Row>,
}

impl<Row> BatchConflict<Row> {
    pub(crate) fn new(index: &'static str, position: usize, rows: Vec<Row>) -> Self {
        Self { index, position, rows }
    }

    /// The name of the first key on which the row at [`position`](Self::position) clashes.
    #[must_use]
    pub fn index(&self) -> &'static str {
        self.index
    }

    /// The position in the batch, from zero, of the first row that inserting one by one would refuse.
    #[must_use]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The whole batch, in order.
    #[must_use]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Gives the whole batch back, in order.
    #[must_use]
    pub fn into_rows(self) -> Vec<Row> {
        self.rows
    }
}

impl<Row> fmt::Debug for BatchConflict<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchConflict")
            .field("index", &self.index)
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}

impl<Row> fmt::Display for BatchConflict<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the row at position {} has the same value as another row for the unique key `{}`",
            self.position, self.index
        )
    }
}

impl<Row> Error for BatchConflict<Row> {}

/// Why `update`, `modify`, `update_each` or `apply` failed.
#[derive(Clone, PartialEq, Eq)]
pub enum UpdateError<Row> {
    /// No row has that handle or primary key. Nothing has changed, and no closure was called for it.
    NotFound,
    /// The edited row clashes with another, and is in this error. After `modify` the row has left the set.
    /// After the other methods, the set is as it was.
    Conflict(Conflict<Row>),
}

impl<Row> From<Conflict<Row>> for UpdateError<Row> {
    fn from(conflict: Conflict<Row>) -> Self {
        Self::Conflict(conflict)
    }
}

impl<Row> fmt::Debug for UpdateError<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFound => f.write_str("NotFound"),
            Self::Conflict(conflict) => f.debug_tuple("Conflict").field(conflict).finish(),
        }
    }
}

impl<Row> fmt::Display for UpdateError<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFound => f.write_str("no row has that handle or primary key"),
            Self::Conflict(conflict) => fmt::Display::fmt(conflict, f),
        }
    }
}

impl<Row> Error for UpdateError<Row> {}

/// Why `single_k` gave no row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SingleError {
    /// No row has that key.
    NotFound,
    /// More than one row has that key.
    Multiple,
}

impl fmt::Display for SingleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFound => "no row has that key",
            Self::Multiple => "more than one row has that key",
        })
    }
}

impl Error for SingleError {}
