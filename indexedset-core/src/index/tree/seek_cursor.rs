//! A position in a tree that only moves forward, and reads keys as well as ids.

use super::id_tree::Location;
use super::nodes::Nodes;
use crate::support::Id;

pub(crate) struct SeekCursor<'tree, Key> {
    nodes: &'tree Nodes<Key>,
    /// An entry, or a place that has no key once the end is passed.
    location: Location,
}

impl<'tree, Key> SeekCursor<'tree, Key> {
    pub(crate) fn at_start(nodes: &'tree Nodes<Key>) -> Self {
        Self { nodes, location: Location { leaf: 0, index: 0 } }
    }

    #[inline]
    pub(crate) fn key(&self) -> Option<&'tree Key> {
        self.nodes.keys_in(self.location.leaf).get(self.location.index as usize)
    }

    /// The id beside `key()`, which must be a key.
    #[inline]
    pub(crate) fn id(&self) -> Id {
        self.nodes.id_tree.id_at(self.location)
    }

    /// Moves to the next entry. `key()` must be a key.
    #[inline]
    pub(crate) fn step(&mut self) {
        self.location.index += 1;
        self.leave_end_of_leaf();
    }

    /// Moves past the keys that are `before`. `key()` must be one of them.
    #[inline]
    pub(crate) fn skip(&mut self, before: impl Fn(&Key) -> bool) {
        self.location = self.nodes.seek_from(self.location, before);
        self.leave_end_of_leaf();
    }

    #[inline]
    fn leave_end_of_leaf(&mut self) {
        if let Some(leaf) = self.nodes.id_tree.leaves.get(self.location.leaf as usize)
            && self.location.index == u32::from(leaf.len)
        {
            self.location = Location { leaf: leaf.next, index: 0 };
        }
    }
}
