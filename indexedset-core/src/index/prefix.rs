//! The queries of a `prefix` key, on an ordered index of text.

use super::fuzzy_prefix;
use super::ordered::Ordered;
use super::tree::nodes::Nodes;
use super::tree::run::InOrder;
use crate::key::text::TextShape;
use crate::key::text::compact::CompactText;
use crate::key::text::probe::Probe;
use crate::result::listed::Nearest;

impl Nodes<CompactText> {
    #[inline]
    pub(crate) fn starting_with(&self, prefix: &Probe<'_>) -> InOrder<'_> {
        let (before_start, before_end) =
            (|key: &CompactText| prefix.order_of(key).is_lt(), |key: &CompactText| prefix.reaches(key));
        self.between(true, Some(before_start), Some(before_end))
    }
}

impl<S: TextShape> Ordered<S> {
    #[inline]
    pub fn starts_with(&self, prefix: &str) -> InOrder<'_> {
        self.nodes().starting_with(&S::FOLDING.probe(prefix))
    }

    pub fn fuzzy_starts_with(&self, query: &str, max_distance: usize) -> Nearest {
        Nearest::new(fuzzy_prefix::matches(self.nodes(), &S::FOLDING.apply(query), max_distance))
    }
}
