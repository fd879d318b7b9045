//! Substring, prefix, fuzzy and ranked search over real words and the names of Unicode characters.

mod buffer;
mod contestant;
mod corpus;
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
#[cfg(feature = "tantivy")]
mod tantivy;

pub use contestant::{Contestant, contest};
pub use corpus::Corpus;
pub use ours::bulk_loaded;
pub use question::{Question, allowed_edits};

use crate::contest::{Contest, Entry, Sample, Steps};
use crate::filter::Filter;
use crate::report::{Figure, Proportion, Unit};
use crate::session::{Floors, Session};
use crate::{OURS, Outcome};
use Question::{Contains, FuzzyContains, FuzzyStartsWith, Search, StartsWith};
use contestant::{BTREE_SET, MEMMEM, MYERS_SCAN, SUFFIX_ARRAY, answer_all};
use finder::Build;

/// Each question, with the ratios that we aim for on the words.
const QUESTIONS: [(Question, &Floors); 14] = [
    (Contains { chars: 1 }, &[(MEMMEM, 0.8)]),
    (Contains { chars: 2 }, &[(MEMMEM, 1.0)]),
    (Contains { chars: 5 }, &[(MEMMEM, 15.0)]),
    (Contains { chars: 8 }, &[(MEMMEM, 50.0), (SUFFIX_ARRAY, 0.3)]),
    (Contains { chars: 12 }, &[(MEMMEM, 50.0)]),
    (FuzzyContains { chars: 5, distance: 1 }, &[(MYERS_SCAN, 20.0)]),
    (FuzzyContains { chars: 8, distance: 1 }, &[(MYERS_SCAN, 40.0)]),
    (FuzzyContains { chars: 12, distance: 2 }, &[(MYERS_SCAN, 10.0)]),
    (StartsWith { chars: 3 }, &[(BTREE_SET, 1.0)]),
    (StartsWith { chars: 8 }, &[(BTREE_SET, 1.0)]),
    (FuzzyStartsWith { chars: 5, distance: 1 }, &[(MYERS_SCAN, 150.0)]),
    (FuzzyStartsWith { chars: 8, distance: 1 }, &[(MYERS_SCAN, 120.0)]),
    (FuzzyStartsWith { chars: 8, distance: 2 }, &[(MYERS_SCAN, 15.0)]),
    (Search, &[]),
];

const INDEX_SIZE: &str = "index size";
const MOST_BYTES_A_BYTE: f64 = 12.0;

/// Which key our set has, and how it was filled.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Bulk,
    Churned,
    Prefix,
}

impl State {
    const ALL: [Self; 3] = [Self::Bulk, Self::Churned, Self::Prefix];

    fn is_wanted(self, filter: &Filter, corpus_name: &str) -> bool {
        let name = match self {
            Self::Bulk => "bulk",
            Self::Churned => "churned",
            Self::Prefix => "prefix",
        };
        filter.wants_size(&format!("{corpus_name}-{name}"))
    }

    fn title_and_build(self) -> (&'static str, Build) {
        match self {
            Self::Bulk => ("fulltext, bulk loaded", ours::bulk_loaded),
            Self::Churned => ("fulltext, after single writes", ours::churned),
            Self::Prefix => ("prefix key", ours::bulk_loaded_prefix),
        }
    }

    /// Each timed way to build the index, with its floor over one sort of all suffixes.
    fn builds(self) -> &'static [(&'static str, Build, f64)] {
        match self {
            Self::Bulk => &[("bulk load", ours::bulk_loaded, 0.7)],
            Self::Churned => {
                &[("single inserts", ours::inserted_singly, 0.2), ("longest single insert", ours::longest_insert, 10.0)]
            }
            Self::Prefix => &[],
        }
    }
}

/// Fails if the word list is needed and cannot be read.
pub fn check_inputs(filter: &Filter) -> Outcome {
    if State::ALL.iter().any(|state| state.is_wanted(filter, "words")) {
        Corpus::words()?;
    }
    Ok(())
}

pub fn run(session: &mut Session) -> Outcome {
    session.repeat(run_once)
}

fn run_once(session: &mut Session) -> Outcome {
    run_on(session, "words", "English words", Corpus::words, true)?;
    run_on(session, "names", "Unicode names", || Ok(Corpus::character_names()), false)
}

fn run_on(session: &mut Session, name: &str, title: &str, load: fn() -> Outcome<Corpus>, has_floors: bool) -> Outcome {
    let states: Vec<State> = State::ALL.into_iter().filter(|state| state.is_wanted(&session.filter, name)).collect();
    if states.is_empty() {
        return Ok(());
    }
    let corpus = load()?;
    let mut peers = Contestant::peers(&corpus);
    peers.retain(|peer| session.filter.wants_contestant(peer.name));
    for state in states {
        let mut peers: Vec<&Contestant<'_>> = peers.iter().collect();
        // The peers do not change between our two `fulltext` tables, so the second keeps only the yardsticks.
        if state == State::Churned {
            peers.retain(|peer| [SUFFIX_ARRAY, MEMMEM, MYERS_SCAN, BTREE_SET].contains(&peer.name));
        }
        let (state_title, build) = state.title_and_build();
        let bench = Bench {
            table: format!("{title}, {state_title}"),
            corpus: &corpus,
            ours: Contestant::ours(&corpus, build),
            peers,
            state,
            has_floors,
        };
        bench.time_builds(session);
        bench.time_questions(session);
        if state != State::Prefix && session.filter.wants_work(INDEX_SIZE) {
            bench.weigh_indexes(session);
        }
    }
    Ok(())
}

/// Everything that goes into one table.
struct Bench<'a, 'corpus> {
    table: String,
    corpus: &'corpus Corpus,
    ours: Contestant<'corpus>,
    peers: Vec<&'a Contestant<'corpus>>,
    state: State,
    has_floors: bool,
}

impl Bench<'_, '_> {
    fn floors<'f>(&self, floors: &'f Floors) -> &'f Floors {
        if self.has_floors { floors } else { &[] }
    }

    fn time_builds(&self, session: &mut Session) {
        let probe = Contains { chars: 5 };
        let queries = &probe.queries(self.corpus)[..16];
        let entry = |name: &'static str, build: Build| {
            Entry::new(name, move |_| {
                let (finder, elapsed) = build(self.corpus);
                Sample { elapsed, answer: answer_all(&*finder, probe, queries) }
            })
        };
        for &(work, build, floor) in self.state.builds() {
            if session.filter.wants_work(work) {
                let rivals = self.peers.iter().filter(|peer| peer.indexes_substrings);
                let entries = [entry(OURS, build)].into_iter().chain(rivals.map(|peer| entry(peer.name, peer.build)));
                session.compare(
                    &self.table,
                    Contest::new(work, Steps::ONE, entries),
                    self.floors(&[(SUFFIX_ARRAY, floor)]),
                );
            }
        }
    }

    fn time_questions(&self, session: &mut Session) {
        for (question, floors) in QUESTIONS {
            let has_method = self.state != State::Prefix || question.is_about_prefixes();
            if has_method && session.filter.wants_work(&question.name()) {
                session.compare(
                    &self.table,
                    contest(question, &self.ours, self.peers.iter().copied()),
                    self.floors(floors),
                );
            }
        }
    }

    fn weigh_indexes(&self, session: &mut Session) {
        let index = self.ours.bytes() - ours::bytes_without_key(self.corpus, self.state == State::Bulk);
        let rivals = self.peers.iter().filter(|peer| peer.indexes_substrings);
        let sizes = rivals.map(|peer| Figure::new(peer.name, peer.bytes())).chain([Figure::new(OURS, index)]);
        session.record_comparison(&self.table, INDEX_SIZE, Unit::Bytes, sizes.collect(), &[]);

        let sizes = [Figure::new("index", index), Figure::new("text", self.corpus.text_bytes() as f64)];
        let proportion = Proportion::new(&self.table, Unit::Bytes, sizes, Some(MOST_BYTES_A_BYTE));
        session.report.proportions.push("Index bytes for each byte of text", proportion);
    }
}
