//! Who takes part in the text benchmark, and in which questions.

use std::cell::OnceCell;
use std::rc::Rc;

use super::corpus::Corpus;
use super::finder::{Build, Finder, built};
use super::question::Question::{self, Contains, FuzzyContains, FuzzyStartsWith, Search, StartsWith};
use super::scans::{Memmem, MyersScan, RowScan};
use super::sorted::{SortedTexts, SuffixArray};
use crate::contest::{Contest, Entry, Sample, timed};
use crate::records::SCANNED_VEC;
use crate::{OURS, heap};

pub const MEMMEM: &str = "memmem";
pub const SUFFIX_ARRAY: &str = "suffix array";
pub const MYERS_SCAN: &str = "Myers scan";
pub const BTREE_SET: &str = "BTreeSet";
pub const TANTIVY: &str = "tantivy";

pub struct Contestant<'a> {
    pub name: &'static str,
    pub build: Build,
    pub takes: fn(Question) -> bool,
    /// Whether it builds an index of substrings, whose time and size can be set beside ours.
    pub indexes_substrings: bool,
    corpus: &'a Corpus,
    /// Built on first use, so that a filtered run builds only what it measures.
    finder_and_bytes: OnceCell<(Box<dyn Finder + 'a>, f64)>,
}

impl<'a> Contestant<'a> {
    pub fn ours(corpus: &'a Corpus, build: Build) -> Self {
        Self::new(corpus, OURS, build, |_| true)
    }

    pub fn peers(corpus: &'a Corpus) -> Vec<Self> {
        #[cfg(feature = "sqlite")]
        use super::fts5::Fts5;
        #[cfg(feature = "tantivy")]
        use super::tantivy::Tantivy;

        let peer = |name, build: Build, takes: fn(Question) -> bool| Self::new(corpus, name, build, takes);
        let index = |name, build, takes| Self { indexes_substrings: true, ..peer(name, build, takes) };
        let contains = |asked| matches!(asked, Contains { .. });
        vec![
            index(SUFFIX_ARRAY, SuffixArray::sorted, contains),
            peer(MEMMEM, |all| built(|| Memmem::new(all)), contains),
            peer(
                MYERS_SCAN,
                |all| built(|| MyersScan::new(all)),
                |asked| matches!(asked, FuzzyContains { .. } | FuzzyStartsWith { .. } | Search),
            ),
            peer(BTREE_SET, |all| built(|| SortedTexts::new(all)), |asked| matches!(asked, StartsWith { .. })),
            peer(
                SCANNED_VEC,
                |all| built(|| RowScan(&all.rows)),
                |asked| matches!(asked, Contains { .. } | StartsWith { .. }),
            ),
            #[cfg(feature = "sqlite")]
            index("SQLite", |all| built(|| Fts5::new(all)), Fts5::takes),
            #[cfg(feature = "tantivy")]
            index(
                TANTIVY,
                |all| built(|| Tantivy::of_grams(all)),
                |asked| matches!(asked, Contains { .. } | FuzzyContains { .. }),
            ),
            #[cfg(feature = "tantivy")]
            peer(
                TANTIVY,
                |all| built(|| Tantivy::of_whole_texts(all)),
                |asked| matches!(asked, FuzzyStartsWith { .. }),
            ),
            #[cfg(feature = "tantivy")]
            peer(TANTIVY, |all| built(|| Tantivy::of_words(all)), |asked| asked == Search),
            #[cfg(feature = "fst")]
            peer("fst", |all| built(|| super::fst::Fst::new(all)), Question::is_about_prefixes),
        ]
    }

    fn new(corpus: &'a Corpus, name: &'static str, build: Build, takes: fn(Question) -> bool) -> Self {
        Self { name, build, takes, indexes_substrings: false, corpus, finder_and_bytes: OnceCell::new() }
    }

    pub fn finder(&self) -> &(dyn Finder + 'a) {
        &*self.finder_and_bytes().0
    }

    /// All the memory that the contestant keeps.
    pub fn bytes(&self) -> f64 {
        self.finder_and_bytes().1
    }

    fn finder_and_bytes(&self) -> &(Box<dyn Finder + 'a>, f64) {
        self.finder_and_bytes.get_or_init(|| {
            let ((finder, _), usage) = heap::measure(|| (self.build)(self.corpus));
            let bytes = usage.kept + finder.foreign_bytes() as f64;
            (finder, bytes)
        })
    }
}

/// The contest between us and those of the peers who take the question.
pub fn contest<'a, 'corpus>(
    question: Question,
    ours: &'a Contestant<'corpus>,
    peers: impl IntoIterator<Item = &'a Contestant<'corpus>>,
) -> Contest<'a> {
    let queries: Rc<[String]> = question.queries(ours.corpus).into();
    let takers = [ours].into_iter().chain(peers).filter(|each| (each.takes)(question));
    let entries = takers.map(|each| {
        let queries = Rc::clone(&queries);
        Entry::new(each.name, move |run| {
            let finder = each.finder();
            let (answer, elapsed) = timed(|| answer_all(finder, question, &queries[..run.steps]));
            Sample { elapsed, answer }
        })
    });
    Contest::new(&question.name(), question.steps(), entries)
}

pub fn answer_all(finder: &dyn Finder, question: Question, queries: &[String]) -> Option<u64> {
    let answers = queries.iter().map(|query| finder.answer(question, query));
    // Not `try_fold`: a contestant without a checksum must still answer every query.
    answers.reduce(|sum, answer| Some(sum?.wrapping_add(answer?)))?
}
