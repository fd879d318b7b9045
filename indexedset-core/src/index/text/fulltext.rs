//! The index of a `fulltext` key: an ordered index of the texts, and a substring index beside it.
//!
//! The substring index runs no user code, so a rollback simply makes the opposite writes.
//!
//! Invariant: both hold the same text for each id.

use super::substring::SubstringIndex;
use crate::index::ordered::Ordered;
use crate::index::tree::Placement;
use crate::index::{Cause, Index, KeySource, Maintenance, Structure};
use crate::key::KeyRef;
use crate::key::text::TextShape;
use crate::key::text::compact::CompactText;
use crate::limit::{Limit, MAX_TEXT_BYTES};
use crate::result::listed::{Listed, Nearest};
use crate::support::Id;
use crate::support::journal::Journal;
use alloc::vec::Vec;

pub struct FullText<S: TextShape> {
    ordered: Ordered<S>,
    substrings: SubstringIndex,
    journal: Journal<Step, CompactText>,
}

enum Step {
    Inserted(Id),
    /// Logged with the text.
    Removed(Id),
}

impl<S: TextShape> FullText<S> {
    #[inline]
    pub fn ordered(&self) -> &Ordered<S> {
        &self.ordered
    }

    pub(crate) fn substrings(&self) -> &SubstringIndex {
        &self.substrings
    }

    pub fn contains(&self, query: &str) -> Listed {
        if self.ordered.is_too_long(query, 0) {
            return Listed::default();
        }
        Listed::new(self.substrings.contains(&S::FOLDING.apply(query)))
    }

    pub fn fuzzy_contains(&self, query: &str, max_distance: usize) -> Nearest {
        if self.ordered.is_too_long(query, max_distance) {
            return Nearest::new(Vec::new());
        }
        Nearest::new(self.substrings.fuzzy_contains(&S::FOLDING.apply(query), max_distance))
    }

    /// Checks the limits for `text`, which brings the growth of the index to so many texts and bytes.
    fn admit(&self, text: &CompactText, texts: usize, bytes: usize) -> Result<(), Cause> {
        match text.as_bytes().len() {
            len if len > MAX_TEXT_BYTES => Err(Cause::Limit(Limit::TextBytes(len))),
            _ if !self.substrings.has_room(texts, bytes) => Err(Cause::Limit(Limit::IndexBytes)),
            _ => Ok(()),
        }
    }

    fn remove_substrings(&mut self, id: Id) {
        if self.journal.is_open()
            && let Some(text) = self.ordered.key_of(id)
        {
            self.journal.record_with(Step::Removed(id), text.into_owned());
        }
        self.substrings.remove(id);
    }
}

impl<S: TextShape> Structure for FullText<S> {
    type Key = CompactText;
    type Plan = Placement<CompactText>;
}

impl<S: TextShape> Index for FullText<S> {
    fn key_of(&self, id: Id) -> Option<KeyRef<'_, CompactText>> {
        self.ordered.key_of(id)
    }

    fn same_key(a: &CompactText, b: &CompactText) -> bool {
        Ordered::<S>::same_key(a, b)
    }

    fn first_equals(&self, keys: &[&CompactText]) -> Vec<usize> {
        self.ordered.first_equals(keys)
    }

    fn plan(&self, id: Id, key: KeyRef<'_, CompactText>) -> Result<Option<Self::Plan>, Cause> {
        let old = self.substrings.text(id);
        if old == Some(key.as_bytes()) {
            return Ok(None);
        }
        let added_bytes = key.as_bytes().len().saturating_sub(old.map_or(0, <[u8]>::len));
        self.admit(&key, old.is_none().into(), added_bytes)?;
        self.ordered.plan(id, key)
    }

    #[inline]
    fn refine(&self, placement: &mut Self::Plan) {
        self.ordered.refine(placement);
    }

    fn link(&mut self, id: Id, placement: Self::Plan) {
        self.remove_substrings(id);
        self.substrings.insert(id, placement.key.as_str());
        self.journal.record(Step::Inserted(id));
        self.ordered.link(id, placement);
    }

    fn load(&mut self, ids: &[Id], key_of: KeySource<'_, '_, CompactText>) -> Result<(), (Id, Cause)> {
        let (mut entries, mut bytes) = (Vec::with_capacity(ids.len()), 0);
        for &id in ids {
            let Some(text) = key_of(id) else { continue };
            bytes += text.as_bytes().len();
            self.admit(&text, entries.len() + 1, bytes).map_err(|cause| (id, cause))?;
            entries.push((text.into_owned(), id));
        }
        self.substrings.extend(entries.iter().map(|(text, id)| (*id, text.as_str())));
        entries.iter().for_each(|&(_, id)| self.journal.record(Step::Inserted(id)));
        self.ordered.load_owned(entries);
        Ok(())
    }

    fn check(&self) -> usize {
        self.substrings.check();
        assert_eq!(self.ordered.check(), self.substrings.len(), "both indexes hold as many texts");
        for (text, id) in self.ordered.nodes().entries() {
            assert_eq!(self.substrings.text(id), Some(text.as_bytes()), "both indexes hold the same text");
        }
        self.substrings.len()
    }
}

impl<S: TextShape> Maintenance for FullText<S> {
    fn unlink(&mut self, id: Id) {
        self.remove_substrings(id);
        self.ordered.unlink(id);
    }

    crate::index::forward_maintenance!(begin(), commit(), drop_removed() => [ordered, journal]);
    crate::index::forward_maintenance!(reserve(additional: usize) => [ordered]);
    crate::index::forward_maintenance!(shrink_to_fit() => [ordered, substrings]);

    fn rollback(&mut self) {
        self.ordered.rollback();
        while let Some(step) = self.journal.undo() {
            match step {
                Step::Inserted(id) => self.substrings.remove(id),
                Step::Removed(id) => self.substrings.insert(id, self.journal.restore().as_str()),
            }
        }
    }
}

impl<S: TextShape> Default for FullText<S> {
    fn default() -> Self {
        Self { ordered: Ordered::default(), substrings: SubstringIndex::default(), journal: Journal::default() }
    }
}

impl<S: TextShape> Clone for FullText<S> {
    fn clone(&self) -> Self {
        Self { ordered: self.ordered.clone(), substrings: self.substrings.clone(), journal: Journal::default() }
    }
}
