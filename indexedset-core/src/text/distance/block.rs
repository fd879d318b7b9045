//! Myers' bit-parallel step for 64 rows of the edit-distance table.
//!
//! A row of the table is a char of the query, and a column is a char of the text. Neighbouring
//! cells differ by one at most, so two words hold a column and a few operations give the next.

use alloc::vec::Vec;

/// The rows in one block.
pub const ROWS: usize = u64::BITS as usize;

/// For each char, the rows of one block that hold it.
#[derive(Clone, Debug)]
pub struct CharRows {
    ascii: [u64; 128],
    /// Sorted by code point.
    others: Vec<(u32, u64)>,
}

impl CharRows {
    /// Takes up to [`ROWS`] chars.
    #[inline]
    pub fn new(chars: impl Iterator<Item = char>) -> Self {
        let mut ascii = [0; 128];
        let mut others: Vec<(u32, u64)> = Vec::new();
        for (row, c) in chars.take(ROWS).enumerate() {
            let code = u32::from(c);
            if c.is_ascii() {
                ascii[code as usize] |= 1 << row;
            } else {
                match others.binary_search_by_key(&code, |other| other.0) {
                    Ok(at) => others[at].1 |= 1 << row,
                    Err(at) => others.insert(at, (code, 1 << row)),
                }
            }
        }
        Self { ascii, others }
    }

    /// A bit for each row that holds the code point.
    #[inline]
    pub fn of(&self, code: u32) -> u64 {
        match self.ascii.get(code as usize) {
            Some(&rows) => rows,
            None => self.others.binary_search_by_key(&code, |other| other.0).map_or(0, |at| self.others[at].1),
        }
    }
}

/// How a cell differs from the one to its left. Each field is 0 or 1, and at most one is 1.
#[derive(Clone, Copy)]
pub struct Step {
    up: u64,
    down: u64,
}

impl Step {
    pub const LEVEL: Self = Self { up: 0, down: 0 };
    pub const UP: Self = Self { up: 1, down: 0 };
}

/// One column of a block.
#[derive(Clone, Copy)]
pub struct Column {
    /// The rows whose cell is one more than the cell above.
    rises: u64,
    /// The rows whose cell is one less than the cell above.
    falls: u64,
    last_row: u32,
    /// The cell in the last row.
    pub bottom: usize,
}

impl Column {
    /// A column of 1 to [`ROWS`] cells that rise by one each, below a cell holding `above`.
    #[inline]
    pub fn rising(above: usize, rows: usize) -> Self {
        Self { rises: u64::MAX, falls: 0, last_row: rows as u32 - 1, bottom: above + rows }
    }

    /// Whether every cell, and the one above them, is certain to be more than `max`.
    #[inline]
    pub fn exceeds(&self, max: usize) -> bool {
        self.bottom > max + ROWS
    }

    /// Moves one char to the right, given the rows that hold the char and the step of the cell
    /// above the block. Returns the step of the last row.
    #[inline]
    pub fn advance(&mut self, equal: u64, above: Step) -> Step {
        let vertical = equal | self.falls;
        let equal = equal | above.down;
        let horizontal = ((equal & self.rises).wrapping_add(self.rises) ^ self.rises) | equal;
        let ups = self.falls | !(horizontal | self.rises);
        let downs = self.rises & horizontal;
        let step = Step { up: ups >> self.last_row & 1, down: downs >> self.last_row & 1 };
        let ups = ups << 1 | above.up;
        let downs = downs << 1 | above.down;
        self.rises = downs | !(vertical | ups);
        self.falls = ups & vertical;
        self.bottom = self.bottom + step.up as usize - step.down as usize;
        step
    }
}
