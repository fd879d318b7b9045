//! Decides where a full leaf splits, and what to do about a sparse node. It reads no key, so it is compiled once for all key types.

use super::id_tree::{End, IdTree, Location};

pub(super) enum Rebalance {
    /// Merge `left`, which is the sparse node or its left sibling, with the node after it.
    Merge { left: u32 },
    /// An inner node with one child has to merge, so its full sibling must make room first.
    Split { sibling: u32 },
}

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
    /// Where a leaf of `LEAF` entries or more must split, to take one more at `location`. `None` means that it has room.
    #[inline]
    pub(super) fn split_point(&self, location: Location) -> Option<usize> {
        if self.is_flat() {
            return (self.len as usize == Self::FLAT).then_some(Self::FLAT / 2);
        }
        // Rising or falling keys would leave every leaf half empty, so a leaf at that end splits near the end.
        Some(match self.end_at(location) {
            Some(End::Back) => LEAF,
            Some(End::Front) => LEAF.div_ceil(8),
            None => LEAF / 2,
        })
    }

    /// Called after a removal, for any node but the root. `None` means that the node may stay as it is.
    pub(super) fn rebalance_step(&self, level: u32, node: u32) -> Option<Rebalance> {
        let (capacity, least_width) = if level == 0 { (LEAF, 1) } else { (FANOUT, 2) };
        let width = self.width(level, node);
        if width > capacity / 4 {
            return None;
        }
        let up = self.parent_link(level, node);
        let (parent, place) = (&self.inners[up.parent as usize], usize::from(up.place));
        let (sibling_width, sibling_place) = [place.wrapping_sub(1), place + 1]
            .into_iter()
            .filter(|&sibling| sibling < parent.len)
            .map(|sibling| (self.width(level, parent.children[sibling]), sibling))
            .min()
            .expect("an inner node has two children");
        // Leaving room in the merged node keeps the next insert from splitting it again.
        if width >= least_width && width + sibling_width > capacity - capacity / 8 {
            None
        } else if width + sibling_width > capacity {
            Some(Rebalance::Split { sibling: parent.children[sibling_place] })
        } else {
            Some(Rebalance::Merge { left: parent.children[place.min(sibling_place)] })
        }
    }
}
