//! The rows that have one term, by rising id, in blocks. A write edits one block, so nothing waits to be merged.
//!
//! Invariant: each id of a block is below the base of the next block.

pub(super) mod block;
pub(super) mod bound;
pub(super) mod cursor;

use crate::support::{Id, NONE};
use alloc::boxed::Box;
use alloc::vec::Vec;
use block::{Block, MAX_LEN};
use bound::Lengths;
use core::{mem, slice};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Posting {
    pub(super) id: Id,
    /// How often the row has the term.
    pub(super) count: u32,
}

/// Most terms are rare, so one block is held in place. Only that one may be empty.
#[derive(Clone)]
pub(crate) enum Postings {
    One(Block),
    Many(Box<Blocks>),
}

#[derive(Clone)]
pub(crate) struct Blocks {
    blocks: Vec<Block>,
    /// The number of postings.
    len: usize,
}

impl Default for Postings {
    fn default() -> Self {
        Self::One(Block::default())
    }
}

/// The position of the block in which `id` belongs. It is fastest if that is `guess` or soon after.
#[inline]
fn block_of(blocks: &[Block], guess: usize, id: Id) -> usize {
    match blocks.get(guess..) {
        Some([last]) if last.base <= id => guess,
        Some([a, b, c, d, ..]) if (a.base..d.base).contains(&id) => {
            guess + usize::from(b.base <= id) + usize::from(c.base <= id)
        }
        _ => blocks.partition_point(|block| block.base <= id).saturating_sub(1),
    }
}

impl Postings {
    #[inline]
    fn blocks(&self) -> &[Block] {
        match self {
            Self::One(block) if block.is_empty() => &[],
            Self::One(block) => slice::from_ref(block),
            Self::Many(many) => &many.blocks,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::One(block) => block.len(),
            Self::Many(many) => many.len,
        }
    }

    #[inline]
    pub(super) fn for_each(&self, mut take: impl FnMut(Posting)) {
        self.blocks().iter().for_each(|block| _ = block.read(0, NONE, &mut take));
    }

    pub(super) fn to_vec(&self) -> Vec<Posting> {
        self.blocks().iter().flat_map(Block::to_vec).collect()
    }

    /// Starts to load the block in which `id` belongs.
    #[inline]
    pub(super) fn prefetch(&self, id: Id) {
        self.blocks().get(block_of(self.blocks(), 0, id)).inspect(|block| block.prefetch());
    }

    /// Hands `take` each posting of `ids`, which rise, after its position there.
    #[inline]
    pub(super) fn find_each(&self, ids: &[Id], mut take: impl FnMut(usize, Posting)) {
        let (blocks, mut block, mut start) = (self.blocks(), 0, 0);
        while start < ids.len() && block < blocks.len() {
            block = block_of(blocks, block, ids[start]);
            let rest = &ids[start..];
            let len =
                blocks.get(block + 1).map_or(rest.len(), |next| rest.iter().take_while(|&&id| id < next.base).count());
            blocks[block].find_each(&rest[..len], |at, posting| take(start + at, posting));
            (block, start) = (block + 1, start + len);
        }
    }

    /// Adds rows that are not in the list.
    pub(super) fn extend(&mut self, postings: &mut [Posting], lengths: Lengths<'_>) {
        postings.sort_unstable_by_key(|posting| posting.id);
        match (self.len(), postings.len()) {
            (0, 1..=MAX_LEN) => *self = Self::One(Block::of(postings, lengths)),
            (0, len @ 1..) => {
                let blocks = postings.chunks(MAX_LEN).map(|chunk| Block::of(chunk, lengths)).collect();
                *self = Self::Many(Box::new(Blocks { blocks, len }));
            }
            _ => postings.iter().for_each(|&posting| self.insert(posting, lengths)),
        }
    }

    /// Adds a row that is not in the list. `lengths` has that row too.
    pub(super) fn insert(&mut self, posting: Posting, lengths: Lengths<'_>) {
        match self {
            Self::One(block) if block.is_empty() => *block = Block::of(&[posting], lengths),
            Self::One(block) if block.len() < MAX_LEN => block.insert(posting, lengths),
            Self::One(block) => {
                let mut many = Blocks { blocks: Vec::from([mem::take(block)]), len: MAX_LEN };
                many.insert(posting, lengths);
                *self = Self::Many(Box::new(many));
            }
            Self::Many(many) => many.insert(posting, lengths),
        }
    }

    /// Removes a row that is in the list, and gives its count.
    pub(super) fn remove(&mut self, id: Id, lengths: Lengths<'_>) -> u32 {
        let count = match self {
            Self::One(block) => block.remove(id, lengths),
            Self::Many(many) => many.remove(id, lengths),
        };
        if self.len() == 0 {
            *self = Self::default();
        }
        count
    }

    pub(super) fn shrink_to_fit(&mut self) {
        match self {
            Self::One(block) => block.shrink_to_fit(),
            Self::Many(many) => {
                many.blocks.iter_mut().for_each(Block::shrink_to_fit);
                many.blocks.shrink_to_fit();
            }
        }
    }

    pub(super) fn check(&self, lengths: Lengths<'_>) {
        self.blocks().iter().for_each(|block| block.check(lengths));
        assert!(self.blocks().is_sorted_by(|a, b| a.last_id() < b.base), "blocks do not overlap");
        assert!(self.to_vec().is_sorted_by(|a, b| a.id < b.id), "ids rise");
        assert_eq!(self.to_vec().len(), self.len(), "a list knows its length");
    }
}

impl Blocks {
    fn insert(&mut self, posting: Posting, lengths: Lengths<'_>) {
        let blocks = &mut self.blocks;
        let at = block_of(blocks, blocks.len() - 1, posting.id);
        if blocks[at].len() < MAX_LEN {
            blocks[at].insert(posting, lengths);
        } else if at + 1 == blocks.len() && posting.id > blocks[at].last_id() {
            // Ids mostly arrive in rising order, and then this leaves every block full.
            blocks[at].repack(lengths);
            blocks.push(Block::of(&[posting], lengths));
        } else {
            let postings = blocks[at].to_vec();
            blocks.splice(at..=at, postings.chunks(MAX_LEN / 2).map(|half| Block::of(half, lengths)));
            return self.insert(posting, lengths);
        }
        self.len += 1;
    }

    fn remove(&mut self, id: Id, lengths: Lengths<'_>) -> u32 {
        let blocks = &mut self.blocks;
        let at = block_of(blocks, 0, id);
        let count = blocks[at].remove(id, lengths);
        let with_neighbour = at.saturating_sub(1)..at.max(1) + 1;
        if blocks[at].is_empty() {
            blocks.remove(at);
        } else if let Some([first, second]) = blocks.get(with_neighbour.clone())
            && first.len() + second.len() <= MAX_LEN / 2
        {
            let merged = Block::of(&[first.to_vec(), second.to_vec()].concat(), lengths);
            blocks.splice(with_neighbour, [merged]);
        }
        self.len -= 1;
        count
    }
}

#[cfg(test)]
mod tests {
    use super::cursor::PostingCursor;
    use super::*;
    use alloc::collections::BTreeMap;

    #[test]
    fn a_rare_term_takes_32_bytes() {
        assert!(size_of::<Postings>() <= 32);
    }

    #[test]
    fn agrees_with_a_map_through_splits_merges_and_every_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        let of_row = &Vec::from_iter((0..100_000).map(|_| rng.u32(1..500)));
        let lengths = Lengths { of_row, mean: 250.0 };
        for (ids, max_count) in [(3, 2), (700, 1), (700, 300), (100_000, 9), (100_000, u32::MAX)] {
            let (mut postings, mut model) = (Postings::default(), BTreeMap::new());
            for step in 0..3000 {
                let (id, is_growing) = (rng.u32(..ids), step / 750 % 2 == 0);
                if rng.u8(..10) < if is_growing { 9 } else { 1 } {
                    let count = (rng.u32(..max_count) >> rng.u32(..4)) + 1;
                    model.entry(id).or_insert_with(|| {
                        postings.insert(Posting { id, count }, lengths);
                        count
                    });
                } else if let Some((&id, &count)) = model.range(id..).next() {
                    model.remove(&id);
                    assert_eq!(postings.remove(id, lengths), count);
                }
                if step % 50 == 0 {
                    postings.check(lengths);
                    assert!(postings.to_vec().iter().map(|it| (it.id, it.count)).eq(model.clone()));
                    let mut asked = Vec::from_iter((0..rng.usize(..400)).map(|_| rng.u32(..ids)));
                    asked.sort_unstable();
                    asked.dedup();
                    let mut counts = alloc::vec![None; asked.len()];
                    postings.find_each(&asked, |at, posting| counts[at] = Some(posting.count));
                    assert!(asked.iter().map(|id| model.get(id).copied()).eq(counts));
                    let mut cursor = PostingCursor::new(&postings);
                    for id in (0..20).map(|_| rng.u32(..ids)) {
                        assert_eq!(cursor.seek(id).map(|it| it.id), model.range(id..).next().map(|it| *it.0));
                    }
                }
            }
        }
    }
}
