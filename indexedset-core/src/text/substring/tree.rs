//! A suffix array that takes single writes: a B+tree of positions, addressed by rank.
//!
//! A leaf holds bare positions and reads their keys from the arena. It is a vector that grows and
//! shrinks in small steps, because half-empty fixed nodes would cost a third more memory. Branches
//! hold whole keys, so only the last steps of a search touch text, and running counts, so the size
//! of a range is known without a visit. Functions recurse on the height only.
//!
//! Invariants:
//! 1. Positions ascend by [`Key`], and all leaves are equally deep.
//! 2. A leaf has at most `LEAF` positions and a branch at most `BRANCH` children. Below the root
//!    each has at least a quarter of that, and every branch has at least two children.
//! 3. `separators[i]` is greater than every key in child `i`, and at most every key in child
//!    `i + 1`. It need not be a stored key.
//! 4. `ends[i]` is the number of positions in children `0..=i`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::arena::Arena;
use super::key::{Key, Prefix};

#[derive(Clone, Default)]
pub struct SuffixTree<const LEAF: usize, const BRANCH: usize> {
    root: Node<LEAF, BRANCH>,
}

#[derive(Clone)]
enum Node<const LEAF: usize, const BRANCH: usize> {
    Leaf(Vec<u32>),
    Branch(Box<Branch<LEAF, BRANCH>>),
}

#[derive(Clone)]
struct Branch<const LEAF: usize, const BRANCH: usize> {
    separators: Vec<Key>,
    ends: Vec<u32>,
    children: Vec<Node<LEAF, BRANCH>>,
}

impl<const LEAF: usize, const BRANCH: usize> SuffixTree<LEAF, BRANCH> {
    /// Builds the tree of `positions`, which are in key order.
    pub fn from_sorted(arena: &Arena, positions: &[u32]) -> Self {
        // Nodes start three quarters full, so that the next inserts do not split them all.
        let mut level: Vec<Node<LEAF, BRANCH>> = even_parts(positions.len(), LEAF - LEAF / 4)
            .map(|part| Node::Leaf(positions[part].to_vec()))
            .collect();
        while level.len() > 1 {
            let parts = even_parts(level.len(), BRANCH - BRANCH / 4);
            let mut nodes = level.into_iter();
            level = parts
                .map(|part| Node::above(arena, nodes.by_ref().take(part.len()).collect()))
                .collect();
        }
        Self {
            root: level.pop().unwrap_or_default(),
        }
    }

    pub fn len(&self) -> usize {
        self.root.len()
    }

    pub fn insert(&mut self, arena: &Arena, position: u32) {
        self.root.insert(arena, arena.key(position));
        if self.root.is_overfull() {
            let mut root = Branch::new(Vec::new(), alloc::vec![core::mem::take(&mut self.root)]);
            root.split_child(arena, 0);
            self.root = Node::Branch(root);
        }
    }

    /// Removes a stored `position`, whose text is still in the arena.
    pub fn remove(&mut self, arena: &Arena, position: u32) {
        self.root.remove(arena, arena.key(position));
        if let Node::Branch(root) = &mut self.root
            && let [only] = &mut root.children[..]
        {
            self.root = core::mem::take(only);
        }
    }

    /// The ranks of the suffixes that begin with `prefix`. They are known to lie `within`.
    pub fn find(&self, arena: &Arena, prefix: Prefix, within: Range<usize>) -> Range<usize> {
        let start = self.rank(arena, prefix.lower_bound(), within.clone());
        if start == within.end || arena.key(self.get(start)) >= prefix.upper_bound() {
            return start..start;
        }
        start..self.rank(arena, prefix.upper_bound(), start + 1..within.end)
    }

    /// The number of suffixes less than `key`, known to be in `within.start..=within.end`.
    pub fn rank(&self, arena: &Arena, key: Key, within: Range<usize>) -> usize {
        let (leaf, before) = self.descend(|branch, _| branch.child_for(key));
        let start = within.start.saturating_sub(before).min(leaf.len());
        let end = within.end.saturating_sub(before).min(leaf.len());
        before + start + rank_in_leaf(arena, &leaf[start..end], key)
    }

    /// The position at `rank`.
    pub fn get(&self, rank: usize) -> u32 {
        self.leaf_from(rank)[0]
    }

    /// The positions at `ranks`, a leaf at a time.
    pub fn slices(&self, mut ranks: Range<usize>) -> impl Iterator<Item = &[u32]> {
        core::iter::from_fn(move || {
            if ranks.is_empty() {
                return None;
            }
            let rest = self.leaf_from(ranks.start);
            let slice = &rest[..rest.len().min(ranks.len())];
            ranks.start += slice.len();
            Some(slice)
        })
    }

    /// The positions at `ranks`.
    pub fn positions(&self, ranks: Range<usize>) -> impl Iterator<Item = u32> {
        self.slices(ranks).flatten().copied()
    }

    /// The positions from `rank` to the end of its leaf.
    fn leaf_from(&self, rank: usize) -> &[u32] {
        let (leaf, before) = self.descend(|branch, before| {
            branch
                .ends
                .partition_point(|&end| end as usize <= rank - before)
        });
        &leaf[rank - before..]
    }

    /// The leaf that `choose` leads to, and the number of positions before it.
    #[inline]
    fn descend(&self, choose: impl Fn(&Branch<LEAF, BRANCH>, usize) -> usize) -> (&[u32], usize) {
        let mut node = &self.root;
        let mut before = 0;
        loop {
            match node {
                Node::Leaf(leaf) => return (leaf, before),
                Node::Branch(branch) => {
                    let child = choose(branch, before);
                    before += branch.start_of(child) as usize;
                    node = &branch.children[child];
                }
            }
        }
    }

    /// Applies a map of positions that keeps their order.
    pub fn relocate(&mut self, new_position: &impl Fn(u32) -> u32) {
        self.root.relocate(new_position);
    }

    pub fn check(&self, arena: &Arena) {
        let all = Prefix::default();
        self.root.check(arena, all.lower_bound()..all.upper_bound());
    }
}

impl<const LEAF: usize, const BRANCH: usize> Default for Node<LEAF, BRANCH> {
    fn default() -> Self {
        const {
            assert!(
                LEAF >= 4 && BRANCH >= 4,
                "smaller nodes cannot split and merge"
            )
        };
        Self::Leaf(Vec::new())
    }
}

impl<const LEAF: usize, const BRANCH: usize> Node<LEAF, BRANCH> {
    /// The positions by which a leaf's allocation grows.
    const LEAF_STEP: usize = LEAF.div_ceil(32);

    /// The parent of `children`, which are in order.
    fn above(arena: &Arena, children: Vec<Self>) -> Self {
        let separators = children[1..]
            .iter()
            .map(|child| arena.key(child.first()))
            .collect();
        Self::Branch(Branch::new(separators, children))
    }

    fn len(&self) -> usize {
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

    fn is_overfull(&self) -> bool {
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

    /// May leave this node overfull, for its parent to split.
    fn insert(&mut self, arena: &Arena, key: Key) {
        match self {
            Self::Leaf(leaf) => {
                let at = rank_in_leaf(arena, leaf, key);
                if leaf.len() == leaf.capacity() {
                    leaf.reserve_exact(Self::LEAF_STEP);
                }
                leaf.insert(at, key.position());
            }
            Self::Branch(branch) => {
                let child = branch.child_for(key);
                branch.ends[child..].iter_mut().for_each(|end| *end += 1);
                branch.children[child].insert(arena, key);
                if branch.children[child].is_overfull() {
                    branch.split_child(arena, child);
                }
            }
        }
    }

    /// May leave this node underfull, for its parent to merge.
    fn remove(&mut self, arena: &Arena, key: Key) {
        match self {
            Self::Leaf(leaf) => {
                // Reading the leaf straight through is faster than a search that reads text.
                let at = leaf.iter().position(|&position| position == key.position());
                leaf.remove(at.expect("every suffix of a stored text is in its leaf"));
                if leaf.capacity() - leaf.len() >= 2 * Self::LEAF_STEP {
                    leaf.shrink_to(leaf.len() + Self::LEAF_STEP / 2);
                }
            }
            Self::Branch(branch) => {
                let child = branch.child_for(key);
                branch.ends[child..].iter_mut().for_each(|end| *end -= 1);
                branch.children[child].remove(arena, key);
                if branch.children[child].is_underfull() {
                    branch.merge_children(arena, child.saturating_sub(1));
                }
            }
        }
    }

    /// Gives up the upper half, and the key that separates it from the rest.
    fn split(&mut self, arena: &Arena) -> (Key, Self) {
        match self {
            Self::Leaf(leaf) => {
                let upper = take_tail(leaf, leaf.len() / 2);
                (arena.key(upper[0]), Self::Leaf(upper))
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

    fn relocate(&mut self, new_position: &impl Fn(u32) -> u32) {
        match self {
            Self::Leaf(leaf) => leaf
                .iter_mut()
                .for_each(|position| *position = new_position(*position)),
            Self::Branch(branch) => {
                for separator in &mut branch.separators {
                    *separator = separator.at(new_position(separator.position()));
                }
                branch
                    .children
                    .iter_mut()
                    .for_each(|child| child.relocate(new_position));
            }
        }
    }

    /// Returns the height.
    fn check(&self, arena: &Arena, bounds: Range<Key>) -> usize {
        assert!(!self.is_overfull(), "a node is too large");
        let branch = match self {
            Self::Branch(branch) => branch,
            Self::Leaf(leaf) => {
                let keys = || leaf.iter().map(|&position| arena.key(position));
                assert!(keys().is_sorted_by(|a, b| a < b), "a leaf is out of order");
                assert!(
                    keys().all(|key| bounds.contains(&key)),
                    "a suffix is in the wrong leaf"
                );
                return 0;
            }
        };
        assert!(branch.children.len() >= 2, "a branch has one child");
        assert_eq!(branch.separators.len() + 1, branch.children.len());
        assert_eq!(
            branch.ends,
            running_totals(&branch.children),
            "a branch miscounts"
        );
        let fences = [&[bounds.start], &branch.separators[..], &[bounds.end]].concat();
        let mut heights = branch
            .children
            .iter()
            .zip(fences.windows(2))
            .map(|(child, fence)| {
                assert!(!child.is_underfull(), "a node is too small");
                child.check(arena, fence[0]..fence[1])
            });
        let height = heights.next().unwrap_or(0);
        assert!(
            heights.all(|other| other == height),
            "leaves differ in depth"
        );
        height + 1
    }
}

impl<const LEAF: usize, const BRANCH: usize> Branch<LEAF, BRANCH> {
    fn new(separators: Vec<Key>, children: Vec<Node<LEAF, BRANCH>>) -> Box<Self> {
        Box::new(Self {
            separators,
            ends: running_totals(&children),
            children,
        })
    }

    #[inline]
    fn child_for(&self, key: Key) -> usize {
        self.separators
            .partition_point(|&separator| separator <= key)
    }

    /// The number of positions in the children before `child`.
    #[inline]
    fn start_of(&self, child: usize) -> u32 {
        child
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous])
    }

    fn split_child(&mut self, arena: &Arena, child: usize) {
        let (separator, upper) = self.children[child].split(arena);
        self.ends
            .insert(child, self.ends[child] - upper.len() as u32);
        self.separators.insert(child, separator);
        self.children.insert(child + 1, upper);
    }

    /// Joins `left` and the child after it, and splits them evenly if that is too much.
    fn merge_children(&mut self, arena: &Arena, left: usize) {
        let right = self.children.remove(left + 1);
        self.children[left].append(self.separators.remove(left), right);
        self.ends.remove(left);
        if self.children[left].is_overfull() {
            self.split_child(arena, left);
        }
    }
}

#[inline]
fn rank_in_leaf(arena: &Arena, positions: &[u32], key: Key) -> usize {
    positions.partition_point(|&position| arena.key(position) < key)
}

fn running_totals<const LEAF: usize, const BRANCH: usize>(
    nodes: &[Node<LEAF, BRANCH>],
) -> Vec<u32> {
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

/// Cuts `0..len` into the fewest parts of at most `largest`, whose sizes differ by one at most.
fn even_parts(len: usize, largest: usize) -> impl Iterator<Item = Range<usize>> {
    let parts = len.div_ceil(largest);
    let start_of = move |part: usize| part * (len / parts) + part.min(len % parts);
    (0..parts).map(move |part| start_of(part)..start_of(part + 1))
}
