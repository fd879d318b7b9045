//! Finds ids in a list of postings. Any order works, and rising ids are the fastest.

use super::block::Block;
use super::{Posting, Postings, block_of};
use crate::support::{Id, NONE};
use core::ops::Range;

#[derive(Clone)]
pub(crate) struct PostingCursor<'set> {
    blocks: &'set [Block],
    /// The id that was last searched for.
    sought: Id,
    /// The first posting from `sought` on. Its id is `NONE` if there is none.
    found: Posting,
    /// The position of the block that has `found`.
    block: usize,
}

impl<'set> PostingCursor<'set> {
    pub(crate) fn new(postings: &'set Postings) -> Self {
        let mut cursor = Self { blocks: postings.blocks(), sought: 0, found: END, block: 0 };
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
        let is_in_same_block =
            matches!(&self.blocks[self.block..], [this, next, ..] if (this.base..next.base).contains(&id));
        if !is_in_same_block {
            self.block = block_of(self.blocks, id);
        }
        (self.sought, self.found) = (id, END);
        while let Some(block) = self.blocks.get(self.block) {
            if let Some(found) = block.postings_from(id).next() {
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
}

const END: Posting = Posting { id: NONE, count: 0 };
