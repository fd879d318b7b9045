//! The time of a load, of the best ten, and of an edit.

use fastrand::Rng;
use indexedset::Analyzer;
use indexedset::analyzer::English;

use super::corpus::{Corpus, Document};
use super::engine::{Engine, SHELVES, without_stop_words};
use super::{FTS5, TANTIVY, contestants, load_all, record_memory};
use crate::Outcome;
use crate::contest::{Contest, Entry, Run, Sample, Steps, timed};
use crate::filter::Filter;
use crate::session::{Floors, Session};

const QUERY_WORDS: [usize; 5] = [1, 2, 3, 6, 12];
/// Queries differ much in cost, so every contestant answers all of them.
const QUERIES: usize = 50;
const LEAST_SHARED_PERCENT: usize = 75;
const EDITS: usize = 20;
const MOST_BYTES_PER_BYTE: f64 = 1.0;

type Engines<'text> = [(&'static str, Box<dyn Engine<'text> + 'text>)];

/// Answers the query of this number.
type Search = fn(&mut dyn Engine<'_>, &str, usize) -> Option<Vec<usize>>;

const SEARCHES: [(&str, Search, &Floors); 2] = [
    ("best 10", |engine, query, _| Some(engine.best(query)), &[(TANTIVY, 1.0), (FTS5, 10.0)]),
    ("best 10 of 1%", |engine, query, number| engine.best_on_shelf(query, number % SHELVES), &[(TANTIVY, 2.0)]),
];

/// Each query is a run of words from a document, so common words are as common as in the text. It has no stop
/// word and no stem twice, so that all contestants look for the same terms.
fn queries(corpus: &Corpus, len: usize) -> Vec<String> {
    let rng = &mut Rng::with_seed(len as u64);
    let mut draw = || {
        let words = Vec::from_iter(without_stop_words(&corpus.documents[rng.usize(..corpus.documents.len())].body));
        let run = words.get(rng.usize(..words.len().max(1))..)?.get(..len)?;
        let is_repeat = |at: usize| run[..at].iter().any(|earlier| English::term(earlier) == English::term(run[at]));
        (!(0..len).any(is_repeat)).then(|| run.join(" "))
    };
    std::iter::repeat_with(&mut draw).flatten().take(QUERIES).collect()
}

/// Each contestant adds up its keys in its own way, so they are compared on some of the bodies alone. Even so they
/// differ in stemmers, in ties and in how they round lengths, so only most hits must be the same.
fn check_agreement(filter: &Filter, corpus: &Corpus) -> Outcome {
    let bodies = corpus.documents.iter().take(corpus.documents.len() / 4);
    let documents = bodies.map(|it| Document { title: String::new(), body: it.body.clone() }).collect();
    let corpus = Corpus { name: String::new(), documents };
    let (mut engines, queries) = (load_all(filter, &corpus), QUERY_WORDS.map(|len| queries(&corpus, len)).concat());
    for (work, search, _) in SEARCHES {
        let mut answers = engines.iter_mut().filter_map(|(name, engine)| {
            let hits = queries.iter().enumerate().map(|(number, query)| search(&mut **engine, query, number));
            Some((*name, hits.collect::<Option<Vec<_>>>()?))
        });
        let (_, ours) = answers.next().expect("ours is the first");
        for (name, theirs) in answers {
            let shared =
                |(ours, theirs): (&Vec<usize>, &Vec<usize>)| ours.iter().filter(|id| theirs.contains(id)).count();
            let (shared, all) =
                (ours.iter().zip(&theirs).map(shared).sum::<usize>(), ours.concat().len().max(theirs.concat().len()));
            eprintln!("{work}: {name} shares {shared} of {all} hits with us");
            if shared * 100 < all * LEAST_SHARED_PERCENT {
                return Err(format!("{work}: {name} disagrees with us").into());
            }
        }
    }
    Ok(())
}

fn time_searches(session: &mut Session, table: &str, corpus: &Corpus, engines: &mut Engines<'_>) -> Outcome {
    for ((name, search, floors), len) in SEARCHES.into_iter().flat_map(|search| QUERY_WORDS.map(|len| (search, len))) {
        let (work, queries) = (format!("{name}, {len} word{}", if len > 1 { "s" } else { "" }), queries(corpus, len));
        if !session.filter.wants_work(&work) {
            continue;
        }
        session.repeat(|session| {
            let entries = engines.iter_mut().filter_map(|(name, engine)| {
                search(&mut **engine, "", 0)?;
                let answer = |engine: &mut dyn Engine<'_>| {
                    Vec::from_iter(queries.iter().enumerate().map(|(number, query)| search(engine, query, number)))
                };
                Some(Entry::new(name, move |_| Sample::unchecked(timed(|| answer(&mut **engine)).1)))
            });
            session.compare(table, Contest::new(&work, Steps::exactly(QUERIES), entries), floors);
            Ok(())
        })?;
    }
    Ok(())
}

/// Gives a document the text of another, and searches for its new title. No two runs make the same edits.
fn time_edits<'text>(
    session: &mut Session,
    table: &str,
    corpus: &'text Corpus,
    engines: &mut Engines<'text>,
) -> Outcome {
    let mut rngs = vec![Rng::with_seed(1); engines.len()];
    session.repeat(|session| {
        let entries = engines.iter_mut().zip(&mut rngs).map(|((name, engine), rng)| {
            let mut edit = move || {
                let [edited, source] = [(); 2].map(|()| rng.usize(..corpus.documents.len()));
                engine.replace(edited, &corpus.documents[source].title, &corpus.documents[source].body);
                engine.best(&corpus.documents[source].title)
            };
            Entry::new(name, move |run: Run| {
                Sample::unchecked(timed(|| Vec::from_iter((0..run.steps).map(|_| edit()))).1)
            })
        });
        let contest = Contest::new("edit, then search", Steps::exactly(EDITS), entries);
        session.compare(table, contest, &[(TANTIVY, 10.0), (FTS5, 1.0)]);
        Ok(())
    })
}

pub fn run(session: &mut Session, corpus: &Corpus) -> Outcome {
    let table = &format!("Documents: {}, {:.1} MB", corpus.name, corpus.bytes() as f64 / 1e6);
    check_agreement(&session.filter, corpus)?;
    if session.filter.wants_work("load") {
        session.repeat(|session| {
            let loads = contestants(&session.filter).into_iter();
            let entries =
                loads.map(|(name, load)| Entry::new(name, move |_| Sample::unchecked(timed(|| load(corpus)).1)));
            let mut contest = Contest::new("load", Steps::ONE, entries);
            contest.rounds = 1;
            session.compare(table, contest, &[(TANTIVY, 1.0), (FTS5, 1.0)]);
            Ok(())
        })?;
    }
    let mut engines = load_all(&session.filter, corpus);
    if session.filter.wants_work("memory") {
        record_memory(session, corpus, &engines, MOST_BYTES_PER_BYTE);
    }
    time_searches(session, table, corpus, &mut engines)?;
    if session.filter.wants_work("edit, then search") {
        time_edits(session, table, corpus, &mut engines)?;
    }
    Ok(())
}
