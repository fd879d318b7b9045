//! Substring, prefix, fuzzy and ranked search over real words and the names of Unicode characters.

mod bench;
mod buffer;
mod contestant;
mod corpus;
mod coverage;
mod finder;
#[cfg(feature = "fst")]
mod fst;
#[cfg(feature = "sqlite")]
mod fts5;
mod myers;
mod ours;
mod question;
mod scans;
mod sorted;
mod state;
#[cfg(feature = "tantivy")]
mod tantivy;

pub use contestant::{Contestant, contest};
pub use corpus::Corpus;
pub use ours::bulk_loaded;
pub use question::{Question, allowed_edits};

use crate::Outcome;
use crate::filter::Filter;
use crate::session::Session;
use bench::Bench;
use state::State;

/// Fails if the word list is needed and cannot be read.
pub fn check_inputs(filter: &Filter) -> Outcome {
    if State::ALL.iter().any(|state| state.is_wanted(filter, "words")) {
        Corpus::words()?;
    }
    Ok(())
}

pub fn run(session: &mut Session) -> Outcome {
    run_on(session, "words", "English words", Corpus::words, true)?;
    run_on(session, "names", "Unicode names", || Ok(Corpus::character_names()), false)
}

fn run_on(
    session: &mut Session,
    name: &str,
    title: &'static str,
    load: fn() -> Outcome<Corpus>,
    has_floors: bool,
) -> Outcome {
    let states: Vec<State> = State::ALL.into_iter().filter(|state| state.is_wanted(&session.filter, name)).collect();
    if states.is_empty() {
        return Ok(());
    }
    let corpus = load()?;
    let mut peers = Contestant::peers(&corpus);
    peers.retain(|peer| session.filter.wants_contestant(peer.name));
    Bench::new(&corpus, title, &states, peers, has_floors).run(session)
}
