//! A search box over public data: whether the meant row comes first, and how soon, beside real search servers.

mod corpus;
mod http;
mod meilisearch;
mod opensearch;
mod ours;
mod process;
mod quality;
mod queries;
mod searcher;
mod server;
mod speed;
#[cfg(feature = "tantivy")]
mod tantivy;
mod typing;

use std::path::Path;

use crate::Outcome;
use crate::filter::Filter;
use crate::session::Session;
use corpus::{Corpus, Source};
use ours::Ours;
use queries::Queries;
use searcher::{Ranker, Searcher};
use server::{Served, Server};

type Start = fn(&Path) -> Outcome<Box<dyn Server>>;

/// Each server's program, and how to start it.
const SERVERS: [(&str, Start); 2] = [("meilisearch", meilisearch::start), ("opensearch", opensearch::start)];

/// Downloads the wanted data. Fails if some cannot be had.
pub fn check_inputs(filter: &Filter) -> Outcome {
    wanted_sources(filter, true).into_iter().try_for_each(|source| source.files().map(drop))
}

pub fn run(session: &mut Session) -> Outcome {
    let sources = wanted_sources(&session.filter, !session.is_tuning);
    if sources.is_empty() {
        return Ok(());
    }
    let servers = start_servers(&session.filter)?;
    sources.into_iter().try_for_each(|source| run_on(session, &source.load()?, &servers))
}

fn wanted_sources(filter: &Filter, with_speed: bool) -> Vec<Source> {
    let has_work =
        |source| !quality::works(source, filter).is_empty() || with_speed && !speed::works(source, filter).is_empty();
    Source::ALL.into_iter().filter(|&source| filter.wants_size(source.name()) && has_work(source)).collect()
}

fn start_servers(filter: &Filter) -> Outcome<Vec<Box<dyn Server>>> {
    let mut servers = Vec::new();
    for (program, start) in SERVERS.into_iter().filter(|(program, _)| filter.wants_contestant(program)) {
        let Some(path) = process::find_on_path(program) else {
            eprintln!("warning: `{program}` is not on PATH, so it is left out");
            continue;
        };
        let server = start(&path)?;
        server::prepare(&*server)?;
        servers.push(server);
    }
    Ok(servers)
}

fn run_on(session: &mut Session, corpus: &Corpus, servers: &[Box<dyn Server>]) -> Outcome {
    let (queries, ours) = (Queries::new(corpus), Ours::new(corpus));
    let served: Vec<Served<'_>> =
        servers.iter().map(|server| Served::new(&**server, corpus)).collect::<Outcome<_>>()?;
    let mut rankers: Vec<&dyn Ranker> = vec![&ours];
    rankers.extend(served.iter().map(|served| served as &dyn Ranker));
    // A ranking is the same in every run, so it is judged once.
    quality::judge(session, corpus, &queries, &rankers)?;
    if session.is_tuning || speed::works(corpus.source, &session.filter).is_empty() {
        return Ok(());
    }

    let libraries: Vec<Box<dyn Searcher>> = match session.filter.wants_contestant(speed::TANTIVY) {
        #[cfg(feature = "tantivy")]
        true => vec![Box::new(tantivy::Tantivy::new(corpus)?)],
        _ => Vec::new(),
    };
    let rankers = rankers.into_iter().map(|ranker| ranker as &dyn Searcher);
    let searchers: Vec<&dyn Searcher> = rankers.chain(libraries.iter().map(Box::as_ref)).collect();
    speed::measure(session, corpus.source, &queries, &searchers)
}
