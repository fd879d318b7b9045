//! Numbers that rise from leaf to leaf, so that two leaves are put in order by one comparison.
//!
//! A new leaf takes a label between those of its neighbours. If there is none, the leaves in the
//! smallest block of labels around it that is sparse enough are spread over that block. That costs
//! O(log n) for each split, amortised (Bender and others, "Two simplified algorithms for maintaining
//! order in a list"). Only the order of labels matters, so a rollback need not restore them.

use super::id_tree::IdTree;
use crate::result::chunk::{Mask, retain_by};
use crate::support::{Id, NONE};

/// Rising keys add leaves at the end. Halving the room there would use it up after 64 of them.
const LONGEST_STEP: u64 = 1 << 44;

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
    /// A number that orders an entry's id against those of other leaves. Ids in one leaf may share it.
    #[inline]
    pub(super) fn label_of(&self, id: Id) -> u64 {
        match self.leaf_of.get(id as usize) {
            Some(leaf) => self.labels[leaf.0 as usize],
            None => self.locate_flat(id).map_or(0, |location| location.index.into()),
        }
    }

    /// Those ids of `mask` that lie in a run. It takes the run's first and last leaf, each with the run's ids in it.
    ///
    /// An id is in the run if its leaf has a label between those of the two ends, unless the run cuts that leaf.
    #[inline]
    pub(super) fn filter_between(
        &self,
        (front_leaf, front): (u32, &[Id]),
        (back_leaf, back): (u32, &[Id]),
        ids: &[Id],
        mask: Mask,
    ) -> Mask {
        if self.is_flat() {
            return self.filter_flat(front, ids, mask);
        }
        let (leaf_of, labels) = (&self.leaf_of[..], &self.labels[..]);
        let (low, high) = (labels[front_leaf as usize], labels[back_leaf as usize]);
        let if_cut = |leaf: u32, piece: &[Id]| if piece.len() < self.width(0, leaf) { leaf } else { NONE };
        let (cut_front, cut_back) = (if_cut(front_leaf, front), if_cut(back_leaf, back));
        let is_inside =
            |leaf: u32| labels.get(leaf as usize).is_some_and(|label| label.wrapping_sub(low) <= high - low);
        if (cut_front, cut_back) == (NONE, NONE) {
            return retain_by(ids, mask, |id| leaf_of.get(id as usize).is_some_and(|leaf| is_inside(leaf.0)));
        }
        retain_by(ids, mask, |id| match leaf_of.get(id as usize) {
            None => false,
            Some(leaf) if leaf.0 == cut_front => has(front, id),
            Some(leaf) if leaf.0 == cut_back => has(back, id),
            Some(leaf) => is_inside(leaf.0),
        })
    }

    /// Labels a leaf that was just linked in after another.
    pub(super) fn label_new_leaf(&mut self, leaf: u32) {
        let links = self.leaves[leaf as usize];
        let low = self.labels[links.previous as usize];
        let step = match self.labels.get(links.next as usize) {
            Some(high) => (high - low) / 2,
            None => LONGEST_STEP.min((u64::MAX - low) / 2),
        };
        self.labels[leaf as usize] = low + step;
        if step == 0 {
            self.spread_labels(leaf);
        }
    }

    #[cold]
    fn spread_labels(&mut self, leaf: u32) {
        let (label, mut first, mut last, mut count) = (self.labels[leaf as usize], leaf, leaf, 1_u64);
        for bits in 1..=u64::BITS {
            let block = u64::MAX >> (u64::BITS - bits);
            let is_in_block = |leaf: u32| self.labels.get(leaf as usize).is_some_and(|other| other ^ label <= block);
            while is_in_block(self.leaves[first as usize].previous) {
                (first, count) = (self.leaves[first as usize].previous, count + 1);
            }
            while is_in_block(self.leaves[last as usize].next) {
                (last, count) = (self.leaves[last as usize].next, count + 1);
            }
            // Fewer than 2³² leaves always fit the whole range of labels.
            if count * count <= block {
                for number in 0..count {
                    self.labels[first as usize] = (label & !block) + number * (block / count);
                    first = self.leaves[first as usize].next;
                }
                return;
            }
        }
    }
}

/// Few ids lie in the leaves at the ends of a run. Without an early exit the loop is vectorised.
#[cold]
#[inline(never)]
fn has(ids: &[Id], id: Id) -> bool {
    ids.iter().fold(0_u32, |found, &other| found | u32::from(other == id)) != 0
}
