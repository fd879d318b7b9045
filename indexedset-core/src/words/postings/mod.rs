//! The rows that have one term, by rising id, in blocks. A write edits one block, so nothing waits to be merged.
//!
//! Invariant: each id of a block is below the base of the next block.

pub(super) mod block;
pub(super) mod cursor;

use crate::support::Id;
use alloc::vec::Vec;
use block::{Block, MAX_LEN};
use core::{mem, slice};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Posting {
    pub(super) id: Id,
    /// How often the row has the term.
    pub(super) count: u32,
}

#[derive(Clone)]
pub struct Postings(Blocks);

/// Most terms are rare, so one block is held in place.
#[derive(Clone)]
enum Blocks {
    One(Block),
    Many { blocks: Vec<Block>, len: u32 },
}

impl Default for Postings {
    fn default() -> Self {
        Self(Blocks::Many { blocks: Vec::new(), len: 0 })
    }
}

/// The position of the block in which `id` belongs.
#[inline]
fn block_of(blocks: &[Block], id: Id) -> usize {
    match blocks {
        [before @ .., last] if last.base <= id => before.len(),
        _ => blocks.partition_point(|block| block.base <= id).saturating_sub(1),
    }
}

impl Postings {
    #[inline]
    fn blocks(&self) -> &[Block] {
        match &self.0 {
            Blocks::One(block) => slice::from_ref(block),
            Blocks::Many { blocks, .. } => blocks,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match &self.0 {
            Blocks::One(block) => block.len(),
            Blocks::Many { len, .. } => *len as usize,
        }
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = Posting> {
        self.blocks().iter().flat_map(|block| block.postings_from(0))
    }

    /// Adds a row that is not in the list. `lengths` has the number of words of each row, also of this one.
    pub(super) fn insert(&mut self, posting: Posting, lengths: &[u32]) {
        match &mut self.0 {
            Blocks::Many { len: 0, .. } => self.0 = Blocks::One(Block::of(&[posting], lengths)),
            Blocks::One(block) if block.len() < MAX_LEN => block.insert(posting, lengths),
            Blocks::One(block) => {
                self.0 = Blocks::Many { blocks: Vec::from([block.clone()]), len: MAX_LEN as u32 };
                self.insert(posting, lengths);
            }
            Blocks::Many { blocks, len } => {
                insert_among(blocks, posting, lengths);
                *len += 1;
            }
        }
    }

    /// Removes a row that is in the list, and gives its count.
    pub(super) fn remove(&mut self, id: Id, lengths: &[u32]) -> u32 {
        let count = match &mut self.0 {
            Blocks::One(block) => block.remove(id, lengths),
            Blocks::Many { blocks, len } => {
                *len -= 1;
                remove_among(blocks, id, lengths)
            }
        };
        if self.len() == 0 {
            mem::take(self);
        }
        count
    }

    pub(super) fn shrink_to_fit(&mut self) {
        match &mut self.0 {
            Blocks::One(block) => block.shrink_to_fit(),
            Blocks::Many { blocks, .. } => {
                blocks.iter_mut().for_each(Block::shrink_to_fit);
                blocks.shrink_to_fit();
            }
        }
    }

    pub(super) fn check(&self, lengths: &[u32]) {
        self.blocks().iter().for_each(|block| block.check(lengths));
        assert!(self.blocks().is_sorted_by(|a, b| a.last_id() < b.base), "blocks do not overlap");
        assert!(self.iter().is_sorted_by(|a, b| a.id < b.id), "ids rise");
        assert_eq!(self.iter().count(), self.len(), "a list knows its length");
    }
}

fn insert_among(blocks: &mut Vec<Block>, posting: Posting, lengths: &[u32]) {
    let at = block_of(blocks, posting.id);
    if blocks[at].len() < MAX_LEN {
        blocks[at].insert(posting, lengths);
    } else if at + 1 == blocks.len() && posting.id > blocks[at].last_id() {
        // Ids mostly arrive in rising order, and then this leaves every block full.
        blocks[at].shrink_to_fit();
        blocks.push(Block::of(&[posting], lengths));
    } else {
        let halves = blocks[at].to_vec();
        blocks.splice(at..=at, halves.chunks(MAX_LEN / 2).map(|half| Block::of(half, lengths)));
        insert_among(blocks, posting, lengths);
    }
}

fn remove_among(blocks: &mut Vec<Block>, id: Id, lengths: &[u32]) -> u32 {
    let at = block_of(blocks, id);
    let count = blocks[at].remove(id, lengths);
    let pair = at.saturating_sub(1)..at.max(1) + 1;
    if blocks[at].len() == 0 {
        blocks.remove(at);
    } else if let Some([first, second]) = blocks.get(pair.clone())
        && first.len() + second.len() <= MAX_LEN / 2
    {
        let merged = Block::of(&[first.to_vec(), second.to_vec()].concat(), lengths);
        blocks.splice(pair, [merged]);
    }
    count
}

#[cfg(test)]
mod tests {
    use super::cursor::PostingCursor;
    use super::*;
    use alloc::collections::BTreeMap;

    #[test]
    fn agrees_with_a_map_through_splits_merges_and_every_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        let lengths = Vec::from_iter((0..100_000).map(|_| rng.u32(1..500)));
        for (ids, max_count) in [(3, 2), (700, 1), (700, 300), (100_000, 9), (100_000, u32::MAX)] {
            let (mut postings, mut model) = (Postings::default(), BTreeMap::new());
            for step in 0..3000 {
                let (id, is_growing) = (rng.u32(..ids), step / 750 % 2 == 0);
                if rng.u8(..10) < if is_growing { 9 } else { 1 } {
                    let count = (rng.u32(..max_count) >> rng.u32(..4)) + 1;
                    model.entry(id).or_insert_with(|| {
                        postings.insert(Posting { id, count }, &lengths);
                        count
                    });
                } else if let Some((&id, &count)) = model.range(id..).next() {
                    model.remove(&id);
                    assert_eq!(postings.remove(id, &lengths), count);
                }
                if step % 50 == 0 {
                    postings.check(&lengths);
                    assert!(postings.iter().map(|it| (it.id, it.count)).eq(model.clone()));
                    let mut cursor = PostingCursor::new(&postings);
                    for id in (0..20).map(|_| rng.u32(..ids)) {
                        assert_eq!(cursor.seek(id).map(|it| it.id), model.range(id..).next().map(|it| *it.0));
                    }
                }
            }
        }
    }
}
