//! tantivy as a contestant: in memory, loaded by one thread into one segment, with no positions and no stored text.

use tantivy::collector::TopDocs;
use tantivy::query::{BooleanQuery, BoostQuery, ConstScoreQuery, Query, TermQuery};
use tantivy::schema::{FAST, Field, INDEXED, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::TextAnalyzer;
use tantivy::{DocAddress, Index, IndexReader, IndexWriter, ReloadPolicy, Term, doc};

use super::corpus::Corpus;
use super::engine::{Engine, LIMIT, SHELVES};

/// Room for a whole corpus in one segment.
const WRITER_BYTES: usize = 1 << 30;
const STEMMER: &str = "en_stem";

struct Tantivy {
    writer: IndexWriter,
    reader: IndexReader,
    analyzer: TextAnalyzer,
    id: Field,
    shelf: Field,
    title: Field,
    body: Field,
}

pub fn load<'text>(corpus: &'text Corpus) -> Box<dyn Engine<'text> + 'text> {
    let indexing = TextFieldIndexing::default().set_tokenizer(STEMMER).set_index_option(IndexRecordOption::WithFreqs);
    let text = TextOptions::default().set_indexing_options(indexing);
    let mut schema = Schema::builder();
    let (id, shelf) = (schema.add_u64_field("id", INDEXED | FAST), schema.add_u64_field("shelf", INDEXED));
    let [title, body] = ["title", "body"].map(|name| schema.add_text_field(name, text.clone()));
    let index = Index::create_in_ram(schema.build());
    let mut tantivy = Tantivy {
        writer: index.writer_with_num_threads(1, WRITER_BYTES).expect("the index is new"),
        reader: index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into().expect("the index opens"),
        analyzer: index.tokenizers().get(STEMMER).expect("tantivy has its stemmer"),
        id,
        shelf,
        title,
        body,
    };
    corpus.documents.iter().enumerate().for_each(|(id, document)| tantivy.add(id, &document.title, &document.body));
    tantivy.commit();
    Box::new(tantivy)
}

impl Tantivy {
    fn add(&self, id: usize, title: &str, body: &str) {
        let (id, shelf) = (id as u64, (id % SHELVES) as u64);
        let document = doc!(self.id => id, self.shelf => shelf, self.title => title, self.body => body);
        self.writer.add_document(document).expect("the writer runs");
    }

    fn commit(&mut self) {
        self.writer.commit().expect("the writer runs");
        self.reader.reload().expect("the index opens");
    }

    /// One flat union of terms, which tantivy searches by block-max WAND.
    fn any_word(&mut self, query: &str) -> Box<dyn Query> {
        let mut clauses: Vec<Box<dyn Query>> = Vec::new();
        self.analyzer.token_stream(query).process(&mut |token| {
            let within =
                |field| TermQuery::new(Term::from_field_text(field, &token.text), IndexRecordOption::WithFreqs);
            clauses.push(Box::new(BoostQuery::new(Box::new(within(self.title)), 2.0)));
            clauses.push(Box::new(within(self.body)));
        });
        Box::new(BooleanQuery::union(clauses))
    }

    fn search(&self, query: &dyn Query) -> Vec<usize> {
        let searcher = self.reader.searcher();
        let hits = searcher.search(query, &TopDocs::with_limit(LIMIT).order_by_score()).expect("the query is valid");
        // The first segment has the documents in the order of the corpus, which spares it a look-up.
        let id_of = |(_, DocAddress { segment_ord, doc_id })| match searcher.segment_readers() {
            [only] if !only.has_deletes() => doc_id as usize,
            segments => {
                let ids = segments[segment_ord as usize].fast_fields().u64("id").expect("the field is fast");
                ids.first(doc_id).expect("a document has an id") as usize
            }
        };
        hits.into_iter().map(id_of).collect()
    }
}

impl<'text> Engine<'text> for Tantivy {
    fn best(&mut self, query: &str) -> Vec<usize> {
        let query = self.any_word(query);
        self.search(&query)
    }

    fn best_on_shelf(&mut self, query: &str, shelf: usize) -> Option<Vec<usize>> {
        let on_shelf = TermQuery::new(Term::from_field_u64(self.shelf, shelf as u64), IndexRecordOption::Basic);
        let sides = vec![self.any_word(query), Box::new(ConstScoreQuery::new(Box::new(on_shelf), 0.0))];
        Some(self.search(&BooleanQuery::intersection(sides)))
    }

    fn replace(&mut self, document: usize, title: &'text str, body: &'text str) {
        self.writer.delete_term(Term::from_field_u64(self.id, document as u64));
        self.add(document, title, body);
        self.commit();
    }

    fn index_bytes(&self, _corpus: &Corpus) -> f64 {
        self.reader.searcher().space_usage().expect("the index is in memory").total().get_bytes() as f64
    }
}
