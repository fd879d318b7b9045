//! The forward index: the distinct terms of each row, and the hash of its texts.
//!
//! With it a row can be removed without its text, which an edit in place has overwritten. A row's record is the
//! hash, and then the gaps between its rising terms, with seven bits to a byte. Sixteen rows share an allocation,
//! since one each would cost more than a short record does.

use crate::support::{Id, cover, grow, trim};
use alloc::vec::Vec;
use core::ops::Range;
use core::{iter, mem};

pub(super) type TermId = u32;

const PAGE_ROWS: Id = 16;

#[derive(Clone, Default)]
pub(super) struct ForwardIndex {
    pages: Vec<Page>,
}

#[derive(Clone, Default)]
struct Page {
    bytes: Vec<u8>,
    /// Where each row's record ends. An id without a row has an empty one.
    ends: [u32; PAGE_ROWS as usize],
}

impl Page {
    fn record(&self, id: Id) -> Range<usize> {
        let row = (id % PAGE_ROWS) as usize;
        row.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[row] as usize
    }

    fn replace(&mut self, id: Id, record: &[u8]) {
        let old = self.record(id);
        for end in &mut self.ends[(id % PAGE_ROWS) as usize..] {
            *end = *end - old.len() as u32 + record.len() as u32;
        }
        grow(&mut self.bytes, record.len().saturating_sub(old.len()));
        self.bytes.splice(old, record.iter().copied());
    }
}

impl ForwardIndex {
    /// The hash of a row's texts, and its terms.
    pub(super) fn get(&self, id: Id) -> Option<(u64, impl Iterator<Item = TermId>)> {
        let page = self.pages.get((id / PAGE_ROWS) as usize)?;
        let (&hash, gaps) = page.bytes[page.record(id)].split_first_chunk()?;
        let (mut gaps, mut term) = (gaps.split_inclusive(|&byte| byte < 0x80), 0);
        let terms = iter::from_fn(move || {
            term += gaps.next()?.iter().rfold(0, |gap, &byte| gap << 7 | u32::from(byte & 0x7F));
            Some(term)
        });
        Some((u64::from_le_bytes(hash), terms))
    }

    pub(super) fn insert(&mut self, id: Id, text_hash: u64, terms: impl ExactSizeIterator<Item = TermId>) {
        let (mut record, mut previous) = (Vec::with_capacity(8 + 2 * terms.len()), 0);
        record.extend(text_hash.to_le_bytes());
        for term in terms {
            let mut gap = term - mem::replace(&mut previous, term);
            while gap >= 0x80 {
                record.push(gap as u8 | 0x80);
                gap >>= 7;
            }
            record.push(gap as u8);
        }
        cover(&mut self.pages, id / PAGE_ROWS);
        self.pages[(id / PAGE_ROWS) as usize].replace(id, &record);
    }

    /// Removes a row that has a record.
    pub(super) fn remove(&mut self, id: Id) {
        let page = &mut self.pages[(id / PAGE_ROWS) as usize];
        page.replace(id, &[]);
        page.bytes.shrink_to(4 * page.bytes.len());
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.pages.iter_mut().for_each(|page| page.bytes.shrink_to_fit());
        trim(&mut self.pages, |page| !page.bytes.is_empty());
    }
}
