//! All texts in one buffer, so that a `u32` position names a suffix and a scan is one search.
//!
//! A record is a text and the byte [`END`]. New records go at the back. A removed one is
//! overwritten with `END` and stays as garbage until compaction slides the others together. That
//! keeps their order, so sorted suffixes stay sorted and need only new positions. Free lists would
//! avoid that pass, but fragment when the lengths of texts drift.
//!
//! Invariants:
//! 1. `bytes` is empty, or the records followed by [`WINDOW`] times `END`.
//! 2. `ends` has a one at the last byte of each record, and `owners` an entry for each, in order.
//! 3. A live record's owner has that record as its span. Every other span is absent.
//! 4. A removed record is all `END`, and `garbage` is the size of all such records.
//! 5. `len` is the number of live records.

use alloc::vec::Vec;
use core::ops::Range;

use super::key::{END, Key, WINDOW};
use super::ranked_bits::RankedBits;
use crate::support::bit_set::ones;
use crate::support::{grow, prefetch};
use crate::text::utf8;

/// The owner of a removed record.
const REMOVED: u32 = u32::MAX;

/// Where a text lies, without its `END`.
#[derive(Clone, Copy, PartialEq)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    const ABSENT: Self = Self { start: u32::MAX, end: u32::MAX };

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Default)]
pub struct TextBuffer {
    bytes: Vec<u8>,
    ends: RankedBits,
    owners: Vec<u32>,
    /// Indexed by id.
    spans: Vec<Span>,
    garbage: usize,
    len: usize,
}

impl TextBuffer {
    /// The number of texts.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Every id is less than this.
    pub fn id_bound(&self) -> usize {
        self.spans.len()
    }

    /// All records, removed ones included.
    #[inline]
    pub fn records(&self) -> &[u8] {
        &self.bytes[..self.bytes.len().saturating_sub(WINDOW)]
    }

    /// The size of the live records.
    pub fn live_bytes(&self) -> usize {
        self.records().len() - self.garbage
    }

    /// The size of the removed records.
    pub fn garbage_bytes(&self) -> usize {
        self.garbage
    }

    #[inline]
    fn span(&self, id: u32) -> Option<Span> {
        self.spans.get(id as usize).copied().filter(|&span| span != Span::ABSENT)
    }

    #[inline]
    pub fn text(&self, id: u32) -> Option<&[u8]> {
        self.span(id).map(|span| &self.bytes[span.range()])
    }

    /// The id of the live text that holds `position`.
    #[inline]
    pub fn owner(&self, position: u32) -> u32 {
        self.owners[self.ends.rank(position) as usize]
    }

    /// The id of each live text that holds one of the positions, once, oldest first.
    ///
    /// Costs a bit for every record, but reads the owners in order and needs no other filter.
    pub fn distinct_owners<'p>(&self, slices: impl Iterator<Item = &'p [u32]>) -> Vec<u32> {
        // Bare words stay in registers through this loop, which a `BitSet` that may grow does not.
        let mut records = alloc::vec![0_u64; self.owners.len().div_ceil(64)];
        for positions in slices {
            for &position in positions {
                let record = self.ends.rank(position) as usize;
                records[record / 64] |= 1 << (record % 64);
            }
        }
        let mut ids = Vec::with_capacity(records.iter().map(|word| word.count_ones() as usize).sum());
        for (&word, owners) in records.iter().zip(self.owners.chunks(64)) {
            ones(word).for_each(|bit| ids.push(owners[bit]));
        }
        ids
    }

    /// The bytes that the key of `position` is made from.
    #[inline]
    pub fn window(&self, position: u32) -> &[u8; WINDOW] {
        self.bytes[position as usize..].first_chunk().expect("padding follows the last record")
    }

    #[inline]
    pub fn key(&self, position: u32) -> Key {
        Key::new(self.window(position), position)
    }

    /// Up to `before` chars ahead of `position` and `after` chars from it on, within its text.
    #[inline]
    pub fn text_around(&self, position: u32, mut before: usize, mut after: usize) -> Range<u32> {
        let (mut start, mut end) = (position as usize, position as usize);
        while before > 0 && start > 0 && self.bytes[start - 1] != END {
            start -= 1;
            before -= usize::from(!utf8::is_continuation(self.bytes[start]));
        }
        while after > 0 && self.bytes[end] != END {
            end += 1;
            after -= usize::from(!utf8::is_continuation(self.bytes[end]));
        }
        start as u32..end as u32
    }

    /// Brings the text at `positions` into the cache, so that the misses overlap.
    #[inline]
    pub fn prefetch(&self, positions: &[u32]) {
        positions.iter().for_each(|&position| prefetch::item(&self.bytes, position as usize));
    }

    /// The ids, oldest text first.
    pub fn ids(&self) -> impl Iterator<Item = u32> {
        self.owners.iter().copied().filter(|&owner| owner != REMOVED)
    }

    /// Each id with its text, oldest first.
    pub fn texts(&self) -> impl Iterator<Item = (u32, &[u8])> {
        let live = record_spans(&self.ends).zip(&self.owners).filter(|(_, owner)| **owner != REMOVED);
        live.map(|(span, &owner)| (owner, &self.bytes[span.range()]))
    }

    /// The position of each char in the text of `id`.
    pub fn suffixes_of(&self, id: u32) -> impl Iterator<Item = u32> {
        self.char_starts(self.span(id).map_or(0..0, |span| span.start..span.end))
    }

    /// The position of each char in every text, ascending.
    pub fn suffixes(&self) -> impl Iterator<Item = u32> {
        self.char_starts(0..self.records().len() as u32)
    }

    fn char_starts(&self, positions: Range<u32>) -> impl Iterator<Item = u32> {
        positions.filter(|&position| {
            let byte = self.bytes[position as usize];
            byte != END && !utf8::is_continuation(byte)
        })
    }

    /// Makes room for `texts` more texts of `bytes` in all, with ids below `id_bound`.
    pub fn reserve(&mut self, texts: usize, bytes: usize, id_bound: usize) {
        let end = self.records().len() + texts + bytes;
        assert!(u32::try_from(end + WINDOW).is_ok(), "the texts exceed the size of a text index");
        let missing_bytes = end + WINDOW - self.bytes.len();
        let missing_spans = id_bound.saturating_sub(self.spans.len());
        grow(&mut self.bytes, missing_bytes);
        grow(&mut self.owners, texts);
        grow(&mut self.spans, missing_spans);
    }

    /// Appends the text of an absent `id`.
    pub fn push(&mut self, id: u32, text: &str) {
        debug_assert!(id != REMOVED && self.span(id).is_none());
        self.reserve(1, text.len(), id as usize + 1);
        let start = self.records().len();
        let span = Span { start: start as u32, end: (start + text.len()) as u32 };
        self.bytes.truncate(start);
        self.bytes.extend_from_slice(text.as_bytes());
        self.bytes.extend_from_slice(&[END; 1 + WINDOW]);
        self.ends.push(span.end);
        self.owners.push(id);
        if self.spans.len() <= id as usize {
            self.spans.resize(id as usize + 1, Span::ABSENT);
        }
        self.spans[id as usize] = span;
        self.len += 1;
    }

    /// Turns the text of `id`, if it has one, into garbage.
    pub fn remove(&mut self, id: u32) {
        let Some(span) = self.span(id) else { return };
        self.bytes[span.range()].fill(END);
        self.owners[self.ends.rank(span.start) as usize] = REMOVED;
        self.spans[id as usize] = Span::ABSENT;
        self.garbage += span.range().len() + 1;
        self.len -= 1;
    }

    /// Drops the garbage, and returns the map from old positions to new ones.
    ///
    /// The map keeps order, and takes any position up to the old end. One in a removed record goes
    /// to the start of the next live record.
    pub fn compact(&mut self) -> impl Fn(u32) -> u32 + use<> {
        let old_ends = core::mem::take(&mut self.ends);
        let mut dropped = RankedBits::default();
        let mut start = 0;
        for (old, &owner) in record_spans(&old_ends).zip(&self.owners) {
            if owner == REMOVED {
                (old.start..=old.end).for_each(|position| dropped.push(position));
                continue;
            }
            let end = start + (old.end - old.start);
            self.bytes.copy_within(old.start as usize..=old.end as usize, start as usize);
            self.spans[owner as usize] = Span { start, end };
            self.ends.push(end);
            start = end + 1;
        }
        self.bytes.truncate(start as usize);
        self.bytes.extend_from_slice(&[END; WINDOW]);
        self.owners.retain(|&owner| owner != REMOVED);
        self.garbage = 0;
        move |position| position - dropped.rank(position)
    }

    pub fn shrink_to_fit(&mut self) {
        let last_id = self.spans.iter().rposition(|&span| span != Span::ABSENT);
        self.spans.truncate(last_id.map_or(0, |id| id + 1));
        self.spans.shrink_to_fit();
        self.bytes.shrink_to_fit();
        self.owners.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    pub fn check(&self) {
        let all_end = |bytes: &[u8]| bytes.iter().all(|&byte| byte == END);
        let size = self.records().len();
        assert!(self.bytes.is_empty() || self.bytes[size..] == [END; WINDOW], "bad padding");
        assert!(self.ends.iter().zip(0..).all(|(end, record)| self.ends.rank(end) == record), "ranks are wrong");
        assert_eq!(self.ends.iter().count(), self.owners.len(), "each record has one owner");
        assert_eq!(self.ends.iter().last().map_or(0, |end| end as usize + 1), size);
        let mut garbage = 0;
        for (span, &owner) in record_spans(&self.ends).zip(&self.owners) {
            let text = &self.bytes[span.range()];
            assert_eq!(self.bytes[span.end as usize], END, "a record lacks its end");
            if owner == REMOVED {
                assert!(all_end(text), "a removed text can still be found");
                garbage += text.len() + 1;
            } else {
                assert!(self.span(owner) == Some(span), "id {owner} lost its record");
                assert!(str::from_utf8(text).is_ok(), "the text of id {owner} is damaged");
            }
        }
        assert_eq!(self.garbage, garbage, "garbage is miscounted");
        assert_eq!(self.len, self.ids().count(), "records are miscounted");
        let present = self.spans.iter().filter(|&&span| span != Span::ABSENT);
        assert_eq!(self.len, present.count(), "an id has no record");
    }
}

/// The span of every record, in order.
fn record_spans(ends: &RankedBits) -> impl Iterator<Item = Span> {
    let mut next_start = 0;
    ends.iter().map(move |end| Span { start: core::mem::replace(&mut next_start, end + 1), end })
}
