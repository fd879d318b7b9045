//! Numbers that rise from leaf to leaf, so that two leaves are put in order by one comparison.
//!
//! A new leaf takes a label between those of its neighbours. If there is none, the leaves in the
//! smallest block of labels around it that is sparse enough are spread over that block. That costs
//! O(log n) for each split, amortised (Bender and others, "Two simplified algorithms for maintaining
//! order in a list"). Only the order of labels matters, so a rollback need not restore them.

use super::id_tree::IdTree;

/// Rising keys add leaves at the end. Halving the room there would use it up after 64 of them.
const LONGEST_STEP: u64 = 1 << 44;

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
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
