//! One text key, as the search sees it.

use super::score::{LOWER_WEIGHT, MAX_WEIGHT_GAP, Score};
use crate::index::ordered::Ordered;
use crate::index::text::fulltext::FullText;
use crate::index::text::substring::SubstringIndex;
use crate::index::tree::nodes::Nodes;
use crate::key::text::compact::CompactText;
use crate::key::text::probe::Probe;
use crate::key::text::{Folding, TextShape};
use crate::result::matcher::Matcher;
use crate::store::entries::Entries;
use crate::support::{Id, prefetch};
use alloc::vec::Vec;
use core::slice;

/// The indexes of one text key.
#[derive(Clone, Copy)]
pub struct TextSource<'set> {
    pub(super) ordered: &'set Nodes<CompactText>,
    /// Present for a `fulltext` key.
    pub(super) substrings: Option<&'set SubstringIndex>,
    /// Present for an `each` key.
    pub(super) entries: Option<&'set Entries>,
    pub(super) folding: Folding,
    weight: u32,
}

impl<S: TextShape> Ordered<S> {
    pub fn text_source<'set>(&'set self, entries: Option<&'set Entries>, weight: u32) -> TextSource<'set> {
        TextSource { ordered: self.nodes(), substrings: None, entries, folding: S::FOLDING, weight }
    }
}

impl<S: TextShape> FullText<S> {
    pub fn text_source<'set>(&'set self, entries: Option<&'set Entries>, weight: u32) -> TextSource<'set> {
        TextSource { substrings: Some(self.substrings()), ..self.ordered().text_source(entries, weight) }
    }
}

impl<'set> TextSource<'set> {
    /// Estimates how often a folded word occurs at places where this key can find it.
    pub(super) fn estimate(&self, word: &str) -> usize {
        match self.substrings {
            Some(substrings) => substrings.estimate(word),
            None => self.ordered.starting_with(&Probe::new(word.into())).at_most(),
        }
    }

    /// The slot of the row that has the text with this id.
    #[inline]
    pub(super) fn slot_of(&self, id: Id) -> Id {
        self.entries.map_or(id, |entries| entries.owner(id))
    }

    pub(super) fn prefetch(&self, slots: &[Id]) {
        slots.iter().for_each(|slot| self.texts(slot).for_each(prefetch::start_of));
    }

    /// The folded texts of a row.
    #[inline]
    pub(super) fn texts<'row>(&'row self, slot: &'row Id) -> impl Iterator<Item = &'set [u8]> + use<'row, 'set> {
        let ids = self.entries.map_or(slice::from_ref(slot), |entries| entries.of_row(*slot));
        ids.iter().filter_map(|&id| match self.substrings {
            Some(substrings) => substrings.text(id),
            None => self.ordered.key_of(id).map(CompactText::as_bytes),
        })
    }
}

/// What a match in each key adds to a score. Weights that lie too far apart count by their order alone.
pub(super) fn weight_costs(sources: &[TextSource<'_>]) -> Vec<Score> {
    let heaviest = sources.iter().map(|source| source.weight).max().unwrap_or(0);
    let are_near = sources.iter().all(|source| heaviest - source.weight <= MAX_WEIGHT_GAP);
    let heavier = |weight: u32| sources.iter().filter(|other| other.weight > weight).count() as u32;
    let lighter = |weight: u32| if are_near { heaviest - weight } else { heavier(weight).min(MAX_WEIGHT_GAP) };
    sources.iter().map(|source| Score::from(lighter(source.weight)) * LOWER_WEIGHT).collect()
}
