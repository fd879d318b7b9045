//! What to do about a node that has become sparse. No key has a say in it, so it is compiled once for all types of key.

use super::id_tree::IdTree;

pub(super) enum Rebalance {
    /// Merge this node, which is the sparse one or its sibling, with the next.
    Merge { left: u32 },
    /// An inner node with one child has to merge, so its full sibling must make room first.
    Split { sibling: u32 },
}

impl<const LEAF: usize, const FANOUT: usize> IdTree<LEAF, FANOUT> {
    /// Takes any node but the root. `None` means that it may stay as it is.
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
