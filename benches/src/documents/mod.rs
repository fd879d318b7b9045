//! Search in documents: how good the best ten of a `words` key are, and what they cost, beside tantivy and FTS5.

mod corpus;
mod engine;
mod fts5;
mod ours;
mod quality;
mod speed;
mod tantivy;

use crate::Outcome;
use crate::filter::Filter;
use crate::report::{Figure, Proportion, Unit};
use crate::session::Session;
use corpus::{Corpus, Size};
use engine::{Engine, Load};

const TANTIVY: &str = "tantivy";
const FTS5: &str = "SQLite FTS5";

/// Ours is the first.
fn contestants(filter: &Filter) -> Vec<(&'static str, Load)> {
    let all: [(&str, Load); 3] = [(crate::OURS, ours::load), (TANTIVY, tantivy::load), (FTS5, fts5::load)];
    all.into_iter().filter(|(name, _)| filter.wants_contestant(name)).collect()
}

fn load_all<'text>(filter: &Filter, corpus: &'text Corpus) -> Vec<(&'static str, Box<dyn Engine<'text> + 'text>)> {
    contestants(filter).into_iter().map(|(name, load)| (name, load(corpus))).collect()
}

/// Fails if wanted data is missing.
pub fn check_inputs(filter: &Filter) -> Outcome {
    if Size::ALL.iter().any(|size| filter.wants_size(size.name())) {
        corpus::dictionary_path()?;
    }
    Ok(())
}

pub fn run(session: &mut Session) -> Outcome {
    if session.filter.wants_size("judged") {
        quality::run(session)?;
    }
    for size in Size::ALL {
        if session.filter.wants_size(size.name()) {
            speed::run(session, &size.load()?)?;
        }
    }
    Ok(())
}

fn record_memory(session: &mut Session, corpus: &Corpus, engines: &[(&str, Box<dyn Engine<'_> + '_>)], ceiling: f64) {
    let sizes = Vec::from_iter(engines.iter().map(|(name, engine)| Figure::new(name, engine.index_bytes(corpus))));
    let figures = [Figure::new("index", sizes[0].cost), Figure::new("text", corpus.bytes() as f64)];
    let proportion = Proportion::new(&corpus.name, Unit::Bytes, figures, Some(ceiling));
    session.report.proportions.push("Word index beside its text", proportion);
    session.record_comparison("Word index memory", &corpus.name, Unit::Bytes, sizes, &[]);
}
