//! tantivy as a contestant, with one index in memory for each kind of question.

use tantivy::collector::TopDocs;
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{
    AutomatonWeight, BooleanQuery, DfaWrapper, EnableScoring, FuzzyTermQuery, Query, TermQuery, Weight,
};
use tantivy::schema::{Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{NgramTokenizer, RawTokenizer, TextAnalyzer, WhitespaceTokenizer};
use tantivy::{Index, IndexWriter, Searcher, Term, doc};
use tantivy_fst::Automaton;

use super::corpus::{Corpus, Row};
use super::finder::Finder;
use super::myers::Pattern;
use super::question::{Question, SEARCH_LIMIT, allowed_edits, pieces};
use crate::contest::checksum;

const LONGEST_GRAM: usize = 3;
/// Room for a whole corpus in one segment.
const WRITER_BYTES: usize = 1 << 30;
const IN_MEMORY: &str = "an index in memory does not fail";

pub struct Tantivy<'a> {
    rows: &'a [Row],
    searcher: Searcher,
    field: Field,
}

impl<'a> Tantivy<'a> {
    /// For substrings, exact and fuzzy.
    pub fn of_grams(corpus: &'a Corpus) -> Self {
        let grams = NgramTokenizer::all_ngrams(1, LONGEST_GRAM).expect("the lengths are in order");
        Self::new(corpus, grams.into(), false).expect(IN_MEMORY)
    }

    /// For fuzzy prefixes.
    pub fn of_whole_texts(corpus: &'a Corpus) -> Self {
        Self::new(corpus, RawTokenizer::default().into(), false).expect(IN_MEMORY)
    }

    /// For ranked search.
    pub fn of_words(corpus: &'a Corpus) -> Self {
        Self::new(corpus, WhitespaceTokenizer::default().into(), true).expect(IN_MEMORY)
    }

    fn new(corpus: &'a Corpus, tokenizer: TextAnalyzer, scored: bool) -> tantivy::Result<Self> {
        let indexing = TextFieldIndexing::default()
            .set_tokenizer("chosen")
            .set_fieldnorms(scored)
            .set_index_option(if scored { IndexRecordOption::WithFreqs } else { IndexRecordOption::Basic });
        let mut schema = Schema::builder();
        let field = schema.add_text_field("text", TextOptions::default().set_indexing_options(indexing));
        let index = Index::create_in_ram(schema.build());
        index.tokenizers().register("chosen", tokenizer);

        let mut writer: IndexWriter = index.writer_with_num_threads(1, WRITER_BYTES)?;
        writer.set_merge_policy(Box::new(NoMergePolicy));
        for row in &corpus.rows {
            writer.add_document(doc!(field => row.text.as_str()))?;
        }
        writer.commit()?;
        writer.wait_merging_threads()?;
        let searcher = index.reader()?.searcher();
        assert_eq!(searcher.segment_readers().len(), 1, "documents must be numbered as the rows are");
        Ok(Self { rows: &corpus.rows, searcher, field })
    }

    fn term(&self, text: &str) -> Term {
        Term::from_field_text(self.field, text)
    }

    /// The rows that have every gram of `text`, in any order.
    fn with_grams_of(&self, text: &str) -> Box<dyn Query> {
        let chars: Vec<char> = text.chars().collect();
        let grams = chars.windows(LONGEST_GRAM.min(chars.len())).map(|gram| -> Box<dyn Query> {
            Box::new(TermQuery::new(self.term(&String::from_iter(gram)), IndexRecordOption::Basic))
        });
        Box::new(BooleanQuery::intersection(grams.collect()))
    }

    fn near_prefix(&self, text: &str, distance: usize) -> AutomatonWeight<AnyPrefix> {
        let whole = FuzzyTermQuery::new(self.term(text), distance as u8, false).automaton();
        AutomatonWeight::new(self.field, AnyPrefix(whole.expect("the distance is at most 2")))
    }

    fn unscored(&self, query: &dyn Query) -> Box<dyn Weight> {
        query.weight(EnableScoring::disabled_from_searcher(&self.searcher)).expect(IN_MEMORY)
    }

    fn payloads(&self, weight: &dyn Weight, verify: impl Fn(&str) -> bool) -> u64 {
        let mut sum = 0_u64;
        let mut add = |documents: &[u32]| {
            let rows = documents.iter().map(|&document| &self.rows[document as usize]);
            sum = sum.wrapping_add(checksum(rows.filter(|row| verify(&row.text)), |row| row.payload));
        };
        weight.for_each_no_score(self.searcher.segment_reader(0), &mut add).expect(IN_MEMORY);
        sum
    }

    /// Matches only at the starts of words, and ranks by its own score: less work than our `search`.
    fn search(&self, query: &str) {
        let words = query.split(' ').map(|word| -> Box<dyn Query> {
            Box::new(FuzzyTermQuery::new_prefix(self.term(word), allowed_edits(word) as u8, false))
        });
        let best = TopDocs::with_limit(SEARCH_LIMIT).order_by_score();
        let hits = self.searcher.search(&BooleanQuery::intersection(words.collect()), &best).expect(IN_MEMORY);
        assert!(!hits.is_empty(), "tantivy missed the row that `{query}` was drawn from");
    }
}

impl Finder for Tantivy<'_> {
    fn answer(&self, question: Question, query: &str) -> Option<u64> {
        match question {
            Question::Contains { chars } => Some(self.payloads(&*self.unscored(&*self.with_grams_of(query)), |text| {
                chars <= LONGEST_GRAM || text.contains(query)
            })),
            Question::FuzzyContains { distance, .. } => {
                let candidates = pieces(query, distance).iter().map(|piece| self.with_grams_of(piece)).collect();
                let pattern = Pattern::new(query, distance);
                Some(
                    self.payloads(&*self.unscored(&BooleanQuery::union(candidates)), |text| {
                        pattern.inside(text).is_some()
                    }),
                )
            }
            Question::FuzzyStartsWith { distance, .. } => {
                Some(self.payloads(&self.near_prefix(query, distance), |_| true))
            }
            _ => {
                self.search(query);
                None
            }
        }
    }
}

/// Matches a term once any prefix of it has matched. tantivy's own fuzzy prefix query can lose a
/// match again: at distance 2 it misses `Franchot` for `Francoph`.
struct AnyPrefix(DfaWrapper);

impl AnyPrefix {
    fn settle(&self, state: u32) -> Option<u32> {
        (!self.0.is_match(&state)).then_some(state)
    }
}

impl Automaton for AnyPrefix {
    /// `None` once a prefix has matched.
    type State = Option<u32>;

    fn start(&self) -> Option<u32> {
        self.settle(self.0.start())
    }

    fn is_match(&self, state: &Option<u32>) -> bool {
        state.is_none()
    }

    fn can_match(&self, state: &Option<u32>) -> bool {
        state.is_none_or(|state| self.0.can_match(&state))
    }

    fn accept(&self, state: &Option<u32>, byte: u8) -> Option<u32> {
        self.settle(self.0.accept(state.as_ref()?, byte))
    }
}
