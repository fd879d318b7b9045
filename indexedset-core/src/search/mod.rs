//! Ranked search over all text keys of a set.
//!
//! The rarest word of the query finds the candidates, first with no edit, then with one, then two.
//! The other words are tested on each candidate's own texts. A later round is skipped when enough
//! rows already have fewer edits than any that it could find.

mod row_texts;
mod word;

pub use row_texts::RowTexts;

use crate::handle::Handle;
use crate::index::fulltext::FullText;
use crate::index::fuzzy_prefix;
use crate::index::ordered::Ordered;
use crate::index::tree::nodes::Nodes;
use crate::key::text::compact::CompactText;
use crate::key::text::probe::Probe;
use crate::key::text::{Folding, TextShape};
use crate::result::cursor::Walk;
use crate::store::Store;
use crate::support::Id;
use crate::text::SubstringIndex;
use crate::wiring::entries::Entries;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::{fmt, slice};
use foldhash::fast::FixedState;
use hashbrown::HashSet;
use word::{Score, Word};

/// One row that `search` found.
#[non_exhaustive]
pub struct Hit<'set, Row> {
    /// The row.
    pub row: &'set Row,
    /// Its handle.
    pub handle: Handle<Row>,
    /// The edits that all words of the query needed, added up.
    pub edits: usize,
}

impl<Row> Clone for Hit<'_, Row> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Row> Copy for Hit<'_, Row> {}

impl<Row: fmt::Debug> fmt::Debug for Hit<'_, Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hit").field("row", self.row).field("handle", &self.handle).field("edits", &self.edits).finish()
    }
}

/// One text key, as the search sees it.
pub struct TextSource<'set> {
    ordered: &'set Nodes<CompactText>,
    /// Present for a `fulltext` key.
    substrings: Option<&'set SubstringIndex>,
    /// Present for an `each` key.
    entries: Option<&'set Entries>,
    folding: Folding,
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
    /// About how many texts hold a folded word with no edit.
    fn estimate(&self, word: &str) -> usize {
        match self.substrings {
            Some(substrings) => substrings.estimate(word),
            None => self.ordered.starting_with(&Probe::new(word.into())).at_most(),
        }
    }

    /// The slots of the rows that match a folded word within `edits`. A slot may repeat.
    fn rows_matching(&self, word: &str, edits: usize) -> Vec<Id> {
        let without_distances = |found: Vec<(Id, u32)>| found.into_iter().map(|(id, _)| id).collect();
        let mut ids: Vec<Id> = match (self.substrings, edits) {
            (Some(substrings), 0) => substrings.contains(word),
            (Some(substrings), _) => without_distances(substrings.fuzzy_contains(word, edits)),
            (None, 0) => self.ordered.starting_with(&Probe::new(word.into())).into_vec(),
            (None, _) => without_distances(fuzzy_prefix::matches(self.ordered, word, edits)),
        };
        if let Some(entries) = self.entries {
            ids.iter_mut().for_each(|id| *id = entries.owner(*id));
        }
        ids
    }

    /// The folded texts of a row.
    #[inline]
    fn texts<'row>(&'row self, slot: &'row Id) -> impl Iterator<Item = &'set [u8]> + use<'row, 'set> {
        let ids = self.entries.map_or(slice::from_ref(slot), |entries| entries.of_row(*slot));
        ids.iter().filter_map(|&id| match self.substrings {
            Some(substrings) => substrings.text(id),
            None => self.ordered.key_of(id).map(CompactText::as_bytes),
        })
    }
}

/// The best rows so far, with the worst on top.
struct Best {
    rows: BinaryHeap<(Score, Id)>,
    limit: usize,
}

impl Best {
    /// What a row must beat, once there are enough.
    fn worst(&self) -> Option<(Score, Id)> {
        self.rows.peek().copied().filter(|_| self.rows.len() == self.limit)
    }

    fn offer(&mut self, words: &[Word<'_>], slot: Id) -> Option<()> {
        if let Some(worst) = self.worst() {
            // Looking for word starts is the costly part, so first see if it could matter.
            Some(word::score_row(words, slot, worst.0.edits, false)?).filter(|&at_best| (at_best, slot) < worst)?;
        }
        self.rows.push((word::score_row(words, slot, usize::MAX, true)?, slot));
        if self.rows.len() > self.limit {
            self.rows.pop();
        }
        Some(())
    }
}

/// The slots of the best rows with their edits, best first.
fn best_rows(sources: &[TextSource<'_>], query: &str, limit: usize) -> Vec<(Id, usize)> {
    let words = word::rarest_first(sources, query);
    let Some(rarest) = words.first().filter(|_| limit > 0) else { return Vec::new() };
    let mut best = Best { rows: BinaryHeap::new(), limit };
    let mut seen: HashSet<Id, FixedState> = HashSet::default();
    for edits in 0..=word::MAX_EDITS {
        if best.worst().is_some_and(|(worst, _)| worst.edits < edits) {
            break;
        }
        for slots in rarest.candidates(edits) {
            seen.reserve(slots.len());
            for slot in slots.into_iter().filter(|&slot| seen.insert(slot)) {
                best.offer(&words, slot);
            }
        }
    }
    best.rows.into_sorted_vec().into_iter().map(|(score, slot)| (slot, score.edits)).collect()
}

pub(crate) fn best_hits<'set, Row>(
    store: &'set Store<Row>,
    sources: Vec<TextSource<'set>>,
    query: &str,
    limit: usize,
) -> Vec<Hit<'set, Row>> {
    let hit = |(slot, edits)| Hit { row: store.row(slot), handle: store.handle(slot), edits };
    best_rows(&sources, query, limit).into_iter().map(hit).collect()
}
