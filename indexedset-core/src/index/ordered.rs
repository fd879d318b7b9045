//! The index of `range` and `prefix` keys: a tree, and the queries that the key's order allows.

use super::tree::nodes::Nodes;
use super::tree::run::InOrder;
use super::tree::summary_cache::SummaryCache;
use super::tree::{self, Placement, Tree};
use super::{Cause, Index, KeySource, Maintenance, Structure};
use crate::key::bounds::KeyRange;
use crate::key::operand::OrdOperand;
use crate::key::tuple::LeadingParts;
use crate::key::{KeyRef, OrdQuery, OrdShape, Shape};
use crate::result::all::AllRows;
use crate::result::cursor::Consecutive;
use crate::result::group_by::Grouped;
use crate::result::plan::owned::OwnedMatcher;
use crate::result::union::AnyOf;
use crate::support::{Id, NONE, sort};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Bound, Range};

pub struct Ordered<S: Shape, const LEAF: usize = { tree::LEAF }, const FANOUT: usize = { tree::FANOUT }, M = ()> {
    pub(crate) tree: Tree<S::Key, LEAF, FANOUT, M>,
}

/// Turns a bound into a test for the keys that lie before it. `ties` are those equal to it.
///
/// `ties_are_before` is a function so that the search need not look at it, where the range's type tells.
#[inline]
pub(crate) fn before<Key>(
    bound: Bound<impl Fn(&Key) -> Ordering>,
    ties_are_before: impl Fn() -> bool,
) -> Option<impl Fn(&Key) -> bool> {
    let (Bound::Included(order_of) | Bound::Excluded(order_of)) = bound else { return None };
    Some(move |key: &Key| if ties_are_before() { order_of(key).is_le() } else { order_of(key).is_lt() })
}

impl<S: Shape> Ordered<S> {
    #[inline]
    pub(crate) fn nodes(&self) -> &Nodes<S::Key> {
        &self.tree.nodes
    }

    #[inline]
    pub fn all(&self) -> InOrder<'_> {
        self.nodes().all()
    }

    /// The entries for which `order_of` gives `Equal`.
    #[inline]
    pub(super) fn matching(&self, order_of: impl Fn(&S::Key) -> Ordering) -> InOrder<'_> {
        let (less, not_greater) = (|key: &S::Key| order_of(key).is_lt(), |key: &S::Key| order_of(key).is_le());
        self.nodes().between(true, Some(less), Some(not_greater))
    }

    #[inline]
    pub fn equal<Q: OrdQuery<S> + ?Sized>(&self, query: &Q) -> InOrder<'_> {
        if query.is_longer_than(self.nodes().len(), self.nodes().keys()) {
            return self.nodes().ranks(0..0);
        }
        self.matching(query.comparer())
    }

    pub fn any_of<Form>(&self, keys: impl IntoIterator<Item: OrdOperand<S, Form>>) -> AnyOf<InOrder<'_>> {
        AnyOf::new(keys.into_iter().map(|key| self.matching(key.operand_comparer())))
    }

    #[inline]
    pub fn leading<Q: LeadingParts<S>>(&self, parts: &Q) -> InOrder<'_> {
        self.matching(parts.leading_comparer())
    }

    #[inline]
    pub fn range<Form>(&self, range: &impl KeyRange<S, Form>) -> InOrder<'_> {
        self.nodes().between(
            false,
            before(range.lower(), || range.excludes_lower()),
            before(range.upper(), || range.includes_upper()),
        )
    }

    #[inline]
    pub fn bounded<Q: OrdQuery<S> + ?Sized>(&self, lower: Bound<&Q>, upper: Bound<&Q>) -> InOrder<'_> {
        let start = before(lower.map(Q::comparer), || matches!(lower, Bound::Excluded(_)));
        self.nodes().between(false, start, before(upper.map(Q::comparer), || matches!(upper, Bound::Included(_))))
    }
}

impl<S: OrdShape, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Ordered<S, LEAF, FANOUT, M> {
    pub(super) fn load_owned(&mut self, entries: Vec<(S::Key, Id)>) {
        self.tree.load::<S>(entries);
    }
}

/// The queries that compare stored keys with each other.
///
/// They are a trait for the sake of `CHECKED`, which silences errors as it does for `Wired`.
pub trait KeyGroups<const CHECKED: bool = true>: Structure + Sized {
    fn groups(&self) -> impl Grouped<'_, Group = InOrder<'_>>;
    fn first_group(&self) -> InOrder<'_>;
    fn last_group(&self) -> InOrder<'_>;
}

#[diagnostic::do_not_recommend]
impl<S: OrdShape> KeyGroups for Ordered<S> {
    #[inline]
    fn groups(&self) -> impl Grouped<'_, Group = InOrder<'_>> {
        self
    }

    fn first_group(&self) -> InOrder<'_> {
        self.nodes().first_equals(S::is_less)
    }

    fn last_group(&self) -> InOrder<'_> {
        self.nodes().last_equals(S::is_less)
    }
}

/// An id's number is its rank.
impl<'set, S: OrdShape> Grouped<'set> for &'set Ordered<S> {
    type Group = InOrder<'set>;
    const LOOKUP_COST: usize = 48;

    fn number_bound(self) -> u32 {
        self.nodes().len() as u32
    }

    fn number_of(self, id: Id) -> u32 {
        self.all().ordinal_of(id).map_or(NONE, |rank| rank as u32)
    }

    fn group_at(self, rank: u32) -> (InOrder<'set>, Range<u32>) {
        let key = self.nodes().key_ranked(rank);
        let found = self.matching(|other| S::compare(other, key)).ordinals();
        // An inconsistent `Ord` could miss `rank`, and iterating the groups would then never end.
        let ranks = (found.start as u32).min(rank)..(found.end as u32).max(rank + 1);
        (self.nodes().ranks(ranks.clone()), ranks)
    }

    fn members(self, _all: AllRows<'set, ()>) -> Box<dyn OwnedMatcher + 'set> {
        Box::new(self.all())
    }
}

impl<S: Shape, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Structure for Ordered<S, LEAF, FANOUT, M> {
    type Key = S::Key;
    type Plan = Placement<S::Key>;
}

impl<S: OrdShape, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Index for Ordered<S, LEAF, FANOUT, M> {
    #[inline]
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, S::Key>> {
        self.tree.nodes.key_of(id).map(KeyRef::Borrowed)
    }

    #[inline]
    fn same_key(a: &S::Key, b: &S::Key) -> bool {
        S::compare(a, b).is_eq()
    }

    fn first_equals(&self, keys: &[&S::Key]) -> Vec<usize> {
        let mut sorted: Vec<usize> = (0..keys.len()).collect();
        sort::merge_sort(&mut sorted, &|&a, &b| S::is_less(keys[a], keys[b]));
        let mut firsts = vec![0; keys.len()];
        // With an order that lies, the stable sort may not put the first of its equals in front.
        for equals in sorted.chunk_by(|&a, &b| a < b && Self::same_key(keys[a], keys[b])) {
            equals.iter().for_each(|&at| firsts[at] = equals[0]);
        }
        firsts
    }

    #[cfg_attr(for_speed, inline(always))]
    fn plan(&self, id: Id, key: KeyRef<'_, S::Key>) -> Result<Option<Self::Plan>, Cause> {
        Ok(self.tree.plan::<S>(id, key))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn refine(&self, placement: &mut Self::Plan) {
        self.tree.refine::<S>(placement);
    }

    #[cfg_attr(for_speed, inline(always))]
    fn link(&mut self, id: Id, placement: Self::Plan) {
        self.tree.link(id, placement);
    }

    fn load(&mut self, ids: &[Id], key_of: KeySource<'_, '_, S::Key>) -> Result<(), (Id, Cause)> {
        let mut entries = Vec::with_capacity(ids.len());
        for &id in ids {
            let Some(key) = key_of(id) else { continue };
            entries.push((key.into_owned(), id));
        }
        self.load_owned(entries);
        Ok(())
    }

    fn check(&self) -> usize {
        self.tree.nodes.check(S::is_less)
    }
}

impl<S: OrdShape, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Maintenance for Ordered<S, LEAF, FANOUT, M> {
    #[inline]
    fn prefetch(&self, id: Id) {
        self.tree.nodes.prefetch_entry(id);
    }

    super::forward_maintenance!(unlink(id: Id), begin(), commit(), rollback() => [tree]);
    super::forward_maintenance!(drop_removed(), reserve(additional: usize), shrink_to_fit() => [tree]);
}

impl<S: Shape, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Default for Ordered<S, LEAF, FANOUT, M> {
    fn default() -> Self {
        Self { tree: Tree::default() }
    }
}

impl<S: OrdShape, const LEAF: usize, const FANOUT: usize, M: SummaryCache> Clone for Ordered<S, LEAF, FANOUT, M> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone() }
    }
}
