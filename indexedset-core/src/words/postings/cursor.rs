//! Finds ids in a list of postings. Any order works, and rising ids are the fastest.

use super::block::Block;
use super::{Posting, Postings, block_of};
use crate::support::{Id, NONE};
use core::ops::Range;

const END: Posting = Posting { id: NONE, count: 0 };

#[derive(Clone)]
pub(crate) struct PostingCursor<'set> {
    blocks: &'set [Block],
    /// The id that was last searched for.
    sought: Id,
    /// The first posting from `sought` on, or `END`.
    found: Posting,
    /// Where `found` is: which block, and which position in that.
    block: usize,
    at: usize,
}

impl<'set> PostingCursor<'set> {
    pub(crate) fn new(postings: &'set Postings) -> Self {
        let mut cursor = Self { blocks: postings.blocks(), sought: 0, found: END, block: 0, at: 0 };
        cursor.search(0);
        cursor
    }

    /// The first posting from `id` on.
    #[inline]
    pub(crate) fn seek(&mut self, id: Id) -> Option<Posting> {
        if !(self.sought..=self.found.id).contains(&id) {
            self.search(id);
        }
        (self.found.id != NONE).then_some(self.found)
    }

    #[inline]
    pub(crate) fn get(&mut self, id: Id) -> Option<Posting> {
        self.seek(id).filter(|posting| posting.id == id)
    }

    fn search(&mut self, id: Id) {
        (self.sought, self.found, self.block) = (id, END, block_of(self.blocks, self.block, id));
        while let Some(block) = self.blocks.get(self.block) {
            self.at = block.position(id);
            if let Some(found) = block.get(self.at) {
                self.found = found;
                break;
            }
            self.block += 1;
        }
    }

    /// The blocks that may have some of `ids`.
    #[inline]
    pub(crate) fn blocks_in(&mut self, ids: &Range<Id>) -> impl Iterator<Item = &'set Block> + use<'set> {
        let has_any = self.seek(ids.start).is_some_and(|first| first.id < ids.end);
        let (blocks, end) = (if has_any { &self.blocks[self.block..] } else { &[] }, ids.end);
        blocks.iter().take_while(move |block| block.base < end)
    }

    /// Hands `take` the postings of `ids`, but for those in blocks that are not `wanted`.
    #[inline]
    pub(crate) fn read(&mut self, ids: &Range<Id>, wanted: impl Fn(&Block) -> bool, mut take: impl FnMut(Posting)) {
        for (passed, block) in self.blocks_in(ids).enumerate().filter(|(_, block)| wanted(block)) {
            let start = if passed == 0 { self.at } else { 0 };
            if let Some((at, next)) = block.read(start, ids.end, &mut take) {
                // The next range then needs no search.
                (self.sought, self.found, self.block, self.at) = (ids.end, next, self.block + passed, at);
                return;
            }
        }
    }
}
