//! The index of a `words` key, joined to the rows. All the texts of a row, also under `each`, are one document.
//!
//! Planning runs the analyzer, and numbers new terms at once. A term without postings matches nothing, so an
//! abandoned plan does no harm. Such terms are freed after a write, unless a rollback may still need them.
//!
//! Invariant: a term is in `dictionary` or in `free_terms`. One without postings is also in `maybe_unused`.

use super::analyzer::{Analyzer, word_at};
use super::cache::{Word, WordCache};
use super::forward::TermId;
use super::inverted::{Document, InvertedIndex};
use crate::index::equality::hashing::SetHasher;
use crate::index::equality::unique::Unique;
use crate::index::{Cause, Index, Maintenance, forward_maintenance};
use crate::key::KeyRef;
use crate::key::text::{Text, TextShape};
use crate::result::lookup::{first_slot, slots};
use crate::store::Store;
use crate::support::Id;
use crate::wiring::visit::Classified;
use crate::wiring::{Reads, Staged, Wired, Write};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use arrayvec::ArrayVec;
use core::hash::{BuildHasher, Hash, Hasher};
use core::marker::PhantomData;
use core::{iter, mem};
use foldhash::quality::RandomState;

/// A load indexes about this many postings at once, which bounds the memory that it borrows.
const BATCH_POSTINGS: usize = 1 << 22;

const WORDS_IN_CHUNK: usize = 64;

/// Takes each text of a key in one row, after its place in the key's collection.
pub type TakeText<'call> = &'call mut dyn FnMut(usize, &str);

pub type ReadTexts<Row> = fn(&Row, TakeText<'_>);

/// The texts of one row. It is `dyn` so that indexing is compiled once for all row types.
type Texts<'call> = &'call dyn Fn(TakeText<'_>);

/// What `analyzer = ...` must name. Generated code projects through it, for the reason that `Wired` gives.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an analyzer",
    note = "implement `indexedset::Analyzer` for it, or name one from `indexedset::analyzer`"
)]
pub trait NamedAnalyzer<const CHECKED: bool = true> {
    type Analyzer: Analyzer;
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<A: Analyzer> NamedAnalyzer for A {
    type Analyzer = A;
}

pub struct Words<A, H> {
    dictionary: Unique<Text, H>,
    term_count: TermId,
    free_terms: Vec<TermId>,
    pub(super) inverted: InvertedIndex,
    /// An edit that leaves the hash of a row's texts as it was does not analyze them again. This is not the
    /// set's hasher, which may be weak without giving wrong answers.
    text_hasher: RandomState,
    plan: Option<Document>,
    analyzer: PhantomData<fn() -> A>,
}

impl<A: Analyzer, H: SetHasher> Words<A, H> {
    pub(super) fn find_term(&self, term: &str) -> Option<TermId> {
        first_slot(self.dictionary.equal(term))
    }

    fn find_or_add_term(&mut self, term: &str) -> TermId {
        self.find_term(term).unwrap_or_else(|| {
            let id = self.free_terms.last().copied().unwrap_or(self.term_count);
            // Only a hasher that lies can have the term refused. The term then has another's number.
            if let Err(Cause::Taken(owner)) = self.dictionary.insert(id, KeyRef::Owned(<Text>::store(term))) {
                return owner;
            }
            self.term_count += TermId::from(self.free_terms.pop().is_none());
            self.inverted.maybe_unused.push(id);
            id
        })
    }

    fn hash(&self, texts: Texts<'_>) -> u64 {
        let mut state = self.text_hasher.build_hasher();
        texts(&mut |_, text| text.hash(&mut state));
        state.finish()
    }

    fn analyze(&mut self, texts: Texts<'_>, cache: &mut WordCache<TermId>) -> Document {
        let (mut terms, mut state) = (Vec::new(), self.text_hasher.build_hasher());
        texts(&mut |_, text| {
            text.hash(&mut state);
            let mut words = A::words(text).map(|bytes| Word::new(word_at(text, bytes))).fuse();
            let mut find = |word: &str| self.find_or_add_term(&A::term(word));
            // With some words parted first, their look-ups follow each other closely, and wait for memory together.
            let mut chunk = ArrayVec::<_, WORDS_IN_CHUNK>::new();
            while let Some(first) = words.next() {
                chunk.extend(iter::once(first).chain(words.by_ref().take(WORDS_IN_CHUNK - 1)));
                terms.extend(chunk.drain(..).map(|word| cache.get_or_insert_with(word, &mut find)));
            }
        });
        Document { counts: counted(terms), text_hash: state.finish() }
    }
}

fn counted(mut terms: Vec<TermId>) -> Vec<(TermId, u32)> {
    terms.sort_unstable();
    let mut counts = Vec::with_capacity(terms.chunk_by(TermId::eq).count());
    counts.extend(terms.chunk_by(TermId::eq).map(|same| (same[0], same.len().try_into().unwrap_or(u32::MAX))));
    counts
}

impl<A, H> Reads for Words<A, H> {
    type Reader<Row> = ReadTexts<Row>;
}

#[diagnostic::do_not_recommend]
impl<A: Analyzer, H: SetHasher> Wired for Words<A, H> {
    fn new() -> Self {
        Self {
            dictionary: Unique::default(),
            term_count: 0,
            free_terms: Vec::new(),
            inverted: InvertedIndex::default(),
            text_hasher: RandomState::default(),
            plan: None,
            analyzer: PhantomData,
        }
    }

    fn duplicate(&self) -> Self {
        Self {
            dictionary: self.dictionary.clone(),
            free_terms: self.free_terms.clone(),
            inverted: self.inverted.clone(),
            text_hasher: self.text_hasher.clone(),
            plan: None,
            ..*self
        }
    }

    fn staged(&mut self) -> &mut impl Staged {
        self
    }

    fn plan<Row>(&mut self, write: &Write<'_, Row>, read: ReadTexts<Row>) -> Result<(), Cause> {
        let texts: Texts<'_> = &|take| read(write.row, take);
        if write.is_new || self.inverted.text_hash(write.slot) != Some(self.hash(texts)) {
            self.plan = Some(self.analyze(texts, &mut WordCache::new()));
        }
        Ok(())
    }

    fn load<Row>(&mut self, store: &Store<Row>, slots: &[Id], read: ReadTexts<Row>) -> Result<(), (Id, Cause)> {
        let (mut cache, mut batch, mut postings) = (WordCache::new(), Vec::new(), 0);
        for &slot in slots {
            let document = self.analyze(&|take| read(store.row(slot), take), &mut cache);
            postings += document.counts.len();
            batch.push((slot, document));
            if postings >= BATCH_POSTINGS || Some(&slot) == slots.last() {
                self.inverted.insert_all(&mem::take(&mut batch), self.term_count);
                postings = 0;
            }
        }
        if slots.len() > store.len() / 2 {
            self.inverted.shrink_to_fit();
        }
        Ok(())
    }

    fn classify<Row>(&self, rows: &[&Row], read: ReadTexts<Row>) -> Vec<Classified> {
        let mut firsts = BTreeMap::new();
        let mut class_of = |at: usize| *firsts.entry(self.hash(&|take| read(rows[at], take))).or_insert(at);
        (0..rows.len()).map(|row| Classified { row, class: class_of(row) }).collect()
    }

    fn check<Row>(&self, store: &Store<Row>, read: ReadTexts<Row>) {
        assert!(self.plan.is_none(), "no plan outlives its write");
        let mut indexed = self.inverted.check();
        for slot in slots(store.all()) {
            let mut terms = Vec::new();
            read(store.row(slot), &mut |_, text| {
                let term_of = |bytes| self.find_term(&A::term(word_at(text, bytes))).expect("a row's terms are known");
                terms.extend(A::words(text).map(term_of));
            });
            let counts = indexed.get_mut(slot as usize).map(mem::take).unwrap_or_default();
            assert_eq!(counts, counted(terms), "the index disagrees with the row in slot {slot}");
        }
        assert!(indexed.iter().all(Vec::is_empty), "the index holds only the words of rows");
        let unused = (0..self.term_count).filter(|&term| self.inverted.postings(term).is_none()).count();
        assert!(unused <= self.free_terms.len() + self.inverted.maybe_unused.len(), "an unused term will be freed");
        assert_eq!(self.dictionary.check() + self.free_terms.len(), self.term_count as usize);
    }
}

impl<A, H: SetHasher> Staged for Words<A, H> {
    fn apply(&mut self, slot: Id) {
        if let Some(document) = self.plan.take() {
            self.inverted.remove(slot);
            self.inverted.insert(slot, &document);
        }
    }

    fn abandon(&mut self) {
        self.plan = None;
    }
}

impl<A, H: SetHasher> Maintenance for Words<A, H> {
    fn unlink(&mut self, slot: Id) {
        self.inverted.remove(slot);
    }

    forward_maintenance!(begin(), commit(), rollback() => [inverted]);
    forward_maintenance!(shrink_to_fit() => [inverted, dictionary, free_terms]);

    fn drop_removed(&mut self) {
        if self.inverted.is_in_transaction() {
            return;
        }
        for term in mem::take(&mut self.inverted.maybe_unused) {
            if self.inverted.postings(term).is_none() && self.dictionary.key_of(term).is_some() {
                self.dictionary.unlink(term);
                self.free_terms.push(term);
            }
        }
        self.dictionary.drop_removed();
    }

    /// The number of rows tells little of the memory that their words need.
    fn reserve(&mut self, _additional: usize) {}
}
