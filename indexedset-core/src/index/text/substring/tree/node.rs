//! The nodes of the suffix tree, and how they split and merge. The parent module states the
//! invariants.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::route::Route;
use crate::index::text::substring::buffer::TextBuffer;
use crate::index::text::substring::key::Key;
use crate::support::bisect::Span;
use crate::support::prefetch;

#[derive(Clone)]
pub enum Node<const LEAF: usize, const BRANCH: usize> {
    Leaf(Vec<u32>),
    Branch(Box<Branch<LEAF, BRANCH>>),
}

#[derive(Clone)]
pub struct Branch<const LEAF: usize, const BRANCH: usize> {
    pub separators: Vec<Key>,
    ends: Vec<u32>,
    pub children: Vec<Node<LEAF, BRANCH>>,
}

impl<const LEAF: usize, const BRANCH: usize> Default for Node<LEAF, BRANCH> {
    fn default() -> Self {
        const { assert!(LEAF >= 4 && BRANCH >= 4, "smaller nodes cannot split and merge") };
        Self::Leaf(Vec::new())
    }
}

impl<const LEAF: usize, const BRANCH: usize> Node<LEAF, BRANCH> {
    /// The positions by which a leaf's allocation grows.
    const LEAF_STEP: usize = LEAF.div_ceil(32);

    /// The parent of `children`, which are in order.
    pub fn above(buffer: &TextBuffer, children: Vec<Self>) -> Self {
        let separators = children[1..].iter().map(|child| buffer.key(child.first())).collect();
        Self::Branch(Branch::new(separators, children))
    }

    /// Turns an overfull root into a branch above its two halves.
    pub fn grow_taller(&mut self, buffer: &TextBuffer) {
        let mut root = Branch::new(Vec::new(), alloc::vec![core::mem::take(self)]);
        root.split_child(buffer, 0);
        *self = Self::Branch(root);
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Leaf(leaf) => leaf.len(),
            Self::Branch(branch) => branch.start_of(branch.children.len()) as usize,
        }
    }

    fn first(&self) -> u32 {
        match self {
            Self::Leaf(leaf) => leaf[0],
            Self::Branch(branch) => branch.children[0].first(),
        }
    }

    pub fn is_overfull(&self) -> bool {
        match self {
            Self::Leaf(leaf) => leaf.len() > LEAF,
            Self::Branch(branch) => branch.children.len() > BRANCH,
        }
    }

    fn is_underfull(&self) -> bool {
        match self {
            Self::Leaf(leaf) => leaf.len() < LEAF / 4,
            Self::Branch(branch) => branch.children.len() < (BRANCH / 4).max(2),
        }
    }

    /// Adds `key` after the `rank` lesser keys. May leave this node overfull, for its parent to split.
    pub fn insert(&mut self, buffer: &TextBuffer, key: Key, rank: usize, route: Route) {
        match self {
            Self::Leaf(leaf) => {
                if leaf.len() == leaf.capacity() {
                    leaf.reserve_exact(Self::LEAF_STEP);
                }
                leaf.insert(rank, key.position());
            }
            Self::Branch(branch) => {
                let child = branch.child_on(route, key);
                branch.ends[child..].iter_mut().for_each(|end| *end += 1);
                let rank = rank - branch.start_of(child) as usize;
                branch.children[child].insert(buffer, key, rank, route.rest());
                if branch.children[child].is_overfull() {
                    branch.split_child(buffer, child);
                }
            }
        }
    }

    /// Removes `key`, which is at `rank`. May leave this node underfull, for its parent to merge.
    pub fn remove(&mut self, buffer: &TextBuffer, key: Key, rank: usize, route: Route) {
        match self {
            Self::Leaf(leaf) => {
                let removed = leaf.remove(rank);
                debug_assert_eq!(removed, key.position());
                if leaf.capacity() - leaf.len() >= 2 * Self::LEAF_STEP {
                    leaf.shrink_to(leaf.len() + Self::LEAF_STEP / 2);
                }
            }
            Self::Branch(branch) => {
                let child = branch.child_on(route, key);
                branch.ends[child..].iter_mut().for_each(|end| *end -= 1);
                let rank = rank - branch.start_of(child) as usize;
                branch.children[child].remove(buffer, key, rank, route.rest());
                if branch.children[child].is_underfull() {
                    branch.merge_children(buffer, child.saturating_sub(1));
                }
            }
        }
    }

    /// Gives up the upper half, and the key that separates it from the rest.
    fn split(&mut self, buffer: &TextBuffer) -> (Key, Self) {
        match self {
            Self::Leaf(leaf) => {
                let upper = take_tail(leaf, leaf.len() / 2);
                (buffer.key(upper[0]), Self::Leaf(upper))
            }
            Self::Branch(branch) => {
                let half = branch.children.len() / 2;
                let separators = take_tail(&mut branch.separators, half);
                let upper = Branch::new(separators, take_tail(&mut branch.children, half));
                branch.ends.truncate(half);
                (branch.separators.remove(half - 1), Self::Branch(upper))
            }
        }
    }

    /// Takes in the next sibling.
    fn append(&mut self, separator: Key, next: Self) {
        match (self, next) {
            (Self::Leaf(leaf), Self::Leaf(next)) => {
                leaf.reserve_exact(next.len());
                leaf.extend(next);
            }
            (Self::Branch(branch), Self::Branch(next)) => {
                let before = branch.start_of(branch.children.len());
                branch.ends.extend(next.ends.iter().map(|end| before + end));
                branch.separators.push(separator);
                branch.separators.extend(next.separators);
                branch.children.extend(next.children);
            }
            _ => unreachable!("siblings are equally high"),
        }
    }

    pub fn relocate(&mut self, new_position: &impl Fn(u32) -> u32) {
        match self {
            Self::Leaf(leaf) => leaf.iter_mut().for_each(|position| *position = new_position(*position)),
            Self::Branch(branch) => {
                for separator in &mut branch.separators {
                    *separator = separator.at(new_position(separator.position()));
                }
                branch.children.iter_mut().for_each(|child| child.relocate(new_position));
            }
        }
    }

    /// Returns the height.
    pub fn check(&self, buffer: &TextBuffer, bounds: Range<Key>) -> usize {
        assert!(!self.is_overfull(), "a node is too large");
        let branch = match self {
            Self::Branch(branch) => branch,
            Self::Leaf(leaf) => {
                let keys = || leaf.iter().map(|&position| buffer.key(position));
                assert!(keys().is_sorted_by(|a, b| a < b), "a leaf is out of order");
                assert!(keys().all(|key| bounds.contains(&key)), "a suffix is in the wrong leaf");
                return 0;
            }
        };
        assert!(branch.children.len() >= 2, "a branch has one child");
        assert_eq!(branch.separators.len() + 1, branch.children.len());
        assert_eq!(branch.ends, running_totals(&branch.children), "a branch miscounts");
        let fences = [&[bounds.start], &branch.separators[..], &[bounds.end]].concat();
        let mut heights = branch.children.iter().zip(fences.windows(2)).map(|(child, fence)| {
            assert!(!child.is_underfull(), "a node is too small");
            child.check(buffer, fence[0]..fence[1])
        });
        let height = heights.next().unwrap_or(0);
        assert!(heights.all(|other| other == height), "leaves differ in depth");
        height + 1
    }
}

impl<const LEAF: usize, const BRANCH: usize> Branch<LEAF, BRANCH> {
    fn new(separators: Vec<Key>, children: Vec<Node<LEAF, BRANCH>>) -> Box<Self> {
        Box::new(Self { separators, ends: running_totals(&children), children })
    }

    #[inline]
    pub fn child_for(&self, key: Key) -> usize {
        let mut span = Span::of(&self.separators);
        while span.len > 0 {
            span = span.halved(!key.precedes(self.separators[span.middle()]));
        }
        span.start
    }

    /// Starts to load the counts that a write changes.
    #[inline]
    pub fn prefetch_counts(&self) {
        prefetch::all(&self.ends);
    }

    /// As `child_for`. The first step of `route` was right before the last few writes, and mostly still is.
    #[inline]
    fn child_on(&self, route: Route, key: Key) -> usize {
        let child = route.first();
        let is_after_previous = child == 0 || self.separators.get(child - 1).is_some_and(|&previous| previous <= key);
        let is_right = is_after_previous && self.separators.get(child).is_none_or(|&next| key < next);
        if is_right { child } else { self.child_for(key) }
    }

    #[inline]
    pub fn child_at(&self, rank: usize) -> usize {
        self.ends.partition_point(|&end| end as usize <= rank)
    }

    /// The number of positions in the children before `child`.
    #[inline]
    pub fn start_of(&self, child: usize) -> u32 {
        child.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    fn split_child(&mut self, buffer: &TextBuffer, child: usize) {
        let (separator, upper) = self.children[child].split(buffer);
        self.ends.insert(child, self.ends[child] - upper.len() as u32);
        self.separators.insert(child, separator);
        self.children.insert(child + 1, upper);
    }

    /// Joins `left` and the child after it, and splits them evenly if that is too much.
    fn merge_children(&mut self, buffer: &TextBuffer, left: usize) {
        let right = self.children.remove(left + 1);
        self.children[left].append(self.separators.remove(left), right);
        self.ends.remove(left);
        if self.children[left].is_overfull() {
            self.split_child(buffer, left);
        }
    }
}

fn running_totals<const LEAF: usize, const BRANCH: usize>(nodes: &[Node<LEAF, BRANCH>]) -> Vec<u32> {
    let mut total = 0;
    let add = |node: &Node<LEAF, BRANCH>| {
        total += node.len() as u32;
        total
    };
    nodes.iter().map(add).collect()
}

/// Splits off the items from `at` on, and frees the room they took.
fn take_tail<T>(items: &mut Vec<T>, at: usize) -> Vec<T> {
    let tail = items.split_off(at);
    items.shrink_to_fit();
    tail
}
