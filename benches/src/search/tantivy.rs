//! tantivy as a contestant, in memory and in one segment.

use tantivy::collector::TopDocs;
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{BooleanQuery, FuzzyTermQuery, Query, TermQuery};
use tantivy::schema::{Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{AsciiFoldingFilter, LowerCaser, SimpleTokenizer, TextAnalyzer};
use tantivy::{Index, IndexWriter, Term, doc};

use super::corpus::Corpus;
use super::searcher::{LIMIT, Searcher, Timing};
use super::speed::TANTIVY;
use crate::Outcome;
use crate::text::allowed_edits;

/// Room for a whole corpus in one segment.
const WRITER_BYTES: usize = 1 << 30;

pub struct Tantivy {
    searcher: tantivy::Searcher,
    analyzer: TextAnalyzer,
    fields: Vec<Field>,
}

impl Tantivy {
    pub fn new(corpus: &Corpus) -> Outcome<Self> {
        let analyzer =
            TextAnalyzer::builder(SimpleTokenizer::default()).filter(LowerCaser).filter(AsciiFoldingFilter).build();
        let indexing =
            TextFieldIndexing::default().set_tokenizer("folding").set_index_option(IndexRecordOption::WithFreqs);
        let options = TextOptions::default().set_indexing_options(indexing);
        let mut schema = Schema::builder();
        let [name, gloss] = ["name", "gloss"].map(|key| schema.add_text_field(key, options.clone()));
        let index = Index::create_in_ram(schema.build());
        index.tokenizers().register("folding", analyzer.clone());

        let mut writer: IndexWriter = index.writer_with_num_threads(1, WRITER_BYTES)?;
        writer.set_merge_policy(Box::new(NoMergePolicy));
        for row in &corpus.rows {
            writer.add_document(doc!(name => row.name.as_str(), gloss => row.gloss.as_str()))?;
        }
        writer.commit()?;
        writer.wait_merging_threads()?;
        let fields = if corpus.has_glosses() { vec![name, gloss] } else { vec![name] };
        Ok(Self { searcher: index.reader()?.searcher(), analyzer, fields })
    }

    /// The rows that have `word` in any key, with as many typos as we allow.
    fn with_word(&self, word: &str, is_prefix: bool) -> Box<dyn Query> {
        let in_field = |&field: &Field| -> Box<dyn Query> {
            let term = Term::from_field_text(field, word);
            match (allowed_edits(word) as u8, is_prefix) {
                (edits, true) => Box::new(FuzzyTermQuery::new_prefix(term, edits, true)),
                (0, false) => Box::new(TermQuery::new(term, IndexRecordOption::WithFreqs)),
                (edits, false) => Box::new(FuzzyTermQuery::new(term, edits, true)),
            }
        };
        Box::new(BooleanQuery::union(self.fields.iter().map(in_field).collect()))
    }

    fn count_best(&self, analyzer: &mut TextAnalyzer, query: &str) -> Outcome<usize> {
        let mut words = Vec::new();
        analyzer.token_stream(query).process(&mut |token| words.push(token.text.clone()));
        let clauses = words.iter().enumerate().map(|(at, word)| self.with_word(word, at + 1 == words.len()));
        let best = TopDocs::with_limit(LIMIT).order_by_score();
        Ok(self.searcher.search(&BooleanQuery::intersection(clauses.collect()), &best)?.len())
    }
}

impl Searcher for Tantivy {
    fn name(&self) -> &'static str {
        TANTIVY
    }

    fn time(&self, queries: &[String]) -> Outcome<Vec<Timing>> {
        let mut analyzer = self.analyzer.clone();
        queries.iter().map(|query| Timing::of(|| self.count_best(&mut analyzer, query))).collect()
    }
}
